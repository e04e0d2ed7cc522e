//! The left rules that make no choice: taking one former at a time off the type of a value.

use pml_certificate::{Former, SortId, Step, StepId};

use super::aliases::make_alias;
use super::egraph::Effort;
use super::learning;
use super::store::{Facts, Shown};
use crate::core::fits;
use crate::proof::{Context, Taken, Typed};

/// Takes total typings apart, and learns what they say.
pub struct Opener<'a, 'p> {
    pub cx: &'a mut Context<'p>,
    pub facts: &'a mut Facts,
}

impl Opener<'_, '_> {
    /// Takes off one `∃`, `∈` or `|`.
    pub fn open_once(&mut self, typed: Typed) -> Option<Typed> {
        let ((ty, former), typing) = (self.cx.shape(typed.ty), typed.proof);
        let (step, inner) = match former? {
            Former::Exists => {
                return Some(self.cx.once(typing, Taken::Inside, |cx| {
                    let (family, proof) =
                        (cx.exprs.part(ty, 0), cx.step(Step::ExistsElim { typing }));
                    let witness =
                        cx.variable(proof, cx.exprs.domain(family), cx.display_of(family));
                    cx.variable_mut(witness).package = Some((typed.term, cx.here));
                    Typed { proof, ty: cx.exprs.instantiate(family, witness), ..typed }
                }));
            }
            Former::Member => {
                let [member, inner] = self.cx.exprs.first_parts(ty);
                let proof = self.cx.step(Step::MemberEquation { typing });
                let is_alias = make_alias(self.cx, typed.term, member);
                let shown = if is_alias { Shown::No } else { Shown::Yes };
                self.facts.assume_equal(self.cx, [typed.term, member], proof, shown);
                (Step::MemberElim { typing }, inner)
            }
            Former::Restrict => {
                let [inner, condition] = self.cx.exprs.first_parts(ty);
                let proof = self.cx.step(Step::RestrictCondition { typing });
                self.facts.assume(self.cx, condition, proof, Shown::Yes);
                (Step::RestrictElim { typing }, inner)
            }
            _ => return None,
        };
        Some(self.cx.once(typing, Taken::Inside, |cx| typed.by(cx, step, inner)))
    }

    /// Takes off the outer memberships, which say only which value this is.
    pub fn without_membership(&mut self, mut typed: Typed) -> Typed {
        while self.cx.shape(typed.ty).1 == Some(Former::Member) {
            typed = self.open_once(typed).unwrap_or(typed);
        }
        typed
    }

    /// Takes off the outer `∃`s that hide something else than a value.
    pub fn without_hidden_types(&mut self, mut typed: Typed) -> Typed {
        loop {
            let inner = self.without_membership(typed);
            let ((ty, former), exprs) = (self.cx.shape(inner.ty), &self.cx.exprs);
            let hides_type = former == Some(Former::Exists)
                && !fits(exprs.domain(exprs.part(ty, 0)), SortId::TERM);
            match hides_type.then(|| self.open_once(inner)).flatten() {
                Some(opened) => typed = opened,
                None => return typed,
            }
        }
    }

    /// Takes off every `∃`, `∈` and `|`.
    pub fn core(&mut self, mut typed: Typed) -> Typed {
        while let Some(inner) = self.open_once(typed).filter(|_| !self.cx.is_exhausted()) {
            typed = inner;
        }
        Typed { ty: self.cx.head(typed.ty), ..typed }
    }

    /// Learns all that a newly bound value's type says, down through its records.
    pub fn open_fully(&mut self, typed: Typed) {
        learning::learn(self, typed);
    }

    /// The typing of a value that a total term equals, and a proof that it does.
    pub fn name_value(&mut self, typed: Typed) -> (Typed, Option<StepId>) {
        let known = self.facts.graph.value(self.cx, typed.term, Effort::Glance);
        let (value, equation) = known.unwrap_or_else(|| {
            let (value, equation) = typed.result(self.cx);
            self.facts.assume_equal(self.cx, [typed.term, value], equation, Shown::No);
            (value, Some(equation))
        });
        (typed.carry(self.cx, value, equation), equation)
    }

    /// The same, for a typing that may be taken apart again.
    pub fn name_value_once(&mut self, typed: Typed) -> (Typed, Option<StepId>) {
        if self.cx.exprs.is_value(typed.term) {
            return (typed, None);
        }
        let (value, equation) = self.name_value(typed);
        let first = self.cx.once(typed.proof, Taken::Value, |_| value);
        let is_same = first.term == value.term && self.cx.is_available(first.proof);
        (if is_same { first } else { value }, equation)
    }

    /// Learns that a value of a record type is a record, and what its fields say, however many.
    pub fn open_record(&mut self, record: Typed) {
        learning::learn_record(self, record);
    }
}
