//! The search for the proof of one item.

use pml_certificate::{Former, Purity, StepId};

use super::annotations::written_type;
use super::effects::Effects;
use super::probe::Probe;
use super::recall::Derived;
use super::remarks::Remark;
use super::revision;
use super::styles::Doubts;
use super::typer::Typer;
use crate::core::{Expr, Exprs, Kind, Mode, Note};
use crate::facts::{Facts, Prover};
use crate::program::Claim;
use crate::proof::{Cause, Context, Display, Failure, Search};
use crate::syntax::Span;
use crate::termination::Termination;

/// What a search has found.
#[derive(Default)]
pub struct Found {
    /// The steps that the proof must have, the conclusion last. None if the item is not certified.
    pub roots: Vec<StepId>,
    pub remarks: Vec<(Span, Remark)>,
}

/// Why a search has failed.
pub struct Setback {
    pub failure: Box<Failure>,
    pub has_guessed_variant: bool,
}

pub fn search(cx: &mut Context<'_>, probe: Option<&mut Probe>) -> Result<Found, Setback> {
    let _span = tracing::info_span!("item", name = cx.item.name).entered();
    let (mut facts, mut termination) = (Facts::default(), Termination::default());
    let (claim, splits) = (cx.claim, cx.item.splits);
    let prover = Prover::new(cx, &mut facts, &mut termination, splits);
    let mut typer = Typer::new(prover, Effects::uniform(Mode::Parameter));
    typer.probe = probe;
    let proof = revision::item(&mut typer, |typer| prove(typer, claim));
    tracing::info!(is_proved = proof.is_ok(), steps = typer.cx.next_step().0);
    let Typer { cx, remarks, choices, .. } = typer;
    let failure = match (claim, proof) {
        (Claim::NoInclusion { .. }, Err(_)) => return Ok(Found::default()),
        (Claim::NoInclusion { .. }, Ok(_)) => Failure::new(cx.here, Cause::Included),
        (_, Ok(proof)) => {
            let roots = remarks.marks(cx).into_iter().chain([proof]).collect();
            return Ok(Found { roots, remarks: remarks.finish(cx) });
        }
        (Claim::Inclusion { left, right }, Err(mut failure)) => {
            failure.comparing = Some([left, right].map(|ty| cx.exprs.erased(ty)));
            failure
        }
        (_, Err(failure)) => failure,
    };
    Err(Setback { failure, has_guessed_variant: choices.has_met(Doubts::VARIANT) })
}

fn prove(typer: &mut Typer<Derived>, claim: Claim) -> Search<StepId> {
    match claim {
        Claim::Value { constant, ty, term } => {
            let purity = typer.cx.program.constant(constant).purity;
            value(typer, ty, term, purity)
        }
        Claim::Inclusion { left, right } | Claim::NoInclusion { left, right } => {
            let [left, right] = [left, right].map(|ty| written_type(typer, ty));
            typer.subtyper().inclusion(left, right, Display::Anonymous)
        }
    }
}

fn value(typer: &mut Typer<Derived>, ty: Expr, term: Expr, purity: Purity) -> Search<StepId> {
    let mode = if purity == Purity::Pure { Mode::Parameter } else { Mode::Classical };
    typer.effects = Effects::uniform(mode);
    let (ty, edition, exprs) = (written_type(typer, ty), typer.cx.edition(), &mut typer.cx.exprs);
    // A mutual function is only projected from its group, whose type is best left as it is.
    if exprs.kind(term) != Kind::Note(Note::Sibling) {
        typer.effects = Effects::of_item(exprs, edition, purity, ty);
    }
    // Only a function that names all its parameters meets the arrows as they are stated. Any
    // other term is given total ones, so that no arrow that may jump reaches its parts.
    let is_weakened = typer.effects.instance == Mode::Total && !names_parameters(exprs, term, ty);
    let goal = if is_weakened { exprs.at_mode(ty, Mode::Total) } else { ty };
    let typed = typer.check(term, goal)?;
    let typed = typer.subtyper().subsume(typed, ty)?;
    Ok(typed.at_mode(typer.cx, mode).proof)
}

fn names_parameters(exprs: &Exprs<'_>, term: Expr, ty: Expr) -> bool {
    let body =
        |&it: &Expr| exprs.is(it, Former::Function).then(|| exprs.part(exprs.part(it, 0), 0));
    let mut bodies = std::iter::successors(Some(term), body);
    exprs.first_order_arity(ty).is_some_and(|arity| bodies.nth(arity).is_some())
}
