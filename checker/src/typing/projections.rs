//! `v.l`, and chains of projections, which are total whatever they are taken from.

use pml_certificate::{Former, NameId};

use super::typer::{Goal, Typer};
use crate::core::Expr;
use crate::proof::{Cause, Found, Search};
use crate::subtyping::Typed;

impl Typer<'_, '_> {
    /// The record and the label of `v.l`, or of `(fun x {x.l}) t`.
    fn projected(&self, term: Expr) -> Option<(Expr, NameId)> {
        let exprs = self.exprs();
        if let Some(Former::Project(label)) = exprs.former(term) {
            return Some((exprs.part(term, 0), label));
        }
        let function = exprs.is_let(term).then(|| exprs.part(term, 0))?;
        let body = exprs.part(exprs.part(function, 0), 0);
        let Some(Former::Project(label)) = exprs.former(body) else { return None };
        let is_own =
            matches!(exprs.former(exprs.erased(exprs.part(body, 0))), Some(Former::Bound(0, _)));
        is_own.then_some((exprs.part(term, 1), label))
    }

    pub fn is_projection(&self, mut term: Expr) -> bool {
        while let Some((record, _)) = self.projected(term) {
            if self.exprs().is_value(record) {
                return true;
            }
            term = self.exprs().bare(record);
        }
        false
    }

    pub fn projection(&mut self, term: Expr, goal: Goal) -> Search<Typed> {
        let Some((record, label)) = self.projected(term) else {
            return self.fail(Cause::Untyped(term));
        };
        let is_bound = self.binding(self.exprs().bare(record)).is_some();
        let subject = self.infer_part(record)?;
        let mut record = self.sub.expose(subject)?;
        // One field may say what the witness is that another speaks of. Binding has taught that.
        if !is_bound && self.shape(subject.ty).1 == Some(Former::Exists) {
            self.sub.open_fully(record);
        }
        if self.is_undetermined(record.ty) {
            record = self.guess_field(record, label);
        }
        let position = match self.exprs().former(record.ty) {
            Some(Former::RecordType(row) | Former::OpenRecordType(row)) => {
                self.exprs().position(row, label).ok_or(Cause::NoSuchField(label, subject.ty))
            }
            _ => Err(Cause::NotA(Found::Record, subject.ty)),
        };
        let erased = self.erased(term);
        let field = match position {
            Ok(position) if self.exprs().is(erased, Former::Project(label)) => {
                self.sub.field(record, position)
            }
            Ok(position) => self.sub.field_of_term(record, position, erased),
            Err(cause) => return self.refute_or_fail(term, goal, cause),
        };
        self.conclude(field, goal)
    }
}
