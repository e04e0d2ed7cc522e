//! Arguments and fields, checked in the order that says most about the rest.

use pml_certificate::Former;

use super::typer::Typer;
use crate::core::{Expr, Flags, Kind, Note};
use crate::equivalence::Effort;
use crate::proof::{Cause, Search};
use crate::subtyping::Typed;

/// In which order to check terms against types that share unknowns.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Turn {
    /// A name, an annotated term or a dependent argument, whose type can only tell more.
    Known,
    Other,
    /// Against a bare unknown, which would take whatever type it is given first.
    KnownAgainstUnknown,
    OtherAgainstUnknown,
    /// A function needs the type of its parameter.
    Function,
}

impl Typer<'_, '_> {
    /// In `∀x∈A, B`, the argument itself says what `x` is. One that is no value is named by its
    /// typing, unless that has to wait, or needs `x` itself.
    pub fn name_members(&mut self, parts: &[(Expr, Expr)]) {
        for &(term, ty) in parts {
            let (ty, Some(Former::Member)) = self.shape(ty) else { continue };
            let ([member, inner], term) = (self.exprs().first_parts(ty), self.erased(term));
            let can_wait = self.sub.wanted_value(ty).is_some_and(|unknown| {
                !self.exprs().is_value(term)
                    && !self.is_undetermined(inner)
                    && !self.cx().mentions(inner, unknown)
            });
            if !can_wait {
                self.sub.name_member(member, term);
            }
        }
    }

    /// Checks terms against types that may share unknowns. `midway` runs after those whose types
    /// are known. One that fails while its type is open is tried again after the others.
    pub fn check_all(
        &mut self,
        parts: &[(Expr, Expr)],
        midway: impl Fn(&mut Self),
    ) -> Search<Vec<Typed>> {
        if !parts.iter().any(|&(_, ty)| self.exprs().has(ty, Flags::UNKNOWN)) {
            return parts.iter().map(|&(term, ty)| self.argument(term, ty)).collect();
        }
        let mut order: Vec<(Turn, usize)> =
            parts.iter().zip(0..).map(|(&it, index)| (self.turn(it), index)).collect();
        order.sort_unstable();
        let mut results: Vec<Option<Typed>> = vec![None; parts.len()];
        let first_other = order.partition_point(|&(turn, _)| turn == Turn::Known);
        for (done, &(_, index)) in order.iter().enumerate() {
            if done == first_other {
                midway(self);
            }
            let (term, ty) = parts[index];
            results[index] = match self.attempt(|this| this.argument(term, ty)) {
                Err(_) if parts.len() > 1 && self.sub.may_retry() && self.cx().is_open(ty) => None,
                result => Some(result?),
            };
        }
        if first_other == parts.len() {
            midway(self);
        }
        let retry = |(result, &(term, ty)): (Option<Typed>, &(Expr, Expr))| {
            result.map_or_else(
                || self.argument(term, ty).inspect_err(|_| self.sub.note_failed_retry()),
                Ok,
            )
        };
        results.into_iter().zip(parts).map(retry).collect()
    }

    fn turn(&mut self, (term, mut ty): (Expr, Expr)) -> Turn {
        let names_value = self.sub.wanted_value(ty).is_some();
        while let (member, Some(Former::Member)) = self.shape(ty) {
            ty = self.exprs().part(member, 1);
        }
        let (term, is_bare) = (self.exprs().bare(term), self.is_undetermined(ty));
        let is_known = match self.exprs().kind(term) {
            _ if self.binding(term).is_some() || self.is_projection(term) => true,
            Kind::Core(Former::Function | Former::Recursive | Former::Save) => {
                return Turn::Function;
            }
            Kind::Core(Former::Constant(_) | Former::Free(..)) | Kind::Note(Note::Coerce) => true,
            _ => names_value,
        };
        match (is_known, is_bare) {
            (true, false) => Turn::Known,
            (false, false) => Turn::Other,
            (true, true) => Turn::KnownAgainstUnknown,
            (false, true) => Turn::OtherAgainstUnknown,
        }
    }

    fn argument(&mut self, term: Expr, ty: Expr) -> Search<Typed> {
        let (settled, former) = self.shape(ty);
        if former != Some(Former::Member) || self.exprs().is_value(term) {
            return self.check(term, ty);
        }
        let as_value = |this: &mut Self| {
            let typed = this.check(term, this.exprs().part(settled, 1))?;
            this.at(term, |this| match this.sub.totalise(typed, Effort::Full) {
                Some(total) => this.sub.subsume(total, ty),
                None => this.fail(Cause::NotAValue(typed.term)),
            })
        };
        // Its own type may still say that it is a value.
        self.either(as_value, |this| this.check(term, ty))
    }
}
