//! What exports and drawings both ask of a proof that the kernel has replayed.

use pml_certificate::{Reference, Step, StepId};

use crate::kernel::{Derivation, Expr};

/// The steps that a step cites, in the order of its fields.
pub(crate) fn premises(step: &Step) -> Vec<StepId> {
    let mut premises: Vec<StepId> = Vec::new();
    step.clone().visit(|reference| {
        if let Reference::Step(premise) = reference {
            premises.push(*premise);
        }
    });
    premises
}

impl Derivation {
    /// The variables that a step makes.
    pub(crate) fn made_by(&self, id: StepId) -> impl Iterator<Item = Expr> {
        let first = self.variables.partition_point(|it| it.0 < id);
        self.variables.iter().skip(first).take_while(move |it| it.0 == id).map(|it| it.1)
    }
}
