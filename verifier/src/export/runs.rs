//! Runs of binders, spelt out one binder at a time. Each `intro` and `let` is a scope of its own.

use pml_certificate::{Argument, Former, Step, StepId};

use super::rules::Translation;
use super::terms::Term;
use crate::kernel::{Checked, Expr, Refusal};

/// The parts of the fact `term :mode ty`.
#[derive(Clone, Copy)]
struct Goal {
    term: Expr,
    mode: Expr,
    ty: Expr,
}

/// The scope of a `Goal` step.
pub struct Run {
    /// The goal as it now stands.
    goal: Goal,
    /// Each earlier one, with the premise of the `let` that refined it, or none for an `intro`.
    earlier: Vec<(Goal, Option<StepId>)>,
}

impl Translation<'_, '_> {
    fn make(&mut self, former: Former, parts: &[Expr]) -> Checked<Expr> {
        self.out.reader.kernel.exprs.make(former, parts)
    }

    fn stated(&mut self, Goal { term, mode, ty }: Goal) -> Checked<Expr> {
        self.make(Former::Typing, &[term, mode, ty])
    }

    fn premise(&self, id: StepId) -> Checked<(Goal, Term)> {
        let [term, mode, ty] = self.out.exprs().parts_of(self.fact(id)?, Former::Typing)?;
        Ok((Goal { term, mode, ty }, self.of(id)?))
    }

    fn prove(&mut self, goal: Goal, rule: &'static str, arguments: &[Vec<Term>]) -> Checked<Term> {
        let claim = self.stated(goal).and_then(|fact| self.out.expr(fact))?;
        self.terms().rule(rule, &arguments.concat(), claim)
    }

    /// From a proof of a typing at this mode or at total, one at this mode.
    fn at_mode(&mut self, (given, proof): (Goal, Term), mode: Expr) -> Checked<Term> {
        let wanted = Goal { mode, ..given };
        let fact = self.stated(wanted)?;
        if given.mode == mode {
            Ok(proof)
        } else if self.out.is_partial(fact)? {
            self.unchecked(fact)
        } else {
            let operands = self.out.operands(fact)?;
            self.prove(wanted, "Return", &[operands, vec![proof]])
        }
    }

    /// Follows the goal through a step that starts a run or refines one.
    pub fn refine(&mut self, id: StepId, step: &Step) -> Checked<()> {
        let premise = match *step {
            Step::Goal { term, mode, ty } => {
                let goal =
                    Goal { term: self.read(term)?, mode: self.read(mode)?, ty: self.read(ty)? };
                self.runs.push(Run { goal, earlier: Vec::new() });
                return Ok(());
            }
            Step::Let { typing } => Some(typing),
            Step::Intro => None,
            _ => return Ok(()),
        };
        let variable = self.derivation.made_by(id).next().ok_or(Refusal::BadIndex)?;
        let exprs = &mut self.out.reader.kernel.exprs;
        let Run { goal, earlier } = self.runs.last_mut().ok_or(Refusal::UnbalancedScopes)?;
        earlier.push((*goal, premise));
        if premise.is_some() {
            let function = exprs.part(goal.term, 0)?;
            goal.term = exprs.instantiate(exprs.part(function, 0)?, variable)?;
        } else if let Ok([family]) = exprs.parts_of(goal.ty, Former::Forall) {
            goal.ty = exprs.instantiate(family, variable)?;
            goal.mode = exprs.make(Former::Total, &[])?;
        } else {
            let mut binder = exprs.part(goal.term, 0)?;
            if exprs.former(goal.term)? == Former::Recursive {
                binder = exprs.instantiate(binder, goal.term)?;
            }
            let [mode, _, ty] = exprs.parts_of(goal.ty, Former::Arrow)?;
            *goal = Goal { term: exprs.instantiate(binder, variable)?, mode, ty };
        }
        Ok(())
    }

    /// Closes the scope of each refinement, the last first, and then that of the `Goal` step.
    pub fn close_run(&mut self, proof: StepId) -> Checked<Term> {
        let Run { mut goal, mut earlier } = self.runs.pop().ok_or(Refusal::UnbalancedScopes)?;
        let mut proof = self.at_mode(self.premise(proof)?, goal.mode)?;
        loop {
            let body = self.stated(goal).and_then(|fact| self.end_scope(fact, proof))?;
            let Some((outer, premise)) = earlier.pop() else { return Ok(body) };
            goal = outer;
            proof = match premise {
                Some(premise) => self.let_in(goal, premise, body)?,
                None => self.intro(goal, body)?,
            };
        }
    }

    fn intro(&mut self, goal: Goal, body: Term) -> Checked<Term> {
        let own = Goal { mode: self.make(Former::Total, &[])?, ..goal };
        let (value, ty) = (self.out.operands(goal.term)?, self.out.operands(goal.ty)?);
        let exprs = self.out.exprs();
        let proof = match (exprs.former(goal.ty)?, exprs.former(goal.term)?) {
            (Former::Forall, _) => {
                let term = self.out.term(goal.term)?;
                self.prove(own, "ForallIntro", &[vec![term], ty, vec![body]])
            }
            _ if self.out.is_partial(goal.ty)? => {
                self.stated(own).and_then(|it| self.unchecked(it))
            }
            (_, Former::Function) => self.prove(own, "FunIntro", &[value, ty, vec![body]]),
            _ => self.prove(own, "RecIntro", &[value, ty, vec![body]]),
        }?;
        self.at_mode((own, proof), goal.mode)
    }

    fn let_in(&mut self, goal: Goal, premise: StepId, body: Term) -> Checked<Term> {
        let fact = self.stated(goal)?;
        if self.out.is_partial(fact)? {
            return self.unchecked(fact);
        }
        let (bound, proof) = self.premise(premise)?;
        let binder = self.out.operands(self.out.exprs().part(goal.term, 0)?)?;
        let typing = self.stated(Goal { mode: goal.mode, ..bound })?;
        let typing = self.out.operands(typing)?;
        let rest = vec![self.out.expr(goal.ty)?, self.at_mode((bound, proof), goal.mode)?, body];
        self.prove(goal, "LetRule", &[binder, typing, rest])
    }

    pub fn spine(&mut self, typing: StepId, arguments: &[Argument]) -> Checked<Term> {
        let (mut call, mut proof) = self.premise(typing)?;
        for &argument in arguments {
            let of_type = self.out.operands(call.ty)?;
            match argument {
                Argument::Witness(witness) => {
                    let start = vec![self.out.term(call.term)?, self.out.expr(call.mode)?];
                    let rest = vec![self.witness(witness, call.ty)?, proof];
                    let witness = self.read(witness)?;
                    let exprs = &mut self.out.reader.kernel.exprs;
                    call.ty = exprs.instantiate(exprs.part(call.ty, 0)?, witness)?;
                    proof = self.prove(call, "ForallElim", &[start, of_type, rest])?;
                }
                Argument::Value(argument) => {
                    let [mode, _, ty] = self.out.exprs().parts_of(call.ty, Former::Arrow)?;
                    let argument = self.premise(argument)?;
                    let premises =
                        vec![self.at_mode((call, proof), mode)?, self.at_mode(argument, mode)?];
                    let term = self.make(Former::Apply, &[call.term, argument.0.term])?;
                    call = Goal { term, mode, ty };
                    let sides = self.out.operands(term)?;
                    proof = self.prove(call, "Apply", &[sides, of_type, premises])?;
                }
            }
        }
        Ok(proof)
    }
}
