//! `let x = t; u`, which is `(fun x {u}) t`, and projections.

use pml_certificate::{Former, NameId, Step};

use super::typer::{Goal, Typer};
use crate::core::{Expr, Flags};
use crate::equivalence::Effort;
use crate::proof::{Cause, Display, Found, Search};
use crate::subtyping::Typed;

impl Typer<'_> {
    /// The bound term comes first. If it equals a value, the variable is known to equal it.
    pub fn binding_form(&mut self, term: Expr, goal: Goal) -> Search<Typed> {
        let [function, bound] = self.sub.cx.exprs.first_parts(term);
        let binder = self.sub.cx.exprs.part(function, 0);
        let is_lifted = self.sub.cx.exprs.origin(term).is_some_and(|origin| origin.is_lifted);
        let hint =
            goal.hint().filter(|_| is_lifted).and_then(|ty| self.wanted_for_lifted(binder, ty));
        let bound = self.term(bound, Goal::Infer(hint))?;
        let argument = self.remember(bound, binder);

        let (mode, value) = (self.mode, self.erased(function));
        let cx = &mut self.sub.cx;
        let display = match cx.exprs.origin(binder).and_then(|origin| origin.name) {
            Some(name) => Display::Named(name),
            None => Display::Like(bound.term),
        };
        let arrow =
            cx.exprs.make(Former::Arrow, &[mode, argument.ty, goal.hint().unwrap_or(argument.ty)]);
        let (scope, variable) = self.sub.enter_function(value, arrow, display);
        self.sub.name_field(bound.term, variable.term);
        let body = self.under(binder, variable, goal)?;
        let function = self.close_function(scope, value, variable, body, mode);
        Ok(self.sub.apply(function, argument, mode, body.ty))
    }

    /// `t ⊨ t∈A` from `t : A`, if `t` equals a value and anything could depend on that.
    fn remember(&mut self, typed: Typed, binder: Expr) -> Typed {
        let ty = self.sub.cx.resolved(typed.ty);
        let exprs = &self.sub.cx.exprs;
        let is_used = exprs.loose(exprs.part(binder, 0)) > 0
            || exprs.origin(binder).is_some_and(|it| it.name.is_some())
                && typed.mode == self.sub.total;
        let speaks_of_value = exprs.has(ty, Flags::MEMBERSHIP) && !exprs.is(ty, Former::Forall);
        let total = (is_used || speaks_of_value).then(|| self.sub.totalise(typed, Effort::Cheap));
        let Some(total) = total.flatten() else { return typed };
        let step =
            Step::MemberIntro { typing: total.proof, equation: self.sub.cx.refl(total.term) };
        let ty = self.sub.cx.exprs.make(Former::Member, &[total.term, total.ty]);
        self.sub.retyped(total, step, ty)
    }

    /// The type that `goal` wants at the place that a term was lifted from.
    fn wanted_for_lifted(&mut self, binder: Expr, mut goal: Expr) -> Option<Expr> {
        let exprs = &self.sub.cx.exprs;
        let (mut value, mut index) = (exprs.part(exprs.erased(binder), 0), 0);
        while exprs.is(value, Former::Apply) {
            value = exprs.part(exprs.part(exprs.part(value, 0), 0), 0);
            index += 1;
        }
        // The variable is the outermost that the value mentions.
        loop {
            let exprs = &self.sub.cx.exprs;
            let position = exprs.parts(value).iter().position(|&part| exprs.loose(part) > index);
            let (label, position) = match (exprs.former(value)?, position) {
                (Former::Variant(label), Some(position)) => (label, position),
                (Former::Record(row), Some(position)) => (exprs.labels(row)[position], position),
                _ => return Some(goal),
            };
            value = exprs.part(value, position);
            goal = self.sub.wanted_at(goal, label)?;
        }
    }

    pub fn projection(&mut self, term: Expr, label: NameId, goal: Goal) -> Search<Typed> {
        let subject = self.infer_part(self.sub.cx.exprs.part(term, 0))?;
        let mut record = self.sub.expose(subject)?;
        let row = self.sub.cx.exprs.row(&[label]);
        self.shape_unknown(&mut record, Former::OpenRecordType(row), 1);
        let position = match self.sub.cx.exprs.former(record.ty) {
            Some(Former::RecordType(row) | Former::OpenRecordType(row)) => {
                self.sub.cx.exprs.position(row, label).ok_or(Cause::MissingField(label, subject.ty))
            }
            _ => Err(Cause::NotA(Found::Record, subject.ty)),
        };
        let field = match position {
            Ok(position) => self.sub.field(record, position),
            Err(cause) => return self.refute_or_fail(term, goal, cause),
        };
        self.conclude(field, goal)
    }

    /// Fails, unless a closer look shows that the term cannot be reached.
    pub fn refute_or_fail(&mut self, term: Expr, goal: Goal, cause: Cause) -> Search<Typed> {
        match self.sub.pool.refute(&mut self.sub.cx) {
            Some(_) => self.unreachable(term, goal),
            None => self.sub.cx.fail(cause),
        }
    }
}
