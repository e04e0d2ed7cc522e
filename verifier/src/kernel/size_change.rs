//! The size-change test of Lee, Jones and Ben-Amram.
//!
//! The cycles are removed one by one, and the paths through each become edges between the others.
//! Of those that an endless path of calls visits for ever, take the last to be removed: the path
//! ends as a sequence of that cycle's loops. By Ramsey's theorem, it ends by repeating an
//! idempotent one. If each of those lowers one of its own ordinals, there is no such path.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::HashMap;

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
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
    pub(crate) fn then(&self, next: &Self, budget: &mut Budget) -> Checked<Self> {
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

/// Refuses an idempotent loop of calls with no descent on its diagonal, or counts the edges.
pub(super) fn test(calls: &[&Edge], budget: &mut Budget) -> Checked<usize> {
    // Any order is sound. Removing the busiest cycles last makes the fewest edges.
    let mut degrees: HashMap<usize, usize> = HashMap::new();
    for cycle in calls.iter().flat_map(|call| [call.from, call.to]) {
        *degrees.entry(cycle).or_default() += 1;
    }
    let turn = |cycle: usize| (degrees.get(&cycle), cycle);
    // An edge waits at the end that is removed first.
    let place = |edge: &Edge| turn(edge.from).min(turn(edge.to));
    let mut waiting: BTreeMap<_, BTreeSet<Edge>> = BTreeMap::new();
    let (mut held, mut removed) = (0, 0);
    for &call in calls {
        held += usize::from(waiting.entry(place(call)).or_default().insert(call.clone()));
    }
    let allowed = budget.limits.closure.saturating_add(held as u64);
    while let Some(((_, cycle), mut edges)) = waiting.pop_first() {
        let leaving: Vec<Edge> = edges.iter().filter(|it| it.from == cycle).cloned().collect();
        let mut arriving: Vec<Edge> = edges.iter().filter(|it| it.to == cycle).cloned().collect();
        while let Some(path) = arriving.pop() {
            within(edges.len(), budget.limits.closure, Limit::Closure)?;
            let is_loop = path.from == cycle;
            let is_idempotent_loop = is_loop && path.then(&path, budget)? == path;
            ensure(!is_idempotent_loop || path.descends(), Refusal::NoDescent)?;
            budget.spend(leaving.len())?;
            for next in leaving.iter().filter(|next| !is_loop || next.to == cycle) {
                let longer = path.then(next, budget)?;
                if longer.to != cycle {
                    held += usize::from(waiting.entry(place(&longer)).or_default().insert(longer));
                } else if edges.insert(longer.clone()) {
                    held += 1;
                    arriving.push(longer);
                }
                within(held, allowed, Limit::Closure)?;
            }
        }
        (held, removed) = (held - edges.len(), removed + edges.len());
    }
    Ok(removed)
}
