//! Compares ordinals by following successors and the bounds of variables.

use pml_certificate::{Former, SortId};

use super::expressions::Expr;
use super::refusal::Checked;
use super::replay::Replay;

impl Replay<'_, '_> {
    /// A new ordinal variable, strictly below `bound`. A bound is older than its variable, so
    /// chains of bounds end.
    pub fn fresh_below(&mut self, bound: Expr) -> Checked<Expr> {
        let variable = self.fresh(SortId::ORDINAL)?;
        self.scopes.bounds.insert(variable, bound);
        Ok(variable)
    }

    /// Whether `small < large` follows from the bounds. `∞ < ∞` does not.
    pub fn is_below(&mut self, small: Expr, large: Expr) -> Checked<bool> {
        let (target, successors) = self.strip_successors(large)?;
        let above = self.upper_bounds(small, Some(target))?;
        Ok(above.last().is_some_and(|&(base, excess)| base == target && excess < successors))
    }

    /// Every `(b, n)` such that the bounds give `ordinal ≤ b + n`, where `b` is no successor, up to
    /// the one for `last`. A negative `n` means `ordinal + |n| ≤ b`.
    pub fn upper_bounds(&mut self, ordinal: Expr, last: Option<Expr>) -> Checked<Vec<(Expr, i64)>> {
        let (mut base, mut excess) = self.strip_successors(ordinal)?;
        let mut found = vec![(base, excess)];
        while let Some(&bound) = self.scopes.bounds.get(&base).filter(|_| Some(base) != last) {
            // `base < b + n` is `base + 1 ≤ b + n`.
            let (next, successors) = self.strip_successors(bound)?;
            (base, excess) = (next, excess + successors - 1);
            found.push((base, excess));
        }
        Ok(found)
    }

    /// `(b, n)` for `b + n`.
    pub fn strip_successors(&mut self, mut ordinal: Expr) -> Checked<(Expr, i64)> {
        let mut count = 0;
        loop {
            self.kernel.exprs.budget.spend(1)?;
            match self.parts(ordinal, Former::Successor) {
                Ok([inner]) => (ordinal, count) = (inner, count + 1),
                Err(_) => return Ok((ordinal, count)),
            }
        }
    }
}
