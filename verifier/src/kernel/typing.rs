//! Rules for functions and control.

use pml_certificate::{ExprId, Former, LabelsId, SortId, StepId};

use super::expressions::Expr;
use super::facts::Fact;
use super::refusal::{Checked, Refusal, ensure};
use super::replay::{Replay, same};

impl Replay<'_, '_> {
    /// `t ⊨ A`  gives  `t :m A`: a stack that accepts `A` accepts the value that `t` equals.
    pub fn return_at(&mut self, typing: StepId, mode: ExprId) -> Checked<Fact> {
        let (typing, mode) = (self.total(typing)?, self.expr(mode)?);
        self.has_type(typing.term, mode, typing.ty)
    }

    /// `v :m A`  gives  `v ⊨ A`: the semantical value restriction. Some stack tells any value
    /// outside `A` from all those inside. A partial typing says nothing of stacks.
    pub fn value(&mut self, typing: StepId) -> Checked<Fact> {
        let typing = self.typing(typing)?;
        ensure(typing.mode != self.partial, Refusal::WrongMode)?;
        self.kernel.exprs.expect_sort(typing.term, SortId::VALUE)?;
        self.realizes(typing.term, typing.ty)
    }

    /// `t ⊨ A`  obtains  `x`  with  `t ≡ x`: that is what total means.
    pub fn result(&mut self, typing: StepId) -> Checked<Fact> {
        let typing = self.total(typing)?;
        let value = self.fresh(SortId::VALUE)?;
        self.equal(typing.term, value)
    }

    /// `[x; x ⊨ A ⊢ v x :m B]`  gives  `v ⊨ A ⇒m B`: the definition of the arrow.
    pub fn function(&mut self, value: ExprId, ty: ExprId) -> Checked<Fact> {
        let (value, ty) = (self.sorted(value, SortId::VALUE)?, self.expr(ty)?);
        let [mode, domain, codomain] = self.parts(ty, Former::Arrow)?;
        let conclusion = self.realizes(value, ty)?;
        let argument = self.fresh(SortId::VALUE)?;
        let call = self.make(Former::Apply, &[value, argument])?;
        let goal = self.has_type(call, mode, codomain)?;
        self.scopes.enter(goal, Some(conclusion));
        self.realizes(argument, domain)
    }

    /// `t :m A ⇒m B`  and  `u :m A`  give  `t u :m B`: each side hands a value of its type to the
    /// rest, and on values this is the definition of the arrow.
    pub fn apply(&mut self, function: StepId, argument: StepId) -> Checked<Fact> {
        let function = self.typing(function)?;
        let argument = self.typing_at(argument, function.mode)?;
        let [mode, domain, codomain] = self.parts(function.ty, Former::Arrow)?;
        ensure(mode == function.mode, Refusal::WrongMode)?;
        same(argument.ty, domain)?;
        let call = self.make(Former::Apply, &[function.term, argument.term])?;
        self.has_type(call, mode, codomain)
    }

    /// `[k; k ⊥ A ⊢ t :classical A]`  gives  `save k {t} :classical A`: against a stack that
    /// accepts `A`, it runs `t` with that very stack for `k`.
    pub fn save(&mut self, term: ExprId, ty: ExprId) -> Checked<Fact> {
        let (term, ty) = (self.expr(term)?, self.expr(ty)?);
        let [body] = self.parts(term, Former::Save)?;
        let conclusion = self.has_type(term, self.classical, ty)?;
        let stack = self.fresh(SortId::STACK)?;
        let body = self.instantiate(body, stack)?;
        let goal = self.has_type(body, self.classical, ty)?;
        self.scopes.enter(goal, Some(conclusion));
        self.state(Former::Accepts, &[stack, ty])
    }

    /// `π ⊥ A`  and  `t :classical A`  give  `restore π t :classical B`: it drops the stack that
    /// it meets, and runs `t` against `π`.
    pub fn restore(&mut self, stack: StepId, typing: StepId, ty: ExprId) -> Checked<Fact> {
        let [stack, accepted] = self.premise(stack, Former::Accepts)?;
        let (typing, ty) = (self.typing_at(typing, self.classical)?, self.expr(ty)?);
        same(typing.ty, accepted)?;
        let term = self.make(Former::Restore, &[stack, typing.term])?;
        self.has_type(term, self.classical, ty)
    }

    /// `t :partial A`, which says nothing; and `v ⊨ A ⇒partial B`, which then holds of any value.
    pub fn unchecked(&mut self, goal: ExprId) -> Checked<Fact> {
        let goal = self.expr(goal)?;
        let [term, mode, ty] = self.parts(goal, Former::Typing)?;
        if mode != self.partial {
            self.kernel.exprs.expect_sort(term, SortId::VALUE)?;
            let [inner, _, _] = self.parts(ty, Former::Arrow)?;
            ensure(mode == self.total && inner == self.partial, Refusal::WrongMode)?;
        }
        self.as_fact(goal)
    }

    /// `print s :m {}`: it hands `{}` to the stack, and no context sees what it writes.
    pub fn print(&mut self, term: ExprId, mode: Expr) -> Checked<Fact> {
        let term = self.expr(term)?;
        ensure(matches!(self.kernel.exprs.former(term)?, Former::Print(_)), Refusal::WrongForm)?;
        let no_labels = self.no_labels();
        let unit = self.make(Former::RecordType(no_labels), &[])?;
        self.has_type(term, mode, unit)
    }

    pub fn no_labels(&mut self) -> LabelsId {
        LabelsId(self.kernel.exprs.rows.number(Vec::new()))
    }

    /// `v ⊨ A`  and  `π ⊥ B`  give  `v·π ⊥ A ⇒classical B`: a function meets `v`, then `π`.
    pub fn push(&mut self, typing: StepId, stack: StepId) -> Checked<Fact> {
        let typing = self.total(typing)?;
        let [stack, accepted] = self.premise(stack, Former::Accepts)?;
        let pushed = self.make(Former::Push, &[typing.term, stack])?;
        let arrow = self.make(Former::Arrow, &[self.classical, typing.ty, accepted])?;
        self.state(Former::Accepts, &[pushed, arrow])
    }

    /// `t :classical A ⇒classical B`  and  `π ⊥ B`  give  `[t]π ⊥ A`: a value of `A` goes to `t`,
    /// and the result to `π`.
    pub fn frame(&mut self, typing: StepId, stack: StepId) -> Checked<Fact> {
        let function = self.typing_at(typing, self.classical)?;
        let [mode, domain, codomain] = self.parts(function.ty, Former::Arrow)?;
        let [stack, accepted] = self.premise(stack, Former::Accepts)?;
        ensure(mode == self.classical, Refusal::WrongMode)?;
        same(accepted, codomain)?;
        let framed = self.make(Former::Frame, &[function.term, stack])?;
        self.state(Former::Accepts, &[framed, domain])
    }
}
