//! The names of bound variables. Expressions of one shape are one expression, whatever their
//! binders are called, so each proof keeps the names that its own item has written.

use pml_certificate::{Former, NameId};

use super::{Expr, Exprs};

impl Exprs<'_> {
    /// The name of an abstraction's variable: its own if it is annotated, else a likely one.
    pub fn binder_name(&self, abstraction: Expr) -> Option<NameId> {
        match self.origin(abstraction) {
            Some(origin) => origin.name,
            None => self.renamed.get(&abstraction).copied().or(self.node(abstraction).hint),
        }
    }

    /// From now on, the binders of this type's erasure have the names that it gives them.
    pub fn adopt_names(&mut self, annotated: Expr) {
        let mut names: Vec<(Expr, NameId)> = Vec::new();
        self.walk(annotated, |part| {
            let name = self.origin(part).and_then(|origin| origin.name);
            names.extend(name.map(|name| (self.erased(part), name)));
            self.erased(part) != part && !matches!(self.former(part), Some(Former::Mu | Former::Nu))
        });
        for (abstraction, name) in names {
            self.rename(abstraction, name);
        }
    }

    /// An abstraction that is made from another keeps its name.
    pub(super) fn inherit_name(&mut self, new: Expr, old: Expr) {
        if !self.renamed.is_empty() || self.node(new).hint != self.node(old).hint {
            self.binder_name(old).inspect(|&name| self.rename(new, name));
        }
    }

    fn rename(&mut self, abstraction: Expr, name: NameId) {
        if self.is_above_base() && self.binder_name(abstraction) != Some(name) {
            self.renamed.insert(abstraction, name);
        }
    }
}
