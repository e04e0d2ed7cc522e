//! The end of a piece of the search: its sizes are chosen, and its loops are tested.

use super::ordinals::Size;
use super::record::{Mark, Termination};
use super::{size_change, solver};
use crate::core::{Expr, UnknownId};
use crate::proof::{Context, Search};

impl Termination {
    pub fn has_recorded_since(&self, since: Mark) -> bool {
        self.constraints.len() > since.constraints || self.calls.len() > since.calls
    }

    /// Whether what has been recorded since a mark concerns nothing older: no cycle, and no unknown
    /// before `first`. Then nothing later can bear on it either.
    pub fn is_self_contained(&self, cx: &mut Context<'_>, since: Mark, first: UnknownId) -> bool {
        let (constraints, calls) =
            (&self.constraints[since.constraints..], &self.calls[since.calls..]);
        let is_own = |&size: &Expr| {
            let top = Size::of(cx, size).chain(cx, &|_| None).pop();
            let unknown = top.and_then(|top| cx.flexible(top.base));
            unknown.is_none_or(|id| cx.unknowns.get(id).eldest >= first)
        };
        let sizes = constraints.iter().flat_map(|it| &it.sizes);
        calls.iter().all(|call| call.callee.0 >= since.cycles)
            && sizes.chain(calls.iter().flat_map(|it| &it.sizes)).all(is_own)
    }

    /// Chooses the ordinals that have been constrained since a mark, for good, and tests the loops.
    pub fn settle(&mut self, cx: &mut Context<'_>, since: Mark) -> Search<()> {
        self.test(cx, since)?;
        self.constraints.truncate(since.constraints);
        self.calls.truncate(since.calls);
        Ok(())
    }

    /// Says whether that could be done, and leaves the choice to the piece around this one.
    pub fn try_out(&self, cx: &mut Context<'_>, since: Mark) -> Search<()> {
        let mark = cx.unknowns.mark();
        let verdict = self.test(cx, since);
        cx.unknowns.undo(mark);
        verdict
    }

    fn test(&self, cx: &mut Context<'_>, since: Mark) -> Search<()> {
        let verdict =
            solver::solve(self, cx, since).and_then(|()| size_change::test(self, cx, since));
        verdict.map_err(|mut failure| {
            failure.is_late = true;
            failure
        })
    }
}
