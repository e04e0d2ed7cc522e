//! The interface through which a caller once supplied the text for each `auto` while a module was
//! added. It still works so, by resolving the module again. Nothing in pml uses it.
#![allow(deprecated)]

use pml_certificate::{Hash, Operator, Purpose};

use crate::program::{Item, ModuleId, ParsedFile, Program};
use crate::report::{Diagnostic, Kind};
use crate::resolve::{Proofs, Site};
use crate::syntax::{self, File, Imports, SourceText, Span, Tokens};

/// For one item, the text of the proof at each `auto`, in order, or why there is none.
#[deprecated(
    note = "`auto` is a step of `Program::prove`; `Program::prove_with` takes a host that keeps its searches"
)]
pub type Answer = Result<Vec<String>, Vec<Diagnostic>>;

/// The items of a module that have `auto` in them. They can be answered in any order, or at once.
#[derive(Debug)]
#[deprecated(
    note = "`auto` is a step of `Program::prove`; `Program::prove_with` takes a host that keeps its searches"
)]
pub struct Questions<'p> {
    program: &'p Program,
    module: ModuleId,
    items: Vec<(&'p Item, Vec<&'p Site>)>,
}

impl Questions<'_> {
    /// The item of each question.
    pub fn items(&self) -> impl ExactSizeIterator<Item = &Item> {
        self.items.iter().map(|it| it.0)
    }

    /// For each question, a key that covers all that decides its answer: the text up to the end of
    /// its item, the modules that are included, the bounds and the checker.
    pub fn keys(&self) -> Vec<Hash> {
        let program = self.program;
        let budgets = (program.bounds, program.auto_steps);
        let mut bytes = format!("auto {} {budgets:?}", crate::FINGERPRINT).into_bytes();
        let (mut modules, mut next) = (vec![self.module], 0);
        while let Some(&module) = modules.get(next) {
            next += 1;
            bytes.extend(program.edition(module).year().bytes());
            bytes.extend(
                (module != self.module).then(|| program.source_hash(module).0).iter().flatten(),
            );
            for &(_, included) in &program.modules[module.0].includes {
                modules.extend((!modules.contains(&included)).then_some(included));
                bytes.extend(
                    modules.iter().position(|&it| it == included).unwrap_or(0).to_le_bytes(),
                );
            }
        }
        let (text, mut start) = (program.source(self.module).text().as_bytes(), 0);
        let key = |(item, _): &(&Item, _)| {
            let end = (item.span.end as usize).max(start);
            bytes.extend(&text[std::mem::replace(&mut start, end)..end]);
            let key = Hash::of(Purpose::CacheKey, &bytes);
            bytes = key.0.to_vec();
            key
        };
        self.items.iter().map(key).collect()
    }

    /// Searches for the proofs of one item. The result depends only on the program.
    pub fn answer(&self, index: usize) -> Answer {
        let (item, sites) = &self.items[index];
        self.program.pasteable(self.module, item, sites)
    }
}

/// A file with a proof in it. Its include brings the operators that are in scope at the `auto`.
fn as_file(proof: &str) -> SourceText {
    SourceText::decode(format!("include operators\nval found : {{}} = {proof}").as_bytes())
}

impl Program {
    /// As [`Self::add_module`], but if the file has `auto` in it, `answers` gives one for each question. It may
    /// find them in parallel, or remember them: they are checked like any source.
    #[deprecated(
        note = "`auto` is a step of `Program::prove`; `Program::prove_with` takes a host that keeps its searches"
    )]
    pub fn add_module_with(
        &mut self,
        name: &str,
        file: ParsedFile,
        includes: &[Option<ModuleId>],
        answers: impl FnOnce(&Questions<'_>) -> Vec<Answer>,
    ) -> (ModuleId, Vec<Diagnostic>) {
        // Only a whole module can be taken back.
        let file = match file.is_resumed() && file.source.text().contains("auto") {
            true => {
                self.truncate(self.modules.len() - 1);
                file.whole()
            }
            false => file,
        };
        let size = self.size();
        let (module, errors) = self.add_module(name, file, includes);
        let items = self.items(module).iter().filter(|it| it.has_places());
        let items: Vec<(&Item, Vec<&Site>)> = items.map(|it| (it, it.places().collect())).collect();
        let Some(number) = items.first().map(|it| it.0.span.file) else { return (module, errors) };
        let questions = Questions { program: self, module, items };
        let (mut texts, mut failures) = (Vec::new(), Vec::new());
        for ((_, sites), answer) in questions.items.iter().zip(answers(&questions)) {
            match answer {
                // A text that is missing is empty, and cannot be read.
                Ok(own) => texts.extend(
                    sites
                        .iter()
                        .copied()
                        .zip(own.into_iter().chain(std::iter::repeat(String::new()))),
                ),
                Err(diagnostics) => failures.extend(diagnostics),
            }
        }
        let sources: Vec<SourceText> = texts.iter().map(|it| as_file(&it.1)).collect();
        let mut proofs = Proofs::default();
        for (&(site, ref text), source) in texts.iter().zip(&sources) {
            match self.parse_proof(module, site.span, source) {
                Some(proof) => _ = proofs.insert(site.span, proof),
                None => failures.push(
                    Diagnostic::new(
                        Kind::Internal,
                        site.span,
                        "the proof that `auto` found cannot be read",
                    )
                    .note(text.clone()),
                ),
            }
        }
        let found: Vec<(ModuleId, Span, String)> =
            texts.into_iter().map(|(site, text)| (module, site.span, text)).collect();
        let file = ParsedFile::parse_with_default(
            self.source(module).clone(),
            number,
            self.bounds,
            self.edition(module),
        );
        self.take_back(size);
        self.found.extend(found);
        let (module, mut later) = self.add_resolved(name, file, includes, Some(&proofs));
        // An `auto` with no text is passed over in silence, even one that is misplaced.
        failures.extend(
            errors
                .into_iter()
                .filter(|it| it.kind == Kind::Scope && later.iter().all(|own| own.span != it.span)),
        );
        later.append(&mut failures);
        (module, later)
    }

    /// The place of each `auto` of a module, with the text of its proof. It searches for those that
    /// have not been proved.
    pub fn found_proofs(&self, module: ModuleId) -> impl Iterator<Item = (Span, &str)> {
        let given =
            self.found.iter().filter(move |it| it.0 == module).map(|it| (it.1, it.2.as_str()));
        let explained = self.items(module).iter().flat_map(move |it| self.explain(module, it, &()));
        given.chain(explained.map(|it| (it.span, it.text.as_str())))
    }

    fn parse_proof<'s>(
        &self,
        module: ModuleId,
        at: Span,
        source: &'s SourceText,
    ) -> Option<File<'s>> {
        let declared = self.modules[module.0].operators.iter().filter(|it| it.1.start < at.start);
        let operators: Vec<Operator> = declared.map(|it| it.0.clone()).collect();
        let imports = Imports { operators: vec![Some(&operators)], has_name: &mut |_| true };
        // Its places are never shown, and must not be taken for those of the module.
        let tokens = Tokens::new(source, !at.file, self.edition(module));
        let (file, problems) = syntax::parse(source, tokens, imports, self.bounds.nesting);
        Some(file).filter(|it| problems.is_empty() && it.tree.items.len() == 2)
    }
}
