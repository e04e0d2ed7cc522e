//! The theories, and the order in which they are asked.
//!
//! A new one implements [`Theory`] and takes its place in `all`. It reads what the e-graph is stuck
//! on, gets types from `Prover::typing`, and tells what it finds by `Facts::assume`. Any state of
//! its own goes in `Facts`, with its entries on the trail.

mod alignment;
mod booleans;
mod congruence;
mod records;
mod splitting;
mod totality;

use pml_certificate::StepId;

pub use self::alignment::align;
pub use self::totality::{show_total, totalise, totalise_by_typing};
use super::prover::{Prover, Recall};
use crate::core::Expr;

trait Theory<R> {
    fn name(&self) -> &'static str;

    /// Learns what lets evaluation go on, and says whether there was anything. This is asked
    /// whenever congruence alone fails, so it must be cheap, and must come to an end.
    fn propagate(&self, _: &mut Prover<R>) -> bool {
        false
    }

    /// Learns what follows at a greater cost, with the same answer.
    fn deduce(&self, _: &mut Prover<R>) -> bool {
        false
    }

    /// Proves an `Equal`, a `Differ` or `False` that the theories before it could not, with so many
    /// splits of the user's along each branch.
    fn prove(&self, _: &mut Prover<R>, _goal: Expr, _splits: u32) -> Option<StepId> {
        None
    }
}

/// The cheapest first.
fn all<R: Recall>() -> [&'static dyn Theory<R>; 5] {
    [
        &congruence::Congruence,
        &records::WideRecords,
        &splitting::Splitting,
        &booleans::Booleans,
        &totality::Totality,
    ]
}

pub(super) fn propagate<R: Recall>(prover: &mut Prover<R>) -> bool {
    all().iter().any(|theory| theory.propagate(prover))
}

pub(super) fn deduce<R: Recall>(prover: &mut Prover<R>) -> bool {
    all().iter().filter(|theory| theory.propagate(prover) | theory.deduce(prover)).count() > 0
}

pub(super) fn prove<R: Recall>(prover: &mut Prover<R>, goal: Expr, splits: u32) -> Option<StepId> {
    let found = all().iter().find_map(|it| Some((it.name(), it.prove(prover, goal, splits)?)));
    tracing::debug!(goal = prover.cx.shown(goal), by = found.map_or("nothing", |it| it.0), "prove");
    found.map(|(_, proof)| proof)
}
