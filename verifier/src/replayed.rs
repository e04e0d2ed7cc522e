//! What exports and drawings both ask of a proof that the kernel has replayed.

use pml_certificate::{ConstantId, Former, Reference, Step, StepId};

use crate::kernel::{Checked, Derivation, Expr, Fact, Kernel, Stopped, Typing, Wanted};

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

impl Kernel<'_> {
    /// Replays the proof of the item with this number, and makes an expression of each step's fact.
    pub fn check(&mut self, number: ConstantId) -> Result<Derivation, Stopped> {
        let (derivation, facts) = self.replay(number, Wanted::EveryFact)?;
        let mut expression = |fact: Fact| match fact {
            Fact::Typing(Typing { term, mode, ty }) => {
                self.exprs.make(Former::Typing, &[term, mode, ty])
            }
            Fact::Equal(sides) => self.exprs.make(Former::Equal, &sides),
            Fact::Other(expr) => Ok(expr),
        };
        let facts = facts.into_iter().map(|fact| fact.map(&mut expression).transpose());
        Ok(Derivation { facts: facts.collect::<Checked<_>>()?, ..derivation })
    }
}

impl Derivation {
    /// The variables that a step makes.
    pub(crate) fn made_by(&self, id: StepId) -> impl Iterator<Item = Expr> {
        let first = self.variables.partition_point(|it| it.0 < id);
        self.variables.iter().skip(first).take_while(move |it| it.0 == id).map(|it| it.1)
    }
}
