//! Annotations, which guide the search and leave no trace in the term.

use pml_certificate::{Former, SortId, Step};

use super::typer::{Binding, Goal, Remark, Typer};
use crate::core::{Expr, Note};
use crate::proof::{Cause, Display, Search};
use crate::subtyping::{Hints, Sizes, Typed};

/// The variables that the message for a hole lists.
const SHOWN_VARIABLES: usize = 40;

impl Typer<'_> {
    pub fn note(&mut self, note: Note, term: Expr, goal: Goal) -> Search<Typed> {
        let parts = self.sub.cx.exprs.copied_parts(term);
        match note {
            Note::Occurrence | Note::Arms | Note::Arm | Note::Splits(_) => {
                self.term(parts[0], goal)
            }
            Note::Mutual | Note::Sibling | Note::Unsafe | Note::Delim | Note::Teach => {
                self.term(parts[0], goal)
            }
            Note::Coerce => {
                let ty = self.annotation(parts[1]);
                let typed = self.check(parts[0], ty)?;
                self.conclude(typed, goal)
            }
            Note::Restate => {
                let (ty, names) = (self.annotation(parts[2]), self.names.len());
                let typed = self.check(parts[1], ty)?;
                self.sub.open_fully(typed);
                // The new type may have forgotten a size that termination needs.
                let forgets_size = match self.binding(typed.term) {
                    Some(Binding::Value(old)) => self.is_sized_version(old, ty),
                    _ => false,
                };
                if !forgets_size {
                    self.bind(typed.term, Binding::Value(typed));
                }
                let result = self.term(parts[0], goal)?;
                self.unbind_to(names);
                Ok(result)
            }
            Note::Introduce => {
                let cx = &mut self.sub.cx;
                let unknown = cx.unknown(cx.exprs.domain(parts[0]));
                let body = cx.exprs.instantiate(parts[0], unknown);
                self.term(body, goal)
            }
            Note::Match => {
                let pattern = self.annotation(parts[1]);
                self.such_that(parts.get(2).copied(), pattern, goal)?;
                self.term(parts[0], goal)
            }
            Note::Check => self.check_for(parts[0], parts[1], parts[2], goal),
            Note::Hole => Ok(self.hole(term, goal)),
        }
    }

    fn is_sized_version(&mut self, typed: Typed, ty: Expr) -> bool {
        let (own, ty) = (self.sub.core(typed).ty, self.sub.cx.resolved(ty));
        let (own, exprs) = (self.sub.cx.resolved(own), &self.sub.cx.exprs);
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
            let (_, former) = self.sub.shape(typed.ty);
            let is_bare = self.is_undetermined(pattern) && former == Some(Former::Member);
            let is_sized =
                matches!(former, Some(Former::Mu | Former::Nu)) && self.is_undetermined(pattern);
            let ty = if is_sized { self.unsized_if_generated(typed.ty) } else { typed.ty };
            if !is_bare && self.sub.unify(pattern, ty, Sizes::Chosen) {
                return Ok(());
            }
            stage = (typed.mode == self.sub.total).then(|| self.sub.open_once(typed)).flatten();
        }
        self.sub.subsume(typed, pattern).map(|_| ())
    }

    /// The user's `nat`, for a `nat` whose size only the checker knows of.
    fn unsized_if_generated(&mut self, ty: Expr) -> Expr {
        let cx = &mut self.sub.cx;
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
        let exprs = &mut self.sub.cx.exprs;
        let parts = [exprs.unit_type(), exprs.make(Former::Equal, &sides)];
        let statement = exprs.make(Former::Restrict, &parts);
        let total = self.attempt(|this| {
            let outer = std::mem::replace(&mut this.mode, this.sub.total);
            let proved = this.check(proof, statement)?;
            this.mode = outer;
            Ok(proved)
        });
        let proved = match total {
            Ok(proved) => proved,
            Err(failure) if !self.sub.may_retry() => return Err(failure),
            Err(_) => {
                self.sub.note_failed_retry();
                self.check(proof, statement)?;
                return self.at(proof, |this| this.sub.cx.fail(Cause::NotTotal));
            }
        };
        let equation = self.sub.cx.step(Step::RestrictCondition { typing: proved.proof });
        self.sub.learn(Former::Equal, sides, equation, true);
        let typed = self.term(typed, goal)?;
        Ok(self.sub.convert(sides[0], Some(equation), typed))
    }

    fn hole(&mut self, term: Expr, goal: Goal) -> Typed {
        let ty = goal.hint().unwrap_or_else(|| self.sub.cx.unknown(SortId::TYPE));
        let (term, total) = (self.erased(term), self.sub.total);
        let fact = self.sub.cx.exprs.make(Former::Typing, &[term, total, ty]);
        let proof = self.sub.cx.step(Step::Hole { goal: fact.id() });
        let mut variables: Vec<(Expr, Expr)> = Vec::new();
        for &(name, _) in self.names.iter().rev().take(20 * SHOWN_VARIABLES) {
            let is_named = self
                .sub
                .cx
                .as_variable(name)
                .is_some_and(|it| matches!(it.display, Display::Named(_)));
            let ty = match self.binding(name) {
                Some(Binding::Value(typed)) => typed.ty,
                Some(Binding::Stack(_, ty)) => ty,
                _ => continue,
            };
            if is_named
                && variables.len() < SHOWN_VARIABLES
                && variables.iter().all(|it| it.0 != name)
            {
                variables.push((name, ty));
            }
        }
        variables.reverse();
        let remark = Remark::Hole { goal: ty, variables, known: self.sub.known_equations() };
        self.remarks.push((self.sub.cx.here, remark));
        self.sub.realized(proof, term, ty)
    }
}
