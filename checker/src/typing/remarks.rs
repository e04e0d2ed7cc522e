//! What there is to say of an item that is accepted: its holes, its assumptions, and the parts of it
//! that were never checked.

use std::collections::BTreeSet;

use pml_certificate::{Assumption, Former, SortId, Step, StepId};
use rustc_hash::FxHashSet;

use super::vacuity::Reached;
use crate::core::{Expr, Exprs, Flags, Kind, Mode, Note};
use crate::program::Claim;
use crate::proof::Context;
use crate::syntax::Span;

/// The variables that a message lists.
pub const SHOWN_VARIABLES: usize = 40;

/// One visit of a hole: what is wanted there, and all that there is to make it from. Nothing is
/// left out, since a term may be made from it. An arm can be visited once for each of several cases.
#[derive(Clone, Debug)]
pub struct Hole {
    pub span: Span,
    /// The hole itself, closed: its parts are the values that the variables around it have here.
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
    /// Code that follows a contradiction, in an arm that is reached.
    Dead,
    /// The hypotheses of the item cannot all hold.
    Vacuous,
}

/// What an attempt has done that is taken back with it.
enum Event {
    Hole(Box<Hole>),
    /// A case, an arm or a hole has been checked. An arm may have several copies.
    Visit(Note, Span),
    Assumption(Assumption),
    /// A term has been passed over, since what is known is contradictory.
    Dead(Expr),
}

#[derive(Default)]
pub struct Remarks {
    events: Vec<Event>,
    has_skipped: bool,
    /// The places of the terms that have been typed, in any attempt.
    reached: FxHashSet<Span>,
    unsafe_recursions: Vec<Expr>,
}

fn written_parts(claim: Claim) -> [Expr; 2] {
    match claim {
        Claim::Value { ty, term, .. } => [ty, term],
        Claim::Inclusion { left, right } | Claim::NoInclusion { left, right } => [left, right],
    }
}

impl Remarks {
    pub fn mark(&self) -> usize {
        self.events.len()
    }

    pub fn undo(&mut self, mark: usize) {
        self.events.truncate(mark);
    }

    pub fn note_hole(&mut self, hole: Hole) {
        self.events.push(Event::Hole(Box::new(hole)));
    }

    pub fn note_visit(&mut self, note: Note, span: Span) {
        self.events.push(Event::Visit(note, span));
    }

    pub fn note_reached(&mut self, place: Span) {
        self.reached.insert(place);
    }

    pub fn note_dead(&mut self, term: Expr) {
        self.events.push(Event::Dead(term));
    }

    pub fn note_assumption(&mut self, reason: Assumption) {
        self.events.push(Event::Assumption(reason));
    }

    /// Notes that some arm may have been passed over.
    pub fn note_skip(&mut self) {
        self.has_skipped = true;
    }

    pub fn note_unsafe(&mut self, recursions: &[Expr]) {
        self.unsafe_recursions.extend(recursions);
    }

    pub fn is_unsafe(&self, recursion: Expr) -> bool {
        self.unsafe_recursions.contains(&recursion)
    }

    /// Steps that mark the item for each hole and assumption in it, whether its proof needs that or not.
    pub fn marks(&self, cx: &mut Context<'_>) -> Vec<StepId> {
        let has_hole = written_parts(cx.claim).into_iter().any(|it| cx.exprs.has(it, Flags::HOLE));
        let reason =
            |it: &Event| if let Event::Assumption(reason) = *it { Some(reason) } else { None };
        let reasons: BTreeSet<Assumption> = self.events.iter().filter_map(reason).collect();
        let mark = |reason: Option<Assumption>| {
            let (unit, ty) = (cx.exprs.unit(), cx.exprs.unit_type());
            let goal = cx.exprs.typing(unit, Mode::Total, ty).id();
            cx.step(reason.map_or(Step::Hole { goal }, |reason| Step::Assume { goal, reason }))
        };
        reasons.into_iter().map(Some).chain(has_hole.then_some(None)).map(mark).collect()
    }

    pub fn finish(self, cx: &Context<'_>) -> Vec<(Span, Remark)> {
        let (exprs, [ty, term]) = (&cx.exprs, written_parts(cx.claim));
        let (mut made, mut visited) = (Vec::new(), FxHashSet::default());
        let (reached, mut dead) =
            (Reached { exprs, item: cx.item.span, places: self.reached }, Vec::new());
        for event in self.events {
            match event {
                Event::Hole(hole) => made.push((hole.span, Remark::Hole(*hole))),
                Event::Visit(note, span) => _ = visited.insert((note, span)),
                Event::Assumption(_) => {}
                Event::Dead(term) => dead.extend(reached.dead_code(term)),
            }
        }
        match cx.item.type_span.filter(|_| self.has_skipped && reached.is_vacuous(ty, term)) {
            Some(statement) => made.push((statement, Remark::Vacuous)),
            None => {
                dead.sort_by_key(|span| (span.start, std::cmp::Reverse(span.end)));
                dead.dedup_by(|inner, outer| outer.contains(*inner));
                made.extend(dead.into_iter().map(|span| (span, Remark::Dead)));
            }
        }
        let mut skipped = |note: Note, part: Expr| {
            let span = exprs.origin(part).map(|it| it.span).filter(|&it| cx.item.span.contains(it));
            span.filter(|&span| {
                exprs.kind(part) == Kind::Note(note) && visited.insert((note, span))
            })
        };
        // An arm in a macro may be reached at another use, and one that ends in `✂` says it itself.
        exprs.walk(term, |part| {
            if let Some(span) = skipped(Note::Arm, part) {
                made.extend(
                    (!ends_in_scissors(exprs, part)).then_some((span, Remark::Unreachable)),
                );
                return false;
            }
            self.has_skipped && exprs.erased(part) != part && skipped(Note::Arms, part).is_none()
        });
        exprs.walk(term, |part| {
            made.extend(skipped(Note::Hole, part).map(|span| (span, Remark::UncheckedHole)));
            exprs.has(part, Flags::HOLE) && exprs.sort(part) != SortId::TYPE
        });
        made
    }
}

/// A hole erases to `✂` too, and has a warning of its own.
fn ends_in_scissors(exprs: &Exprs<'_>, arm: Expr) -> bool {
    let mut last = exprs.erased(arm);
    while exprs.is_let(last) {
        last = exprs.part(exprs.part(exprs.part(last, 0), 0), 0);
    }
    exprs.is(last, Former::Scissors)
}
