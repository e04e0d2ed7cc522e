//! A term that fails is typed again in the styles that would change its own guesses. It is the
//! smallest such term that does so, and it starts from the style of the term around it.

use super::choices;
use super::styles::{Descent, Doubts, Style};
use super::typer::{Goal, Snapshot, Typer};
use crate::core::{Expr, UnknownId};
use crate::facts::Recall;
use crate::proof::{Backtrack, Cause, Failure, Mismatch, Search, Setbacks, Typed};
use crate::termination;

/// The state in which a term is begun.
#[derive(Clone, Copy)]
pub struct Start {
    snapshot: Snapshot,
    pub choices: choices::Mark,
    /// The first unknown that is the term's own.
    pub unknown: UnknownId,
    setbacks: Setbacks,
    fuel: u64,
    refusals: u32,
    given_up: usize,
}

impl Start {
    pub fn new(typer: &Typer<impl Recall>) -> Self {
        Self {
            snapshot: typer.snapshot(),
            choices: typer.choices.mark(),
            unknown: typer.cx.next_unknown(),
            setbacks: typer.cx.setbacks,
            fuel: typer.cx.fuel,
            refusals: typer.termination.refusals(),
            given_up: typer.facts.given_up(),
        }
    }

    /// A failed style costs the next one no fuel. The allowance of expressions bounds them all.
    pub fn restore(&self, typer: &mut Typer<impl Recall>) {
        typer.roll_back(&self.snapshot);
        typer.cx.fuel = self.fuel;
    }

    /// Whether a limit has been reached since, which no style would change.
    pub fn is_hopeless(&self, typer: &Typer<impl Recall>) -> bool {
        typer.cx.is_exhausted() || typer.facts.given_up() > self.given_up
    }

    /// Whether a size may have a part in a failure.
    pub fn is_about_sizes(&self, typer: &Typer<impl Recall>, failure: &Failure) -> bool {
        failure.is_late
            || matches!(failure.cause, Cause::Mismatch(Mismatch::Size, _))
            || typer.termination.refusals() > self.refusals
    }

    fn sizes(&self) -> termination::Mark {
        self.snapshot.termination()
    }

    /// Any guess that has been met since may be why the sizes do not fit.
    fn doubt_all(&self, typer: &mut Typer<impl Recall>) {
        typer.choices.doubt(typer.choices.met_since(self.choices).with(Doubts::ORDINALS));
    }
}

/// Types a term. If it is checked outside any recursion, it settles the sizes that are its own.
pub fn expression<R: Recall>(
    typer: &mut Typer<R>,
    goal: Goal,
    search: impl Fn(&mut Typer<R>) -> Search<Typed>,
) -> Search<Typed> {
    let start = Start::new(typer);
    let settled = |typer: &mut Typer<R>| {
        let (typed, is_private) = typer.watching(start.unknown, &search);
        let (Ok(_), Goal::Check(ty)) = (&typed, goal) else { return typed };
        let Typer { cx, termination, .. } = typer;
        if termination.has_recorded_since(start.sizes())
            && !termination.is_inside_cycle()
            && termination.is_self_contained(cx, start.sizes(), start.unknown)
        {
            termination.settle(cx, start.sizes()).inspect_err(|_| start.doubt_all(typer))?;
        }
        if typer.choices.has_grounds_since(start.choices) && is_private && !typer.cx.is_open(ty) {
            typer.choices.forget(start.choices);
        }
        typed
    };
    let typed = settled(typer).or_else(|failure| match typer.cx.setbacks.are_too_many() {
        true => Err(unrevised(&start, failure)),
        false => revise(typer, &start, failure, settled, |_, _| Vec::new()),
    })?;
    typer.cx.setbacks = start.setbacks;
    Ok(typed)
}

/// Proves a whole claim, and settles whatever sizes its terms have left. Where choices were nested
/// too deep for each to be revised, it revises them all at once.
pub fn item<R: Recall, T>(
    typer: &mut Typer<R>,
    search: impl Fn(&mut Typer<R>) -> Search<T>,
) -> Search<T> {
    let start = Start::new(typer);
    let settled = |typer: &mut Typer<R>| {
        let found = search(typer)?;
        typer
            .termination
            .settle(typer.cx, start.sizes())
            .inspect_err(|_| start.doubt_all(typer))?;
        Ok(found)
    };
    settled(typer).or_else(|failure| {
        typer.cx.setbacks.are_too_many().then(|| start.doubt_all(typer));
        revise(typer, &start, failure, settled, |_, _| Vec::new())
    })
}

/// Proves recursive functions, and tests their loops. `statements` gives what their cycles would
/// state: two styles that agree on that and on all that the bodies have met are one.
pub fn definition<R: Recall, T>(
    typer: &mut Typer<R>,
    search: impl Fn(&mut Typer<R>) -> Search<T>,
    statements: impl Fn(&mut Typer<R>, Descent) -> Vec<Expr>,
) -> Search<T> {
    typer.choices.meet(Doubts::RECURSION);
    let start = Start::new(typer);
    let tested = |typer: &mut Typer<R>| -> Search<T> {
        let found = search(typer)?;
        let Typer { cx, termination, .. } = typer;
        match termination.is_self_contained(cx, start.sizes(), start.unknown) {
            true => termination.settle(cx, start.sizes()),
            false => termination.try_out(cx, start.sizes()),
        }?;
        Ok(found)
    };
    let blamed = |typer: &mut Typer<R>| tested(typer).inspect_err(|_| start.doubt_all(typer));
    tested(typer).or_else(|failure| {
        if !start.is_about_sizes(typer, &failure) || typer.cx.setbacks.are_too_many() {
            return Err(failure);
        }
        start.doubt_all(typer);
        revise(typer, &start, failure, blamed, statements)
    })
}

/// Notes that a term was not revised, unless it was its own setbacks that left no room for that.
fn unrevised(start: &Start, mut failure: Box<Failure>) -> Box<Failure> {
    failure.is_unrevised |= start.setbacks.are_too_many();
    failure
}

/// If every style fails, the failure is that of the one that got furthest.
fn revise<R: Recall, T>(
    typer: &mut Typer<R>,
    start: &Start,
    mut failure: Box<Failure>,
    search: impl Fn(&mut Typer<R>) -> Search<T>,
    statements: impl Fn(&mut Typer<R>, Descent) -> Vec<Expr>,
) -> Search<T> {
    let (first, mut met) = (typer.choices.style, Doubts::NONE);
    let mut tried: Vec<(Style, Vec<Expr>)> = Vec::new();
    loop {
        met = met.with(typer.choices.take_guesses(start.choices));
        let doubts = if start.is_about_sizes(typer, &failure) { met } else { met.without_sizes() };
        if doubts == Doubts::NONE || start.is_hopeless(typer) {
            return Err(failure);
        }
        if tried.is_empty() {
            failure.resolve(typer.cx);
        }
        start.restore(typer);
        if tried.is_empty() {
            tried.push((first, statements(typer, first.descent)));
        }
        let is_new = |(style, stated): &(Style, Vec<Expr>)| {
            !tried.iter().any(|it| it.0.agrees_with(*style, doubts) && it.1 == *stated)
        };
        let mut styles = first.and_others(doubts).map(|it| (it, statements(typer, it.descent)));
        let Some(next) = styles.find(is_new) else { return Err(failure) };
        drop(styles);
        tracing::info!(at = typer.cx.shown_place(), style = ?next.0, "revise");
        let mut other = match typer.with_style(next.0, &search) {
            Ok(found) => return Ok(found),
            Err(other) => other,
        };
        tried.push(next);
        typer.cx.setbacks.add();
        if other.progress() > failure.progress() && !start.is_hopeless(typer) {
            other.resolve(typer.cx);
            failure = other;
        }
    }
}
