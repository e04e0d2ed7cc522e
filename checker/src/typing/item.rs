//! The search for the proof of one item.

use pml_certificate::{Purity, StepId};

use super::generalisation::SIZINGS;
use super::typer::Typer;
use crate::program::{Claim, Item, ModuleId, Program};
use crate::proof::{Cause, Context, Display, Proof, Search};
use crate::report::{Diagnostic, Wording};

/// What the search found for an item.
#[derive(Debug)]
pub struct Outcome {
    /// None after an error, and for an item that is not certified.
    pub proof: Option<Proof>,
    /// The error, or else any warnings and holes.
    pub diagnostics: Vec<Diagnostic>,
}

impl Program {
    /// Searches for the proof of an item, taking the items before it as they are stated. Only the
    /// kernel can say that the proof is right.
    pub fn prove(&self, module: ModuleId, item: &Item) -> Outcome {
        let purity = match item.claim {
            Claim::Value { constant, .. } => self.constant(constant).purity,
            Claim::Inclusion { .. } | Claim::NoInclusion { .. } => Purity::Pure,
        };
        let mut first_error: Option<Diagnostic> = None;
        let (mut sizings, mut may_be_nominal) = (&SIZINGS[..1], false);
        for (is_nominal, sizing) in
            [false, true].into_iter().flat_map(|it| SIZINGS.map(|sizing| (it, sizing)))
        {
            if !sizings.contains(&sizing) || is_nominal && !may_be_nominal {
                continue;
            }
            let mut typer = Typer::new(Context::new(self, item.span), purity, sizing);
            if is_nominal {
                typer.declared_types =
                    self.visible_definitions(module, item).rev().map(|it| it.expr).collect();
            }
            let failure = match typer.outcome(module, item) {
                Ok(outcome) => return outcome,
                Err(failure) => failure,
            };
            first_error.get_or_insert_with(|| {
                Wording::new(&mut typer.sub.cx, module, item).failure(&failure)
            });
            if typer.sub.cx.is_exhausted() || typer.sub.pool.gave_up() {
                break;
            }
            sizings = if typer.has_recursion { &SIZINGS } else { sizings };
            may_be_nominal |= typer.has_bare_constructor;
        }
        Outcome { proof: None, diagnostics: first_error.into_iter().collect() }
    }
}

impl Typer<'_> {
    fn outcome(&mut self, module: ModuleId, item: &Item) -> Search<Outcome> {
        let conclusion = self.item(item.claim)?;
        // Worded first, because finishing gives arbitrary values to the unknowns.
        let mut wording = Wording::new(&mut self.sub.cx, module, item);
        let diagnostics = self.remarks.iter().map(|(span, it)| wording.remark(*span, it)).collect();
        Ok(Outcome { proof: conclusion.map(|it| self.sub.cx.finish(it)).transpose()?, diagnostics })
    }

    fn item(&mut self, claim: Claim) -> Search<Option<StepId>> {
        match claim {
            Claim::Value { ty, term, .. } => {
                let ty = self.annotation(ty);
                let typed = self.check(term, ty)?;
                self.sub.termination.conclude(&mut self.sub.cx)?;
                Ok(Some(self.sub.at_mode(typed, self.mode).proof))
            }
            Claim::Inclusion { left, right } => {
                let types = [left, right].map(|ty| self.annotation(ty));
                let proof = self.sub.inclusion(types[0], types[1], Display::Anonymous);
                let proof = proof
                    .and_then(|it| self.sub.termination.conclude(&mut self.sub.cx).map(|()| it));
                proof.map(Some).map_err(|mut failure| {
                    failure.comparing = Some(types);
                    failure
                })
            }
            Claim::NoInclusion { left, right } => match self.item(Claim::Inclusion { left, right })
            {
                Ok(_) => self.sub.cx.fail(Cause::Included),
                Err(_) => Ok(None),
            },
        }
    }
}
