//! What there is to say of an item that is accepted: its holes, its assumptions, and the parts of it
//! that were never checked.

use std::collections::BTreeSet;

use pml_certificate::{Assumption, Former, SortId, Step, StepId};
use rustc_hash::FxHashSet;

use super::names::Binding;
use super::typer::{Goal, Typer};
use crate::core::{Expr, Flags, Kind, Mode, Note};
use crate::program::Claim;
use crate::proof::Display;
use crate::subtyping::Typed;
use crate::syntax::Span;

/// The variables that a message lists.
pub const SHOWN_VARIABLES: usize = 40;

/// One visit of a hole: what is wanted there, and all that there is to make it from. Nothing is
/// left out, since a term may be made from it. An arm can be visited once for each of several cases.
#[derive(Clone, Debug)]
pub struct Hole {
    pub span: Span,
    /// The hole itself, closed: its parts are the values that the variables around it have here.
    #[expect(dead_code, reason = "no hole has parts yet")]
    pub term: Expr,
    pub goal: Expr,
    /// Those that the user has named, with their types, the oldest first.
    pub variables: Vec<(Expr, Expr)>,
    /// Equations and disequations, the oldest first.
    pub known: Vec<Expr>,
}

#[derive(Debug)]
pub enum Remark {
    Hole(Hole),
    /// A hole in code that cannot be reached, or that runs in place of what is checked.
    UncheckedHole,
    Unreachable,
}

#[derive(Default)]
pub struct Remarks {
    made: Vec<(Span, Remark)>,
    /// The cases, arms and holes that have been checked. An arm may have several copies.
    visited: FxHashSet<(Note, Span)>,
    has_skipped: bool,
    assumed: BTreeSet<Assumption>,
    unsafe_recursions: Vec<Expr>,
}

impl Remarks {
    pub fn mark(&self) -> usize {
        self.made.len()
    }

    pub fn undo(&mut self, mark: usize) {
        self.made.truncate(mark);
    }

    /// Notes that some arm may have been passed over.
    pub fn note_skip(&mut self) {
        self.has_skipped = true;
    }

    pub fn note_assumption(&mut self, reason: Assumption) {
        self.assumed.insert(reason);
    }

    pub fn note_unsafe(&mut self, recursions: &[Expr]) {
        self.unsafe_recursions.extend(recursions);
    }

    pub fn is_unsafe(&self, recursion: Expr) -> bool {
        self.unsafe_recursions.contains(&recursion)
    }
}

impl Typer<'_, '_> {
    pub fn visit(&mut self, note: Note, term: Expr) {
        self.remarks.visited.extend(self.sub.exprs().origin(term).map(|it| (note, it.span)));
    }

    /// The variables that the user has named among the latest names, with their types, the oldest first.
    pub fn named_variables(&self, latest: usize) -> Vec<(Expr, Expr)> {
        let (mut variables, mut seen) = (Vec::new(), FxHashSet::default());
        for (name, binding) in self.names.all().take(latest) {
            let (Binding::Value(Typed { ty, .. }) | Binding::Stack(_, ty)) = binding else {
                continue;
            };
            if matches!(self.sub.display(name), Some(Display::Named(_))) && seen.insert(name) {
                variables.push((name, ty));
            }
        }
        variables.reverse();
        variables
    }

    pub fn hole(&mut self, term: Expr, goal: Goal) -> Typed {
        let goal = goal.hint().unwrap_or_else(|| self.unknown_type());
        let (variables, known) = (self.named_variables(usize::MAX), self.sub.all_known_equations());
        let span = self.cx().here;
        self.remarks.made.push((span, Remark::Hole(Hole { span, term, goal, variables, known })));
        self.unproved(self.erased(term), goal)
    }

    fn written_parts(&mut self) -> [Expr; 2] {
        match self.cx().claim {
            Claim::Value { ty, term, .. } => [ty, term],
            Claim::Inclusion { left, right } | Claim::NoInclusion { left, right } => [left, right],
        }
    }

    /// Steps that mark the item for each hole and assumption in it, whether its proof needs that or not.
    pub fn marks(&mut self) -> Vec<StepId> {
        let has_hole = self.written_parts().into_iter().any(|it| self.exprs().has(it, Flags::HOLE));
        let reasons = std::mem::take(&mut self.remarks.assumed).into_iter().map(Some);
        let mark = |reason: Option<Assumption>| {
            let exprs = self.exprs_mut();
            let (unit, ty) = (exprs.unit(), exprs.unit_type());
            let goal = exprs.typing(unit, Mode::Total, ty).id();
            self.step(reason.map_or(Step::Hole { goal }, |reason| Step::Assume { goal, reason }))
        };
        reasons.chain(has_hole.then_some(None)).map(mark).collect()
    }

    pub fn into_remarks(mut self) -> Vec<(Span, Remark)> {
        let ([_, term], item) = (self.written_parts(), self.cx().item.span);
        let Remarks { mut made, mut visited, has_skipped, .. } = std::mem::take(&mut self.remarks);
        let exprs = self.exprs();
        let mut skipped = |note: Note, part: Expr| {
            let span = exprs.origin(part).map(|it| it.span).filter(|&it| item.contains(it));
            span.filter(|&span| {
                exprs.kind(part) == Kind::Note(note) && visited.insert((note, span))
            })
        };
        // An arm in a macro may be reached at another use, and one that ends in `✂` says it itself.
        exprs.walk(term, |part| {
            if let Some(span) = skipped(Note::Arm, part) {
                made.extend((!self.ends_in_scissors(part)).then_some((span, Remark::Unreachable)));
                return false;
            }
            has_skipped && exprs.erased(part) != part && skipped(Note::Arms, part).is_none()
        });
        exprs.walk(term, |part| {
            made.extend(skipped(Note::Hole, part).map(|span| (span, Remark::UncheckedHole)));
            exprs.has(part, Flags::HOLE) && exprs.sort(part) != SortId::TYPE
        });
        made
    }

    /// A hole erases to `✂` too, and has a warning of its own.
    fn ends_in_scissors(&self, arm: Expr) -> bool {
        let (exprs, mut last) = (self.exprs(), self.erased(arm));
        while exprs.is_let(last) {
            last = exprs.part(exprs.part(exprs.part(last, 0), 0), 0);
        }
        exprs.is(last, Former::Scissors)
    }
}
