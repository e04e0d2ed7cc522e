//! `save`, `restore`, `print` and stacks.

use pml_certificate::{Former, SortId, Step, StepId};

use super::names::Binding;
use super::typer::{Goal, Typer};
use crate::core::{Expr, Mode};
use crate::proof::{Cause, Search};
use crate::subtyping::Typed;

impl Typer<'_, '_> {
    pub fn save(&mut self, term: Expr, goal: Goal) -> Search<Typed> {
        self.require(Mode::Classical)?;
        let (erased, ty) = (self.erased(term), goal.hint().unwrap_or_else(|| self.unknown_type()));
        let scope = self.sub.enter(Step::Save { term: erased.id(), ty: ty.id() });
        let cx = self.cx();
        let binder = cx.exprs.part(term, 0);
        let stack = cx.variable(scope.opener, SortId::STACK, cx.display_of(binder));
        let body = cx.exprs.instantiate(binder, stack);
        let body = self.scoped(|this| {
            this.names.bind(stack, Binding::Stack(scope.opener, ty));
            this.check(body, ty)
        })?;
        let body = self.sub.at_mode(body, Mode::Classical);
        Ok(Typed { proof: self.sub.close(scope, body.proof), term: erased, mode: body.mode, ty })
    }

    pub fn restore(&mut self, term: Expr, goal: Goal) -> Search<Typed> {
        self.require(Mode::Classical)?;
        let [stack, thrown] = self.exprs().first_parts(term);
        let (stack, accepted) = self.stack(stack)?;
        let thrown = self.check(thrown, accepted)?;
        let (thrown, ty) = (self.sub.at_mode(thrown, Mode::Classical), self.any_type(goal));
        let proof = self.step(Step::Restore { stack, typing: thrown.proof, ty: ty.id() });
        Ok(Typed { proof, term: self.erased(term), mode: thrown.mode, ty })
    }

    /// It is total in the 2021 edition only.
    pub fn print(&mut self, term: Expr, goal: Goal) -> Search<Typed> {
        let term = self.erased(term);
        let (step, mode) = match self.is_2021() {
            true => (Step::Output { term: term.id() }, Mode::Total),
            false => (Step::Print { term: term.id() }, Mode::Classical),
        };
        self.require(mode)?;
        let (proof, ty) = (self.step(step), self.exprs_mut().unit_type());
        self.conclude(Typed { proof, term, mode, ty }, goal)
    }

    /// A proof of `π ⊥ A`, and `A`.
    fn stack(&mut self, written: Expr) -> Search<(StepId, Expr)> {
        self.at(written, |this| {
            let (stack, mode) = (this.exprs().bare(written), Mode::Classical);
            match (this.binding(stack), this.exprs().former(stack)) {
                (Some(Binding::Stack(proof, ty)), _) => Ok((proof, ty)),
                (_, Some(Former::Push)) => {
                    let [value, rest] = this.exprs().first_parts(stack);
                    let ((stack, result), value) = (this.stack(rest)?, this.infer_part(value)?);
                    let ty = this.exprs_mut().arrow(mode, value.ty, result);
                    Ok((this.step(Step::Push { typing: value.proof, stack }), ty))
                }
                (_, Some(Former::Frame)) => {
                    let [function, rest] = this.exprs().first_parts(stack);
                    let ((stack, result), ty) = (this.stack(rest)?, this.unknown_type());
                    let arrow = this.exprs_mut().arrow(mode, ty, result);
                    let function = this.check(function, arrow)?;
                    let typing = this.sub.at_mode(function, mode).proof;
                    Ok((this.step(Step::Frame { typing, stack }), ty))
                }
                _ => this.fail(Cause::Untyped(this.erased(stack))),
            }
        })
    }
}
