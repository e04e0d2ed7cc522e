//! Totality for free: a term that can be typed at mode total equals a value.
//!
//! Evaluation meets calls that the proof never wrote, so they are typed only when it is stuck on
//! them and something depends on that.

use pml_certificate::{Former, Step, StepId};

use super::{Theory, congruence};
use crate::core::{Expr, Mode};
use crate::facts::{Account, Effort, Prover, Reach, Recall};
use crate::proof::{Backtrack, Typed};

/// How many times the calls of a function in its own body may lead to more of them.
const RECURSIVE_ROUNDS: u32 = 4;

pub struct Totality;

impl<R: Recall> Theory<R> for Totality {
    fn name(&self) -> &'static str {
        "totality"
    }

    fn propagate(&self, prover: &mut Prover<R>) -> bool {
        let blocking = prover.facts.graph.blocking_terms();
        give_values(prover, blocking, Reach::Ended)
    }

    /// A recursive call may have been written in a scope that has ended. To type it again is to
    /// make one more call, so that is left to the last, and taken back unless it proves the goal.
    fn prove(&self, prover: &mut Prover<R>, goal: Expr, _: u32) -> Option<StepId> {
        let is_wanted =
            prover.termination.is_inside_cycle() && !prover.cx.exprs.is(goal, Former::False);
        is_wanted.then_some(())?;
        prover.probe(|prover| {
            for _ in 0..RECURSIVE_ROUNDS {
                let calls = recursive_calls(prover);
                give_values(prover, calls, Reach::Recursive).then_some(())?;
                if let Some(proof) = congruence::prove(prover, goal) {
                    return Some(proof);
                }
            }
            None
        })
    }
}

/// The calls of functions that are being defined, on which evaluation is stuck.
fn recursive_calls(prover: &mut Prover<impl Recall>) -> Vec<Expr> {
    let Prover { cx, facts, termination, .. } = prover;
    let mut blocking = facts.graph.blocking_terms();
    blocking.retain(|&term| {
        facts.accounts(cx, term).into_iter().any(|account| match account {
            Account::Term(call) => termination.recursion_of(cx, cx.exprs.call(call).0).is_some(),
            Account::Known(_) => false,
        })
    });
    blocking
}

/// Says whether any of the terms had no value, and has one now.
fn give_values(prover: &mut Prover<impl Recall>, terms: Vec<Expr>, reach: Reach) -> bool {
    let mut has_moved = false;
    for term in terms {
        has_moved |= prover.facts.contradiction().is_none()
            && prover.facts.value(prover.cx, term).is_none()
            && learn_typing(prover, term, reach);
    }
    has_moved
}

fn learn_typing(prover: &mut Prover<impl Recall>, term: Expr, reach: Reach) -> bool {
    let Some(typed) = prover.typing(term, reach) else { return false };
    let mut opener = prover.opener();
    opener.name_value(typed);
    opener.open_fully(typed);
    true
}

/// Learns that a term is a value and what its type says, if it has a total typing.
pub fn show_total(prover: &mut Prover<impl Recall>, term: Expr) -> bool {
    learn_typing(prover, term, Reach::Ended)
}

/// The semantical value restriction: the same typing, but total, if the term equals a value.
pub fn totalise(prover: &mut Prover<impl Recall>, typed: Typed, effort: Effort) -> Option<Typed> {
    let (value, equation) = match (typed.mode, effort) {
        (Mode::Total, _) => return Some(typed),
        (Mode::Partial, _) => return None,
        (_, Effort::Full) => prover.evaluate(typed.term)?,
        _ => prover.facts.value(prover.cx, typed.term)?,
    };
    let cx = &mut *prover.cx;
    let typing = typed.carry(cx, value, equation).proof;
    let total = Typed::total(cx.step(Step::Value { typing }), value, typed.ty);
    Some(total.convert(cx, typed.term, equation))
}

/// The same, for a term that a short evaluation or a second typing shows to be a value.
pub fn totalise_by_typing(prover: &mut Prover<impl Recall>, typed: Typed) -> Option<Typed> {
    totalise(prover, typed, Effort::Cheap).or_else(|| {
        show_total(prover, typed.term).then(|| totalise(prover, typed, Effort::Cheap))?
    })
}
