//! A search that is run for an editor: it notes how things stand at the cursor, and makes no proof.

use pml_certificate::Former;

use super::remarks::SHOWN_VARIABLES;
use super::terms::placed;
use super::typer::{Goal, Typer};
use crate::core::{Expr, Kind, Note};
use crate::facts::{Recall, SHOWN_EQUATIONS};
use crate::proof::{Backtrack, Search, Typed};
use crate::stack::deep;
use crate::syntax::Span;

/// What a search is asked to look at, and what it has seen there.
#[derive(Debug)]
pub struct Probe {
    cursor: Span,
    /// Whether it evaluates the goal of the step that is exactly the cursor.
    pub evaluates: bool,
    /// Whether it passes over the errors away from the cursor, which could keep it from getting there.
    is_lenient: bool,
    pub sight: Option<Sight>,
    /// The values that a `case` at the cursor has no arm for.
    pub unmatched: Vec<Expr>,
    /// The type of the record, if the cursor is exactly a projection.
    pub record: Option<Expr>,
}

/// The innermost step of the proof that has been seen around the cursor.
#[derive(Debug)]
pub struct Sight {
    pub span: Span,
    pub is_hole: bool,
    pub goal: Option<Expr>,
    pub evaluated: Option<Expr>,
    pub variables: Vec<(Expr, Expr)>,
    pub known: Vec<Expr>,
    /// How many names were bound.
    depth: usize,
}

impl Probe {
    pub fn new(cursor: Span, is_lenient: bool) -> Self {
        Self {
            cursor,
            evaluates: false,
            is_lenient,
            sight: None,
            unmatched: Vec::new(),
            record: None,
        }
    }

    /// Notes a missing arm of the `case` at a place, if the cursor is at its start.
    pub(super) fn excuses_missing_arm(&mut self, case: Span, example: Expr) -> bool {
        self.unmatched.extend((self.cursor.start == case.start).then_some(example));
        self.is_lenient || self.cursor.start == case.start
    }
}

/// Types a term while there is a probe.
pub(super) fn probed(typer: &mut Typer<impl Recall>, term: Expr, goal: Goal) -> Search<Typed> {
    look_at(typer, term, goal);
    let (place, erased) = (typer.place(term), typer.cx.exprs.erased(term));
    let is_passed = |probe: &Probe| {
        probe.is_lenient
            && (place.end <= probe.cursor.start && place != probe.cursor
                || probe.cursor.end < place.start)
    };
    match goal {
        Goal::Check(ty) if typer.probe.as_deref().is_some_and(is_passed) => {
            let typed = typer.attempt(|typer| placed(typer, term, goal));
            Ok(typed.unwrap_or_else(|_| Typed::unproved(typer.cx, erased, ty)))
        }
        _ => placed(typer, term, goal),
    }
}

/// Notes a term that is around the cursor, if it is a step of its own: it follows a binder, or
/// proves an equation, or is a hole. The argument of a call is no such step.
pub(super) fn look_at(typer: &mut Typer<impl Recall>, term: Expr, goal: Goal) {
    let Typer { cx, facts, names, probe: Some(probe), .. } = typer else { return };
    let written = cx.exprs.origin(term).map(|it| it.span);
    let Some(span) = written.filter(|&it| it.contains(probe.cursor) && cx.item.span.contains(it))
    else {
        return;
    };
    let (depth, is_hole) = (names.mark(), cx.exprs.kind(term) == Kind::Note(Note::Hole));
    let ty = goal.hint().map(|ty| cx.resolved(ty));
    let is_equation = ty.is_some_and(|ty| cx.exprs.is(ty, Former::Restrict));
    let is_step = match &probe.sight {
        None => true,
        // The same term again, after a failed attempt or from another rule.
        Some(outer) if outer.span == span => is_hole || ty.is_some() || outer.goal.is_none(),
        Some(outer) => outer.span.contains(span) && (depth > outer.depth || is_hole || is_equation),
    };
    if is_step {
        // Each step around the cursor is looked at, so only what can be shown is gathered.
        let mut variables = names.variables(cx, 20 * SHOWN_VARIABLES);
        variables.drain(..variables.len().saturating_sub(SHOWN_VARIABLES));
        let known = facts.known(cx, SHOWN_EQUATIONS);
        let is_evaluated = probe.evaluates && span == probe.cursor;
        let evaluated = ty.filter(|_| is_evaluated).map(|ty| evaluated(typer, ty));
        let sight = Sight { span, is_hole, goal: ty, evaluated, variables, known, depth };
        typer.probe.as_mut().expect("it was there above").sight = Some(sight);
    }
}

/// A type in which each side of an equation is evaluated, unless it is under a quantifier.
fn evaluated(typer: &mut Typer<impl Recall>, ty: Expr) -> Expr {
    use Former::*;
    let mut parts = typer.cx.exprs.copied_parts(ty);
    match typer.cx.exprs.former(ty) {
        Some(Equal | Differ) => parts.iter_mut().for_each(|it| *it = typer.prover().progress(*it)),
        Some(Restrict | Implies | Arrow | RecordType(_) | VariantType(_)) => {
            parts.iter_mut().for_each(|it| *it = deep(|| evaluated(typer, *it)));
        }
        _ => return ty,
    }
    typer.cx.exprs.with_parts(ty, &parts)
}

/// Notes the type of the record of `v.l`, or of `(fun x {x.l}) t`.
pub(super) fn look_at_record(typer: &mut Typer<impl Recall>, projection: Expr, record: Expr) {
    let (Some(probe), exprs) = (&typer.probe, &typer.cx.exprs) else { return };
    let body = || (0..3).fold(projection, |it, _| exprs.part(it, 0));
    if probe.cursor == typer.place(if exprs.is_let(projection) { body() } else { projection }) {
        let record = typer.cx.resolved(record);
        typer.probe.iter_mut().for_each(|it| it.record = Some(record));
    }
}
