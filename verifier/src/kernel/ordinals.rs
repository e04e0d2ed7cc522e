//! Compares ordinals by following successors, maxima and the bounds of variables.

use hashbrown::{HashMap, HashSet};
use pml_certificate::{Former, SortId};

use super::expressions::Expr;
use super::limits::{Limit, within};
use super::refusal::Checked;
use super::replay::Replay;

impl Replay<'_, '_> {
    /// A new ordinal variable, strictly below `bound`. A bound is older than its variable, so
    /// chains of bounds end.
    pub fn fresh_below(&mut self, bound: Expr) -> Checked<Expr> {
        let variable = self.fresh(SortId::ORDINAL)?;
        self.found.bounds.insert(variable, bound);
        Ok(variable)
    }

    /// Whether `small + gap ≤ large` follows from the bounds. `∞ + 1 ≤ ∞` does not.
    pub fn is_below(&mut self, small: Expr, gap: i64, large: Expr) -> Checked<bool> {
        // `large` is the largest of some `b + n`, where `b` is no successor and no maximum.
        let mut leaves: HashMap<Expr, i64> = HashMap::new();
        self.climb(large, 0, |base, excess| {
            leaves.entry(base).and_modify(|it| *it = excess.max(*it)).or_insert(excess);
            true
        })?;
        self.climb(small, gap, |base, excess| leaves.get(&base).is_some_and(|&it| excess <= it))
    }

    /// Goes up from `ordinal + excess`, through both sides of each maximum, and through the bound
    /// of each `b + n` that is not `enough`. Says whether every way up ended at one that is.
    /// A negative `n` stands for so many successors on the other side of the comparison.
    pub fn climb(
        &mut self,
        ordinal: Expr,
        excess: i64,
        mut enough: impl FnMut(Expr, i64) -> bool,
    ) -> Checked<bool> {
        let (mut pending, mut seen, mut all) = (vec![(ordinal, excess)], HashSet::new(), true);
        while let Some((ordinal, excess)) = pending.pop() {
            self.kernel.exprs.budget.spend(1)?;
            match self.kernel.exprs.view(ordinal)? {
                (Former::Successor, &[inner]) => pending.push((inner, excess + 1)),
                (Former::Max, sides) => {
                    if seen.insert((ordinal, excess)) {
                        pending.extend(sides.iter().map(|&side| (side, excess)));
                        within(seen.len(), self.kernel.exprs.budget.limits.table, Limit::Table)?;
                    }
                }
                _ if enough(ordinal, excess) => {}
                // `b < o` is `b + 1 ≤ o`.
                _ => match self.found.bounds.get(&ordinal) {
                    Some(&bound) => pending.push((bound, excess - 1)),
                    None => all = false,
                },
            }
        }
        Ok(all)
    }
}
