//! Guesses from the goal, made before the parts of a term are checked. Nothing here is proved: a
//! wrong guess only makes an attempt fail.

use pml_certificate::{Former, NameId, SortId};

use super::subtyper::Subtyper;
use super::unify::Sizes;
use crate::core::{Expr, Flags};
use crate::stack::deep;

/// Which unknowns may be guessed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hints {
    Types,
    TypesAndTerms,
}

impl Subtyper<'_> {
    /// Solves unknowns of `ty` with what stands at the same place in `goal`.
    pub fn hint(&mut self, ty: Expr, goal: Expr, hints: Hints) {
        use Former::*;
        let (ty, goal) = (self.cx.head(ty), self.cx.head(goal));
        if ty == goal || !self.cx.exprs.has(ty, Flags::UNKNOWN) || !self.cx.spend() {
            return;
        }
        if self.cx.flexible(ty).is_some() {
            let goal = self.in_terms_of_arguments(ty, goal);
            let is_wanted = match self.cx.exprs.sort(ty) {
                SortId::ORDINAL => false,
                SortId::TYPE => self.cx.flexible(goal).is_none() && !self.cx.exprs.is(goal, Member),
                _ => hints == Hints::TypesAndTerms,
            };
            if is_wanted
                && !self.unify(ty, goal, Sizes::Untouched)
                && self.cx.exprs.is(goal, Restrict)
            {
                self.hint(ty, self.cx.exprs.part(goal, 0), hints);
            }
            if self.cx.exprs.is(goal, Member) {
                self.hint(ty, self.cx.exprs.part(goal, 1), hints);
            }
            return;
        }
        let exprs = &self.cx.exprs;
        let pairs: Vec<(Expr, Expr)> = match (exprs.former(ty), exprs.former(goal)) {
            (Some(Abstraction(_)), _) if exprs.kind(ty) == exprs.kind(goal) => {
                let variable = self.cx.stand_in(exprs.domain(ty));
                vec![[ty, goal].map(|it| self.cx.exprs.instantiate(it, variable)).into()]
            }
            _ if exprs.kind(ty) == exprs.kind(goal) => {
                exprs.parts(ty).iter().copied().zip(exprs.parts(goal).iter().copied()).collect()
            }
            (
                Some(VariantType(own) | RecordType(own) | OpenRecordType(own)),
                Some(VariantType(row) | RecordType(row) | OpenRecordType(row)),
            ) => {
                let other = |(&label, &part): (&NameId, &Expr)| {
                    Some((part, exprs.part(goal, exprs.position(row, label)?)))
                };
                exprs.labels(own).iter().zip(exprs.parts(ty)).filter_map(other).collect()
            }
            (_, Some(Exists | Member | Restrict)) => vec![(ty, self.inside(goal))],
            (Some(Exists | Member | Restrict), _) => vec![(self.inside(ty), goal)],
            _ => Vec::new(),
        };
        deep(|| pairs.into_iter().for_each(|(ty, goal)| self.hint(ty, goal, hints)));
    }

    /// For `?p⟨n⟩`, the goal with `n` for each variable that is known to equal it.
    fn in_terms_of_arguments(&mut self, flexible: Expr, goal: Expr) -> Expr {
        let mut goal = self.cx.resolved(goal);
        for argument in self.cx.exprs.spine(flexible).1 {
            let argument = self.cx.resolved(argument);
            if !self.cx.exprs.is_value(argument) || self.cx.is_open(argument) {
                continue;
            }
            for equal in self.pool.equals(&mut self.cx, argument) {
                if self.cx.as_variable(equal).is_some() && self.cx.exprs.is_value(equal) {
                    let family =
                        self.cx.exprs.abstract_over(equal, SortId::VALUE, SortId::TYPE, goal);
                    goal = self.cx.exprs.instantiate(family, argument);
                }
            }
        }
        goal
    }

    /// The type under an `∃`, an `∈` or a `|`, with a variable that nothing can be solved with.
    fn inside(&mut self, ty: Expr) -> Expr {
        let first = self.cx.exprs.part(ty, 0);
        match self.cx.exprs.former(ty) {
            Some(Former::Exists) => {
                let variable = self.cx.stand_in(self.cx.exprs.domain(first));
                self.cx.exprs.instantiate(first, variable)
            }
            Some(Former::Member) => self.cx.exprs.part(ty, 1),
            _ => first,
        }
    }

    /// The type that `goal` wants under a constructor or in a field.
    pub fn wanted_at(&mut self, mut goal: Expr, label: NameId) -> Option<Expr> {
        use Former::*;
        for _ in 0..32 {
            let (ty, former) = self.shape(goal);
            let first = *self.cx.exprs.parts(ty).first()?;
            goal = match former? {
                VariantType(row) | RecordType(row) | OpenRecordType(row) => {
                    return Some(self.cx.exprs.part(ty, self.cx.exprs.position(row, label)?));
                }
                Exists => {
                    let witness = self.cx.unknown(self.cx.exprs.domain(first));
                    self.cx.exprs.instantiate(first, witness)
                }
                Member | Restrict => self.inside(ty),
                Mu => {
                    let smaller = self.without_size(ty);
                    self.unfolding(ty, self.cx.exprs.part(smaller, 0))
                }
                Nu => self.unfolding(ty, first),
                _ => return None,
            };
        }
        None
    }
}
