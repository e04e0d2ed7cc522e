//! Renaming. It is refused whenever it might change what a name refers to.

use pml_checker::{Bounds, ModuleId, Origin, ParsedFile, SourceText, Span, Symbol};

use super::{Edit, is_in_word};
use crate::{Module, Sources};

/// They are names only where one of them is in scope, and would then lose their other meaning.
const SPELLINGS: [&str; 10] =
    ["and", "edition", "eps", "exists", "forall", "in", "inf", "mu", "not", "nu"];

impl Sources {
    /// The edits that give a new name to the symbol at a place, or why that cannot be done.
    pub fn rename(&self, module: ModuleId, offset: u32, new: &str) -> Result<Vec<Edit>, String> {
        let symbol = self.program.symbol(module, offset).ok_or("there is no name here")?;
        let (binder, is_local) = match symbol.origin {
            Origin::Local(binder) => (binder, true),
            Origin::Item(declaration) => (declaration.name, false),
            Origin::Module(_) => return Err("a module is renamed by moving its file".into()),
        };
        let (home, old) = (self.module_of(binder), self.text(binder));
        if home.file.is_none() {
            return Err(format!("`{old}` belongs to the standard library"));
        }
        if old == new {
            return Ok(Vec::new());
        }
        let mut is_affected = self.dependents(home.id);
        is_affected[home.id.0 + 1..].iter_mut().for_each(|it| *it &= !is_local);
        for module in self.modules.iter().filter(|it| is_affected[it.id.0]) {
            self.check_new_name(module, &symbol, is_local, new)?;
        }
        // Only a term that has been resolved to its end becomes an item.
        if !is_local || !self.program.items(home.id).iter().any(|it| it.span.contains(binder)) {
            self.check_resolved(is_affected)?;
        }
        let index = |span: Span| self.program.index_of(self.module_of(span).id);
        let has_infix = symbol.occurrences.iter().any(|&it| index(it).operator_names.contains(&it));
        let mut edits: Vec<Edit> = Vec::new();
        for &span in &symbol.occurrences {
            let written = self.text(span);
            let is_operator = !written.starts_with(is_in_word);
            if is_operator && has_infix {
                continue;
            } else if written != old || self.module_of(span).file.is_none() {
                let place = self.place(span);
                return Err(format!("`{written}` at {place} needs the name `{old}`"));
            }
            let is_pun = index(span).puns.contains(&span);
            edits.push(Edit {
                span,
                text: if is_pun { format!("{old} = {new}") } else { new.into() },
            });
        }
        Ok(edits)
    }

    /// An error hides the names after it in its item, and in every item that names that one.
    fn check_resolved(&self, mut matters: Vec<bool>) -> Result<(), String> {
        for module in self.modules.iter().rev() {
            if matters[module.id.0] {
                if let Some(error) = module.diagnostics.iter().find(|it| it.kind.is_error()) {
                    return Err(format!("first mend the error at {}", self.place(error.span)));
                }
                module.includes.iter().for_each(|included| matters[included.0] = true);
            }
        }
        Ok(())
    }

    /// Checks that the name is one in a module, and that no occurrence there would be captured.
    fn check_new_name(
        &self,
        module: &Module,
        symbol: &Symbol,
        is_local: bool,
        new: &str,
    ) -> Result<(), String> {
        let (index, edition) = (self.program.index_of(module.id), self.program.edition(module.id));
        let item = SourceText::decode(format!("val {new} : {{}} = {{}}").as_bytes());
        let item = ParsedFile::parse_with_default(item, 0, Bounds::default(), edition);
        let is_spelling =
            SPELLINGS.contains(&new) || new.starts_with("mu_") || new.starts_with("nu_");
        if !item.declared_names().eq([new]) || is_spelling {
            return Err(format!(
                "`{new}` is a keyword, or no name: those start with a small letter"
            ));
        }
        let items = index.declarations.iter().map(|it| it.whole);
        let items = items.chain(self.program.items(module.id).iter().map(|it| it.span));
        let has_symbol = |item: &Span| {
            let first = symbol
                .occurrences
                .partition_point(|it| (it.file, it.start) < (item.file, item.start));
            symbol.occurrences.get(first).is_some_and(|&it| item.contains(it))
        };
        let items: Vec<Span> = items.filter(has_symbol).collect();
        let is_near = |span: Span| items.iter().any(|item| item.contains(span));
        let clashes = |&(span, is_other_local): &(Span, bool)| {
            self.text(span) == new && (!is_local && !is_other_local || is_near(span))
        };
        let mut used = index.names().find(clashes).map(|it| it.0);
        for other in self.program.visible_modules(module.id).into_iter().filter(|_| !is_local) {
            let mut names = self.program.index_of(other).declarations.iter().map(|it| it.name);
            used = used.or_else(|| names.find(|&it| self.text(it) == new));
        }
        used.map_or(Ok(()), |span| Err(format!("`{new}` is taken, at {}", self.place(span))))
    }

    fn place(&self, span: Span) -> String {
        let module = self.module_of(span);
        let position = self.program.source(module.id).position(span.start);
        format!("{}:{}:{}", module.path, position.line, position.column)
    }
}
