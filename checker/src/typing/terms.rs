//! The choice of a rule for each term.

use pml_certificate::Former;

use super::names::Binding;
use super::typer::{Goal, Typer};
use crate::core::{Expr, Flags, Kind, Mode};
use crate::equivalence::Effort;
use crate::proof::{Cause, Scope, Search};
use crate::subtyping::Typed;

impl Typer<'_, '_> {
    pub fn check(&mut self, term: Expr, ty: Expr) -> Search<Typed> {
        self.term(term, Goal::Check(ty))
    }

    pub fn infer(&mut self, term: Expr) -> Search<Typed> {
        self.term(term, Goal::Infer(None))
    }

    pub fn term(&mut self, term: Expr, goal: Goal) -> Search<Typed> {
        if self.probe.is_some() { self.probed(term, goal) } else { self.placed(term, goal) }
    }

    /// Types a term, with errors pointing at it.
    pub fn placed(&mut self, term: Expr, goal: Goal) -> Search<Typed> {
        self.at(term, |this| {
            this.cx().earn()?;
            let typed = match goal {
                _ if this.sub.contradiction().is_some() => this.unreachable(term, goal),
                Goal::Check(ty) if this.is_undetermined(ty) => {
                    let typed = this.infer(term)?;
                    this.sub.subsume(typed, ty)
                }
                _ if this.is_to_be_recalled(term) => this.recalled(term, goal),
                Goal::Check(ty) if this.can_be_generalised(term, ty) => this.either(
                    |this| this.generalised(term, ty),
                    // The term's own `∀` may say what its unknowns are.
                    |this| this.rule(term, goal),
                ),
                _ => this.rule(term, goal),
            }?;
            if !this.exprs().is_value(term) {
                this.cx().locate(typed.proof);
            }
            Ok(typed)
        })
    }

    pub fn rule(&mut self, term: Expr, goal: Goal) -> Search<Typed> {
        use Former::*;
        if let Some(binding) = self.binding(term) {
            let typed = match binding {
                Binding::Value(typed) => typed,
                Binding::Recursive(recursion) => self.recursive_use(recursion),
                _ => return self.fail(Cause::Untyped(term)),
            };
            return self.conclude(typed, goal);
        }
        let exprs = self.exprs();
        match exprs.kind(term) {
            Kind::Note(note) => self.note(note, term, goal),
            Kind::Core(Constant(_)) => self.constant(term, goal),
            Kind::Core(Function | Recursive | Variant(_) | Record(_)) => self.literal(term, goal),
            _ if self.is_projection(term) => self.projection(term, goal),
            Kind::Core(Apply) if exprs.is_let(term) => self.let_form(term, goal),
            Kind::Core(Apply) if self.strategy.sizes.are_kept => self.sized_call(term, goal),
            Kind::Core(Apply) => self.application(term, goal),
            Kind::Core(Case(row) | CaseElse(row)) => self.case(term, row, goal),
            Kind::Core(Save) => self.save(term, goal),
            Kind::Core(Restore) => self.restore(term, goal),
            Kind::Core(Print(_)) => self.print(term, goal),
            Kind::Core(Scissors) => {
                self.sub.refute();
                self.unreachable(term, goal)
            }
            _ => match self.cx().head(term) {
                solved if solved != term => self.term(solved, goal),
                _ => self.fail(Cause::Untyped(self.erased(term))),
            },
        }
    }

    /// Whether a term that is no value may be checked under the `∀` of its goal, so that its
    /// unknowns can see that variable. It has to be total for that.
    fn can_be_generalised(&mut self, term: Expr, ty: Expr) -> bool {
        let (ty, former) = self.shape(ty);
        if former != Some(Former::Forall) || ty == self.exprs_mut().extreme_type(Former::Forall) {
            return false;
        }
        let (exprs, erased) = (self.exprs(), self.erased(term));
        let is_call = exprs.is(term, Former::Apply) && !exprs.is_let(term);
        let names_variable =
            exprs.has(term, Flags::SIGNATURE) && !exprs.is_function(term) && !exprs.is_data(term);
        self.is_projection(term)
            || (is_call || names_variable)
                && (self.effects.allowed == Mode::Total
                    || self.sub.value_of(erased, Effort::Cheap).is_some()
                    || self.sub.show_total(erased))
    }

    fn generalised(&mut self, term: Expr, goal: Expr) -> Search<Typed> {
        let (ty, _) = self.shape(goal);
        let Some((introduction, inner)) = self.sub.begin_introduction(self.erased(term), ty) else {
            return self.rule(term, Goal::Check(goal));
        };
        let inner = self.scoped(|this| {
            this.declare(introduction.chosen);
            this.check(term, inner)
        })?;
        match self.sub.totalise(inner, Effort::Cheap) {
            Some(inner) => self.sub.finish_introduction(introduction, inner),
            None => self.fail(Cause::NotAValue(inner.term)),
        }
    }

    /// Meets the goal with a type that was found without it.
    pub fn conclude(&mut self, typed: Typed, goal: Goal) -> Search<Typed> {
        match goal {
            Goal::Check(ty) => self.sub.subsume(typed, ty),
            Goal::Infer(_) => Ok(typed),
        }
    }

    /// Gives a term a type that can leave for `scope`, unless it has been checked against one.
    pub fn leaving(&mut self, typed: Typed, goal: Goal, scope: Scope) -> Search<Typed> {
        if let Goal::Check(_) = goal {
            return Ok(typed);
        }
        let wider = self.sub.widen(typed.ty, scope);
        match wider == self.cx().resolved(typed.ty) {
            true => Ok(Typed { ty: wider, ..typed }),
            false => self.sub.subsume(typed, wider),
        }
    }

    /// Checks the body of a binder, whose variable has just been made with a scope of its own.
    pub fn under(&mut self, binder: Expr, variable: Typed, goal: Goal) -> Search<Typed> {
        let around = self.cx().outer_scope();
        let body = self.scoped(|this| {
            this.bind_variable(variable);
            let body = this.exprs_mut().instantiate(binder, variable.term);
            this.term(body, goal)
        })?;
        self.leaving(body, goal, around)
    }

    /// The type of a term that does not return.
    pub fn any_type(&mut self, goal: Goal) -> Expr {
        match goal {
            Goal::Check(ty) => ty,
            Goal::Infer(_) => self.exprs_mut().extreme_type(Former::Forall),
        }
    }

    /// Any typing, if the equations are known to be contradictory.
    pub fn unreachable(&mut self, term: Expr, goal: Goal) -> Search<Typed> {
        let ty = self.any_type(goal);
        self.remarks.note_skip();
        self.sub.absurd(self.erased(term), ty).map_or_else(
            || {
                let known = self.sub.known_equations();
                self.fail(Cause::Reachable(known))
            },
            Ok,
        )
    }

    /// Fails, unless a closer look shows that the term cannot be reached.
    pub fn refute_or_fail(&mut self, term: Expr, goal: Goal, cause: Cause) -> Search<Typed> {
        match self.sub.refute() {
            Some(_) => self.unreachable(term, goal),
            None => self.fail(cause),
        }
    }
}
