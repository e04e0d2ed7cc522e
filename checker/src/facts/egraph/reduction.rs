//! Call-by-value evaluation of open terms, with a proof. Variables and unknowns are opaque.

use pml_certificate::{Former, Step, StepId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::wide::{taken_arm, wide_case};
use crate::core::{Expr, Exprs};
use crate::proof::Context;
use crate::stack::deep;

/// The calls that are remembered for one stuck term: the innermost ones, and the last.
const KEPT_CALLS: usize = 6;

/// What a term equals, and why. No proof means that it is the term itself.
#[derive(Clone, Copy, Debug)]
pub struct Reduced {
    pub term: Expr,
    pub proof: Option<StepId>,
}

impl Reduced {
    pub fn unchanged(term: Expr) -> Self {
        Self { term, proof: None }
    }

    /// The chain so far, which must start somewhere before it can be extended.
    pub fn chain(self, cx: &mut Context<'_>) -> StepId {
        self.proof.unwrap_or_else(|| cx.refl(self.term))
    }

    /// Replaces one part by what it equals.
    pub fn with_part(self, cx: &mut Context<'_>, position: usize, part: Self) -> Self {
        let Some(equation) = part.proof else { return self };
        let step = Step::Congruence { chain: self.chain(cx), position: position as u32, equation };
        Self {
            term: cx.exprs.with_part(self.term, position, part.term),
            proof: Some(cx.step(step)),
        }
    }

    /// A step or two at the root, if there is one when the first part is read as `head`.
    pub fn contract(self, cx: &mut Context<'_>, head: Self) -> Option<Self> {
        let (exprs, redex) = (&mut cx.exprs, self.term);
        if exprs.is(redex, Former::Apply)
            && let Some(term) = taken_arm(exprs, redex, head.term)
        {
            let step = Step::Reduce { chain: self.chain(cx), head: head.proof };
            let chain = cx.step(step);
            return Some(Self { term, proof: Some(cx.step(Step::Reduce { chain, head: None })) });
        }
        let term = match (exprs.former(redex)?, exprs.former(head.term)?) {
            (Former::Apply, _) if !exprs.is_value(exprs.part(redex, 1)) => return None,
            (Former::Apply, Former::Function) => {
                exprs.instantiate(exprs.part(head.term, 0), exprs.part(redex, 1))
            }
            (Former::Apply, Former::Recursive) => {
                let (binder, values) = (exprs.part(head.term, 0), exprs.first_parts::<2>(redex));
                exprs.instantiate_twice(binder, values)
            }
            (Former::Project(label), Former::Record(row)) => {
                exprs.part(head.term, exprs.position(row, label)?)
            }
            (Former::CaseElse(row), Former::Variant(label))
                if exprs.position(row, label).is_none() =>
            {
                *exprs.parts(redex).last()?
            }
            (Former::Case(row) | Former::CaseElse(row), Former::Variant(label)) => {
                let arm = exprs.part(redex, 1 + exprs.position(row, label)?);
                exprs.instantiate(arm, exprs.part(head.term, 0))
            }
            _ => return None,
        };
        let step = Step::Reduce { chain: self.chain(cx), head: head.proof };
        Some(Self { term, proof: Some(cx.step(step)) })
    }

    pub fn then(self, cx: &mut Context<'_>, rest: Self) -> Self {
        Self { term: rest.term, proof: cx.trans(self.proof, rest.proof) }
    }
}

/// What an evaluation has used up.
#[derive(Debug)]
pub enum Starved {
    Steps,
    Definitions,
}

#[derive(Debug, Default)]
pub struct Reducer {
    /// The normal form of each call and constant. While one is being evaluated it maps to itself,
    /// so that a term that comes back to itself is stuck and not endless.
    normal_forms: FxHashMap<Expr, Reduced>,
    /// The calls that each stuck term is the normal form of, innermost first.
    calls: FxHashMap<Expr, SmallVec<[Expr; 2]>>,
    pub steps_left: u64,
    /// How many constants may still be unfolded for the first time.
    pub definitions_left: u32,
    /// The constants whose calls are left as they are, for now.
    pub opaque: Vec<Expr>,
}

impl Reducer {
    pub fn calls_of(&self, stuck: Expr) -> &[Expr] {
        self.calls.get(&stuck).map_or(&[], SmallVec::as_slice)
    }

    /// Whether a term calls a constant that is opaque for now.
    pub fn is_postponed(&self, exprs: &Exprs<'_>, term: Expr) -> bool {
        !self.opaque.is_empty() && self.opaque.contains(&exprs.call(term).0)
    }

    pub fn evaluate(&mut self, cx: &mut Context<'_>, term: Expr) -> Result<Reduced, Starved> {
        if cx.exprs.is_value(term) {
            return Ok(Reduced::unchanged(term));
        }
        // Each call on the way has a chain of its own, so that other evaluations can join there.
        let mut calls: Vec<(Expr, Reduced)> = Vec::new();
        let mut result = deep(|| self.run(cx, term, &mut calls));
        for (call, before) in calls.into_iter().rev() {
            match result {
                Ok(rest) => {
                    self.normal_forms.insert(call, rest);
                    if !cx.exprs.is_value(rest.term) {
                        let calls = self.calls.entry(rest.term).or_default();
                        calls.truncate(KEPT_CALLS - 1);
                        calls.push(call);
                    }
                    result = Ok(before.then(cx, rest));
                }
                Err(_) => _ = self.normal_forms.remove(&call),
            }
        }
        result
    }

    fn run(
        &mut self,
        cx: &mut Context<'_>,
        term: Expr,
        calls: &mut Vec<(Expr, Reduced)>,
    ) -> Result<Reduced, Starved> {
        let mut now = Reduced::unchanged(term);
        loop {
            match cx.exprs.former(now.term) {
                Some(Former::Apply) if self.is_postponed(&cx.exprs, now.term) => return Ok(now),
                Some(Former::Apply) => {
                    let [function, argument] = cx.exprs.first_parts(now.term);
                    let is_call = !cx.exprs.is_let(now.term);
                    if is_call {
                        if let Some(&known) = self.normal_forms.get(&now.term) {
                            return Ok(now.then(cx, known));
                        }
                        calls.push((now.term, now));
                        now = Reduced::unchanged(now.term);
                        self.normal_forms.insert(now.term, now);
                    }
                    let argument = self.evaluate(cx, argument)?;
                    now = now.with_part(cx, 1, argument);
                    if is_call && argument.proof.is_some() && cx.exprs.is_value(argument.term) {
                        continue;
                    }
                    let function = self.evaluate(cx, function)?;
                    now = now.with_part(cx, 0, function);
                }
                Some(Former::Case(_) | Former::CaseElse(_) | Former::Project(_)) => {}
                _ => return Ok(now),
            }
            self.steps_left =
                self.steps_left.checked_sub(1).filter(|_| cx.spend()).ok_or(Starved::Steps)?;
            let head = self.unfold(cx, cx.exprs.part(now.term, 0))?;
            // The e-graph decides whether a wide `case` on a variable is worth building.
            if wide_case(&cx.exprs, head.term).is_some()
                && cx.exprs.parts(now.term).last().is_some_and(|&it| cx.as_variable(it).is_some())
            {
                return Ok(now);
            }
            match now.contract(cx, head) {
                Some(next) => now = next,
                None => return Ok(now),
            }
        }
    }

    /// What a transparent constant evaluates to. Anything else is left as it is.
    pub fn unfold(&mut self, cx: &mut Context<'_>, constant: Expr) -> Result<Reduced, Starved> {
        let definition = match cx.exprs.former(constant) {
            Some(Former::Constant(id)) => cx.definition(id),
            _ => None,
        };
        let Some(term) = definition else { return Ok(Reduced::unchanged(constant)) };
        if let Some(&known) = self.normal_forms.get(&constant) {
            return Ok(known);
        }
        self.definitions_left = self.definitions_left.checked_sub(1).ok_or(Starved::Definitions)?;
        let unfolded =
            Reduced { term, proof: Some(cx.step(Step::Unfold { constant: constant.id() })) };
        let value = self.evaluate(cx, term)?;
        let further = deep(|| self.unfold(cx, value.term))?;
        let result = unfolded.then(cx, value).then(cx, further);
        self.normal_forms.insert(constant, result);
        Ok(result)
    }
}
