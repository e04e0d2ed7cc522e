//! `let x = t; u`, which is `(fun x {u}) t`. The bound term comes first. If it equals a value, the
//! variable is known to equal it.

use pml_certificate::{Former, SortId, Step};

use super::names::Binding;
use super::runs::Run;
use super::strategy::Inference;
use super::typer::{Goal, Typer};
use crate::core::{Expr, Flags, Kind, Mode, Note};
use crate::equivalence::Effort;
use crate::proof::{Display, Search};
use crate::subtyping::Typed;

impl Typer<'_, '_> {
    pub fn let_form(&mut self, term: Expr, goal: Goal) -> Search<Typed> {
        let [function, bound] = self.exprs().first_parts(term);
        let binder = self.exprs().part(function, 0);
        if !self.is_inlined(bound) || self.exprs().loose(self.exprs().part(binder, 0)) == 0 {
            return self.run(term, None, goal);
        }
        let body = self.exprs_mut().instantiate(binder, bound);
        let body = self.term(body, goal)?;
        Ok(self.sub.expand(self.erased(term), None, body))
    }

    fn is_inlined(&self, bound: Expr) -> bool {
        self.strategy.inference == Inference::AtUses && self.is_function_literal(bound)
    }

    pub fn is_function_literal(&self, term: Expr) -> bool {
        let term = self.exprs().bare(term);
        self.exprs().is_function(term) && self.binding(term).is_none()
    }

    /// Binds the `let`s that the rest of a run starts with.
    pub fn bind_lets(&mut self, run: &mut Run, goal: Goal) -> Search<()> {
        let mut hints: Vec<Option<Expr>> = Vec::new();
        for is_used in self.survey(run) {
            if self.sub.contradiction().is_some() {
                break;
            }
            self.cx().earn()?;
            self.cx().here = self.place(run.rest);
            self.look_at(run.rest, goal);
            if let Some(ty) = goal.hint().filter(|_| hints.is_empty()) {
                hints = self.wanted_for_lifted(run.rest, ty);
            }
            let [function, bound] = self.exprs().first_parts(run.rest);
            let binder = self.exprs().part(function, 0);
            let name = self.exprs().origin(binder).and_then(|origin| origin.name);
            let bound = self.exprs_mut().substitute(bound, &run.variables);
            let bound = match is_used && name.is_some() {
                true => self.most_general(bound).map(|typed| self.unpacked(bound, typed)),
                false => self.hinted(bound, hints.pop().flatten()),
            }?;
            let argument =
                self.remember(bound, is_used || name.is_some() && bound.mode == Mode::Total);
            let (step, display) = (
                Step::Let { typing: argument.proof },
                name.map_or(Display::Like(bound.term), Display::Named),
            );
            let variable =
                Typed { ty: argument.ty, ..self.refine(run, step, SortId::VALUE, display) };
            self.cx().locate(variable.proof);
            self.sub.name_field(bound.term, variable.term);
            run.mode = run.mode.max(argument.mode);
            self.enter_binder(run, binder, variable)?;
        }
        Ok(())
    }

    /// A `∀` is never inferred for a part of a record, so one that is wanted there is tried first.
    fn hinted(&mut self, term: Expr, hint: Option<Expr>) -> Search<Typed> {
        match hint.filter(|&ty| self.shape(ty).1 == Some(Former::Forall) && !self.cx().is_open(ty))
        {
            Some(ty) => self.either(|this| this.check(term, ty), |this| this.infer(term)),
            None => self.term(term, Goal::Infer(hint)),
        }
    }

    /// A new name for a package shares the hidden types of the old one.
    fn unpacked(&mut self, term: Expr, typed: Typed) -> Typed {
        let is_alias = self.is_projection(term) || self.binding(self.exprs().bare(term)).is_some();
        if is_alias && typed.mode == Mode::Total {
            self.sub.without_hidden_types(typed)
        } else {
            typed
        }
    }

    /// For each `let` that can be part of a run, whether its variable is used.
    fn survey(&mut self, run: &Run) -> Vec<bool> {
        let (mut rest, mut uses) = (run.rest, Vec::<bool>::new());
        let note = |this: &mut Self, part: Expr, uses: &mut Vec<bool>| {
            let count = uses.len();
            if count > 0 {
                this.exprs_mut().each_loose(part, |index| {
                    count.checked_sub(index as usize + 1).inspect(|&level| uses[level] = true);
                });
            }
        };
        loop {
            let exprs = self.exprs();
            let is_first = uses.is_empty() && run.variables.is_empty();
            if exprs.kind(rest) == Kind::Note(Note::Restate) {
                let [body, name, ty] = exprs.first_parts(rest);
                [name, ty].into_iter().for_each(|part| note(self, part, &mut uses));
                rest = body;
            } else if exprs.is_let(rest)
                && (is_first || !self.is_projection(rest) && !self.is_inlined(exprs.part(rest, 1)))
            {
                let [function, bound] = exprs.first_parts(rest);
                rest = exprs.part(exprs.part(function, 0), 0);
                note(self, bound, &mut uses);
                uses.push(false);
            } else {
                note(self, rest, &mut uses);
                return uses;
            }
        }
    }

    /// `t ⊨ t∈A` from `t : A`, if `t` equals a value and anything could depend on that.
    fn remember(&mut self, typed: Typed, is_used: bool) -> Typed {
        let ty = self.cx().resolved(typed.ty);
        let exprs = self.exprs();
        let speaks_of_value = exprs.has(ty, Flags::MEMBERSHIP) && !exprs.is(ty, Former::Forall);
        let total = match is_used && typed.mode != Mode::Total && self.may_be_total(typed.term) {
            true => self.sub.totalise_by_typing(typed),
            false => (is_used || speaks_of_value)
                .then(|| self.sub.totalise(typed, Effort::Cheap))
                .flatten(),
        };
        let Some(total) = total else { return typed };
        let step = Step::MemberIntro { typing: total.proof, equation: self.cx().refl(total.term) };
        let ty = self.exprs_mut().make(Former::Member, &[total.term, total.ty]);
        self.sub.retyped(total, step, ty)
    }

    /// Whether a term names nothing that is known only at a mode that may jump.
    pub fn may_be_total(&mut self, term: Expr) -> bool {
        let effects = Flags::EFFECT.with(Flags::PRINT).with(Flags::IMPURE_ARROW);
        let arrows = Flags::MODE_PARAMETER.with(Flags::IMPURE_ARROW);
        let (head, _) = self.exprs().call(term);
        if self.exprs().has(term, effects)
            || matches!(self.binding(head), Some(Binding::Recursive(_)))
        {
            return false;
        }
        self.cx().leaves(term).0.into_iter().all(|variable| match self.names.get(variable.expr) {
            Some(Binding::Value(typed)) => {
                let ty = self.cx().resolved(typed.ty);
                !self.exprs().has(ty, arrows) || self.sub.is_literal(variable.expr)
            }
            _ => true,
        })
    }

    /// If `term` lifts some terms out of a constructor or a record: the type that `goal` wants at
    /// the place of each, the last first.
    fn wanted_for_lifted(&mut self, mut term: Expr, goal: Expr) -> Vec<Option<Expr>> {
        let (exprs, mut hints) = (self.exprs(), Vec::new());
        while exprs.origin(term).is_some_and(|origin| origin.is_lifted) {
            term = exprs.part(exprs.part(exprs.part(term, 0), 0), 0);
            hints.push(None);
        }
        let mut pending = if hints.is_empty() { vec![] } else { vec![(exprs.erased(term), goal)] };
        while let Some((value, goal)) = pending.pop() {
            let labels = match self.exprs().former(value) {
                Some(Former::Variant(label)) => vec![label],
                Some(Former::Bound(index, _)) => {
                    hints.get_mut(index as usize).into_iter().for_each(|hint| *hint = Some(goal));
                    continue;
                }
                _ => self.sub.labels(value).to_vec(),
            };
            for (label, part) in labels.into_iter().zip(self.exprs().copied_parts(value)) {
                if self.exprs().loose(part) > 0 {
                    pending.extend(self.sub.wanted_at(goal, label).map(|goal| (part, goal)));
                }
            }
        }
        hints
    }
}
