//! Renaming. It is refused whenever it would change what anything means.

use pml_checker::{Bounds, ModuleId, Origin, ParsedFile, SourceText, Span, Symbol};

use super::safety::{Baseline, Damage};
use super::{Edit, is_in_word};
use crate::Sources;

/// Edits, with the modules whose meaning they could change.
type Renaming = (Vec<Edit>, Vec<bool>);

impl Sources {
    /// The edits that give a new name to the symbol or the field at a place, or why that cannot be done.
    pub fn rename(&self, module: ModuleId, offset: u32, new: &str) -> Result<Vec<Edit>, String> {
        let symbol = self.program.symbol(module, offset);
        let label = self.program.label(module, offset);
        let (edits, is_affected) = match (symbol, label) {
            (Some(symbol), _) => self.rename_symbol(&symbol, new)?,
            (None, Some(label)) => self.rename_field(module, &label.name, new)?,
            (None, None) => {
                self.check_resolved(self.only(module))?;
                return Err("there is no name here".into());
            }
        };
        self.marked(&is_affected).try_for_each(|it| self.check_spelling(it.id, new))?;
        match Baseline::new(self, is_affected).check(&edits) {
            Ok(()) => Ok(edits),
            Err(Damage::Captured(span)) => Err(format!(
                "`{new}` is taken: `{}` at {} would mean something else",
                self.text(span),
                self.place(span)
            )),
            Err(Damage::Misread(span)) => Err(format!(
                "with `{new}`, the code at {} would be read differently; if arms line up there, put `|` before each",
                self.place(span)
            )),
        }
    }

    fn rename_symbol(&self, symbol: &Symbol, new: &str) -> Result<Renaming, String> {
        let (binder, is_local) = match symbol.origin {
            Origin::Local(binder) => (binder, true),
            Origin::Item(declaration) => (declaration.name, false),
            Origin::Module(_) => return Err("a module is renamed by moving its file".into()),
        };
        let (home, old) = (self.module_of(binder), self.text(binder));
        if home.file.is_none() {
            return Err(format!("`{old}` belongs to the standard library"));
        } else if old == new {
            return Ok((Vec::new(), self.only(home.id)));
        }
        let is_affected =
            if is_local { self.only(home.id) } else { self.with_users(self.only(home.id)) };
        if !is_local {
            self.marked(&is_affected).try_for_each(|it| self.check_undeclared(it.id, new))?;
        }
        // Only a term that has been resolved to its end becomes an item.
        if !is_local || !self.program.items(home.id).iter().any(|it| it.span.contains(binder)) {
            self.check_resolved(is_affected.clone())?;
        }
        let index = |span: Span| self.program.index_of(self.module_of(span).id);
        let has_infix = symbol.occurrences.iter().any(|&it| index(it).operator_names.contains(&it));
        let is_written = |span: &&Span| !has_infix || self.text(**span).starts_with(is_in_word);
        let spans = symbol.occurrences.iter().filter(is_written).copied();
        Ok((self.respell(spans, [old, new], &format!("{old} = {new}"))?, is_affected))
    }

    /// Records have no declaration, so a label is one thing wherever values can flow.
    fn rename_field(&self, module: ModuleId, old: &str, new: &str) -> Result<Renaming, String> {
        if !old.starts_with(char::is_lowercase) {
            return Err("the fields of a tuple are numbered, and have no names".into());
        } else if old == new {
            return Ok((Vec::new(), self.only(module)));
        }
        let is_affected = self.reach_of_label(module, old);
        self.check_resolved(is_affected.clone())?;
        let labels = |name| self.labels_called(&is_affected, name).map(|it| it.span);
        if labels(old).any(|it| self.module_of(it).file.is_none()) {
            return Err(format!("`{old}` belongs to the standard library"));
        } else if let Some(other) = labels(new).next() {
            return Err(format!("`{new}` is taken, at {}", self.place(other)));
        }
        let edits = self.respell(labels(old), [old, new], &format!("{new} = {old}"))?;
        Ok((edits, is_affected))
    }

    /// `unpunned` is for a place that is both a variable and a label.
    fn respell(
        &self,
        spans: impl Iterator<Item = Span>,
        [old, new]: [&str; 2],
        unpunned: &str,
    ) -> Result<Vec<Edit>, String> {
        let edit = |span: Span| {
            let (written, module) = (self.text(span), self.module_of(span));
            if written != old || module.file.is_none() {
                return Err(format!("`{written}` at {} needs the name `{old}`", self.place(span)));
            }
            let is_pun = self.program.index_of(module.id).puns.contains(&span);
            Ok(Edit { span, text: if is_pun { unpunned } else { new }.into() })
        };
        spans.map(edit).collect()
    }

    /// An error hides the names after it in its item, and in every item that names that one.
    fn check_resolved(&self, matters: Vec<bool>) -> Result<(), String> {
        let error = self.first_error(&self.with_includes(matters));
        error.map_or(Ok(()), |it| Err(format!("first mend the error at {}", self.place(it))))
    }

    fn check_spelling(&self, module: ModuleId, new: &str) -> Result<(), String> {
        let item = SourceText::decode(format!("val {new} : {{}} = {{}}").as_bytes());
        let item = ParsedFile::parse_with_default(
            item,
            0,
            Bounds::default(),
            self.program.edition(module),
        );
        match item.declared_names().eq([new]) {
            true => Ok(()),
            false => {
                Err(format!("`{new}` is a keyword, or no name: those start with a small letter"))
            }
        }
    }

    /// One of two items with the same name could no longer be used, even if none is used yet.
    fn check_undeclared(&self, module: ModuleId, new: &str) -> Result<(), String> {
        let visible = self.program.visible_modules(module).into_iter().chain([module]);
        let mut names =
            visible.flat_map(|it| &self.program.index_of(it).declarations).map(|it| it.name);
        let used = names.find(|&it| self.text(it) == new);
        used.map_or(Ok(()), |span| Err(format!("`{new}` is taken, at {}", self.place(span))))
    }

    fn place(&self, span: Span) -> String {
        let module = self.module_of(span);
        let position = self.program.source(module.id).position(span.start);
        format!("{}:{}:{}", module.path, position.line, position.column)
    }
}
