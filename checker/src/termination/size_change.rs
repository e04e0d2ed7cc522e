//! The size-change test, with the calls that make up each path, so that a loop can be shown.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::ordinals::Size;
use super::record::{Call, CycleId, Purpose, Termination};
use crate::core::Expr;
use crate::proof::{Cause, Context, Failure, Mismatch, Search};

/// `(before, after)` maps to whether the ordinal `after` is strictly below, or only at most,
/// the ordinal `before`. An ordinal is known by the number of its variable.
type Arcs = BTreeMap<(u32, u32), bool>;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Path {
    from: CycleId,
    to: CycleId,
    arcs: Arcs,
}

impl Path {
    fn then(&self, next: &Self) -> Self {
        let mut arcs = Arcs::new();
        for (&(start, middle), &first) in &self.arcs {
            for (&(_, end), &second) in next.arcs.range((middle, 0)..=(middle, u32::MAX)) {
                *arcs.entry((start, end)).or_default() |= first || second;
            }
        }
        Self { from: self.from, to: next.to, arcs }
    }
}

pub fn test(record: &Termination, cx: &mut Context<'_>) -> Search<()> {
    // The outermost cycle that each rests on. Those inside a cycle come after it.
    let mut rests_on: Vec<CycleId> = (0..record.cycles.len()).map(CycleId).collect();
    for call in &record.calls {
        rests_on[call.caller.0] = rests_on[call.caller.0].min(call.callee);
    }
    for (index, cycle) in record.cycles.iter().enumerate().rev() {
        if let Some(parent) = cycle.parent {
            rests_on[parent.0] = rests_on[parent.0].min(rests_on[index]);
        }
    }
    for index in 0..rests_on.len() {
        rests_on[index] = rests_on[rests_on[index].0];
    }
    let mut groups: BTreeMap<CycleId, Vec<&Call>> = BTreeMap::new();
    for call in record.calls.iter().filter(|it| rests_on[it.caller.0] == rests_on[it.callee.0]) {
        groups.entry(rests_on[call.caller.0]).or_default().push(call);
    }
    groups.into_iter().try_for_each(|(root, calls)| test_group(record, cx, root, &calls))
}

fn test_group(
    record: &Termination,
    cx: &mut Context<'_>,
    root: CycleId,
    calls: &[&Call],
) -> Search<()> {
    let mut useful: BTreeSet<u32> = BTreeSet::new();
    for &size in calls.iter().flat_map(|call| &call.sizes) {
        let bases = Size::of(cx, size).chain(cx, &|_| None).into_iter();
        let variables = bases.filter_map(|it| cx.as_variable(it.base));
        let inside = variables.filter(|it| it.made_by >= record.cycles[root.0].opener);
        useful.extend(inside.map(|it| cx.exprs.newest(it.expr)));
    }
    // Each path, with its last call and the path that this call extends.
    let mut paths: Vec<(Path, &Call, Option<usize>)> = Vec::new();
    let mut seen: FxHashSet<Path> = FxHashSet::default();
    for &call in calls {
        let path = edge(record, cx, call, &useful);
        if seen.insert(path.clone()) {
            paths.push((path, call, None));
        }
    }
    let (edges, mut index) = (paths.len(), 0);
    while let Some(path) = paths.get(index).map(|it| it.0.clone()) {
        let descends =
            path.arcs.iter().any(|(&(before, after), &is_strict)| before == after && is_strict);
        if path.from == path.to && !descends && path.then(&path) == path {
            let steps = std::iter::successors(Some(&paths[index]), |it| Some(&paths[it.2?]));
            let mut calls: Vec<&Call> = steps.map(|it| it.1).collect();
            calls.reverse();
            return Err(Box::new(endless_loop(record, cx, &path, &calls)));
        }
        for next in 0..edges {
            cx.fuel = cx.fuel.saturating_sub(path.arcs.len() as u64 / 4);
            cx.tick()?;
            let longer = (paths[next].0.from == path.to).then(|| path.then(&paths[next].0));
            if let Some(longer) = longer.filter(|it| seen.insert(it.clone())) {
                paths.push((longer, paths[next].1, Some(index)));
            }
        }
        index += 1;
    }
    Ok(())
}

/// The parameters of a cycle, and the useful ordinals around it.
fn ordinals(
    record: &Termination,
    cx: &Context<'_>,
    cycle: CycleId,
    useful: &BTreeSet<u32>,
) -> Vec<Expr> {
    let cycle = &record.cycles[cycle.0];
    let around = useful.iter().map(|&number| cx.graph.variable(number));
    let around = around.filter(|it| cx.graph.encloses(it.scope, cycle.scope));
    cycle.parameters.iter().copied().chain(around.map(|it| it.expr)).collect()
}

fn edge(record: &Termination, cx: &mut Context<'_>, call: &Call, useful: &BTreeSet<u32>) -> Path {
    let before = ordinals(record, cx, call.caller, useful);
    let mut arcs = Arcs::new();
    for (position, after) in ordinals(record, cx, call.callee, useful).into_iter().enumerate() {
        let argument = Size::of(cx, call.sizes.get(position).copied().unwrap_or(after));
        for bound in argument.chain(cx, &|_| None) {
            if bound.offset <= 0 && before.contains(&bound.base) {
                arcs.insert(
                    (cx.exprs.newest(bound.base), cx.exprs.newest(after)),
                    bound.offset < 0,
                );
            }
        }
    }
    Path { from: call.caller, to: call.callee, arcs }
}

fn endless_loop(record: &Termination, cx: &Context<'_>, path: &Path, calls: &[&Call]) -> Failure {
    let cycle = &record.cycles[path.from.0];
    let cause = match &cycle.purpose {
        Purpose::Subtyping(types) => Cause::Mismatch(Mismatch::Circular, *types),
        Purpose::Recursion(types) => {
            let stays = |&parameter: &Expr| {
                path.arcs.contains_key(&(cx.exprs.newest(parameter), cx.exprs.newest(parameter)))
            };
            let sizes =
                cycle.parameters.iter().zip(types).map(|(it, ty)| (ty.unwrap_or(*it), stays(it)));
            Cause::Loop {
                calls: calls.iter().map(|call| call.span).collect(),
                sizes: sizes.collect(),
            }
        }
    };
    Failure { span: calls[calls.len() - 1].span, cause, comparing: None }
}
