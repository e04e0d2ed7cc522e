//! Chooses the unknown ordinals.
//!
//! Lower bounds are pushed up through the constraints until nothing moves. An unknown that has no
//! lower bound would best be zero, which the kernel has no name for; so it is tried at the ordinals
//! in scope, and kept at the one that makes most calls descend.

use std::collections::BTreeMap;

use pml_certificate::{Former, SortId};
use rustc_hash::FxHashMap;

use super::ordinals::Size;
use super::record::{Mark, Termination};
use crate::core::{Expr, UnknownId};
use crate::proof::{Cause, Context, Failure, Mismatch, Search};

/// How many of the ordinals in scope are tried for one unknown, and among how many variables.
const CANDIDATES: usize = 24;
const SEARCHED_VARIABLES: usize = 2_000;
/// How many sizes one `max` may be of.
const JOINED_SIZES: usize = 8;

type Values = FxHashMap<Expr, Size>;

/// Unknowns that constrain each other, and nothing else.
#[derive(Default)]
struct Component<'t> {
    unknowns: Vec<UnknownId>,
    constraints: Vec<[Size; 2]>,
    /// The sum of the successors on the small sides of the constraints.
    reach: i64,
    /// Arguments of calls, each with the parameter it stands for and all those of the caller.
    arguments: Vec<(Size, Expr, &'t [Expr])>,
}

/// Solves what has been recorded since a mark.
pub fn solve(record: &Termination, cx: &mut Context<'_>, since: Mark) -> Search<()> {
    for component in components(record, cx, since) {
        let values = component.solve(cx)?;
        for &id in &component.unknowns {
            let value = match values.get(&cx.unknowns.get(id).expr) {
                Some(size) => size.to_expr(cx),
                None => cx.exprs.infinity(),
            };
            cx.unknowns.set(id, value);
        }
    }
    for constraint in &record.constraints[since.constraints..] {
        let [small, large] = constraint.sizes.map(|size| Size::of(cx, size));
        let chain = small.chain(cx, &|_| None);
        if !large.bounds(cx, &chain) {
            cx.tick()?;
            let own = chain.iter().find(|it| it.base == large.base);
            let excess =
                own.filter(|_| constraint.types[0] == constraint.types[1] && small.offset > 1);
            let mismatch =
                excess.map_or(Mismatch::Size, |it| Mismatch::TooLarge(it.offset - large.offset));
            let cause = Cause::Mismatch(mismatch, constraint.types);
            let mut failure = Failure::new(constraint.span, cause);
            failure.comparing = constraint.comparing;
            failure.resolve(cx);
            return Err(failure);
        }
    }
    Ok(())
}

fn components<'t>(
    record: &'t Termination,
    cx: &mut Context<'_>,
    since: Mark,
) -> Vec<Component<'t>> {
    let mut leaders: BTreeMap<UnknownId, UnknownId> = BTreeMap::new();
    fn leader(leaders: &mut BTreeMap<UnknownId, UnknownId>, id: UnknownId) -> UnknownId {
        let mut top = *leaders.entry(id).or_insert(id);
        while leaders[&top] != top {
            top = leaders[&top];
        }
        leaders.insert(id, top);
        top
    }
    let unknown_above = |cx: &mut Context<'_>, size: Size| {
        size.chain(cx, &|_| None).last().and_then(|top| cx.as_unknown(top.base))
    };
    let mut constraints: Vec<(UnknownId, [Size; 2])> = Vec::new();
    for constraint in &record.constraints[since.constraints..] {
        let sizes = constraint.sizes.map(|size| Size::of(cx, size));
        let ids = sizes.into_iter().filter_map(|size| unknown_above(cx, size));
        let ids: Vec<UnknownId> = ids.map(|id| leader(&mut leaders, id)).collect();
        if let (Some(&first), Some(&last)) = (ids.iter().min(), ids.iter().max()) {
            leaders.insert(last, first);
            constraints.push((first, sizes));
        }
    }
    let mut components: BTreeMap<UnknownId, Component<'t>> = BTreeMap::new();
    for call in &record.calls[since.calls..] {
        let callers = &record.cycles[call.caller.0].parameters;
        for (&size, &parameter) in call.sizes.iter().zip(&record.cycles[call.callee.0].parameters) {
            let size = Size::of(cx, size);
            if let Some(id) = unknown_above(cx, size) {
                components
                    .entry(leader(&mut leaders, id))
                    .or_default()
                    .arguments
                    .push((size, parameter, callers));
            }
        }
    }
    for (id, sizes) in constraints {
        let component = components.entry(leader(&mut leaders, id)).or_default();
        component.constraints.push(sizes);
        component.reach += sizes[0].offset;
    }
    for id in leaders.keys().copied().collect::<Vec<UnknownId>>() {
        components.entry(leader(&mut leaders, id)).or_default().unknowns.push(id);
    }
    components.into_values().collect()
}

fn chain(cx: &mut Context<'_>, values: &Values, size: Size) -> Vec<Size> {
    size.chain(cx, &|base| values.get(&base).copied())
}

impl Component<'_> {
    fn solve(&self, cx: &mut Context<'_>) -> Search<Values> {
        let mut values = Values::default();
        self.propagate(cx, &mut values)?;
        let has_lower_bound =
            |expr: Expr| self.constraints.iter().any(|[_, large]| large.base == expr);
        let unvalued =
            self.unknowns.iter().filter(|&&id| !values.contains_key(&cx.unknowns.get(id).expr));
        let mut unvalued: Vec<UnknownId> = unvalued.copied().collect();
        unvalued.sort_by_cached_key(|&id| has_lower_bound(cx.unknowns.get(id).expr));
        for id in unvalued {
            let unknown = cx.unknowns.get(id).expr;
            if values.contains_key(&unknown) {
                continue;
            }
            let mut best: Option<(usize, Values)> = None;
            for base in candidates(cx, id) {
                let mut trial = values.clone();
                trial.insert(unknown, Size { base, offset: 0 });
                self.propagate(cx, &mut trial)?;
                let cost = self.cost(cx, &trial);
                if best.as_ref().is_none_or(|(least, _)| cost < *least) {
                    best = Some((cost, trial));
                }
                if cost == 0 {
                    break;
                }
            }
            values = best.map_or(values, |(_, values)| values);
        }
        Ok(values)
    }

    /// Broken constraints cost most, then arguments that say nothing, then those that do not descend.
    fn cost(&self, cx: &mut Context<'_>, values: &Values) -> usize {
        let mut cost = 0;
        for &[small, large] in &self.constraints {
            let (below, large) = (chain(cx, values, small), chain(cx, values, large)[0]);
            let is_settled =
                below.iter().chain([&large]).all(|it| cx.as_unknown(it.base).is_none());
            cost += if is_settled && !large.bounds(cx, &below) { 1_000_000 } else { 0 };
        }
        for &(size, parameter, callers) in &self.arguments {
            let above = chain(cx, values, size);
            let is_under = |base: Expr, offset: i64| {
                above.iter().any(|it| it.base == base && it.offset <= offset)
            };
            cost += match () {
                () if is_under(parameter, -1) || cx.as_unknown(above[0].base).is_some() => 0,
                () if is_under(parameter, 0) => 1,
                () if callers.iter().any(|&other| is_under(other, -1)) => 2,
                () if callers.iter().any(|&other| is_under(other, 0)) => 3,
                () => 4,
            };
        }
        cost
    }

    fn propagate(&self, cx: &mut Context<'_>, values: &mut Values) -> Search<()> {
        let (mut has_moved, count) = (true, self.constraints.len());
        while std::mem::take(&mut has_moved) {
            for index in (0..count).rev().chain(0..count) {
                cx.tick()?;
                let [small, large] = self.constraints[index];
                if let Some(id) = cx.as_unknown(large.base)
                    && let Some(raised) = self.raise(cx, values, id, small.plus(-large.offset))
                {
                    has_moved |= values.insert(large.base, raised) != Some(raised);
                }
            }
        }
        Ok(())
    }

    /// The least value for an unknown that is at least its present one and `needed`.
    fn raise(
        &self,
        cx: &mut Context<'_>,
        values: &Values,
        id: UnknownId,
        needed: Size,
    ) -> Option<Size> {
        let needed = chain(cx, values, needed);
        let present = values.get(&cx.unknowns.get(id).expr).map(|&size| chain(cx, values, size));
        if present.as_ref().is_some_and(|present| present[0].bounds(cx, &needed)) {
            return None;
        }
        let mut least: Option<Size> = None;
        for &size in &needed {
            if cx.as_unknown(size.base).is_some() {
                return None;
            }
            let floor = match &present {
                Some(present) => present.iter().find(|it| it.base == size.base).map(|it| it.offset),
                None => Some(0),
            };
            let (variables, unknowns) = cx.leaves(size.base);
            if !unknowns.is_empty() || !variables.into_iter().all(|it| cx.can_see(id, it)) {
                continue;
            }
            let least = *least.get_or_insert(size);
            if let Some(floor) = floor {
                // Two sizes below `o`, of which neither is known to be the larger.
                if let Some(&[old, ..]) = present.as_deref()
                    && size.offset.max(floor) < 0
                    && ![old.base, least.base].contains(&size.base)
                    && cx.leaves(old.base).0.len() < JOINED_SIZES
                {
                    let sides = [old, least].map(|it| it.to_expr(cx));
                    return Some(Size { base: cx.exprs.make(Former::Max, &sides), offset: 0 });
                }
                // Only a loop of strict inequalities can push an offset this far.
                let offset = size.offset.max(floor).max(0);
                if offset <= self.reach + 64 && !size.is_infinite(cx) {
                    return Some(Size { offset, ..size });
                }
                break;
            }
        }
        Some(Size { base: cx.exprs.infinity(), offset: 0 })
    }
}

/// `∞`, then the ordinals that an unknown can see, newest first.
fn candidates(cx: &mut Context<'_>, id: UnknownId) -> Vec<Expr> {
    let unknown = cx.unknowns.get(id);
    let older = cx.graph.variables[..unknown.older_variables].iter().rev().take(SEARCHED_VARIABLES);
    let visible = older.filter(|it| {
        cx.exprs.sort(it.expr) == SortId::ORDINAL
            && it.made_by < unknown.birth
            && cx.graph.encloses(it.scope, unknown.scope)
    });
    let visible: Vec<Expr> = visible.take(CANDIDATES).map(|variable| variable.expr).collect();
    [cx.exprs.infinity()].into_iter().chain(visible).collect()
}
