//! A shortcut through two `reduce` steps: a call whose body is a wide `case` on its argument, and
//! that `case`. The term between them has every arm, so `n` calls of `n` arms would cost `n²`.
//!
//! It is no rule. It states what the second step would, and the first is left with no fact, so that a
//! step which cited that would be refused. Where it does not apply, the steps are replayed one by one.

use pml_certificate::{Former, Reference, SortId, Step, StepId};

use super::facts::Fact;
use super::refusal::{Checked, Refusal, ensure};
use super::replay::Replay;

/// A `case` with no more parts is cheap to build.
const NARROW: usize = 32;

impl Replay<'_, '_> {
    /// Takes the present step of a proof and the next at once, if it can.
    pub fn shortcut(&mut self, proof: &[Step]) -> Option<()> {
        let first = self.scopes.step();
        let [step @ Step::Reduce { chain, head }, Step::Reduce { chain: next, head: None }, ..] =
            proof.get(first.index()..)?
        else {
            return None;
        };
        (*next == first && self.check_turn(step).is_ok()).then_some(())?;
        let fact = self.select(*chain, *head).ok()?;
        let citations = self.citations.get_or_insert_with(|| citations(proof));
        (citations.get(first.index()) == Some(&1)).then_some(())?;
        self.scopes.record(None);
        self.scopes.record(Some(fact));
        Some(())
    }

    /// `s ≡ (fun x { case x { C[y] → t | … } }) C[v]`  gives  `s ≡ t[x := C[v]][y := v]`, and likewise
    /// for a `rec`: to substitute in a `case` and take an arm is to take the arm and substitute in it.
    fn select(&mut self, chain: StepId, head: Option<StepId>) -> Checked<Fact> {
        let [start, redex, written, known] = self.redex(chain, head)?;
        let exprs = &mut self.kernel.exprs;
        let [_, argument] = exprs.parts_of(redex, Former::Apply)?;
        let values: &[_] = match exprs.former(known)? {
            Former::Function => &[argument],
            Former::Recursive => &[written, argument],
            _ => return Err(Refusal::NoReduction),
        };
        let mut case = exprs.part(known, 0)?;
        for &value in values {
            ensure(matches!(exprs.former(case)?, Former::Abstraction(_)), Refusal::NoReduction)?;
            exprs.expect_sort(value, SortId::VALUE)?;
            case = exprs.part(case, 0)?;
        }
        let ((Former::Case(row) | Former::CaseElse(row), parts), Former::Variant(label)) =
            (exprs.view(case)?, exprs.former(argument)?)
        else {
            return Err(Refusal::NoReduction);
        };
        let is_on_argument = matches!(exprs.former(exprs.part(case, 0)?)?, Former::Bound(0, _));
        ensure(is_on_argument && parts.len() > NARROW, Refusal::NoReduction)?;
        // Only a `case` with a default has a part after its arms.
        let position = exprs.position(row, label);
        let arm = exprs.part(case, 1 + position.unwrap_or(exprs.labels(row)?.len()))?;
        let mut result = exprs.substitute(arm, values)?;
        if position.is_some() {
            result = exprs.instantiate(result, exprs.part(argument, 0)?)?;
        }
        self.equal(start, result)
    }
}

/// How often each step is cited.
fn citations(proof: &[Step]) -> Vec<usize> {
    let mut counts = vec![0; proof.len()];
    for step in proof {
        step.clone().visit(|reference| {
            if let Reference::Step(id) = reference {
                counts.get_mut(id.index()).into_iter().for_each(|count| *count += 1);
            }
        });
    }
    counts
}
