//! Finds a supertype, where a type is inferred and not given: one that can leave a scope, or one
//! that covers all the arms of a `case`. What is found here is then proved by subtyping.

use pml_certificate::{Former, NameId, SortId};

use super::subtyper::Subtyper;
use crate::core::{Expr, Flags};
use crate::proof::{Display, Scope};

impl Subtyper<'_> {
    /// A type that mentions only what `scope` can. Each other variable gives way to something that
    /// it equals, or else to an `∃`.
    pub fn widen(&mut self, ty: Expr, scope: Scope) -> Expr {
        let mut ty = self.cx.resolved(ty);
        if !self.cx.exprs.has(ty, Flags::FREE) {
            return ty;
        }
        let (variables, unknowns) = self.cx.leaves(ty);
        for unknown in unknowns {
            self.cx.restrain(unknown, scope, self.cx.graph.next_step());
        }
        let mut stays = |this: &mut Self, expr: Expr| {
            let (variables, unknowns) = this.cx.leaves(expr);
            unknowns.is_empty()
                && variables.iter().all(|it| this.cx.graph.encloses(it.scope, scope))
        };
        for variable in variables {
            if self.cx.graph.encloses(variable.scope, scope) {
                continue;
            }
            let sort = self.cx.exprs.sort(variable.expr);
            let replacement = match sort {
                SortId::ORDINAL => Some(self.cx.unknown_in(scope, sort)),
                SortId::VALUE | SortId::TERM => self.find_equal(variable.expr, sort, 4, &mut stays),
                _ => None,
            };
            let exprs = &mut self.cx.exprs;
            let family = exprs.abstract_over(variable.expr, sort, SortId::TYPE, ty);
            ty = match replacement {
                Some(replacement) => exprs.instantiate(family, replacement),
                None => exprs.make(Former::Exists, &[family]),
            };
        }
        ty
    }

    /// A type without the memberships that say which value has it.
    pub fn plain_type(&mut self, ty: Expr) -> Expr {
        match self.shape(ty) {
            (ty, Some(Former::Member)) => self.plain_type(self.cx.exprs.part(ty, 1)),
            (ty, _) => ty,
        }
    }

    /// A common supertype, which is `∃x, x` at worst.
    pub fn join(&mut self, first: Expr, second: Expr, depth: u32) -> Expr {
        let ((first, left), (second, right)) = (self.shape(first), self.shape(second));
        if first == second {
            return first;
        }
        let never = self.cx.exprs.extreme_type(Former::Forall);
        match (left, right) {
            _ if first == never => second,
            _ if second == never => first,
            (Some(Former::VariantType(_)), Some(Former::VariantType(row))) if depth > 0 => {
                let own =
                    self.labels(second).iter().copied().zip(self.cx.exprs.copied_parts(second));
                let mut cases: Vec<(NameId, Expr)> = own.collect();
                for (index, ty) in self.cx.exprs.copied_parts(first).into_iter().enumerate() {
                    let label = self.labels(first)[index];
                    match self.cx.exprs.position(row, label) {
                        Some(position) => {
                            cases[position].1 = self.join(ty, cases[position].1, depth - 1)
                        }
                        None => cases.push((label, ty)),
                    }
                }
                let (row, types) = self.cx.exprs.sorted_row(cases);
                self.cx.exprs.make(Former::VariantType(row), &types)
            }
            (Some(Former::RecordType(_)), _) if left == right && depth > 0 => {
                let pairs = self
                    .cx
                    .exprs
                    .copied_parts(first)
                    .into_iter()
                    .zip(self.cx.exprs.copied_parts(second));
                let types: Vec<Expr> = pairs.map(|(a, b)| self.join(a, b, depth - 1)).collect();
                self.cx.exprs.with_parts(first, &types)
            }
            _ => {
                let candidates = [
                    self.without_size(first),
                    self.without_size(second),
                    self.cx.exprs.unit_type(),
                ];
                let found = candidates.into_iter().find(|&it| self.covers(it, [first, second]));
                found.unwrap_or_else(|| self.cx.exprs.extreme_type(Former::Exists))
            }
        }
    }

    /// Whether both types can be shown to be included in `candidate`.
    pub fn covers(&mut self, candidate: Expr, [first, second]: [Expr; 2]) -> bool {
        let both = |this: &mut Self| {
            this.inclusion(first, candidate, Display::Anonymous)?;
            this.inclusion(second, candidate, Display::Anonymous)
        };
        self.attempt(both).is_ok()
    }

    /// A fixed point at a size that is still to be chosen, unless it is at `∞`.
    pub(super) fn without_size(&mut self, ty: Expr) -> Expr {
        self.without_size_in(ty, self.cx.graph.current())
    }

    pub(super) fn without_size_in(&mut self, ty: Expr, scope: Scope) -> Expr {
        let exprs = &self.cx.exprs;
        if !matches!(exprs.former(ty), Some(Former::Mu | Former::Nu))
            || exprs.is(exprs.part(ty, 0), Former::Infinity)
        {
            return ty;
        }
        let size = self.cx.unknown_in(scope, SortId::ORDINAL);
        self.cx.exprs.with_part(ty, 0, size)
    }
}
