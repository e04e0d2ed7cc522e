//! What the search records about ordinals.

use pml_certificate::{Former, SortId, Step, StepId};

use super::ordinals::Size;
use crate::core::Expr;
use crate::proof::{Context, Display, Scope, Typed};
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

#[derive(Clone, Copy, Debug, Default)]
pub struct Mark {
    pub(super) constraints: usize,
    pub(super) cycles: usize,
    pub(super) calls: usize,
    innermost: Option<CycleId>,
}

#[derive(Debug, Default)]
pub struct Termination {
    pub(super) constraints: Vec<Constraint>,
    pub(super) cycles: Vec<Cycle>,
    pub(super) calls: Vec<Call>,
    innermost: Option<CycleId>,
    /// How many inequalities have been refused at once, in any attempt.
    refusals: u32,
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
        self.refusals += u32::from(!may_hold);
        may_hold
    }

    pub fn refusals(&self) -> u32 {
        self.refusals
    }

    /// A size at which a fixed point may be unfolded or folded.
    pub fn size_below(&mut self, cx: &mut Context<'_>, fixpoint: Expr) -> Expr {
        let (bound, former) = cx.shape(cx.exprs.part(fixpoint, 0));
        match former {
            Some(Former::Infinity) => bound,
            Some(Former::Successor) => cx.exprs.part(bound, 0),
            _ => {
                let size = cx.unknown(SortId::ORDINAL);
                let next = cx.exprs.make(Former::Successor, &[size]);
                self.require(cx, [next, bound], [fixpoint, fixpoint]);
                size
            }
        }
    }

    /// Whether a size is plainly within a bound. If that is the size of an argument of a call, and
    /// still to be chosen, it must be below the callee's own.
    pub fn is_good_for(&self, cx: &mut Context<'_>, size: Expr, bound: Expr) -> bool {
        let bound = Size::of(cx, bound);
        let parameter = self.calls.iter().rev().find_map(|call| {
            let position = call.sizes.iter().position(|&it| it == bound.base)?;
            self.cycles[call.callee.0].parameters.get(position).copied()
        });
        let bound = parameter.map_or(bound, |base| Size { base, offset: bound.offset - 1 });
        let chain = Size::of(cx, size).chain(cx, &|_| None);
        bound.bounds(cx, &chain)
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
        debug_assert!(self.innermost.is_some(), "a cycle is open");
        self.innermost = self.innermost.and_then(|id| self.cycles[id.0].parent);
    }

    /// Ends a group, given the `Close` of each member's proof.
    pub fn end_group(&self, cx: &mut Context<'_>, members: &[CycleId], closers: Vec<StepId>) {
        debug_assert_eq!(members.len(), closers.len());
        cx.graph.end_group(members.iter().map(|&it| self.announcement(it)).collect(), closers);
    }

    pub fn is_inside_cycle(&self) -> bool {
        self.innermost.is_some()
    }

    /// The cycle by which a function can be called here, in its own body or in a sibling's.
    pub fn recursion_of(&self, cx: &Context<'_>, function: Expr) -> Option<CycleId> {
        let is_about_it = |cycle: &Cycle| {
            let mut fact = cycle.statement;
            while cx.exprs.is_abstraction(fact) {
                fact = cx.exprs.part(fact, 0);
            }
            cx.exprs.is(fact, Former::Typing) && cx.exprs.part(fact, 0) == function
        };
        let open = std::iter::successors(self.innermost, |it| self.cycles[it.0].parent);
        let siblings = open.flat_map(|id| {
            let leader = self.cycles[id.0].leader;
            (leader.0..self.cycles.len()).take_while(move |&it| self.cycles[it].leader == leader)
        });
        siblings.filter(|&it| is_about_it(&self.cycles[it])).last().map(CycleId)
    }

    pub fn parameters(&self, cycle: CycleId) -> &[Expr] {
        &self.cycles[cycle.0].parameters
    }

    /// The typing that a cycle of recursion gives at sizes that are still to be chosen.
    pub fn recur(&mut self, cx: &mut Context<'_>, cycle: CycleId) -> Typed {
        let (mut fact, mut sizes) = (self.statement(cycle), Vec::new());
        while cx.exprs.is_abstraction(fact) {
            sizes.push(cx.unknown(SortId::ORDINAL));
            fact = cx.exprs.part(fact, 0);
        }
        self.typing_at(cx, cycle, sizes)
    }

    /// The same, at these sizes.
    pub fn typing_at(&mut self, cx: &mut Context<'_>, cycle: CycleId, sizes: Vec<Expr>) -> Typed {
        let fact = sizes.iter().fold(self.statement(cycle), |fact, _| cx.exprs.part(fact, 0));
        let fact = cx.exprs.substitute(fact, &sizes);
        let [term, _, ty] = cx.exprs.first_parts(fact);
        Typed::total(self.call(cx, cycle, sizes), term, ty)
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
}

/// The statement of a cycle: `ō ↦ fact`.
pub fn statement(cx: &mut Context<'_>, parameters: &[Expr], fact: Expr) -> Expr {
    parameters.iter().rev().fold(fact, |body, &it| {
        cx.exprs.abstract_over(it, SortId::ORDINAL, cx.exprs.sort(body), body)
    })
}
