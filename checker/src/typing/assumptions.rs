//! What is checked but has no proof of soundness: `unsafe`, `delim`, and a call that may loop in the
//! body of a `val`. Each is an assumption, which marks the item.

use pml_certificate::{Assumption, Former, SortId, Step};

use super::effects::Effects;
use super::names::Binding;
use super::recursion::Source;
use super::typer::{Goal, Typer};
use crate::core::{Expr, Mode};
use crate::proof::{Cause, Search};
use crate::subtyping::Typed;

impl Typer<'_, '_> {
    fn assume(&mut self, typed: Typed, reason: Assumption) -> Typed {
        self.remarks.note_assumption(reason);
        let goal = self.exprs_mut().typing(typed.term, typed.mode, typed.ty).id();
        Typed { proof: self.step(Step::Assume { goal, reason }), ..typed }
    }

    /// A typing for a search whose steps will never be cited. If one were, it would show as a hole.
    pub fn unproved(&mut self, term: Expr, ty: Expr) -> Typed {
        let goal = self.exprs_mut().typing(term, Mode::Total, ty).id();
        let proof = self.step(Step::Hole { goal });
        self.sub.realized(proof, term, ty)
    }

    /// Whether a function of this mode may be called here.
    pub fn require_call(&mut self, mode: Mode) -> Search<()> {
        let is_assumed = mode == Mode::Partial && self.effects.is_top_level;
        self.require(if is_assumed { Mode::Classical } else { mode })
    }

    pub fn assume_to_end(&mut self, call: Typed) -> Typed {
        match call.mode == Mode::Partial && self.effects.allowed != Mode::Partial {
            true => self.assume(Typed { mode: Mode::Classical, ..call }, Assumption::Partial),
            false => call,
        }
    }

    /// Each function is checked on the assumption that all of them have their types.
    pub fn unsafe_group(&mut self, members: &[(Source, Expr)]) -> Search<Vec<Typed>> {
        self.scoped(|this| {
            for &(source, ty) in members {
                let claimed = this.unproved(this.value_of(source), ty);
                let assumed = this.assume(claimed, Assumption::Unsafe);
                this.names.bind(assumed.term, Binding::Value(assumed));
            }
            members.iter().map(|&(source, ty)| this.check_body(source, ty)).collect()
        })
    }

    /// The term may jump if no stack can get in or out, as far as the types tell.
    pub fn delim(&mut self, term: Expr, goal: Goal) -> Search<Typed> {
        let mut types: Vec<Expr> = goal.hint().into_iter().collect();
        types.extend(self.names.all().filter_map(|(_, binding)| match binding {
            Binding::Value(typed) => Some(typed.ty),
            Binding::Recursive(recursion) => Some(recursion.ty),
            Binding::Stack(..) | Binding::Signature(_) => None,
        }));
        let variables = self.cx().leaves(term).0;
        let is_delimited = types.into_iter().all(|ty| self.is_pure(ty))
            && variables.iter().all(|it| self.exprs().sort(it.expr) != SortId::STACK);
        let allowed = if is_delimited { Mode::Classical } else { Mode::Total };
        let effects = Effects { allowed, guessed: allowed, is_top_level: false, ..self.effects };
        let typed = self.with_effects(effects, |this| this.term(term, goal))?;
        if typed.mode != Mode::Total && !self.is_pure(typed.ty) {
            return self.fail(Cause::Effect { found: typed.mode, allowed: Mode::Total });
        }
        Ok(self.assume(Typed { mode: Mode::Total, ..typed }, Assumption::Delim))
    }

    /// Whether all the arrows of a type are total.
    fn is_pure(&mut self, ty: Expr) -> bool {
        let (ty, mut is_pure) = (self.cx().resolved(ty), true);
        let exprs = self.exprs();
        exprs.walk(ty, |part| {
            is_pure &= !exprs.is(part, Former::Arrow) || exprs.mode_of(part) == Mode::Total;
            is_pure
        });
        is_pure
    }
}
