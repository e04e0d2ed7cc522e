//! Subtyping with `μ` and `ν`: comparing sizes, unfolding, and circular proofs.

use pml_certificate::{Former, SortId, Step, StepId};

use super::opening::MAX_UNFOLDINGS;
use super::subtyper::{Subtyper, Typed};
use super::unify::Sizes;
use crate::core::{Expr, Flags};
use crate::proof::{Cause, Display, Mismatch, Search};
use crate::termination::{CycleId, Purpose};

/// A cycle forgets which value it is about, so a few unfoldings are tried without one.
const PLAIN_UNFOLDINGS: u32 = 3;
/// With a fixed point on one side only, just a type like `μx, x` needs a cycle.
const ONE_SIDED_UNFOLDINGS: u32 = 40;

pub(super) struct OpenCycle {
    id: CycleId,
    statement: Expr,
    opener: StepId,
}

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

    /// Between two stages of one fixed point: take one layer off, and put it back.
    fn resize(&mut self, typed: Typed, goal: Expr) -> Search<Typed> {
        let [from, to] = [typed.ty, goal].map(|ty| self.cx.resolved(self.cx.exprs.part(ty, 0)));
        let is_least = self.cx.exprs.is(goal, Former::Mu);
        if from == to {
            return Ok(Typed { ty: goal, ..typed });
        }
        let sizes = if is_least { [from, to] } else { [to, from] };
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
    fn unfold(&mut self, typed: Typed, goal: Expr) -> Search<Typed> {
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

    fn fit_by_cycle(&mut self, typed: Typed, goal: Expr) -> Search<Typed> {
        let (statement, sizes) = self.generalise(typed.ty, goal);
        let is_same = |open: &OpenCycle| self.cx.resolved(open.statement) == statement;
        let cycle = match self.cycles.iter().map(is_same).rposition(|is_same| is_same) {
            Some(index) => self.cycles[index].id,
            None if self.cycles.len() as u32 >= MAX_UNFOLDINGS => {
                return self.cx.fail(Cause::EndlessUnfolding(goal));
            }
            None => self.prove_cycle(statement, [typed.ty, goal])?,
        };
        let subtyping = self.termination.call(&mut self.cx, cycle, sizes);
        Ok(self.retyped(typed, Step::Subsume { typing: typed.proof, subtyping }, goal))
    }

    fn prove_cycle(&mut self, statement: Expr, types: [Expr; 2]) -> Search<CycleId> {
        let outer = self.enter(Step::Cycle { statement: statement.id() });
        let (id, fact) =
            self.termination.open(&mut self.cx, outer.opener, statement, Purpose::Subtyping(types));
        self.cycles.push(OpenCycle { id, statement, opener: outer.opener });
        let unfoldings = std::mem::take(&mut self.unfoldings);
        let [left, right] = self.cx.exprs.first_parts(fact);
        let inner = self.enter(Step::Subtype { left: left.id(), right: right.id() });
        let value = self.cx.variable(inner.opener, SortId::VALUE, Display::Anonymous);
        let typed = self.unfold(self.realized(inner.opener, value, left), right)?;
        let inclusion = self.close(inner, typed.proof);
        self.close(outer, inclusion);
        self.termination.close();
        self.cycles.pop();
        self.unfoldings = unfoldings;
        Ok(id)
    }

    /// The statement `ō ↦ A ⊂ B` of which `left ⊂ right` is an instance, and the ordinals that make
    /// it so. Its parameters are the sizes that are about to be eliminated, and the ordinals that
    /// have appeared since the outermost cycle opened. So there are finitely many statements.
    fn generalise(&mut self, left: Expr, right: Expr) -> (Expr, Vec<Expr>) {
        let mut types = [left, right].map(|ty| self.cx.resolved(ty));
        let since = self.cycles.first().map_or(self.cx.graph.next_step(), |cycle| cycle.opener);
        let is_young = |this: &Self, expr: Expr| {
            let made_by = this.cx.as_variable(expr).map(|variable| variable.made_by);
            let birth = this.cx.as_unknown(expr).map(|id| this.cx.unknowns.get(id).birth);
            this.cx.exprs.sort(expr) == SortId::ORDINAL
                && made_by.or(birth).is_some_and(|it| it >= since)
        };
        let mut replaced: Vec<(Expr, Expr)> = Vec::new();
        for (side, eliminated) in [(0, Former::Mu), (1, Former::Nu)] {
            let Some(&size) = self.cx.exprs.parts(types[side]).first() else { continue };
            if !self.cx.exprs.is(types[side], eliminated) || is_young(self, size) {
                continue;
            }
            let parameter = self.cx.stand_in(SortId::ORDINAL);
            replaced.push((parameter, size));
            let exprs = &mut self.cx.exprs;
            for (other, ty) in types.iter_mut().enumerate() {
                let is_shared = exprs.is(*ty, eliminated)
                    && exprs.part(*ty, 0) == size
                    && !exprs.is(size, Former::Infinity);
                if other == side || is_shared {
                    *ty = exprs.with_part(*ty, 0, parameter);
                }
            }
        }
        let fact = self.cx.exprs.make(Former::Subtype, &types);
        let mut parameters: Vec<Expr> = Vec::new();
        self.cx.exprs.walk(fact, |part| {
            parameters.extend(is_young(self, part).then_some(part));
            self.cx.exprs.has(part, Flags::FREE)
        });
        let size = |&parameter: &Expr| {
            replaced.iter().find(|it| it.0 == parameter).map_or(parameter, |it| it.1)
        };
        (self.abstract_ordinals(&parameters, fact), parameters.iter().map(size).collect())
    }

    pub fn abstract_ordinals(&mut self, parameters: &[Expr], fact: Expr) -> Expr {
        let exprs = &mut self.cx.exprs;
        parameters.iter().rev().fold(fact, |body, &it| {
            exprs.abstract_over(it, SortId::ORDINAL, exprs.sort(body), body)
        })
    }
}
