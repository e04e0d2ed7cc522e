//! Annotations, which guide the search and leave no trace in the term.

use pml_certificate::{Former, Step, StepId};

use super::effects::Effects;
use super::names::Binding;
use super::typer::{Goal, Typer};
use crate::core::{Expr, Mode, Note};
use crate::proof::{Cause, Display, Search};
use crate::subtyping::{Hints, Sizes, Typed};

impl Typer<'_, '_> {
    pub fn note(&mut self, note: Note, term: Expr, goal: Goal) -> Search<Typed> {
        let parts = self.exprs().copied_parts(term);
        if let Note::Arms | Note::Arm | Note::Hole = note {
            self.visit(note, term);
        }
        match note {
            Note::Occurrence | Note::Arm => self.term(parts[0], goal),
            Note::Arms => {
                let subject = self.erased(parts[1]);
                let outer = self.matched.replace(subject);
                let result = self.term(parts[0], goal);
                self.matched = outer;
                result
            }
            Note::Splits(splits) => {
                let outer = self.sub.allow_splits(splits);
                let result = self.term(parts[0], goal);
                self.sub.allow_splits(outer);
                result
            }
            Note::Coerce => {
                let ty = self.annotation(parts[1]);
                let typed = self.check(parts[0], ty)?;
                self.conclude(typed, goal)
            }
            Note::Restate => self.scoped(|this| {
                this.restate(parts[1], parts[2])?;
                this.term(parts[0], goal)
            }),
            Note::Introduce => {
                let unknown = self.cx().unknown_for(parts[0]);
                let body = self.exprs_mut().instantiate(parts[0], unknown);
                self.term(body, goal)
            }
            Note::Match => {
                let pattern = self.written_type(parts[1]);
                self.such_that(parts.get(2).copied(), pattern, goal)?;
                self.term(parts[0], goal)
            }
            Note::Unsafe => {
                let (recursion, _) = self.exprs().call(self.erased(term));
                let is_group = self.exprs().is_data(recursion);
                let functions =
                    if is_group { self.sub.exprs().parts(recursion) } else { &[recursion] };
                self.remarks.note_unsafe(functions);
                self.term(parts[0], goal)
            }
            Note::Mutual => self.mutual(parts[0], parts[1], goal),
            Note::Sibling => self.sibling(parts[0], parts[1], goal),
            Note::Delim => self.delim(parts[0], goal),
            Note::Check => self.check_for(parts[0], parts[1], parts[2], goal),
            Note::Teach => self.teach(parts[0], parts[1], parts[2], goal),
            Note::Hole => Ok(self.hole(term, goal)),
        }
    }

    /// `(x : A)` in a pattern.
    pub fn restate(&mut self, name: Expr, ty: Expr) -> Search<()> {
        let ty = self.annotation(ty);
        let typed = self.check(name, ty)?;
        self.sub.open_fully(typed);
        // The new type may have forgotten a size that termination needs.
        let forgets_size = match self.binding(typed.term) {
            Some(Binding::Value(old)) => self.is_sized_version(old, ty),
            _ => false,
        };
        if !forgets_size {
            self.names.bind(typed.term, Binding::Value(typed));
        }
        Ok(())
    }

    fn is_sized_version(&mut self, typed: Typed, ty: Expr) -> bool {
        let (own, ty) = (self.sub.core(typed).ty, self.cx().resolved(ty));
        let own = self.cx().resolved(own);
        let exprs = self.exprs();
        exprs.is(own, Former::Mu)
            && exprs.is(ty, Former::Mu)
            && exprs.part(own, 1) == exprs.part(ty, 1)
    }

    /// Solves the unknowns of `pattern` from the type of a name, or from the goal.
    fn such_that(&mut self, subject: Option<Expr>, pattern: Expr, goal: Goal) -> Search<()> {
        let Some(subject) = subject else {
            let Some(goal) = goal.hint() else { return Ok(()) };
            if !self.sub.unify(pattern, goal, Sizes::Chosen) {
                self.sub.hint(pattern, goal, Hints::TypesAndTerms);
            }
            return Ok(());
        };
        let typed = self.infer(subject)?;
        let mut stage = Some(typed);
        while let Some(typed) = stage {
            let (_, former) = self.shape(typed.ty);
            let is_bare = self.is_undetermined(pattern) && former == Some(Former::Member);
            let is_sized =
                matches!(former, Some(Former::Mu | Former::Nu)) && self.is_undetermined(pattern);
            let ty = if is_sized { self.unsized_if_generated(typed.ty) } else { typed.ty };
            if !is_bare && self.sub.unify(pattern, ty, Sizes::Chosen) {
                return Ok(());
            }
            stage = (typed.mode == Mode::Total).then(|| self.sub.open_once(typed)).flatten();
        }
        self.sub.subsume(typed, pattern).map(|_| ())
    }

    /// The user's `nat`, for a `nat` whose size only the checker knows of.
    fn unsized_if_generated(&mut self, ty: Expr) -> Expr {
        let cx = self.cx();
        let ty = cx.resolved(ty);
        match cx.as_variable(cx.exprs.part(ty, 0)).map(|size| size.display) {
            Some(Display::Anonymous) if cx.exprs.is(ty, Former::Mu) => {
                let infinity = cx.exprs.infinity();
                cx.exprs.with_part(ty, 0, infinity)
            }
            _ => ty,
        }
    }

    /// `check typed for actual because proof`. The proof never runs, so it has to be total.
    fn check_for(&mut self, actual: Expr, typed: Expr, proof: Expr, goal: Goal) -> Search<Typed> {
        let sides = [self.erased(actual), self.erased(typed)];
        let equation = match self.attempt(|this| this.equation_by(sides, proof)) {
            Ok(equation) => equation,
            Err(failure) if !self.sub.may_retry() => return Err(failure),
            Err(_) => {
                self.sub.note_failed_retry();
                let statement = self.equation_type(sides);
                self.check(proof, statement)?;
                return self.at(proof, |this| this.fail(Cause::NotTotal));
            }
        };
        self.sub.learn(Former::Equal, sides, equation, true);
        let typed = self.term(typed, goal)?;
        Ok(self.sub.convert(sides[0], Some(equation), typed))
    }

    /// The same in the 2021 edition, where the proof may also have any type that teaches enough.
    fn teach(&mut self, actual: Expr, typed: Expr, proof: Expr, goal: Goal) -> Search<Typed> {
        let typed = self.term(typed, goal)?;
        let sides = [self.erased(actual), typed.term];
        let taught = |this: &mut Self| {
            let lesson = this.with_effects(Effects::TOTAL, |this| this.infer(proof))?;
            this.sub.open_fully(lesson);
            let condition = this.exprs_mut().make(Former::Equal, &sides);
            this.sub.establish(condition)
        };
        let equation = self.either(taught, |this| this.equation_by(sides, proof))?;
        Ok(self.sub.convert(sides[0], Some(equation), typed))
    }

    fn equation_by(&mut self, sides: [Expr; 2], proof: Expr) -> Search<StepId> {
        let statement = self.equation_type(sides);
        let proved = self.with_effects(Effects::TOTAL, |this| this.check(proof, statement))?;
        Ok(self.step(Step::RestrictCondition { typing: proved.proof }))
    }

    fn equation_type(&mut self, sides: [Expr; 2]) -> Expr {
        let exprs = self.exprs_mut();
        let parts = [exprs.unit_type(), exprs.make(Former::Equal, &sides)];
        exprs.make(Former::Restrict, &parts)
    }
}
