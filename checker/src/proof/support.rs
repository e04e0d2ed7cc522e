//! What a step rests on.

use pml_certificate::{Reference, Step, StepId};
use rustc_hash::FxHashSet;

use super::context::Context;
use crate::core::{Expr, UnknownId};

#[derive(Default)]
pub(super) struct Support {
    pub steps: FxHashSet<StepId>,
    pub unknowns: Vec<UnknownId>,
}

impl Context<'_> {
    /// Whether a step needs an earlier one, as a premise or for a variable that it mentions.
    pub fn rests_on(&mut self, step: StepId, earlier: StepId) -> bool {
        self.support(step, earlier).is_none_or(|it| it.steps.contains(&earlier))
    }

    /// The steps from `first` on that one needs, and their unknowns. None if the fuel runs out.
    pub(super) fn support(&mut self, step: StepId, first: StepId) -> Option<Support> {
        let (mut pending, mut support) = (vec![step], Support::default());
        while let Some(step) = pending.pop() {
            if step < first || !support.steps.insert(step) {
                continue;
            }
            let node = &self.graph.nodes[step.index()];
            let (mut rule, scope) = (node.step.clone(), node.scope);
            match rule {
                Step::Close { .. } => pending.push(self.graph.info(scope).opener),
                Step::Call { cycle, .. } => pending.extend(self.graph.closers_of(cycle)),
                _ => {}
            }
            rule.visit(|reference| match reference {
                Reference::Step(premise) => pending.push(*premise),
                Reference::Expr(expr) => {
                    let expr = self.resolved(Expr::from_id(*expr));
                    let (variables, unknowns) = self.leaves(expr);
                    pending.extend(variables.iter().map(|variable| variable.made_by));
                    support.unknowns.extend(unknowns);
                }
            });
            self.spend().then_some(())?;
        }
        Some(support)
    }
}
