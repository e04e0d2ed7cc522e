//! A run of binders: the parameters of a function with their `∀`s, then its `let`s. The rest of the
//! term and of the type keep their loose indices, and each part is substituted once, when it is
//! needed. Opening one binder at a time would rebuild all that follows it.

use pml_certificate::{Former, SortId, Step};

use super::backjumping::{Checkpoint, Statements};
use super::lets::{self, Bound};
use super::names::{Binding, Local};
use super::revision::Start;
use super::terms::leaving;
use super::typer::{Goal, Typer};
use super::{notes, probe};
use crate::core::{Expr, Exprs, Kind, Mode, Note};
use crate::facts::{Opened, Recall, Shown, name_field};
use crate::proof::{Context, Display, Scope, Search, Typed};

struct Run {
    /// What is still to be checked. Its loose indices stand for `variables`.
    rest: Expr,
    variables: Vec<Expr>,
    /// The largest mode of a term that has been bound.
    mode: Mode,
    /// That of the goal, then those of the steps that refine it.
    scopes: Vec<Opened>,
    /// For each `let` so far and some to come, a type that would do for its term.
    hints: Vec<Option<Expr>>,
}

/// A state of a run to go back to.
#[derive(Clone, Copy)]
struct Position {
    rest: Expr,
    variables: usize,
    mode: Mode,
    scopes: usize,
    hints: usize,
}

/// Whether the parameter of a function against this type can be part of a run.
pub fn has_parameter(exprs: &Exprs<'_>, ty: Expr) -> bool {
    let arrow = exprs.under_quantifiers(ty);
    exprs.is(arrow, Former::Arrow) && exprs.mode_of(arrow) != Mode::Partial
}

/// Checks a function, `binder` being its `x ↦ t`.
pub fn function(
    typer: &mut Typer<impl Recall>,
    term: Expr,
    binder: Expr,
    ty: Expr,
) -> Search<Typed> {
    let (erased, around) = (typer.cx.exprs.erased(term), typer.cx.scope());
    let mut run = Run::open(typer, term, ty);
    let body = typer.with_effects(typer.effects, |typer| {
        typer.scoped(|typer| {
            let result = run.take_parameters(typer, binder, ty)?;
            run.body(typer, Goal::Check(result), around)
        })
    })?;
    Ok(run.close(typer, Typed::total(body.proof, erased, ty)))
}

/// Types a term that starts with a `let`.
pub fn lets(typer: &mut Typer<impl Recall>, term: Expr, goal: Goal) -> Search<Typed> {
    let (erased, around) = (typer.cx.exprs.erased(term), typer.cx.scope());
    let guess = goal.hint().unwrap_or_else(|| typer.cx.exprs.unit_type());
    let mut run = Run::open(typer, term, guess);
    let body = typer.scoped(|typer| run.body(typer, goal, around))?;
    let mode = run.mode.max(body.mode);
    Ok(run.close(typer, Typed { term: erased, mode, ..body }))
}

fn goal_step(cx: &mut Context<'_>, term: Expr, mode: Mode, ty: Expr) -> Step {
    Step::Goal { term: cx.exprs.erased(term).id(), mode: cx.exprs.mode(mode).id(), ty: ty.id() }
}

impl Run {
    fn open(typer: &mut Typer<impl Recall>, term: Expr, ty: Expr) -> Self {
        let step = goal_step(typer.cx, term, Mode::Total, ty);
        let scopes = vec![Opened::new(typer.cx, typer.facts, step)];
        Self { rest: term, variables: Vec::new(), mode: Mode::Total, scopes, hints: Vec::new() }
    }

    /// `whole` is what the run has shown, with the proof of its last goal.
    fn close(self, typer: &mut Typer<impl Recall>, whole: Typed) -> Typed {
        let Typer { cx, facts, .. } = typer;
        let step = goal_step(cx, whole.term, whole.mode, whole.ty);
        cx.restate(self.scopes[0].opener, step);
        let proof =
            self.scopes.iter().rev().fold(whole.proof, |proof, it| it.close(cx, facts, proof));
        Typed { proof, ..whole }
    }

    fn position(&self) -> Position {
        let Self { rest, ref variables, mode, ref scopes, ref hints } = *self;
        Position {
            rest,
            variables: variables.len(),
            mode,
            scopes: scopes.len(),
            hints: hints.len(),
        }
    }

    fn go_back(&mut self, position: Position) {
        (self.rest, self.mode) = (position.rest, position.mode);
        self.variables.truncate(position.variables);
        self.scopes.truncate(position.scopes);
        self.hints.truncate(position.hints);
    }

    /// Adds a step that refines the goal, and gives its scope and its variable.
    fn refine(
        &mut self,
        typer: &mut Typer<impl Recall>,
        step: Step,
        sort: SortId,
        display: Display,
    ) -> (Opened, Expr) {
        let scope = Opened::new(typer.cx, typer.facts, step);
        self.scopes.push(scope);
        (scope, typer.cx.variable(scope.opener, sort, display))
    }

    /// Takes as many parameters as the term and the type both have, and gives the rest of the type.
    fn take_parameters(
        &mut self,
        typer: &mut Typer<impl Recall>,
        mut binder: Expr,
        mut ty: Expr,
    ) -> Search<Expr> {
        let mut quantified: Vec<Expr> = Vec::new();
        loop {
            while typer.cx.exprs.is(ty, Former::Forall) {
                let family = typer.cx.exprs.part(ty, 0);
                let (sort, display) = (typer.cx.exprs.domain(family), typer.cx.display_of(family));
                let (_, variable) = self.refine(typer, Step::Intro, sort, display);
                typer.names.declare(typer.cx, variable);
                quantified.push(variable);
                ty = typer.cx.exprs.part(family, 0);
            }
            typer.cx.earn()?;
            let display = typer.cx.display_of(binder);
            let (scope, parameter) = self.refine(typer, Step::Intro, SortId::VALUE, display);
            let cx = &mut *typer.cx;
            let [_, domain, codomain] = cx.exprs.first_parts(ty);
            let domain = cx.exprs.substitute(domain, &quantified);
            // In `fun x {…} : ∀n∈A, B`, the user's name for `n` is `x`.
            if let (Some(Former::Member), Display::Named(_)) = (cx.exprs.former(domain), display)
                && let Some(&member) =
                    quantified.last().filter(|&&it| it == cx.exprs.part(domain, 0))
            {
                cx.variable_mut(member).display = Display::Like(parameter);
            }
            typer.effects = typer.effects.under(cx.exprs.mode_of(ty));
            typer.bind_variable(Typed::total(scope.opener, parameter, domain));
            self.enter_binder(typer, binder, parameter)?;
            let cx = &mut *typer.cx;
            ty = if cx.exprs.loose(codomain) == 0 { cx.head(codomain) } else { codomain };
            let is_function =
                cx.exprs.is(self.rest, Former::Function) && !cx.exprs.is_sibling(self.rest);
            if !is_function
                || !has_parameter(&cx.exprs, ty)
                || typer.facts.contradiction().is_some()
            {
                return Ok(cx.exprs.substitute(ty, &quantified));
            }
            binder = cx.exprs.part(self.rest, 0);
        }
    }

    /// Goes under a binder whose variable is bound, and gives it the types that its pattern states.
    fn enter_binder(
        &mut self,
        typer: &mut Typer<impl Recall>,
        binder: Expr,
        variable: Expr,
    ) -> Search<()> {
        self.variables.push(variable);
        self.rest = typer.cx.exprs.part(binder, 0);
        while typer.cx.exprs.kind(self.rest) == Kind::Note(Note::Restate) {
            let [body, name, ty] = typer.cx.exprs.first_parts(self.rest);
            let [name, ty] = [name, ty].map(|it| typer.cx.exprs.substitute(it, &self.variables));
            typer.at(self.rest, |typer| notes::restate(typer, name, ty))?;
            self.rest = body;
        }
        Ok(())
    }

    /// Binds the `let`s that the rest starts with, and types what follows them.
    fn body(&mut self, typer: &mut Typer<impl Recall>, goal: Goal, around: Scope) -> Search<Typed> {
        let uses = lets::survey(&mut typer.cx.exprs, self.rest, self.variables.is_empty());
        if uses.is_empty() {
            return self.last(typer, goal, around);
        }
        let (here, mut statements, mut index) = (typer.cx.here, Statements::new(typer), 0);
        let result = loop {
            let (start, style) = (Start::new(typer), statements.style(index));
            let checkpoint = Checkpoint { index, start, position: self.position() };
            let failure = match uses.get(index).filter(|_| typer.facts.contradiction().is_none()) {
                Some(&is_used) => {
                    let bind = |typer: &mut _| self.bind_let(typer, index, is_used, goal);
                    match typer.with_style(style, |typer| typer.watching(start.unknown, bind)) {
                        (Ok(variable), is_private) => {
                            let is_private = is_private && !lets::teaches(typer.cx, variable.ty);
                            statements.passed(typer, checkpoint, variable.term, is_private);
                            index += 1;
                            continue;
                        }
                        (Err(failure), _) => failure,
                    }
                }
                None => match typer.with_style(style, |typer| self.last(typer, goal, around)) {
                    Ok(typed) => break Ok(typed).inspect(|_| statements.end(typer)),
                    Err(failure) => failure,
                },
            };
            match statements.failed(typer, checkpoint, failure) {
                Ok(restart) => {
                    self.go_back(restart.position);
                    index = restart.index;
                }
                Err(failure) => break Err(failure),
            }
        };
        typer.cx.here = here;
        result
    }

    fn last(&self, typer: &mut Typer<impl Recall>, goal: Goal, around: Scope) -> Search<Typed> {
        let rest = typer.cx.exprs.substitute(self.rest, &self.variables);
        let body = typer.term(rest, goal)?;
        leaving(typer, body, goal, around)
    }

    /// Binds the `let` that the rest starts with, and gives the typing of its variable.
    fn bind_let(
        &mut self,
        typer: &mut Typer<impl Recall>,
        index: usize,
        is_used: bool,
        goal: Goal,
    ) -> Search<Typed> {
        typer.cx.earn()?;
        typer.cx.here = typer.place(self.rest);
        probe::look_at(typer, self.rest, goal);
        let cx = &mut *typer.cx;
        if let Some(ty) = goal.hint().filter(|_| self.hints.len() <= index) {
            self.hints.resize(index, None);
            self.hints.extend(lets::wanted_for_lifted(cx, self.rest, ty).into_iter().rev());
        }
        let [function, term] = cx.exprs.first_parts(self.rest);
        let (binder, term) =
            (cx.exprs.part(function, 0), cx.exprs.substitute(term, &self.variables));
        let name = cx.exprs.origin(binder).and_then(|origin| origin.name);
        let hint = self.hints.get(index).copied().flatten();
        let Bound { typed, is_typed_at_uses } =
            lets::bound(typer, term, (name.is_some(), is_used), hint)?;
        let display = name.map_or(Display::Like(typed.term), Display::Named);
        let (scope, variable) =
            self.refine(typer, Step::Let { typing: typed.proof }, SortId::VALUE, display);
        let (Typer { cx, facts, names, .. }, own) =
            (&mut *typer, Typed::total(scope.opener, variable, typed.ty));
        cx.locate(own.proof);
        name_field(cx, typed.term, variable);
        if is_typed_at_uses {
            let equation = cx.step(Step::MemberEquation { typing: own.proof });
            facts.assume_equal(cx, [variable, typed.term], equation, Shown::Yes);
            cx.variable_mut(variable).is_bound = true;
            names.bind(variable, Binding::AtUses(Local { function: term, equation }));
        } else {
            typer.bind_variable(own);
        }
        self.mode = self.mode.max(typed.mode);
        self.enter_binder(typer, binder, variable)?;
        Ok(own)
    }
}
