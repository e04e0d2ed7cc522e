//! The search for the proof of one item, under one strategy.

use pml_certificate::{Former, Purity, StepId};

use super::effects::Effects;
use super::probe::Probe;
use super::remarks::Remark;
use super::strategy::{Observed, Strategy};
use super::typer::Typer;
use crate::core::{Expr, Kind, Mode, Note};
use crate::program::Claim;
use crate::proof::{Cause, Display, Failure, Mismatch, Search};
use crate::subtyping::Subtyper;
use crate::syntax::Span;

/// What a search has found.
pub struct Found {
    /// The steps that the proof must have, the conclusion last. None if the item is not certified.
    pub roots: Vec<StepId>,
    pub remarks: Vec<(Span, Remark)>,
}

/// Why a search has failed.
pub struct Setback {
    pub failure: Box<Failure>,
    pub observed: Observed,
    /// How far it got: the place of the failure, or the end for one that is about sizes alone.
    pub progress: u32,
}

pub fn search(
    sub: &mut Subtyper<'_>,
    strategy: Strategy,
    probe: Option<&mut Probe>,
) -> Result<Found, Setback> {
    let claim = sub.cx.claim;
    let mut typer = Typer::new(sub, Effects::uniform(Mode::Parameter), strategy);
    typer.probe = probe;
    let mut is_typed = false;
    let proof = typer.claim(claim).and_then(|proof| {
        is_typed = true;
        typer.sub.conclude().map(|()| proof)
    });
    match (claim, proof) {
        (Claim::NoInclusion { .. }, Err(_)) => Ok(Found { roots: Vec::new(), remarks: Vec::new() }),
        (Claim::NoInclusion { .. }, Ok(_)) => {
            let failure = Box::new(Failure {
                span: typer.cx().here,
                cause: Cause::Included,
                comparing: None,
            });
            Err(Setback { failure, observed: Observed::default(), progress: 0 })
        }
        (_, Ok(proof)) => {
            let mut roots = typer.marks();
            roots.push(proof);
            Ok(Found { roots, remarks: typer.into_remarks() })
        }
        (_, Err(mut failure)) => {
            let is_size = matches!(failure.cause, Cause::Mismatch(Mismatch::Size, _));
            let has_failed_on_size = is_typed || is_size || typer.sub.has_refused_size();
            if let Claim::Inclusion { left, right } = claim {
                failure.comparing = Some([left, right].map(|ty| typer.erased(ty)));
            }
            let progress = if is_typed { u32::MAX } else { failure.span.start };
            Err(Setback {
                failure,
                observed: Observed { has_failed_on_size, ..typer.observed },
                progress,
            })
        }
    }
}

impl Typer<'_, '_> {
    fn claim(&mut self, claim: Claim) -> Search<StepId> {
        match claim {
            Claim::Value { constant, ty, term } => {
                let purity = self.cx().program.constant(constant).purity;
                self.value(ty, term, purity)
            }
            Claim::Inclusion { left, right } | Claim::NoInclusion { left, right } => {
                let [left, right] = [left, right].map(|ty| self.written_type(ty));
                self.sub.inclusion(left, right, Display::Anonymous)
            }
        }
    }

    fn value(&mut self, ty: Expr, term: Expr, purity: Purity) -> Search<StepId> {
        let mode = if purity == Purity::Pure { Mode::Parameter } else { Mode::Classical };
        self.effects = Effects::uniform(mode);
        let (ty, edition) = (self.written_type(ty), self.cx().edition());
        // A mutual function is only projected from its group, whose type is best left as it is.
        if self.exprs().kind(term) != Kind::Note(Note::Sibling) {
            self.effects = Effects::of_item(self.exprs(), edition, purity, ty);
        }
        // Only a function that names all its parameters meets the arrows as they are stated. Any
        // other term is given total ones, so that no arrow that may jump reaches its parts.
        let is_weakened = self.effects.instance == Mode::Total && !self.names_parameters(term, ty);
        let goal = if is_weakened { self.exprs_mut().at_mode(ty, Mode::Total) } else { ty };
        let typed = self.check(term, goal)?;
        let typed = self.sub.subsume(typed, ty)?;
        Ok(self.sub.at_mode(typed, mode).proof)
    }

    fn names_parameters(&self, term: Expr, ty: Expr) -> bool {
        let exprs = self.exprs();
        let body =
            |&it: &Expr| exprs.is(it, Former::Function).then(|| exprs.part(exprs.part(it, 0), 0));
        let mut bodies = std::iter::successors(Some(term), body);
        exprs.first_order_arity(ty).is_some_and(|arity| bodies.nth(arity).is_some())
    }
}
