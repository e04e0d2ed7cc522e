//! Earlier `val`s: at which mode each is taken, and when its definition says more than its type.

use pml_certificate::{Former, Purity, Step};

use super::effects::Effects;
use super::generalisation::open_sizes;
use super::typer::{Goal, Typer};
use crate::core::{Expr, Flags, Mode};
use crate::equivalence::Effort;
use crate::program::Constant;
use crate::proof::{Cause, Search};
use crate::subtyping::Typed;

/// How many names a named constructor may be spelt through.
const MAX_NAMES: usize = 64;

impl<'p> Typer<'_, 'p> {
    pub fn declaration(&mut self, constant: Expr) -> Option<&'p Constant> {
        match self.exprs().former(constant)? {
            Former::Constant(id) => Some(self.cx().program.constant(id)),
            _ => None,
        }
    }

    fn definition(&mut self, constant: Expr) -> Option<Expr> {
        match self.exprs().former(constant)? {
            Former::Constant(id) => self.cx().definition(id),
            _ => None,
        }
    }

    /// A constant on its own. One that names data has all the types of that data.
    pub fn constant(&mut self, constant: Expr, goal: Goal) -> Search<Typed> {
        let declared = |this: &mut Self| {
            this.with_constant(constant, 0, goal, |it, typed| it.conclude(typed, goal))
        };
        let definition = self.definition(constant);
        let is_data = definition.is_some_and(|it| !self.exprs().is_function(it));
        match goal {
            Goal::Check(ty) if is_data && self.is_named_constructor(constant) => {
                let defined = |this: &mut Self| this.by_definition(constant, ty);
                match self.strategy.sizes.are_kept {
                    true => self.either(defined, declared),
                    false => self.either(declared, defined),
                }
            }
            _ => declared(self),
        }
    }

    /// Goes on with a typing of a constant that is about to be given `count` arguments. A pure one
    /// is taken as total wherever that loses nothing.
    pub fn with_constant(
        &mut self,
        constant: Expr,
        count: usize,
        goal: Goal,
        then: impl Fn(&mut Self, Typed) -> Search<Typed>,
    ) -> Search<Typed> {
        let Some(declared) = self.declaration(constant) else {
            return self.fail(Cause::Untyped(constant));
        };
        let at = |this: &mut Self, mode: Mode| {
            let typed = this.declared_typing(constant, declared, mode);
            let typed = this.with_kept_sizes(typed);
            then(this, typed)
        };
        let is_first_order =
            self.exprs().first_order_arity(declared.ty).is_some_and(|it| it <= count);
        // Only a type of the 2021 edition can ask that of a 2017 item that is not total.
        let wants_total = goal.hint().filter(|_| !self.is_2021()).is_some_and(|ty| {
            let (exprs, arrow) = (self.exprs(), self.exprs().under_quantifiers(ty));
            exprs.is(arrow, Former::Arrow) && exprs.mode_of(arrow) == Mode::Total
        });
        let has_no_instance = self.is_2021() && self.recalling.is_none();
        match self.effects.instance {
            _ if declared.purity == Purity::Classical => at(self, Mode::Classical),
            _ if is_first_order || wants_total => at(self, Mode::Total),
            _ if has_no_instance => {
                self.either(|this| at(this, Mode::Total), |this| at(this, Mode::Classical))
            }
            mode => at(self, mode),
        }
    }

    fn declared_typing(&mut self, term: Expr, declared: &Constant, mode: Mode) -> Typed {
        let cx = &mut self.sub.cx;
        *self.constants.entry((term, mode)).or_insert_with(|| {
            let step = Step::Constant { constant: term.id(), mode: cx.exprs.mode(mode).id() };
            Typed {
                proof: cx.step(step),
                term,
                mode: Mode::Total,
                ty: cx.exprs.at_mode(declared.ty, mode),
            }
        })
    }

    /// The declared type of a named constructor, such as `cons`, says nothing of sizes.
    fn with_kept_sizes(&mut self, typed: Typed) -> Typed {
        if !self.strategy.sizes.are_kept
            || !self.exprs().has(typed.ty, Flags::FIXPOINT)
            || !self.is_named_constructor(typed.term)
        {
            return typed;
        }
        let sized = self.attempt(|this| {
            let ty = open_sizes(this.cx(), typed.ty);
            this.by_definition(typed.term, ty)
        });
        sized.unwrap_or(typed)
    }

    /// A closed call, such as a numeral, has the size of the data that it evaluates to.
    pub fn sized_call(&mut self, call: Expr, goal: Goal) -> Search<Typed> {
        let erased = self.erased(call);
        let by_value = |this: &mut Self| {
            let is_closed = !this.exprs().has(erased, Flags::FREE);
            let value = is_closed.then(|| this.sub.value_of(erased, Effort::Cheap)).flatten();
            match (goal, value) {
                (Goal::Check(ty), Some((value, equation))) if this.exprs().is_data(value) => {
                    // The call's own errors are not to be hidden by its value.
                    this.application(call, Goal::Infer(None))?;
                    let typed = this.check(value, ty)?;
                    Ok(this.sub.convert(erased, equation, typed))
                }
                _ => this.fail(Cause::Untyped(erased)),
            }
        };
        self.attempt(by_value).or_else(|_| self.application(call, goal))
    }

    fn is_named_constructor(&mut self, mut constant: Expr) -> bool {
        for _ in 0..MAX_NAMES {
            let Some(mut body) = self.definition(constant) else {
                break;
            };
            let exprs = self.exprs();
            while exprs.is(body, Former::Function) || exprs.is_abstraction(body) {
                body = exprs.part(body, 0);
            }
            if exprs.is_data(body) {
                return true;
            }
            constant = exprs.call(body).0;
        }
        false
    }

    fn by_definition(&mut self, constant: Expr, ty: Expr) -> Search<Typed> {
        let Some(definition) = self.definition(constant) else {
            return self.fail(Cause::Untyped(constant));
        };
        let effects = Effects { allowed: Mode::Total, ..self.effects };
        let typed = self.with_effects(effects, |this| this.check(definition, ty))?;
        let equation = self.step(Step::Unfold { constant: constant.id() });
        Ok(self.sub.convert(constant, Some(equation), typed))
    }
}
