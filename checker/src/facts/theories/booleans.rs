//! The second theory: Boolean facts are taken apart.
//!
//! `a && b`, `a || b`, `not a` and `eq x y` are all stuck `case`s, so nothing here knows their
//! names. Where the result of a stuck `case` is known, each constructor of its subject is tried,
//! and if congruence refutes all but one, the subject has that one, with all that its payload's type
//! says. So `a && b` gives `a`, and then `b`; and `eq x y` gives `compare x y ≡ Eq[p]`, whose `p`
//! proves `x ≡ y`. A Boolean subject that keeps both values, as in `a || b`, is split.
//!
//! This is DPLL (Davis, Logemann and Loveland, "A machine program for theorem-proving", 1962), with
//! failed literals for its propagation. It learns no clause, and does no induction: a test that is
//! defined by recursion gives an equation only if its type has one.

use pml_certificate::{Former, Step, StepId};

use super::splitting::{as_variant, by_cases, split};
use super::{Theory, congruence, propagate};
use crate::core::{Expr, Exprs};
use crate::facts::narrowing::{Refuted, remaining_payload};
use crate::facts::{Opened, Prover, Reach, Recall};
use crate::proof::{Backtrack, Display, Typed};

/// How deep facts are taken apart. One about a recursive function may give another for ever.
const ROUNDS: u32 = 200;
/// The fuel that one goal may take.
const FUEL: u64 = 200_000;

pub struct Booleans;

impl<R: Recall> Theory<R> for Booleans {
    fn name(&self) -> &'static str {
        "Booleans"
    }

    fn deduce(&self, prover: &mut Prover<R>) -> bool {
        let is_fruitful = |_: &u32| {
            while propagate(prover) {}
            matches!(narrow_all(prover), Round::Learnt)
        };
        (0..ROUNDS).take_while(is_fruitful).count() > 0
    }

    fn prove(&self, prover: &mut Prover<R>, goal: Expr, splits: u32) -> Option<StepId> {
        let floor = prover.cx.fuel.saturating_sub(FUEL);
        if prover.cx.exprs.is(goal, Former::Differ) {
            let (sides, goal) =
                (prover.cx.exprs.first_parts(goal), prover.cx.exprs.make(Former::False, &[]));
            let refute = |it: &mut Prover<R>| Goal { fact: goal, floor }.start(it, splits);
            return congruence::tell_apart(prover, sides, refute);
        }
        Goal { fact: goal, floor }.start(prover, splits)
    }
}

#[derive(Clone, Copy)]
struct Goal {
    fact: Expr,
    /// The fuel at which it is given up.
    floor: u64,
}

/// What came of looking at all the constrained terms once.
enum Round {
    Learnt,
    /// Nothing, but perhaps a Boolean that could be split.
    Stuck(Option<Typed>),
}

impl Goal {
    fn start(self, prover: &mut Prover<impl Recall>, splits: u32) -> Option<StepId> {
        while propagate(prover) {}
        let is_futile = prover.facts.graph.constrained_terms(&prover.cx.exprs).is_empty();
        (!is_futile).then(|| prover.probe(|it| self.search(it, ROUNDS, splits)))?
    }

    /// For a goal that congruence has just failed on.
    fn search<R: Recall>(self, prover: &mut Prover<R>, rounds: u32, splits: u32) -> Option<StepId> {
        let rounds = rounds.checked_sub(1).filter(|_| prover.cx.fuel > self.floor)?;
        let go_on = |prover: &mut Prover<R>, splits: u32| {
            congruence::prove(prover, self.fact).or_else(|| self.search(prover, rounds, splits))
        };
        match narrow_all(prover) {
            Round::Learnt => go_on(prover, splits),
            Round::Stuck(Some(boolean)) => {
                by_cases(prover, boolean, self.fact, |it| go_on(it, splits))
            }
            Round::Stuck(None) => split(prover, self.fact, splits, go_on),
        }
    }
}

fn narrow_all(prover: &mut Prover<impl Recall>) -> Round {
    let (mut has_learnt, mut boolean) = (false, None);
    for term in prover.facts.graph.constrained_terms(&prover.cx.exprs) {
        if prover.facts.contradiction().is_some() || prover.facts.head(prover.cx, term).is_some() {
            continue;
        }
        let typed = prover.typing(term, Reach::Ended);
        let Some(variant) = typed.and_then(|typed| as_variant(prover, typed)) else { continue };
        if narrow(prover, variant) {
            has_learnt = true;
        } else if is_boolean(&prover.cx.exprs, variant.ty) {
            boolean.get_or_insert(variant);
        }
    }
    if has_learnt { Round::Learnt } else { Round::Stuck(boolean) }
}

/// Learns the constructor of a term if at most one is possible, and says whether that is so.
fn narrow(prover: &mut Prover<impl Recall>, variant: Typed) -> bool {
    let (mut refuted, mut possible) = (Vec::<Refuted>::new(), None);
    let mut opener = prover.opener();
    for position in 0..opener.cx.exprs.labels_of(variant.ty).len() {
        let (scope, payload) =
            Opened::branch(opener.cx, opener.facts, variant, position, Display::Anonymous);
        opener.open_fully(payload);
        let contradiction = opener.facts.contradiction();
        scope.leave(opener.cx, opener.facts);
        refuted.extend(contradiction.map(|proof| (scope, proof)));
        if contradiction.is_none() && possible.replace(position).is_some() || !opener.cx.spend() {
            return false;
        }
    }
    let cx = &mut *opener.cx;
    if let Some(position) = possible {
        let payload = remaining_payload(cx, opener.facts, variant, position, &refuted);
        opener.open_fully(payload);
    } else {
        let goal = cx.exprs.make(Former::False, &[]);
        let end = |&(scope, proof): &Refuted| scope.end_branch(cx, goal, proof);
        let branches = refuted.iter().map(end).collect();
        let proof = cx.step(Step::Cases { typing: variant.proof, branches, goal: goal.id() });
        opener.facts.graph.contradict(proof);
    }
    true
}

fn is_boolean(exprs: &Exprs<'_>, ty: Expr) -> bool {
    exprs.labels_of(ty).iter().map(|&label| exprs.name(label)).eq(["false", "true"])
}
