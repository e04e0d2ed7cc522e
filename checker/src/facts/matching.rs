//! E-matching: chooses the unknowns of an equation so that it follows from what is known.

use pml_certificate::{Former, SortId, StepId};

use super::egraph::Effort;
use super::prover::{Prover, Recall};
use super::store::{Facts, SHOWN_EQUATIONS};
use crate::core::{Expr, Parts};
use crate::proof::{Backtrack, Context, Ordinals, unify};
use crate::stack::deep;

/// How deep a value is rebuilt to avoid a variable that an unknown cannot mention.
const REBUILT_DEPTH: u32 = 12;
/// The parts of each side of a goal at which an assumption is tried.
const MAX_TARGETS: usize = 32;

/// Whether the unknowns of `pattern` can be chosen so that it is known to equal `term`.
pub(super) fn matches(
    prover: &mut Prover<impl Recall>,
    pattern: Expr,
    term: Expr,
    depth: u32,
) -> bool {
    let Prover { cx, facts, .. } = prover;
    let (pattern, term) = (cx.resolved(pattern), cx.resolved(term));
    if !cx.is_open(pattern) {
        return match cx.is_open(term) {
            true => depth > 0 && matches(prover, term, pattern, depth),
            false => facts.equate(cx, [pattern, term], Effort::Cheap).is_some(),
        };
    }
    if unify(cx, pattern, term, Ordinals::Untouched) {
        return true;
    }
    if cx.as_unknown(pattern).is_some() {
        return choose_equal(prover, pattern, term);
    }
    if depth > REBUILT_DEPTH || !cx.spend() {
        return false;
    }
    // The pattern is matched as it is written, and as it evaluates.
    let forms = if depth == 0 { facts.equals(cx, pattern) } else { vec![pattern] };
    let members = facts.equals(cx, term);
    forms.iter().any(|&form| members.iter().any(|&it| matches_parts(prover, form, it, depth)))
}

fn matches_parts(
    prover: &mut Prover<impl Recall>,
    pattern: Expr,
    member: Expr,
    depth: u32,
) -> bool {
    use Former::{Apply, Project, Record, Variant};
    let cx = &mut *prover.cx;
    if pattern == member || cx.exprs.kind(pattern) != cx.exprs.kind(member) {
        return false;
    }
    if !matches!(cx.exprs.former(pattern), Some(Apply | Project(_) | Record(_) | Variant(_))) {
        return cx.is_open(pattern) && unify(cx, pattern, member, Ordinals::Untouched);
    }
    let mut pairs = cx.exprs.copied_parts(pattern).into_iter().zip(cx.exprs.copied_parts(member));
    let all =
        |it: &mut _| pairs.all(|(part, other)| matches(it, part, other, depth + 1)).then_some(());
    deep(|| prover.probe(all)).is_some()
}

/// The unknown `x` of a goal `x∈A`, if it can only be a value.
pub fn wanted_value(cx: &mut Context<'_>, goal: Expr) -> Option<Expr> {
    let (goal, Some(Former::Member)) = cx.shape(goal) else { return None };
    let member = cx.head(cx.exprs.part(goal, 0));
    (cx.as_unknown(member).is_some() && cx.exprs.is_value(member)).then_some(member)
}

/// Solves an unknown that a membership says is this term, or a value that equals it.
pub fn name_member(prover: &mut Prover<impl Recall>, member: Expr, term: Expr) {
    let member = prover.cx.head(member);
    if prover.cx.as_unknown(member).is_some()
        && !unify(prover.cx, member, term, Ordinals::Untouched)
    {
        choose_equal(prover, member, term);
    }
}

/// Solves a bare unknown with something of its sort and within its reach that equals `term`.
fn choose_equal(prover: &mut Prover<impl Recall>, unknown: Expr, term: Expr) -> bool {
    let Some(id) = prover.cx.as_unknown(unknown) else { return false };
    let sort = prover.cx.exprs.sort(unknown);
    if sort == SortId::VALUE && prover.evaluate(term).is_none() {
        return false;
    }
    let mut is_usable = |cx: &mut Context<'_>, candidate: Expr| {
        let (variables, unknowns) = cx.leaves(candidate);
        !unknowns.contains(&id) && variables.into_iter().all(|it| cx.can_see(id, it))
    };
    let equal = find_equal(prover.cx, prover.facts, (term, sort), REBUILT_DEPTH, &mut is_usable);
    equal.is_some_and(|equal| prover.cx.assign(id, equal))
}

/// Something usable of a sort that equals a term. A value is rebuilt from its parts down to `depth`.
pub fn find_equal(
    cx: &mut Context<'_>,
    facts: &mut Facts,
    (term, sort): (Expr, SortId),
    depth: u32,
    is_usable: &mut impl FnMut(&mut Context<'_>, Expr) -> bool,
) -> Option<Expr> {
    for member in facts.equals(cx, term) {
        let member = cx.resolved(member);
        if (sort == SortId::TERM || cx.exprs.is_value(member)) && is_usable(cx, member) {
            return Some(member);
        }
    }
    let head = facts.head(cx, term).filter(|&it| cx.exprs.is_data(it))?;
    let depth = depth.checked_sub(1).filter(|_| cx.spend())?;
    let parts = cx.exprs.copied_parts(head).into_iter();
    let parts: Option<Parts> =
        parts.map(|it| find_equal(cx, facts, (it, SortId::VALUE), depth, is_usable)).collect();
    Some(cx.exprs.with_parts(head, &parts?))
}

/// A lemma's equation may have unknowns that only its use can determine.
pub(super) fn instantiate_assumption(
    prover: &mut Prover<impl Recall>,
    goal: [Expr; 2],
) -> Option<StepId> {
    for fact in prover.facts.known(prover.cx, SHOWN_EQUATIONS).into_iter().rev() {
        if !prover.cx.is_open(fact) || !prover.cx.exprs.is(fact, Former::Equal) {
            continue;
        }
        let targets = closed_parts(prover.cx, goal);
        for side in prover.cx.exprs.first_parts::<2>(fact) {
            for &target in &targets {
                let proof = prover.probe(|it| {
                    (it.cx.is_open(side) && matches(it, side, target, 1)).then_some(())?;
                    it.facts.equate(it.cx, goal, Effort::Cheap)
                });
                if proof.is_some() {
                    return proof;
                }
            }
        }
    }
    None
}

fn closed_parts(cx: &mut Context<'_>, sides: [Expr; 2]) -> Vec<Expr> {
    let mut parts: Vec<Expr> = Vec::new();
    for side in sides.map(|side| cx.resolved(side)) {
        cx.exprs.walk(side, |part| {
            let is_closed = cx.exprs.loose(part) == 0 && !cx.exprs.is_abstraction(part);
            parts.extend(is_closed.then_some(part));
            parts.len() < MAX_TARGETS
        });
    }
    parts
}
