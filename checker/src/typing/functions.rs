//! Functions that no run can check: those whose types are inferred, and partial ones.

use pml_certificate::{Former, Step};

use super::effects::Effects;
use super::strategy::Inference;
use super::typer::{Goal, Typer};
use crate::core::{Expr, Mode};
use crate::proof::Search;
use crate::subtyping::Typed;

impl Typer<'_, '_> {
    pub fn check_function(&mut self, value: Expr, binder: Expr, arrow: Expr) -> Search<Typed> {
        let ([_, domain, codomain], mode) =
            (self.exprs().first_parts(arrow), self.exprs().mode_of(arrow));
        let effects = self.effects.under(mode);
        self.with_effects(effects, |this| {
            this.function(value, binder, domain, Goal::Check(codomain), mode)
        })
    }

    /// In the 2021 edition, its arrow has the least mode that the body needs.
    pub fn infer_function(&mut self, value: Expr, binder: Expr) -> Search<Typed> {
        let outer = Effects { is_top_level: false, ..self.effects };
        let (allowed, least) = match self.is_2021() && self.recalling.is_none() {
            true => (outer.allowed.max(Mode::Classical), Mode::Total),
            false => (outer.instance, outer.instance),
        };
        self.with_effects(Effects { allowed, ..outer }, |this| {
            this.inferring(|this| {
                let domain = this.unknown_type();
                this.function(value, binder, domain, Goal::Infer(None), least)
            })
        })
    }

    fn function(
        &mut self,
        value: Expr,
        binder: Expr,
        domain: Expr,
        goal: Goal,
        least: Mode,
    ) -> Search<Typed> {
        let arrow = self.exprs_mut().arrow(least, domain, goal.hint().unwrap_or(domain));
        let display = self.cx().display_of(binder);
        let (scope, argument) = self.sub.enter_function(value, arrow, display);
        let body = self.under(binder, argument, goal)?;
        let arrow = self.exprs_mut().arrow(least.max(body.mode), domain, body.ty);
        self.cx().restate(scope.opener, Step::Function { value: value.id(), ty: arrow.id() });
        let call = self.exprs_mut().make(Former::Apply, &[value, argument.term]);
        let call = self.sub.expand(call, None, body);
        Ok(self.sub.close_function(scope, value, arrow, call))
    }

    /// Whether a call applies a function that is written in place and gets its type from the call:
    /// the `rec` of a recursive record, or a local function that is typed at its uses.
    pub fn is_typed_from_arguments(&mut self, head: Expr, arguments: &[Expr]) -> bool {
        let (bare, unit) = (self.exprs().bare(head), self.exprs_mut().unit());
        let is_knot = self.exprs().is(bare, Former::Recursive) && self.erased(arguments[0]) == unit;
        self.is_function_literal(head)
            && (is_knot && self.is_2021() || self.strategy.inference == Inference::AtUses)
    }

    pub fn applied_literal(&mut self, head: Expr, arguments: &[Expr], goal: Goal) -> Search<Typed> {
        let arguments = arguments.iter().map(|&argument| self.infer(argument));
        let arguments = arguments.collect::<Search<Vec<Typed>>>()?;
        let mut ty = match goal {
            Goal::Check(ty) => ty,
            Goal::Infer(_) => self.unknown_type(),
        };
        for (after, argument) in arguments.iter().rev().enumerate() {
            let mode = if after > 0 && self.is_2021() { Mode::Total } else { self.effects.allowed };
            let mode = if self.is_knot_body(head) { Mode::Total } else { mode };
            let domain = self.sub.plain_type(argument.ty);
            ty = self.exprs_mut().arrow(mode, domain, ty);
        }
        let mut call = self.check(head, ty)?;
        for argument in arguments {
            let (ty, _) = self.shape(call.ty);
            let argument = self.sub.subsume(argument, self.exprs().part(ty, 1))?;
            call = self.sub.apply(Typed { ty, ..call }, argument);
        }
        Ok(call)
    }

    /// Whether a function at once returns a record or a variant.
    fn is_knot_body(&self, function: Expr) -> bool {
        let (exprs, mut body) = (self.exprs(), self.erased(function));
        body = exprs.part(body, 0);
        while exprs.is_abstraction(body) {
            body = exprs.part(body, 0);
        }
        exprs.is_data(body)
    }
}
