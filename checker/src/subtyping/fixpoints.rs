//! Subtyping with `μ` and `ν`: comparing sizes, and unfolding.

use pml_certificate::{Former, SortId, Step};

use super::subtyper::{Subtyper, Typed};
use super::unify::Sizes;
use crate::core::{Expr, Flags};
use crate::proof::{Cause, Mismatch, Search};

/// A cycle forgets which value it is about, so a few unfoldings are tried without one.
const PLAIN_UNFOLDINGS: u32 = 3;
/// With a fixed point on one side only, just a type like `μx, x` needs a cycle.
const ONE_SIDED_UNFOLDINGS: u32 = 40;

impl Subtyper<'_> {
    /// A size at which a fixed point may be unfolded or folded.
    pub fn size_below(&mut self, fixpoint: Expr) -> Expr {
        let bound = self.cx.head(self.cx.exprs.part(fixpoint, 0));
        match self.cx.exprs.former(bound) {
            Some(Former::Infinity) => bound,
            Some(Former::Successor) => self.cx.exprs.part(bound, 0),
            _ => {
                let size = self.cx.unknown(SortId::ORDINAL);
                let next = self.cx.exprs.make(Former::Successor, &[size]);
                self.termination.require(&mut self.cx, [next, bound], [fixpoint, fixpoint]);
                size
            }
        }
    }

    pub(super) fn fit_fixpoints(&mut self, typed: Typed, goal: Expr) -> Search<Typed> {
        let exprs = &self.cx.exprs;
        let is_fixpoint = |ty: Expr| matches!(exprs.former(ty), Some(Former::Mu | Former::Nu));
        let are_fixpoints = is_fixpoint(typed.ty) && is_fixpoint(goal);
        if exprs.kind(typed.ty) == exprs.kind(goal) {
            return self.fit_same_kind(typed, goal);
        }
        let types = [typed.ty, goal].map(|ty| self.cx.resolved(ty));
        let are_recursive = types.iter().all(|&ty| self.cx.exprs.has(ty, Flags::FIXPOINT));
        let patience = if are_recursive { PLAIN_UNFOLDINGS } else { ONE_SIDED_UNFOLDINGS };
        match are_fixpoints || self.unfoldings >= patience {
            true => self.fit_by_cycle(typed, goal),
            false => self.unfold(typed, goal),
        }
    }

    /// `μ_o F ⊂ μ_p G` is `μ_o F ⊂ μ_o G` and `o ≤ p`, and dually for `ν`. When the side that is
    /// introduced is at `∞`, that is already the most general claim.
    fn fit_same_kind(&mut self, typed: Typed, goal: Expr) -> Search<Typed> {
        let [size, functor] = self.cx.exprs.first_parts(typed.ty);
        let [goal_size, goal_functor] = self.cx.exprs.first_parts(goal);
        if self.unify(functor, goal_functor, Sizes::Chosen) {
            return self.resize(typed, goal);
        }
        let is_least = self.cx.exprs.is(goal, Former::Mu);
        if is_least && self.is_layer_around(typed.ty, goal_functor) {
            let (unfolded, _) = self.unfold_least(typed);
            return self.fit(unfolded, goal);
        }
        if self.is_layer_around(goal, functor) {
            return self.introduce(typed, goal);
        }
        if self.shape(if is_least { goal_size } else { size }).1 == Some(Former::Infinity) {
            self.fit_by_cycle(typed, goal)
        } else if is_least {
            let same_size = self.cx.exprs.with_part(goal, 0, size);
            let typed = self.fit_by_cycle(typed, same_size)?;
            self.resize(typed, goal)
        } else {
            let same_size = self.cx.exprs.with_part(typed.ty, 0, goal_size);
            let typed = self.resize(typed, same_size)?;
            self.fit_by_cycle(typed, goal)
        }
    }

    /// Whether a fixed point unfolds at once to one of this functor, as `μx, list⟨x⟩` does to a
    /// list. A cycle between them would forget how their sizes are related.
    fn is_layer_around(&mut self, fixpoint: Expr, functor: Expr) -> bool {
        let exprs = &self.cx.exprs;
        let body = exprs.parts(exprs.part(fixpoint, 1)).first();
        if body.is_none_or(|&body| exprs.kind(body) != exprs.kind(fixpoint)) {
            return false;
        }
        let (mark, size) = (self.cx.unknowns.mark(), self.cx.unknown(SortId::ORDINAL));
        let unfolded = self.unfolding(fixpoint, size);
        let is_layer = self.unify(self.cx.exprs.part(unfolded, 1), functor, Sizes::Chosen);
        self.cx.unknowns.undo(mark);
        is_layer
    }

    /// Between two stages of one fixed point: take one layer off, and put it back.
    fn resize(&mut self, typed: Typed, goal: Expr) -> Search<Typed> {
        let [from, to] = [typed.ty, goal].map(|ty| self.cx.resolved(self.cx.exprs.part(ty, 0)));
        let is_least = self.cx.exprs.is(goal, Former::Mu);
        if from == to {
            return Ok(Typed { ty: goal, ..typed });
        }
        let mut sizes = if is_least { [from, to] } else { [to, from] };
        // In `o+1`, the `o` is there to be the size of the parts.
        if is_least && self.cx.exprs.is(to, Former::Successor) && self.cx.is_open(to) {
            let (_, parts) = self.unfold_least(typed);
            sizes[0] = self.cx.exprs.make(Former::Successor, &[parts]);
        }
        if !self.termination.require(&mut self.cx, sizes, [typed.ty, goal]) {
            return self.mismatch(Mismatch::Size, typed, goal);
        }
        if is_least {
            let (unfolded, size) = self.unfold_least(typed);
            let step = Step::MuIntro { typing: unfolded.proof, ty: goal.id(), size: size.id() };
            return Ok(self.retyped(typed, step, goal));
        }
        self.on_value(typed, |this, value| {
            let scope = this.enter(Step::NuIntro { value: value.term.id(), ty: goal.id() });
            let size = this.cx.ordinal_below(scope.opener, to);
            let unfolded = this.cx.step(Step::NuElim { typing: value.proof, size: size.id() });
            Ok(Typed { proof: this.close(scope, unfolded), ty: goal, ..value })
        })
    }

    /// Unfolds one fixed point, by an invertible rule if there is one.
    pub(super) fn unfold(&mut self, typed: Typed, goal: Expr) -> Search<Typed> {
        self.unfoldings += 1;
        let result = match (self.cx.exprs.former(typed.ty), self.cx.exprs.former(goal)) {
            (_, Some(Former::Nu)) => self.introduce(typed, goal),
            (Some(Former::Mu), _) => {
                let (unfolded, _) = self.unfold_least(typed);
                self.fit(unfolded, goal)
            }
            (Some(Former::Nu), _) => {
                let unfolded = self.instantiate(typed).unwrap_or(typed);
                self.fit(unfolded, goal)
            }
            _ => self.introduce(typed, goal),
        };
        self.unfoldings = self.unfoldings.saturating_sub(1);
        result.map_err(|mut failure| {
            // The types as the user knows them read better than their unfoldings.
            if let Cause::Mismatch(_, parts) = &mut failure.cause {
                for (part, folded) in parts.iter_mut().zip([typed.ty, goal]) {
                    *part = if self.is_unfolding_of(*part, folded) { folded } else { *part };
                }
            }
            failure
        })
    }

    fn is_unfolding_of(&mut self, ty: Expr, fixpoint: Expr) -> bool {
        let fixpoint = self.cx.resolved(fixpoint);
        let exprs = &self.cx.exprs;
        let Some(&[_, functor]) = exprs.parts(fixpoint).first_chunk() else { return false };
        let mut inner = None;
        exprs.walk(ty, |part| {
            let is_stage =
                exprs.kind(part) == exprs.kind(fixpoint) && exprs.part(part, 1) == functor;
            inner = inner.or(is_stage.then_some(part));
            inner.is_none() && exprs.has(part, Flags::FIXPOINT)
        });
        matches!(exprs.former(fixpoint), Some(Former::Mu | Former::Nu))
            && inner.is_some_and(|inner| self.cx.exprs.instantiate(functor, inner) == ty)
    }
}
