//! An inclusion that is met a second time becomes a lemma. Types are shared, so the paths through
//! two of them can be exponentially many more than their pairs of parts.

use std::mem::take;

use pml_certificate::{SortId, Step, StepId};
use rustc_hash::FxHashMap;

use super::subtyper::{Subtyper, Typed};
use crate::core::{Expr, Flags};
use crate::proof::{Display, Search};

#[derive(Clone, Copy)]
enum Status {
    Met,
    /// It is being proved, or holds only of some values.
    Unavailable,
    Proved(StepId),
}

#[derive(Default)]
pub(super) struct Lemmas {
    statuses: FxHashMap<[Expr; 2], Status>,
    proved: Vec<[Expr; 2]>,
}

impl Lemmas {
    pub fn mark(&self) -> usize {
        self.proved.len()
    }

    pub fn undo(&mut self, mark: usize) {
        self.statuses.extend(self.proved.drain(mark..).map(|types| (types, Status::Met)));
    }
}

impl Subtyper<'_> {
    pub(super) fn fit_by_lemma(&mut self, typed: Typed, goal: Expr) -> Option<Typed> {
        let types = [typed.ty, goal].map(|ty| self.cx.resolved(ty));
        if types.iter().any(|&ty| self.cx.exprs.has(ty, Flags::UNKNOWN)) {
            return None;
        }
        let subtyping = match self.lemmas.statuses.get(&types).copied() {
            None => return self.lemmas.statuses.insert(types, Status::Met).and(None),
            Some(Status::Unavailable) => return None,
            Some(Status::Proved(lemma)) if self.cx.is_available(lemma) => lemma,
            Some(_) => {
                self.lemmas.statuses.insert(types, Status::Unavailable);
                // An inclusion between sized types may need the cycles that are open.
                let mut variables = types.into_iter().flat_map(|ty| self.cx.leaves(ty).0);
                if variables.any(|it| self.cx.exprs.sort(it.expr) == SortId::ORDINAL) {
                    return None;
                }
                let lemma = self.isolated_inclusion(types).ok()?;
                self.lemmas.statuses.insert(types, Status::Proved(lemma));
                self.lemmas.proved.push(types);
                lemma
            }
        };
        Some(self.retyped(typed, Step::Subsume { typing: typed.proof, subtyping }, goal))
    }

    /// Proves an inclusion with no known equation and no open cycle, so that it holds everywhere.
    fn isolated_inclusion(&mut self, [left, right]: [Expr; 2]) -> Search<StepId> {
        let outer = (take(&mut self.pool), take(&mut self.termination), take(&mut self.cycles));
        let depth = (take(&mut self.group), take(&mut self.unfoldings));
        let lemma = self.attempt(|this| {
            let lemma = this.inclusion(left, right, Display::Anonymous)?;
            this.termination.conclude(&mut this.cx).map(|()| lemma)
        });
        (self.pool, self.termination, self.cycles) = outer;
        (self.group, self.unfoldings) = depth;
        let level = self.cx.exprs.level(left).max(self.cx.exprs.level(right));
        lemma.inspect(|&lemma| self.cx.graph.isolate(lemma, level))
    }
}
