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
use crate::stack::deep;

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
        let exprs = &mut prover.cx.exprs;
        if !exprs.is(goal, Former::Differ) {
            return Goal::prove(prover, goal, splits);
        }
        let (sides, absurdity) = (exprs.first_parts(goal), exprs.make(Former::False, &[]));
        congruence::tell_apart(prover, sides, |it| Goal::prove(it, absurdity, splits))
    }
}

struct Goal {
    fact: Expr,
    /// The fuel at which it is given up.
    floor: u64,
    /// The Booleans that a proof under their split has not used. They are split last.
    idle: Vec<Expr>,
}

/// What came of looking at all the constrained terms once.
enum Round {
    Learnt,
    /// Nothing, but these Booleans could be split.
    Stuck(Vec<Typed>),
}

impl Goal {
    fn prove(prover: &mut Prover<impl Recall>, fact: Expr, splits: u32) -> Option<StepId> {
        while propagate(prover) {}
        let is_futile = prover.facts.graph.constrained_terms(&prover.cx.exprs).is_empty();
        let mut goal = Self { fact, floor: prover.cx.fuel.saturating_sub(FUEL), idle: Vec::new() };
        (!is_futile).then(|| prover.probe(|it| goal.search(it, ROUNDS, splits)))?
    }

    fn go_on(
        &mut self,
        prover: &mut Prover<impl Recall>,
        rounds: u32,
        splits: u32,
    ) -> Option<StepId> {
        congruence::prove(prover, self.fact)
            .or_else(|| deep(|| self.search(prover, rounds, splits)))
    }

    /// For a goal that congruence has just failed on.
    fn search(
        &mut self,
        prover: &mut Prover<impl Recall>,
        rounds: u32,
        splits: u32,
    ) -> Option<StepId> {
        let rounds = rounds.checked_sub(1).filter(|_| prover.cx.fuel > self.floor)?;
        let Round::Stuck(booleans) = narrow_all(prover) else {
            return self.go_on(prover, rounds, splits);
        };
        match booleans.iter().min_by_key(|it| self.idle.contains(&it.term)) {
            Some(&boolean) => self.split_on(prover, boolean, rounds, splits),
            None => split(prover, self.fact, splits, |it, left| self.go_on(it, rounds, left)),
        }
    }

    /// A split that has nothing to do with the goal would double the work, so it is taken back.
    fn split_on(
        &mut self,
        prover: &mut Prover<impl Recall>,
        boolean: Typed,
        rounds: u32,
        splits: u32,
    ) -> Option<StepId> {
        let mut is_idle = false;
        let proof = prover.probe(|prover| {
            by_cases(prover, boolean, self.fact, |prover, scope| {
                let proof = self.go_on(prover, rounds, splits)?;
                is_idle =
                    !self.idle.contains(&boolean.term) && !prover.cx.rests_on(proof, scope.opener);
                (!is_idle).then_some(proof)
            })
        });
        self.idle.extend(is_idle.then_some(boolean.term));
        if is_idle { self.search(prover, rounds, splits) } else { proof }
    }
}

fn narrow_all(prover: &mut Prover<impl Recall>) -> Round {
    let (mut has_learnt, mut booleans) = (false, Vec::new());
    for term in prover.facts.graph.constrained_terms(&prover.cx.exprs) {
        if prover.facts.contradiction().is_some() || prover.facts.head(prover.cx, term).is_some() {
            continue;
        }
        let typed = prover.typing(term, Reach::Ended);
        let Some(variant) = typed.and_then(|typed| as_variant(prover, typed)) else { continue };
        if narrow(prover, variant) {
            has_learnt = true;
        } else if is_boolean(&prover.cx.exprs, variant.ty) {
            booleans.push(variant);
        }
    }
    if has_learnt { Round::Learnt } else { Round::Stuck(booleans) }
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
