//! Circular proofs of inclusions between fixed points.

use pml_certificate::{Former, SortId, StepId};

use super::fixpoints::unfold;
use super::subtyper::Subtyper;
use crate::core::{Expr, Exprs, Flags};
use crate::facts::{MAX_UNFOLDINGS, Prover, Recall};
use crate::proof::{Backtrack, Cause, Context, Display, Search, Typed};
use crate::termination::{self, CycleId, Purpose};

/// How many pairs of fixed points one group may compare.
const MAX_GROUP: usize = 4_000;

#[derive(Default)]
pub struct Cycles {
    /// Those that can be called here.
    open: Vec<CycleId>,
    /// The first of those that are being proved one after the other.
    group: Option<CycleId>,
    /// The fixed points unfolded on the way here since the innermost cycle.
    pub unfoldings: u32,
}

#[derive(Clone, Copy)]
pub struct Mark {
    open: usize,
    group: Option<CycleId>,
    unfoldings: u32,
}

impl Cycles {
    pub fn mark(&self) -> Mark {
        Mark { open: self.open.len(), group: self.group, unfoldings: self.unfoldings }
    }

    pub fn undo(&mut self, mark: Mark) {
        self.open.truncate(mark.open);
        (self.group, self.unfoldings) = (mark.group, mark.unfoldings);
    }
}

pub fn fit_by_cycle(sub: &mut Subtyper<impl Recall>, typed: Typed, goal: Expr) -> Search<Typed> {
    let (Prover { cx, termination, .. }, cycles) = (&mut sub.prover, &mut sub.cycles);
    let since = cycles.open.first().map_or(cx.next_step(), |&it| termination.announcement(it));
    let (statement, sizes) = generalise(cx, [typed.ty, goal], since);
    let is_same = |&cycle: &CycleId| cx.resolved(termination.statement(cycle)) == statement;
    let limit = if cycles.group.is_some() { MAX_GROUP } else { MAX_UNFOLDINGS as usize };
    let cycle = match cycles.open.iter().rev().copied().find(is_same) {
        Some(cycle) => cycle,
        None if cycles.open.len() >= limit => return cx.fail(Cause::EndlessUnfolding(goal)),
        None => {
            let purpose = Purpose::Subtyping([typed.ty, goal]);
            let cycle = termination.announce(cx, statement, purpose, cycles.group);
            cycles.open.push(cycle);
            if cycles.group.is_none() {
                prove_group(sub, cycle, statement)?;
            }
            cycle
        }
    };
    let Prover { cx, termination, .. } = &mut sub.prover;
    let subtyping = termination.call(cx, cycle, sizes);
    Ok(typed.subsumed(cx, subtyping, goal))
}

/// Proves the cycle that was announced last. If its types are simple, the pairs that it leads to
/// owe nothing to the path that reached them, so they join its group and are proved once each.
fn prove_group(sub: &mut Subtyper<impl Recall>, leader: CycleId, statement: Expr) -> Search<()> {
    let outer = Mark { open: sub.cycles.open.len() - 1, ..sub.cycles.mark() };
    sub.cycles.group = is_simple(&sub.cx().exprs, statement).then_some(leader);
    let mut closers: Vec<StepId> = Vec::new();
    while let Some(&cycle) = sub.cycles.open.get(outer.open + closers.len()) {
        sub.cycles.unfoldings = 0;
        let (scope, fact) = sub.prover.enter_cycle(cycle);
        let types = sub.cx().exprs.first_parts(fact);
        let inclusion = sub.inclusion_by(types, Display::Anonymous, unfold)?;
        closers.push(sub.prover.close_cycle(scope, inclusion));
    }
    let Prover { cx, termination, .. } = &mut sub.prover;
    termination.end_group(cx, &sub.cycles.open[outer.open..], closers);
    sub.cycles.undo(outer);
    Ok(())
}

/// Whether comparing these types makes no variable but ordinals, and makes no guess.
fn is_simple(exprs: &Exprs<'_>, statement: Expr) -> bool {
    use Former::{Exists, Forall, Implies, Instance, Member, Restrict};
    let mut is_simple = true;
    exprs.walk(statement, |part| {
        is_simple &= match exprs.former(part) {
            Some(it) => !matches!(it, Forall | Exists | Member | Restrict | Implies | Instance),
            None => exprs.sort(part) == SortId::ORDINAL,
        };
        is_simple
    });
    is_simple
}

/// The statement `ō ↦ A ⊂ B` of which an inclusion is an instance, and the ordinals that make it
/// so. Its parameters are the sizes that are about to be eliminated, and the ordinals that have
/// appeared `since` the outermost cycle opened. So there are finitely many statements.
fn generalise(cx: &mut Context<'_>, types: [Expr; 2], since: StepId) -> (Expr, Vec<Expr>) {
    let mut types = types.map(|ty| cx.resolved(ty));
    let is_young = |cx: &Context<'_>, expr: Expr| {
        let made_by = cx.as_variable(expr).map(|variable| variable.made_by);
        let birth = cx.as_unknown(expr).map(|id| cx.unknowns.get(id).birth);
        cx.exprs.sort(expr) == SortId::ORDINAL && made_by.or(birth).is_some_and(|it| it >= since)
    };
    let mut replaced: Vec<(Expr, Expr)> = Vec::new();
    for (side, eliminated) in [(0, Former::Mu), (1, Former::Nu)] {
        let Some(&size) = cx.exprs.parts(types[side]).first() else { continue };
        if !cx.exprs.is(types[side], eliminated) || is_young(cx, size) {
            continue;
        }
        let parameter = cx.stand_in(SortId::ORDINAL);
        replaced.push((parameter, size));
        let exprs = &mut cx.exprs;
        for (other, ty) in types.iter_mut().enumerate() {
            let is_shared = exprs.is(*ty, eliminated)
                && exprs.part(*ty, 0) == size
                && !exprs.is(size, Former::Infinity);
            if other == side || is_shared {
                *ty = exprs.with_part(*ty, 0, parameter);
            }
        }
    }
    let fact = cx.exprs.make(Former::Subtype, &types);
    let mut parameters: Vec<Expr> = Vec::new();
    cx.exprs.walk(fact, |part| {
        parameters.extend(is_young(cx, part).then_some(part));
        cx.exprs.has(part, Flags::FREE)
    });
    let size = |&parameter: &Expr| {
        replaced.iter().find(|it| it.0 == parameter).map_or(parameter, |it| it.1)
    };
    (termination::statement(cx, &parameters, fact), parameters.iter().map(size).collect())
}
