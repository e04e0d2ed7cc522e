//! The layer above the stages: it runs the search for an item, and has what comes of it worded.

use crate::fill::SearchHost;
use crate::program::{Item, ModuleId, Program};
use crate::proof::{Context, Proof, Search};
use crate::report::{Diagnostic, Wording};
use crate::typing::{self, Found};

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
    /// kernel can say that the proof is right. If it fails or has a hole, its statement is tested.
    pub fn prove(&self, module: ModuleId, item: &Item) -> Outcome {
        self.prove_with(module, item, &()).expect("`()` cancels nothing")
    }

    /// The same, with a host for the searches of `auto`. None if that cancels one.
    pub fn prove_with(
        &self,
        module: ModuleId,
        item: &Item,
        host: &dyn SearchHost,
    ) -> Option<Outcome> {
        self.fill(item, host).then_some(())?;
        if let Some(errors) = self.filling_errors(item) {
            return Some(Outcome { proof: None, diagnostics: errors.to_vec() });
        }
        let mut outcome =
            self.search(module, &item.filled(), finish).unwrap_or_else(|it| refused(*it));
        for error in outcome.diagnostics.iter_mut().filter(|it| it.kind.is_error()) {
            if item.places().any(|it| it.span == error.span) {
                let found =
                    self.explain(module, item, &()).iter().filter(|it| it.span == error.span);
                error.notes.extend(
                    found.map(|it| format!("this is in the proof that `auto` found:\n{}", it.text)),
                );
            }
        }
        self.add_counterexample(module, item, &mut outcome.diagnostics);
        if outcome.proof.is_some() {
            outcome.diagnostics.splice(..0, self.statement_warnings(module, item));
        }
        Some(outcome)
    }

    /// Types an item, and hands what is found to `finish`.
    pub(crate) fn search<T>(
        &self,
        module: ModuleId,
        item: &Item,
        finish: impl FnOnce(&mut Context<'_>, Found) -> Search<T>,
    ) -> Result<T, Box<Diagnostic>> {
        let mut cx = Context::new(self, module, item);
        let diagnostic = match typing::search(&mut cx, None).map(|found| finish(&mut cx, found)) {
            Ok(Ok(finished)) => return Ok(finished),
            Ok(Err(failure)) => Wording::new(&mut cx).failure(&failure),
            Err(setback) => self.with_habit(module, Wording::new(&mut cx).setback(&setback)),
        };
        Err(Box::new(self.with_collisions(module, item, diagnostic)))
    }
}

fn refused(error: Diagnostic) -> Outcome {
    Outcome { proof: None, diagnostics: vec![error] }
}

fn finish(cx: &mut Context<'_>, found: Found) -> Search<Outcome> {
    // Worded first, because finishing gives arbitrary values to the unknowns.
    let mut wording = Wording::new(cx);
    let diagnostics = found.remarks.iter().map(|(span, it)| wording.remark(*span, it)).collect();
    let proof = (!found.roots.is_empty()).then(|| cx.finish(&found.roots)).transpose()?;
    Ok(Outcome { proof, diagnostics })
}
