//! A search that is run for an editor: it notes how things stand at the cursor, and makes no proof.

use pml_certificate::Former;

use super::remarks::SHOWN_VARIABLES;
use super::typer::{Goal, Typer};
use crate::core::{Expr, Kind, Note};
use crate::proof::Search;
use crate::subtyping::Typed;
use crate::syntax::Span;

/// What a search is asked to look at, and what it has seen there.
#[derive(Debug)]
pub struct Probe {
    cursor: Span,
    /// Whether it passes over the errors before the cursor, which would keep it from getting there.
    is_lenient: bool,
    pub sight: Option<Sight>,
    /// The values that a `case` at the cursor has no arm for.
    pub unmatched: Vec<Expr>,
}

/// The innermost step of the proof that has been seen around the cursor.
#[derive(Debug)]
pub struct Sight {
    pub span: Span,
    pub is_hole: bool,
    pub goal: Option<Expr>,
    pub variables: Vec<(Expr, Expr)>,
    pub known: Vec<Expr>,
    /// How many names were bound.
    depth: usize,
}

impl Probe {
    pub fn new(cursor: Span, is_lenient: bool) -> Self {
        Self { cursor, is_lenient, sight: None, unmatched: Vec::new() }
    }
}

impl Typer<'_, '_> {
    /// Types a term while there is a probe.
    pub fn probed(&mut self, term: Expr, goal: Goal) -> Search<Typed> {
        self.look_at(term, goal);
        let end = self.place(term).end;
        let is_passed = |probe: &Probe| probe.is_lenient && end <= probe.cursor.start;
        match goal {
            Goal::Check(ty) if self.probe.as_deref().is_some_and(is_passed) => {
                let typed = self.attempt(|this| this.placed(term, goal));
                Ok(typed.unwrap_or_else(|_| self.unproved(self.erased(term), ty)))
            }
            _ => self.placed(term, goal),
        }
    }

    /// Notes a term that is around the cursor, if it is a step of its own: it follows a binder, or
    /// proves an equation, or is a hole. The argument of a call is no such step.
    pub fn look_at(&mut self, term: Expr, goal: Goal) {
        let Some(probe) = &self.probe else { return };
        let (cursor, outer) = (probe.cursor, probe.sight.as_ref());
        let outer = outer.map(|it| (it.span, it.depth, it.goal.is_some()));
        let (written, item) = (self.exprs().origin(term).map(|it| it.span), self.cx().item.span);
        let Some(span) = written.filter(|&it| it.contains(cursor) && item.contains(it)) else {
            return;
        };
        let (depth, is_hole) =
            (self.names.mark(), self.exprs().kind(term) == Kind::Note(Note::Hole));
        let ty = goal.hint().map(|ty| self.cx().resolved(ty));
        let is_equation = ty.is_some_and(|ty| self.exprs().is(ty, Former::Restrict));
        let is_step = match outer {
            None => true,
            // The same term again, after a failed attempt or from another rule.
            Some((outer, _, has_goal)) if outer == span => is_hole || ty.is_some() || !has_goal,
            Some((outer, outer_depth, _)) => {
                outer.contains(span) && (depth > outer_depth || is_hole || is_equation)
            }
        };
        if is_step {
            // Each step around the cursor is looked at, so only what can be shown is gathered.
            let mut variables = self.named_variables(20 * SHOWN_VARIABLES);
            variables.drain(..variables.len().saturating_sub(SHOWN_VARIABLES));
            let known = self.sub.known_equations();
            let sight = Sight { span, is_hole, goal: ty, variables, known, depth };
            self.probe.as_mut().expect("it was there above").sight = Some(sight);
        }
    }

    /// Notes a missing arm, if the cursor is at the start of its `case`.
    pub fn excuses_missing_arm(&mut self, example: Expr) -> bool {
        let here = self.cx().here;
        let probe = self.probe.as_mut().filter(|it| it.cursor.start == here.start);
        probe.map(|probe| probe.unmatched.push(example)).is_some()
    }
}
