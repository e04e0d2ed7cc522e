//! Adds a module that has `auto` in it: once with holes, to learn the goals, then with the proofs.

use pml_certificate::{Hash, Operator, Purpose};

use super::attempt::Attempt;
use crate::program::{Claim, Item, ModuleId, ParsedFile, Program};
use crate::report::{Diagnostic, Kind};
use crate::resolve::{Proofs, Site};
use crate::syntax::{self, File, Imports, SourceText, Span, Tokens};
use crate::typing::Remark;

/// For one item, the text of the proof at each `auto`, in order, or why there is none.
pub type Answer = Result<Vec<String>, Vec<Diagnostic>>;

/// The items of a module that have `auto` in them. They can be answered in any order, or at once.
#[derive(Debug)]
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
        self.program.answer(self.module, item, sites)
    }
}

/// A file with a proof in it. Its include brings the operators that are in scope at the `auto`.
fn as_file(proof: &str) -> SourceText {
    SourceText::decode(format!("include operators\nval found : {{}} = {proof}").as_bytes())
}

impl Program {
    /// Parses and resolves a file. `includes` has the module for each of [`ParsedFile::includes`],
    /// or none where the caller has reported that it cannot be had. Items with an error are left out.
    pub fn add_module(
        &mut self,
        name: &str,
        file: ParsedFile,
        includes: &[Option<ModuleId>],
    ) -> (ModuleId, Vec<Diagnostic>) {
        self.add_module_with(name, file, includes, |all| {
            (0..all.items().len()).map(|it| all.answer(it)).collect()
        })
    }

    /// The same, but if the file has `auto` in it, `answers` gives one for each question. It may
    /// find them in parallel, or remember them: they are checked like any source.
    pub fn add_module_with(
        &mut self,
        name: &str,
        file: ParsedFile,
        includes: &[Option<ModuleId>],
        answers: impl FnOnce(&Questions<'_>) -> Vec<Answer>,
    ) -> (ModuleId, Vec<Diagnostic>) {
        let size = self.size();
        let (module, errors) = self.add_resolved(name, file, includes, None);
        let own = self.sites.iter().rev().take_while(|it| it.module == module);
        let sites: Vec<&Site> = own.filter(|it| it.is_auto).collect();
        let Some(number) = sites.first().map(|it| it.span.file) else { return (module, errors) };
        let questions = self.questions(module, &sites);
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
            match self.parse_proof(site, source) {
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
        if !errors.iter().any(|it| it.kind.is_error()) {
            let is_asked = |site: &&&Site| {
                questions.items.iter().any(|it| it.1.iter().any(|it| it.span == site.span))
            };
            let misplaced = |site: &&Site| {
                Diagnostic::new(
                    Kind::Scope,
                    site.span,
                    "`auto` can stand only in the term of a `val`",
                )
            };
            failures.extend(sites.iter().filter(|it| !is_asked(it)).map(misplaced));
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
        let (module, mut errors) = self.add_resolved(name, file, includes, Some(&proofs));
        errors.extend(failures);
        (module, errors)
    }

    /// The place of each `auto` of a module, with the text that stands for it.
    pub fn found_proofs(&self, module: ModuleId) -> impl Iterator<Item = (Span, &str)> {
        self.found.iter().filter(move |it| it.0 == module).map(|it| (it.1, it.2.as_str()))
    }

    /// Tries `auto` at a hole, given by the span of its diagnostic. The text can replace the hole.
    pub fn try_auto(&self, module: ModuleId, hole: Span) -> Result<String, Vec<Diagnostic>> {
        let site = self.sites.iter().find(|it| (it.module, it.span) == (module, hole));
        let item = self.items(module).iter().find(|it| it.span.contains(hole));
        let (site, item) = site.zip(item).ok_or_else(|| {
            vec![Diagnostic::new(Kind::Scope, hole, "`auto` cannot be tried here")]
        })?;
        Ok(self.answer(module, item, &[site])?.concat())
    }

    fn questions<'p>(&'p self, module: ModuleId, sites: &[&'p Site]) -> Questions<'p> {
        let (mut items, mut asked) = (Vec::new(), Vec::<Span>::new());
        for item in self.items(module) {
            let is_in_term = |span: Span| {
                item.span.contains(span)
                    && matches!(item.claim, Claim::Value { .. })
                    && item.type_span.is_none_or(|it| !it.contains(span))
            };
            let mut own: Vec<&Site> = sites
                .iter()
                .copied()
                .filter(|it| is_in_term(it.span) && !asked.contains(&it.span))
                .collect();
            own.sort_by_key(|it| it.span.start);
            asked.extend(own.iter().map(|it| it.span));
            items.extend((!own.is_empty()).then_some((item, own)));
        }
        Questions { program: self, module, items }
    }

    fn parse_proof<'s>(&self, site: &Site, source: &'s SourceText) -> Option<File<'s>> {
        let operators: Vec<Operator> = site.operators(self).cloned().collect();
        let imports = Imports { operators: vec![Some(&operators)], has_name: &mut |_| true };
        // Its places are never shown, and must not be taken for those of the module.
        let tokens = Tokens::new(source, !site.span.file, self.edition(site.module));
        let (file, problems) = syntax::parse(source, tokens, imports, self.bounds.nesting);
        Some(file).filter(|it| problems.is_empty() && it.tree.items.len() == 2)
    }

    fn answer(&self, module: ModuleId, item: &Item, sites: &[&Site]) -> Answer {
        let searched = self.search(module, item, |cx, found| {
            let (mut texts, mut failures) = (Vec::new(), Vec::new());
            for site in sites {
                let visits = found
                    .remarks
                    .iter()
                    .filter(|it| it.0 == site.span && matches!(it.1, Remark::Hole(_)));
                let visits: Vec<&Remark> = visits.map(|it| &it.1).collect();
                match (Attempt { cx, site }).at_each(&visits) {
                    Ok(text) => texts.push(text),
                    Err(failure) => failures.push(*failure),
                }
            }
            Ok(if failures.is_empty() { Ok(texts) } else { Err(failures) })
        });
        let mut answer = searched.unwrap_or_else(|error| Err(vec![*error]));
        if let Err(failures) = &mut answer
            && !failures.iter().any(super::counterexample::has_one)
        {
            self.add_findings(module, item, failures);
        }
        answer
    }
}
