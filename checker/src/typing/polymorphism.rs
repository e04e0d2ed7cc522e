//! A `let` gives a total term every type that it could have: what nothing has constrained is
//! quantified, and the term is checked again against that.

use pml_certificate::{Former, SortId};

use super::typer::Typer;
use crate::core::{Expr, UnknownId};
use crate::proof::Search;
use crate::subtyping::Typed;

/// Each level checks what is inside it twice.
const MAX_NESTING: u32 = 5;

impl Typer<'_, '_> {
    pub fn most_general(&mut self, term: Expr) -> Search<Typed> {
        let is_function = self.is_function_literal(term);
        self.observed.has_local_function |= is_function;
        if !is_function && !self.is_projection(term) || self.guesses.nesting >= MAX_NESTING {
            return self.infer(term);
        }
        self.guesses.nesting += 1;
        let result = self.quantified(term);
        self.guesses.nesting -= 1;
        result
    }

    fn quantified(&mut self, term: Expr) -> Search<Typed> {
        let (snapshot, first, start) =
            (self.snapshot(), self.cx().next_unknown(), self.cx().next_step());
        let typed = self.infer(term)?;
        let cx = self.cx();
        let ty = cx.resolved(typed.ty);
        let is_own = |&id: &UnknownId| {
            let unknown = cx.unknowns.get(id);
            id >= first && unknown.birth >= start && cx.exprs.sort(unknown.expr) == SortId::TYPE
        };
        let own: Vec<UnknownId> = cx.leaves(ty).1.into_iter().filter(is_own).collect();
        if own.is_empty() {
            return Ok(typed);
        }
        let ty = own.iter().fold(ty, |body, &id| {
            let family =
                cx.exprs.abstract_over(cx.unknowns.get(id).expr, SortId::TYPE, SortId::TYPE, body);
            cx.exprs.make(Former::Forall, &[family])
        });
        self.roll_back(&snapshot);
        let ty = self.renewed(ty, first, None);
        self.attempt(|this| this.check(term, ty)).or_else(|_| self.infer(term))
    }

    /// A type from a search that has been taken back, with new unknowns for those of that search.
    /// If `size` is given, it stands for those that are ordinals.
    pub fn renewed(&mut self, ty: Expr, first: UnknownId, size: Option<Expr>) -> Expr {
        let cx = self.cx();
        let ids = cx.leaves(ty).1.into_iter().filter(|&id| id >= first);
        ids.collect::<Vec<UnknownId>>().into_iter().fold(ty, |ty, id| {
            let old = cx.unknowns.get(id).expr;
            let sort = cx.exprs.sort(old);
            let new = size.filter(|_| sort == SortId::ORDINAL).unwrap_or_else(|| cx.unknown(sort));
            let family = cx.exprs.abstract_over(old, sort, SortId::TYPE, ty);
            cx.exprs.instantiate(family, new)
        })
    }
}
