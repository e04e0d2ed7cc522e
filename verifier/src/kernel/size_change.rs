//! The size-change test of Lee, Jones and Ben-Amram.
//!
//! By Ramsey's theorem, an endless path of calls ends by repeating one idempotent loop of the
//! closure. If each of those lowers one of its own ordinals, there is no such path.

use hashbrown::{HashMap, HashSet};

use super::limits::{Budget, Limit, within};
use super::refusal::{Checked, Refusal, ensure};

/// What is known of an ordinal after a call, against one before it. Later variants say more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    /// Nothing.
    Unknown,
    /// `≤`
    AtMost,
    /// `<`
    Less,
}

/// A path of calls between two cycles of a group.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    /// The position of the caller in its group.
    pub from: usize,
    /// The position of the callee.
    pub to: usize,
    /// How many ordinals the caller has.
    pub width: usize,
    /// A row for each ordinal of the callee, with a column for each of the caller.
    pub matrix: Vec<Vec<Relation>>,
}

impl Edge {
    /// This path, then `next`.
    fn then(&self, next: &Self, budget: &mut Budget) -> Checked<Self> {
        budget.spend((next.matrix.len() + 1) * (next.width + 4) * (self.width + 4))?;
        let row = |second: &Vec<Relation>| {
            let mut best = vec![Relation::Unknown; self.width];
            for (&later, first) in second.iter().zip(&self.matrix) {
                for (best, &earlier) in best.iter_mut().zip(first) {
                    if later.min(earlier) != Relation::Unknown {
                        *best = later.max(earlier).max(*best);
                    }
                }
            }
            best
        };
        let matrix = next.matrix.iter().map(row).collect();
        Ok(Self { from: self.from, to: next.to, width: self.width, matrix })
    }

    fn descends(&self) -> bool {
        self.matrix.iter().enumerate().any(|(index, row)| row.get(index) == Some(&Relation::Less))
    }
}

/// Closes the calls under composition and refuses an idempotent loop with no descent on its
/// diagonal. Returns the size of the closure.
pub(super) fn test<'e>(
    calls: impl Iterator<Item = &'e Edge>,
    budget: &mut Budget,
) -> Checked<usize> {
    let mut closure: HashSet<Edge> = HashSet::new();
    let mut leaving: HashMap<usize, Vec<&Edge>> = HashMap::new();
    let mut pending: Vec<Edge> = Vec::new();
    for call in calls {
        if closure.insert(call.clone()) {
            leaving.entry(call.from).or_default().push(call);
            pending.push(call.clone());
        }
    }
    while let Some(path) = pending.pop() {
        within(closure.len(), budget.limits.closure, Limit::Closure)?;
        let is_idempotent_loop = path.from == path.to && path.then(&path, budget)? == path;
        ensure(!is_idempotent_loop || path.descends(), Refusal::NoDescent)?;
        for call in leaving.get(&path.to).into_iter().flatten() {
            let longer = path.then(call, budget)?;
            if closure.insert(longer.clone()) {
                pending.push(longer);
            }
        }
    }
    Ok(closure.len())
}
