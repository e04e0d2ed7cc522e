//! The plan by which a host checks size change. A wrong plan can only make the host refuse.

use std::collections::{BTreeMap, BTreeSet};

use crate::kernel::{Budget, Checked, Edge, Limits};

/// A cycle, and the paths that end or start there when its turn comes.
pub struct Removal {
    pub cycle: usize,
    /// With any number of the cycle's loops at the end.
    pub arriving: BTreeSet<Edge>,
    pub leaving: BTreeSet<Edge>,
}

/// The busiest cycles come last, as in the kernel.
pub fn plan(calls: &BTreeSet<Edge>, limits: Limits) -> Checked<Vec<Removal>> {
    let mut degrees: BTreeMap<usize, usize> = BTreeMap::new();
    for cycle in calls.iter().flat_map(|call| [call.from, call.to]) {
        *degrees.entry(cycle).or_default() += 1;
    }
    let mut order: Vec<(usize, usize)> = degrees.into_iter().collect();
    order.sort_by_key(|&(_, degree)| degree);
    let (mut graph, mut budget) = (calls.clone(), Budget { limits, spent: 0 });
    order.into_iter().map(|(cycle, _)| remove(cycle, &mut graph, &mut budget)).collect()
}

fn remove(cycle: usize, graph: &mut BTreeSet<Edge>, budget: &mut Budget) -> Checked<Removal> {
    budget.spend(graph.len())?;
    let leaving: BTreeSet<Edge> = graph.iter().filter(|it| it.from == cycle).cloned().collect();
    let mut arriving: BTreeSet<Edge> = graph.iter().filter(|it| it.to == cycle).cloned().collect();
    graph.retain(|it| it.from != cycle && it.to != cycle);
    let mut pending: Vec<Edge> = arriving.iter().cloned().collect();
    while let Some(path) = pending.pop() {
        for next in leaving.iter().filter(|next| path.from != cycle || next.to == cycle) {
            let longer = path.then(next, budget)?;
            if longer.to != cycle {
                graph.insert(longer);
            } else if arriving.insert(longer.clone()) {
                pending.push(longer);
            }
        }
    }
    Ok(Removal { cycle, arriving, leaving })
}
