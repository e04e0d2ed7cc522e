//! A run of binders: the parameters of a function with their `∀`s, then its `let`s. The rest of the
//! term and of the type keep their loose indices, and each part is substituted once, when it is
//! needed. Opening one binder at a time would rebuild all that follows it.

use pml_certificate::{Former, SortId, Step};

use super::typer::{Goal, Typer};
use crate::core::{Expr, Kind, Mode, Note};
use crate::proof::{Display, Search};
use crate::subtyping::{Opened, Typed};

pub struct Run {
    /// What is still to be checked. Its loose indices stand for `variables`.
    pub rest: Expr,
    pub variables: Vec<Expr>,
    /// The largest mode of a term that has been bound.
    pub mode: Mode,
    /// Those of the steps that refine the goal.
    scopes: Vec<Opened>,
}

impl Typer<'_, '_> {
    /// Whether the parameter of a function against this type can be part of a run.
    pub fn has_parameter(&self, ty: Expr) -> bool {
        let (exprs, arrow) = (self.exprs(), self.exprs().under_quantifiers(ty));
        exprs.is(arrow, Former::Arrow) && exprs.mode_of(arrow) != Mode::Partial
    }

    /// Checks a function, `binder` being its `x ↦ t`, or else a `let`.
    pub fn run(&mut self, term: Expr, binder: Option<Expr>, goal: Goal) -> Search<Typed> {
        let (erased, around) = (self.erased(term), self.cx().scope());
        let stated = |this: &mut Self, mode: Mode, ty: Expr| Step::Goal {
            term: erased.id(),
            mode: this.exprs_mut().mode(mode).id(),
            ty: ty.id(),
        };
        let guess = goal.hint().unwrap_or_else(|| self.exprs_mut().unit_type());
        let opener = stated(self, Mode::Total, guess);
        let outer = self.sub.enter(opener);
        let mut run =
            Run { rest: term, variables: Vec::new(), mode: Mode::Total, scopes: vec![outer] };
        let body = self.with_effects(self.effects, |this| {
            this.scoped(|this| {
                let goal = match (binder, goal) {
                    (Some(binder), Goal::Check(ty)) => {
                        Goal::Check(this.take_parameters(&mut run, binder, ty)?)
                    }
                    _ => goal,
                };
                let here = this.cx().here;
                this.bind_lets(&mut run, goal)?;
                let rest = this.exprs_mut().substitute(run.rest, &run.variables);
                let body = this.term(rest, goal)?;
                this.cx().here = here;
                this.leaving(body, goal, around)
            })
        })?;
        let (mode, ty) = match binder {
            Some(_) => (Mode::Total, guess),
            None => (run.mode.max(body.mode), body.ty),
        };
        let opener = stated(self, mode, ty);
        self.cx().restate(outer.opener, opener);
        let proof =
            run.scopes.iter().rev().fold(body.proof, |proof, &it| self.sub.close(it, proof));
        Ok(Typed { proof, term: erased, mode, ty })
    }

    /// Adds a step that refines the goal, and gives its variable.
    pub fn refine(&mut self, run: &mut Run, step: Step, sort: SortId, display: Display) -> Typed {
        let scope = self.sub.enter(step);
        run.scopes.push(scope);
        let variable = self.cx().variable(scope.opener, sort, display);
        self.sub.realized(scope.opener, variable, variable)
    }

    /// Takes as many parameters as the term and the type both have, and gives the rest of the type.
    fn take_parameters(&mut self, run: &mut Run, mut binder: Expr, mut ty: Expr) -> Search<Expr> {
        let mut quantified: Vec<Expr> = Vec::new();
        loop {
            while self.exprs().is(ty, Former::Forall) {
                let family = self.exprs().part(ty, 0);
                let (sort, display) = (self.exprs().domain(family), self.cx().display_of(family));
                let variable = self.refine(run, Step::Intro, sort, display).term;
                self.declare(variable);
                quantified.push(variable);
                ty = self.exprs().part(family, 0);
            }
            self.cx().earn()?;
            let ([_, domain, codomain], display) =
                (self.exprs().first_parts(ty), self.cx().display_of(binder));
            let domain = self.exprs_mut().substitute(domain, &quantified);
            let parameter =
                Typed { ty: domain, ..self.refine(run, Step::Intro, SortId::VALUE, display) };
            // In `fun x {…} : ∀n∈A, B`, the user's name for `n` is `x`.
            if let (Some(Former::Member), Display::Named(_)) =
                (self.exprs().former(domain), display)
                && let Some(&member) =
                    quantified.last().filter(|&&it| it == self.exprs().part(domain, 0))
            {
                self.cx().variable_mut(member).display = Display::Like(parameter.term);
            }
            self.effects = self.effects.under(self.exprs().mode_of(ty));
            self.enter_binder(run, binder, parameter)?;
            ty =
                if self.exprs().loose(codomain) == 0 { self.cx().head(codomain) } else { codomain };
            let exprs = self.exprs();
            let is_function = exprs.is(run.rest, Former::Function) && !exprs.is_sibling(run.rest);
            if !is_function || !self.has_parameter(ty) || self.sub.contradiction().is_some() {
                return Ok(self.exprs_mut().substitute(ty, &quantified));
            }
            binder = exprs.part(run.rest, 0);
        }
    }

    /// Binds the variable of a binder, at the types that its pattern states too.
    pub fn enter_binder(&mut self, run: &mut Run, binder: Expr, variable: Typed) -> Search<()> {
        self.bind_variable(variable);
        run.variables.push(variable.term);
        run.rest = self.exprs().part(binder, 0);
        while self.exprs().kind(run.rest) == Kind::Note(Note::Restate) {
            let [body, name, ty] = self.exprs().first_parts(run.rest);
            let [name, ty] = [name, ty].map(|it| self.exprs_mut().substitute(it, &run.variables));
            self.at(run.rest, |this| this.restate(name, ty))?;
            run.rest = body;
        }
        Ok(())
    }
}
