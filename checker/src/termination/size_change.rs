//! The size-change test, with the calls that make up each path, so that a loop can be shown.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::ordinals::Size;
use super::record::{Call, CycleId, Mark, Purpose, Termination};
use crate::core::Expr;
use crate::proof::{Cause, Context, Failure, Mismatch, Search, Variable};

/// The calls of a loop that a message shows.
const SHOWN_CALLS: usize = 40;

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
    fn descends(&self) -> bool {
        self.arcs.iter().any(|(&(before, after), &is_strict)| before == after && is_strict)
    }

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

/// Tests the loops among the cycles that have been announced since a mark.
pub fn test(record: &Termination, cx: &mut Context<'_>, since: Mark) -> Search<()> {
    let own = |cycle: CycleId| cycle.0.checked_sub(since.cycles);
    let calls = record.calls[since.calls..].iter();
    let calls: Vec<_> =
        calls.filter_map(|it| Some((own(it.caller)?, own(it.callee)?, it))).collect();
    // The outermost cycle that each rests on. Those inside a cycle come after it.
    let cycles = &record.cycles[since.cycles..];
    let mut rests_on: Vec<usize> = cycles.iter().map(|it| own(it.leader).unwrap_or(0)).collect();
    for &(caller, callee, _) in &calls {
        rests_on[caller] = rests_on[caller].min(callee);
    }
    for (index, cycle) in cycles.iter().enumerate().rev() {
        for outer in cycle.parent.into_iter().chain([cycle.leader]).filter_map(own) {
            rests_on[outer] = rests_on[outer].min(rests_on[index]);
        }
    }
    for index in 0..rests_on.len() {
        rests_on[index] = rests_on[rests_on[index]];
    }
    let mut groups: BTreeMap<CycleId, Vec<&Call>> = BTreeMap::new();
    for (caller, callee, call) in calls {
        if rests_on[caller] == rests_on[callee] {
            groups.entry(CycleId(since.cycles + rests_on[caller])).or_default().push(call);
        }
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
    let ordinals_of = ordinals(record, cx, calls, &useful);
    let mut paths = Paths::default();
    for &call in calls {
        let path = edge(cx, call, &ordinals_of[&call.caller], &ordinals_of[&call.callee]);
        paths.add(path, Way::Call(call));
    }
    // Those with few calls first, and inner ones before outer ones, which read better in an error.
    let mut cycles: Vec<CycleId> = paths.touching.keys().copied().collect();
    cycles.sort_unstable_by_key(|it| (paths.touching[it].len(), std::cmp::Reverse(*it)));
    for cycle in cycles {
        if let Some(endless) = paths.eliminate(cx, cycle)? {
            let calls = paths.calls(endless);
            return Err(endless_loop(record, cx, &paths.all[endless].0, &calls));
        }
    }
    Ok(())
}

/// What a path is made of.
#[derive(Clone, Copy)]
enum Way<'r> {
    Call(&'r Call),
    Joined(usize, usize),
}

#[derive(Default)]
struct Paths<'r> {
    all: Vec<(Path, Way<'r>)>,
    seen: FxHashSet<Path>,
    /// The paths from or to each cycle that is still there.
    touching: FxHashMap<CycleId, Vec<usize>>,
    eliminated: FxHashSet<CycleId>,
}

impl<'r> Paths<'r> {
    fn add(&mut self, path: Path, way: Way<'r>) -> Option<usize> {
        let index = self.seen.insert(path.clone()).then_some(self.all.len())?;
        self.touching.entry(path.from).or_default().push(index);
        self.touching.entry(path.to).or_default().extend((path.to != path.from).then_some(index));
        self.all.push((path, way));
        Some(index)
    }

    fn join(&mut self, cx: &mut Context<'_>, first: usize, second: usize) -> Search<Option<usize>> {
        cx.fuel = cx.fuel.saturating_sub(self.all[first].0.arcs.len() as u64 / 4);
        cx.tick()?;
        Ok(self.add(self.all[first].0.then(&self.all[second].0), Way::Joined(first, second)))
    }

    /// Tests the loops at a cycle, and gives one that may never end. If there is none, each way
    /// through the cycle becomes a path, and an endless run must go round the others.
    fn eliminate(&mut self, cx: &mut Context<'_>, cycle: CycleId) -> Search<Option<usize>> {
        let (mut loops, mut entering, mut leaving) = (Vec::new(), Vec::new(), Vec::new());
        for index in self.touching.remove(&cycle).unwrap_or_default() {
            let Path { from, to, .. } = self.all[index].0;
            match (from == cycle, to == cycle) {
                _ if self.eliminated.contains(&from) || self.eliminated.contains(&to) => {}
                (true, true) => loops.push(index),
                (true, false) => leaving.push(index),
                (false, _) => entering.push(index),
            }
        }
        self.eliminated.insert(cycle);
        let simple = loops.clone();
        let mut done = 0;
        while let Some(&index) = loops.get(done) {
            let path = &self.all[index].0;
            if !path.descends() && path.then(path) == *path {
                return Ok(Some(index));
            }
            for &next in &simple {
                loops.extend(self.join(cx, index, next)?);
            }
            done += 1;
        }
        while let Some(index) = entering.pop().filter(|_| !leaving.is_empty()) {
            for &next in &simple {
                entering.extend(self.join(cx, index, next)?);
            }
            for &next in &leaving {
                self.join(cx, index, next)?;
            }
        }
        Ok(None)
    }

    /// The first calls of a path.
    fn calls(&self, path: usize) -> Vec<&'r Call> {
        let (mut calls, mut pending) = (Vec::new(), vec![path]);
        while let Some(index) = pending.pop().filter(|_| calls.len() < SHOWN_CALLS) {
            match self.all[index].1 {
                Way::Call(call) => calls.push(call),
                Way::Joined(first, second) => pending.extend([second, first]),
            }
        }
        calls
    }
}

/// For each cycle of these calls, its parameters and the useful ordinals around it.
fn ordinals(
    record: &Termination,
    cx: &Context<'_>,
    calls: &[&Call],
    useful: &BTreeSet<u32>,
) -> FxHashMap<CycleId, Vec<Expr>> {
    let cycles = calls.iter().flat_map(|call| [call.caller, call.callee]);
    let cycles: BTreeSet<_> = cycles.map(|id| (record.cycles[id.0].scope, id)).collect();
    let mut ahead: Vec<_> = useful.iter().map(|&number| cx.graph.variable(number)).collect();
    ahead.sort_by_key(|it| it.scope);
    // Scopes are numbered as they open, so one that has ended is around no later cycle.
    let (mut ahead, mut around) = (ahead.into_iter().peekable(), Vec::<&Variable>::new());
    let mut ordinals = FxHashMap::default();
    for (scope, id) in cycles {
        around.extend(std::iter::from_fn(|| ahead.next_if(|it| it.scope <= scope)));
        around.retain(|it| cx.graph.encloses(it.scope, scope));
        let parameters = record.cycles[id.0].parameters.iter().copied();
        ordinals.insert(id, parameters.chain(around.iter().map(|it| it.expr)).collect());
    }
    ordinals
}

fn edge(cx: &mut Context<'_>, call: &Call, of_caller: &[Expr], of_callee: &[Expr]) -> Path {
    let mut arcs = Arcs::new();
    for (position, &after) in of_callee.iter().enumerate() {
        let argument = Size::of(cx, call.sizes.get(position).copied().unwrap_or(after));
        for bound in argument.chain(cx, &|_| None) {
            if bound.offset <= 0 && of_caller.contains(&bound.base) {
                arcs.insert(
                    (cx.exprs.newest(bound.base), cx.exprs.newest(after)),
                    bound.offset < 0,
                );
            }
        }
    }
    Path { from: call.caller, to: call.callee, arcs }
}

fn endless_loop(
    record: &Termination,
    cx: &Context<'_>,
    path: &Path,
    calls: &[&Call],
) -> Box<Failure> {
    let cycle = &record.cycles[path.from.0];
    let cause = match &cycle.purpose {
        Purpose::Subtyping(types) => Cause::Mismatch(Mismatch::Circular, *types),
        Purpose::Recursion { measures: types, .. } => {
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
    Failure::new(calls[calls.len() - 1].span, cause)
}
