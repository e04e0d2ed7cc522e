//! The order in which the rules of subtyping are tried.

use pml_certificate::{Former, SortId, Step, StepId};

use super::subtyper::{Subtyper, Typed};
use super::unify::Sizes;
use crate::core::{Expr, Flags, Mode};
use crate::equivalence::Effort;
use crate::proof::{Cause, Display, Mismatch, Search};
use crate::stack::deep;

impl Subtyper<'_> {
    /// Gives a term of any mode the type `goal`. The result is at the same mode, or total.
    pub fn subsume(&mut self, typed: Typed, goal: Expr) -> Search<Typed> {
        if typed.ty == goal {
            return Ok(typed);
        }
        let constraints = self.termination.mark();
        let result = self.subsume_somehow(typed, goal);
        self.termination.blame_since(constraints, [typed.ty, goal]);
        result.map_err(|mut failure| {
            failure.comparing = Some([typed.ty, goal].map(|ty| self.cx.resolved(ty)));
            failure
        })
    }

    fn subsume_somehow(&mut self, typed: Typed, goal: Expr) -> Search<Typed> {
        if typed.mode == Mode::Total {
            return self.fit(typed, goal);
        }
        if self.is_reflexive(typed.ty, goal) {
            return Ok(Typed { ty: goal, ..typed });
        }
        // Only a membership can need the term itself, and finding its value may take long.
        let types = [typed.ty, goal].map(|ty| self.cx.resolved(ty));
        if types.iter().any(|&ty| self.cx.exprs.has(ty, Flags::MEMBERSHIP))
            && let Some(total) = self.totalise(typed, Effort::Cheap)
        {
            return self.fit(total, goal);
        }
        match self.attempt(|this| this.inclusion(typed.ty, goal, Display::Like(typed.term))) {
            Ok(subtyping) => {
                Ok(self.retyped(typed, Step::Subsume { typing: typed.proof, subtyping }, goal))
            }
            Err(failure) => match self.totalise_by_typing(typed) {
                Some(total) => self.fit(total, goal),
                None => Err(failure),
            },
        }
    }

    /// A proof of `left ⊂ right`.
    pub fn inclusion(&mut self, left: Expr, right: Expr, display: Display) -> Search<StepId> {
        let scope = self.enter(Step::Subtype { left: left.id(), right: right.id() });
        let value = self.cx.variable(scope.opener, SortId::VALUE, display);
        let typed = self.fit(self.realized(scope.opener, value, left), right)?;
        Ok(self.close(scope, typed.proof))
    }

    /// A bare unknown on the right is left to `fit`, which gives it a more general type.
    fn is_reflexive(&mut self, ty: Expr, goal: Expr) -> bool {
        let (ty, goal) = (self.cx.head(ty), self.cx.head(goal));
        let is_bare = self.cx.as_unknown(goal).is_some();
        let wants_value = self.cx.flexible(ty).is_some() && self.cx.exprs.is(goal, Former::Member);
        ty == goal || !is_bare && !wants_value && self.unify(ty, goal, Sizes::Untouched)
    }

    /// From `t ⊨ A`, `t ⊨ goal`.
    pub fn fit(&mut self, typed: Typed, goal: Expr) -> Search<Typed> {
        self.cx.tick()?;
        let mut core = typed;
        loop {
            if self.is_reflexive(core.ty, goal) {
                return Ok(Typed { ty: goal, ..core });
            }
            match self.open_once(core) {
                Some(inner) => core = inner,
                None => break,
            }
            self.cx.tick()?;
        }
        if let Some(absurd) = self.absurd(typed.term, goal) {
            return Ok(absurd);
        }
        core.ty = self.cx.head(core.ty);
        let settled = self.cx.head(goal);
        Ok(Typed { ty: goal, ..deep(|| self.fit_opened(typed, core, settled))? })
    }

    fn fit_opened(&mut self, typed: Typed, core: Typed, goal: Expr) -> Search<Typed> {
        use Former::*;
        let (left, right) = (self.cx.exprs.former(core.ty), self.cx.exprs.former(goal));
        let is_compound = |former: Option<Former>| {
            matches!(
                former,
                Some(Arrow | Mu | Nu | RecordType(_) | OpenRecordType(_) | VariantType(_))
            )
        };
        if self.is_total_version(core.ty, goal) {
            return Ok(self.weaken(core, goal));
        }
        if is_compound(left)
            && is_compound(right)
            && let Some(typed) = self.fit_by_lemma(core, goal)
        {
            return Ok(typed);
        }
        match (left, right) {
            _ if self.cx.flexible(goal).is_some() => self.fit_unknown(typed, goal),
            (_, Some(Forall | Exists | Implies)) => self.introduce(typed, goal),
            (Some(Forall | Arrow), Some(Arrow)) => {
                self.on_value(core, |it, value| it.fit_function(value, goal))
            }
            (Some(Forall | Implies), _) if !self.has_more_to_introduce(goal) => {
                match self.instantiate(core) {
                    Some(instance) => self.fit(instance, goal),
                    None => self.mismatch(Mismatch::Shape, core, goal),
                }
            }
            (_, Some(Member | Restrict)) => {
                if self.wanted_value(goal).is_some() {
                    self.name_value(core);
                }
                self.open_fully(core);
                self.introduce(typed, goal)
            }
            (Some(Mu | Nu), _) | (_, Some(Mu | Nu)) => self.fit_fixpoints(core, goal),
            (Some(VariantType(_)), _) => self.fit_variant(core, goal),
            (Some(RecordType(_) | OpenRecordType(_)), Some(RecordType(_) | OpenRecordType(_))) => {
                let (record, equation) = self.name_value_once(core);
                let result = self.fit_record(record, goal)?;
                Ok(self.convert(core.term, equation, result))
            }
            _ => self.fit_opaque(core, goal),
        }
    }

    /// Whether a goal brings variables that a witness on the left may need.
    fn has_more_to_introduce(&self, mut goal: Expr) -> bool {
        let exprs = &self.cx.exprs;
        loop {
            match exprs.former(goal) {
                Some(Former::Member) => goal = exprs.part(goal, 1),
                Some(Former::Restrict) => goal = exprs.part(goal, 0),
                former => {
                    return matches!(former, Some(Former::Forall | Former::Arrow | Former::Nu));
                }
            }
        }
    }

    pub(super) fn introduce(&mut self, typed: Typed, goal: Expr) -> Search<Typed> {
        let search = |this: &mut Self, typed: Typed| match this.begin_introduction(typed.term, goal)
        {
            Some((introduction, inner)) => {
                let inner = this.fit(typed, inner)?;
                this.finish_introduction(introduction, inner)
            }
            None => this.mismatch(Mismatch::Shape, typed, goal),
        };
        match self.cx.exprs.former(goal) {
            Some(Former::Nu | Former::Implies) => self.on_value(typed, search),
            _ => search(self, typed),
        }
    }

    /// An unknown takes the type of the value, less what is particular to it: its identity, its
    /// exact size, and the variables that the unknown cannot mention.
    fn fit_unknown(&mut self, typed: Typed, goal: Expr) -> Search<Typed> {
        let typed = self.without_membership(typed);
        let Some(id) = self.cx.as_unknown(goal) else {
            return match self.unify(goal, typed.ty, Sizes::Chosen) {
                true => Ok(typed),
                false => self.mismatch(Mismatch::Shape, typed, goal),
            };
        };
        let scope = self.cx.unknowns.get(id).scope;
        let ty = self.widen(typed.ty, scope);
        let ty = self.without_size_in(ty, scope);
        match self.unify(goal, ty, Sizes::Chosen) {
            true if self.cx.flexible(ty).is_some() => Ok(typed),
            true => self.fit(typed, ty),
            false => self.mismatch(Mismatch::Escape, typed, goal),
        }
    }

    /// Types that are variables, or variables applied: they must agree, up to the known equations.
    fn fit_opaque(&mut self, typed: Typed, goal: Expr) -> Search<Typed> {
        if self.unify(typed.ty, goal, Sizes::Chosen) {
            return Ok(typed);
        }
        let [fact, wanted] =
            [typed.ty, goal].map(|ty| self.cx.exprs.typing(typed.term, Mode::Total, ty));
        match self.align(typed.proof, fact, wanted, 2) {
            Some(proof) => Ok(Typed { proof, ..typed }),
            None => self.mismatch(Mismatch::Shape, typed, goal),
        }
    }

    /// Fails, unless a closer look shows that the equations are contradictory.
    pub(super) fn mismatch(
        &mut self,
        mismatch: Mismatch,
        typed: Typed,
        goal: Expr,
    ) -> Search<Typed> {
        if typed.mode == Mode::Total {
            self.open_fully(typed);
        }
        self.refute();
        let types = [typed.ty, goal].map(|ty| self.cx.resolved(ty));
        self.absurd(typed.term, goal)
            .map_or_else(|| self.cx.fail(Cause::Mismatch(mismatch, types)), Ok)
    }
}
