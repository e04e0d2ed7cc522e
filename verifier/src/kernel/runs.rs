//! Runs of binders. Opening one binder rebuilds its body, so opening many in turn is quadratic.
//! These rules do many steps of the others at once, and substitute only in the parts they need.

use pml_certificate::{Argument, ExprId, Former, SortId, StepId};

use super::expressions::{Expr, Expressions};
use super::facts::Fact;
use super::refusal::{Checked, Refusal, ensure};
use super::replay::{Replay, same};
use super::scopes::ScopeId;

/// An expression from under some binders, with what their variables stand for.
struct Delayed {
    body: Expr,
    arguments: Vec<Expr>,
}

impl Delayed {
    fn new(body: Expr) -> Self {
        Self { body, arguments: Vec::new() }
    }

    /// The expression that the body, or a part of it, stands for.
    fn force(&self, part: Expr, exprs: &mut Expressions) -> Checked<Expr> {
        exprs.substitute(part, &self.arguments)
    }

    /// The parts of the body. Substitution changes its former only if a variable is at its head.
    fn parts<const N: usize>(
        &mut self,
        former: Former,
        exprs: &mut Expressions,
    ) -> Checked<[Expr; N]> {
        if exprs.former(self.body)? != former {
            *self = Self::new(self.force(self.body, exprs)?);
        }
        exprs.parts_of(self.body, former)
    }

    /// Goes on with `binder⟨argument⟩`, where the binder is a part of the body.
    fn enter(&mut self, binder: Expr, argument: Expr, exprs: &mut Expressions) -> Checked<()> {
        if let (Former::Abstraction(sort), &[body]) = exprs.view(binder)? {
            exprs.expect_sort(argument, exprs.split_sort(sort)?.0)?;
            self.arguments.push(argument);
            self.body = body;
        } else {
            let function = self.force(binder, exprs)?;
            *self = Self::new(exprs.instantiate(function, argument)?);
        }
        Ok(())
    }
}

/// What is left to prove in the scope of a `Goal`: `term :mode ty`.
pub(super) struct Run {
    scope: ScopeId,
    term: Delayed,
    mode: Expr,
    ty: Delayed,
}

impl Replay<'_, '_> {
    /// Opens a scope for `t :m A`. Each `intro` and `let` in it acts as a scope within that one,
    /// and one `close` ends them all.
    pub fn goal(&mut self, term: ExprId, mode: ExprId, ty: ExprId) -> Checked<()> {
        let (term, mode, ty) = (self.expr(term)?, self.expr(mode)?, self.expr(ty)?);
        let conclusion = self.has_type(term, mode, ty)?;
        self.scopes.enter(conclusion, Some(conclusion));
        let (scope, term, ty) = (self.scopes.current(), Delayed::new(term), Delayed::new(ty));
        self.runs.push(Run { scope, term, mode, ty });
        Ok(())
    }

    /// Takes out the goal of the innermost scope, for a rule to refine and put back, or to close.
    pub fn run(&mut self) -> Checked<Run> {
        self.runs.pop_if(|run| run.scope == self.scopes.current()).ok_or(Refusal::WrongForm)
    }

    /// `[x ⊢ v ⊨ A(x)]`  gives  `v :m ∀x, A(x)`, by forall-intro and return.
    /// `[x; x ⊨ A ⊢ t :n B]`  gives  `fun x {t} :m A ⇒n B`, by function, one reduction and return.
    pub fn intro(&mut self) -> Checked<Option<Fact>> {
        let mut run = self.run()?;
        let exprs = &mut self.kernel.exprs;
        exprs.expect_sort(run.term.body, SortId::VALUE)?;
        let mut assumption = None;
        if let Ok([family]) = exprs.parts_of(run.ty.body, Former::Forall) {
            let variable = self.scopes.fresh(exprs.split_sort(exprs.sort(family)?)?.0, exprs)?;
            run.ty.enter(family, variable, exprs)?;
            run.mode = self.total;
        } else {
            let [mode, domain, codomain] = run.ty.parts(Former::Arrow, exprs)?;
            let domain = run.ty.force(domain, exprs)?;
            (run.mode, run.ty.body) = (mode, codomain);
            if let Ok([binder]) = exprs.parts_of(run.term.body, Former::Recursive) {
                let itself = run.term.force(run.term.body, exprs)?;
                run.term.enter(binder, itself, exprs)?;
            } else {
                [run.term.body] = exprs.parts_of(run.term.body, Former::Function)?;
            }
            assumption = Some(self.bind(&mut run.term, domain)?);
        }
        self.runs.push(run);
        Ok(assumption)
    }

    /// `t :m A`  and  `[x; x ⊨ A ⊢ u :m B]`  give  `(fun x {u}) t :m B`, by intro and apply.
    pub fn let_in(&mut self, typing: StepId) -> Checked<Fact> {
        let (typing, mut run) = (self.typing(typing)?, self.run()?);
        ensure(self.is_within(typing.mode, run.mode), Refusal::WrongMode)?;
        let exprs = &mut self.kernel.exprs;
        let [function, argument] = exprs.parts_of(run.term.body, Former::Apply)?;
        same(typing.term, run.term.force(argument, exprs)?)?;
        [run.term.body] = exprs.parts_of(function, Former::Function)?;
        let assumption = self.bind(&mut run.term, typing.ty)?;
        self.runs.push(run);
        Ok(assumption)
    }

    /// Goes from `x ↦ t` to `t`, for a new `x`, and gives `x ⊨ A`.
    fn bind(&mut self, binder: &mut Delayed, ty: Expr) -> Checked<Fact> {
        let variable = self.fresh(SortId::VALUE)?;
        binder.enter(binder.body, variable, &mut self.kernel.exprs)?;
        self.realizes(variable, ty)
    }

    /// Whether a fact is the goal as it now stands.
    pub fn meets(&mut self, run: &Run, fact: Fact) -> Checked<bool> {
        let exprs = &mut self.kernel.exprs;
        let Fact::Typing(found) = fact else { return Ok(false) };
        let goal = [run.term.force(run.term.body, exprs)?, run.ty.force(run.ty.body, exprs)?];
        Ok(goal == [found.term, found.ty] && self.is_within(found.mode, run.mode))
    }

    /// For a witness `e`,  `t :m ∀x, A(x)`  gives  `t :m A(e)`. This is also the rule forall-elim.
    /// For a value it is apply, after return where that is needed.
    pub fn spine(&mut self, typing: StepId, arguments: &[Argument]) -> Checked<Fact> {
        let mut call = self.typing(typing)?;
        let mut ty = Delayed::new(call.ty);
        for &argument in arguments {
            match argument {
                Argument::Witness(witness) => {
                    let witness = self.expr(witness)?;
                    let [family] = ty.parts(Former::Forall, &mut self.kernel.exprs)?;
                    ty.enter(family, witness, &mut self.kernel.exprs)?;
                }
                Argument::Value(argument) => {
                    let argument = self.typing(argument)?;
                    let [mode, domain, codomain] =
                        ty.parts(Former::Arrow, &mut self.kernel.exprs)?;
                    ensure(self.is_within(call.mode, mode), Refusal::WrongMode)?;
                    ensure(self.is_within(argument.mode, mode), Refusal::WrongMode)?;
                    same(argument.ty, ty.force(domain, &mut self.kernel.exprs)?)?;
                    call.term = self.make(Former::Apply, &[call.term, argument.term])?;
                    (call.mode, ty.body) = (mode, codomain);
                }
            }
        }
        let ty = ty.force(ty.body, &mut self.kernel.exprs)?;
        self.has_type(call.term, call.mode, ty)
    }

    /// Whether a typing at one mode gives it at the other, by return if need be.
    fn is_within(&self, found: Expr, wanted: Expr) -> bool {
        found == wanted || found == self.total
    }
}
