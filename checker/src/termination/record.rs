//! What the search records about ordinals.

use pml_certificate::{SortId, Step, StepId};

use super::ordinals::Size;
use crate::core::Expr;
use crate::proof::{Context, Display, Scope, Search};
use crate::syntax::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CycleId(pub(super) usize);

#[derive(Clone, Debug)]
pub enum Purpose {
    /// The two types.
    Subtyping([Expr; 2]),
    Recursion {
        /// The fixed point that each parameter is the size of, where there is just one.
        measures: Vec<Option<Expr>>,
        names: Vec<Display>,
    },
}

#[derive(Debug)]
pub(super) struct Cycle {
    /// Its `Announce`.
    pub opener: StepId,
    pub statement: Expr,
    /// The scope around it.
    pub scope: Scope,
    pub parameters: Vec<Expr>,
    pub purpose: Purpose,
    pub parent: Option<CycleId>,
    /// The first of the cycles that were announced with it.
    pub leader: CycleId,
}

#[derive(Debug)]
pub(super) struct Call {
    pub caller: CycleId,
    pub callee: CycleId,
    pub sizes: Vec<Expr>,
    pub span: Span,
}

/// `sizes[0] ≤ sizes[1]`
#[derive(Debug)]
pub(super) struct Constraint {
    pub sizes: [Expr; 2],
    pub span: Span,
    /// The fixed points that need it, and the whole types that they are part of.
    pub types: [Expr; 2],
    pub comparing: Option<[Expr; 2]>,
}

#[derive(Clone, Copy, Debug)]
pub struct Mark {
    constraints: usize,
    cycles: usize,
    calls: usize,
    innermost: Option<CycleId>,
}

#[derive(Debug, Default)]
pub struct Termination {
    pub(super) constraints: Vec<Constraint>,
    pub(super) cycles: Vec<Cycle>,
    pub(super) calls: Vec<Call>,
    innermost: Option<CycleId>,
    /// Whether any attempt has failed on a size.
    pub has_refused: bool,
}

impl Termination {
    pub fn mark(&self) -> Mark {
        let (constraints, cycles) = (self.constraints.len(), self.cycles.len());
        Mark { constraints, cycles, calls: self.calls.len(), innermost: self.innermost }
    }

    pub fn undo(&mut self, mark: Mark) {
        self.constraints.truncate(mark.constraints);
        self.cycles.truncate(mark.cycles);
        self.calls.truncate(mark.calls);
        self.innermost = mark.innermost;
    }

    /// Records `sizes[0] ≤ sizes[1]`. False if it is already plain that this cannot be.
    pub fn require(&mut self, cx: &mut Context<'_>, sizes: [Expr; 2], types: [Expr; 2]) -> bool {
        let [small, large] = sizes.map(|size| Size::of(cx, size));
        if large.is_infinite(cx) {
            return true;
        }
        let chain = small.chain(cx, &|_| None);
        let is_open = chain.iter().chain([&large]).any(|size| cx.flexible(size.base).is_some());
        if is_open {
            self.constraints.push(Constraint { sizes, span: cx.here, types, comparing: None });
        }
        let may_hold = is_open || large.bounds(cx, &chain);
        self.has_refused |= !may_hold;
        may_hold
    }

    /// Notes which comparison of types the latest constraints come from.
    pub fn blame_since(&mut self, mark: Mark, types: [Expr; 2]) {
        let latest = self.constraints.iter_mut().skip(mark.constraints);
        latest.for_each(|constraint| constraint.comparing = Some(types));
    }

    /// Declares a cycle in `scope`, which may be called from now on. `leader` is the first of its
    /// group, if it is not that itself.
    pub fn announce(
        &mut self,
        cx: &mut Context<'_>,
        statement: Expr,
        purpose: Purpose,
        leader: Option<CycleId>,
    ) -> CycleId {
        let id = CycleId(self.cycles.len());
        let (scope, parent) = match leader.map(|leader| &self.cycles[leader.0]) {
            Some(leader) => (leader.scope, leader.parent),
            None => (cx.graph.current(), self.innermost),
        };
        let (opener, parameters) = (cx.graph.announce(statement, scope), Vec::new());
        let leader = leader.unwrap_or(id);
        self.cycles.push(Cycle { opener, statement, scope, parameters, purpose, parent, leader });
        id
    }

    /// The step that announced a cycle.
    pub fn announcement(&self, cycle: CycleId) -> StepId {
        self.cycles[cycle.0].opener
    }

    pub fn statement(&self, cycle: CycleId) -> Expr {
        self.cycles[cycle.0].statement
    }

    /// Makes the parameters of a cycle whose proof has just been opened, and gives its goal.
    pub fn open(&mut self, cx: &mut Context<'_>, cycle: CycleId, opener: StepId) -> Expr {
        self.innermost = Some(cycle);
        let Cycle { statement, parameters, purpose, .. } = &mut self.cycles[cycle.0];
        let mut goal = *statement;
        parameters.clear();
        while cx.exprs.is_abstraction(goal) {
            let display = match purpose {
                Purpose::Recursion { names, .. } => names[parameters.len()],
                Purpose::Subtyping(_) => Display::Anonymous,
            };
            parameters.push(cx.variable(opener, SortId::ORDINAL, display));
            goal = cx.exprs.part(goal, 0);
        }
        cx.exprs.substitute(goal, parameters)
    }

    pub fn close(&mut self) {
        self.innermost = self.innermost.and_then(|id| self.cycles[id.0].parent);
    }

    pub fn parameters(&self, cycle: CycleId) -> &[Expr] {
        &self.cycles[cycle.0].parameters
    }

    pub fn call(&mut self, cx: &mut Context<'_>, callee: CycleId, sizes: Vec<Expr>) -> StepId {
        let cycle = cx.graph.callee(self.cycles[callee.0].opener);
        let step =
            cx.step(Step::Call { cycle, sizes: sizes.iter().map(|size| size.id()).collect() });
        self.calls.extend(self.innermost.map(|caller| Call {
            caller,
            callee,
            sizes,
            span: cx.here,
        }));
        step
    }

    /// Chooses the ordinals, and tests every loop.
    pub fn conclude(&self, cx: &mut Context<'_>) -> Search<()> {
        super::solver::solve(self, cx)?;
        super::size_change::test(self, cx)
    }
}
