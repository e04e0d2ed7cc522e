//! `save`, `restore`, `print` and stacks. All are classical.

use pml_certificate::{Former, SortId, Step, StepId};

use super::typer::{Binding, Goal, Typer};
use crate::core::Expr;
use crate::proof::{Cause, Search};
use crate::subtyping::Typed;

impl Typer<'_> {
    fn classical(&mut self) -> Search<Expr> {
        match self.sub.cx.exprs.is(self.mode, Former::Classical) {
            true => Ok(self.mode),
            false => self.sub.cx.fail(Cause::NotTotal),
        }
    }

    pub fn save(&mut self, term: Expr, goal: Goal) -> Search<Typed> {
        let (mode, erased) = (self.classical()?, self.erased(term));
        let ty = goal.hint().unwrap_or_else(|| self.sub.cx.unknown(SortId::TYPE));
        let scope = self.sub.enter(Step::Save { term: erased.id(), ty: ty.id() });
        let cx = &mut self.sub.cx;
        let binder = cx.exprs.part(term, 0);
        let stack = cx.variable(scope.opener, SortId::STACK, cx.display_of(binder));
        let (body, names) = (cx.exprs.instantiate(binder, stack), self.names.len());
        self.bind(stack, Binding::Stack(scope.opener, ty));
        let body = self.check(body, ty)?;
        self.unbind_to(names);
        let body = self.sub.at_mode(body, mode);
        Ok(Typed { proof: self.sub.close(scope, body.proof), term: erased, mode, ty })
    }

    pub fn restore(&mut self, term: Expr, goal: Goal) -> Search<Typed> {
        let (mode, [stack, thrown]) = (self.classical()?, self.sub.cx.exprs.first_parts(term));
        let (stack, accepted) = self.stack(stack)?;
        let thrown = self.check(thrown, accepted)?;
        let (typing, ty) = (self.sub.at_mode(thrown, mode).proof, self.any_type(goal));
        let proof = self.sub.cx.step(Step::Restore { stack, typing, ty: ty.id() });
        Ok(Typed { proof, term: self.erased(term), mode, ty })
    }

    pub fn print(&mut self, term: Expr, goal: Goal) -> Search<Typed> {
        let (mode, term) = (self.classical()?, self.erased(term));
        let proof = self.sub.cx.step(Step::Print { term: term.id() });
        let ty = self.sub.cx.exprs.unit_type();
        self.conclude(Typed { proof, term, mode, ty }, goal)
    }

    /// A proof of `π ⊥ A`, and `A`.
    fn stack(&mut self, written: Expr) -> Search<(StepId, Expr)> {
        self.at(written, |this| {
            let (stack, mode) = (this.sub.cx.exprs.bare(written), this.mode);
            match (this.binding(stack), this.sub.cx.exprs.former(stack)) {
                (Some(Binding::Stack(proof, ty)), _) => Ok((proof, ty)),
                (_, Some(Former::Push)) => {
                    let [value, rest] = this.sub.cx.exprs.first_parts(stack);
                    let ((stack, result), value) = (this.stack(rest)?, this.infer_part(value)?);
                    let ty = this.sub.cx.exprs.make(Former::Arrow, &[mode, value.ty, result]);
                    Ok((this.sub.cx.step(Step::Push { typing: value.proof, stack }), ty))
                }
                (_, Some(Former::Frame)) => {
                    let [function, rest] = this.sub.cx.exprs.first_parts(stack);
                    let ((stack, result), ty) =
                        (this.stack(rest)?, this.sub.cx.unknown(SortId::TYPE));
                    let arrow = this.sub.cx.exprs.make(Former::Arrow, &[mode, ty, result]);
                    let function = this.check(function, arrow)?;
                    let typing = this.sub.at_mode(function, mode).proof;
                    Ok((this.sub.cx.step(Step::Frame { typing, stack }), ty))
                }
                _ => this.sub.cx.fail(Cause::Untyped(this.erased(stack))),
            }
        })
    }
}
