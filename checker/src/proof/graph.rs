//! The steps, scopes and variables of a proof, as the search makes them.

use std::rc::Rc;

use pml_certificate::{NameId, Step, StepId};
use rustc_hash::FxHashMap;

use crate::core::Expr;
use crate::syntax::Span;

/// Scopes are numbered as they open. The outermost is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Scope(pub(super) u32);

impl Scope {
    pub const OUTERMOST: Self = Self(0);
    /// Around nothing and inside nothing: the scope of variables that only stand in for a binder.
    pub const NOWHERE: Self = Self(u32::MAX);
}

#[derive(Debug)]
pub(super) struct ScopeInfo {
    pub parent: Scope,
    pub level: u32,
    pub opener: StepId,
    pub closer: Option<StepId>,
    /// Whether it uses nothing from outside but what its opening step does, so that it can stand
    /// wherever that step can.
    pub is_isolated: bool,
    /// The number of the first scope after it that is not inside it.
    end: u32,
}

#[derive(Debug)]
pub(super) struct Node {
    pub step: Step,
    /// For a step that opens or closes a scope, that scope. Otherwise, the one it was made in.
    pub scope: Scope,
    /// The step needs nothing from a scope deeper than this.
    pub level: u32,
}

/// How messages write a variable.
#[derive(Clone, Copy, Debug)]
pub enum Display {
    Named(NameId),
    /// As the expression that it was made to equal.
    Like(Expr),
    Anonymous,
}

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub expr: Expr,
    pub made_by: StepId,
    pub scope: Scope,
    pub display: Display,
    /// For the witness of an `∃`, the term whose type hid it, and where that was opened.
    pub package: Option<(Expr, Span)>,
    /// A strict upper bound, for an ordinal.
    pub bound: Option<Expr>,
    /// Whether a binder of the term makes it, so that the user can write it if it has a name.
    pub is_bound: bool,
}

/// Cycles that are announced together: the `Announce` of each, and the `Close` of its proof.
#[derive(Debug, Default)]
pub(super) struct Group {
    pub announcements: Vec<StepId>,
    pub closers: Vec<StepId>,
}

#[derive(Debug)]
pub struct Graph {
    pub(super) nodes: Vec<Node>,
    pub(super) scopes: Vec<ScopeInfo>,
    /// The open scopes, outermost first.
    pub(super) chain: Vec<Scope>,
    /// Variable n is at position n - 1.
    pub variables: Vec<Variable>,
    /// The group of each `Announce`, once all its proofs are there.
    pub(super) groups: FxHashMap<StepId, Rc<Group>>,
    /// The `Cycle` that has replaced each `Announce` of a group of one.
    alone: FxHashMap<StepId, StepId>,
    /// Steps that prove no more than an earlier one, if two expressions turn out to be the same.
    pub(super) detours: FxHashMap<StepId, (StepId, [Expr; 2])>,
    /// The source of typing steps, in increasing order of step.
    pub(super) spans: Vec<(StepId, Span)>,
}

impl ScopeInfo {
    fn new(parent: Scope, level: u32, opener: StepId) -> Self {
        Self { parent, level, opener, closer: None, is_isolated: false, end: u32::MAX }
    }
}

impl Default for Graph {
    fn default() -> Self {
        let (parent, opener) = (Scope::OUTERMOST, StepId(0));
        let (scopes, chain) = (vec![ScopeInfo::new(parent, 0, opener)], vec![Scope::OUTERMOST]);
        let (nodes, variables, groups, alone, detours, spans) = Default::default();
        Self { nodes, scopes, chain, variables, groups, alone, detours, spans }
    }
}

impl Graph {
    pub fn next_step(&self) -> StepId {
        StepId(self.nodes.len() as u32)
    }

    pub fn level(&self) -> u32 {
        self.chain.len() as u32 - 1
    }

    pub fn current(&self) -> Scope {
        self.chain[self.chain.len() - 1]
    }

    pub(super) fn info(&self, scope: Scope) -> &ScopeInfo {
        &self.scopes[scope.0 as usize]
    }

    pub fn parent(&self, scope: Scope) -> Scope {
        self.info(scope).parent
    }

    /// Whether `inner` is `outer` or inside it.
    pub fn encloses(&self, outer: Scope, inner: Scope) -> bool {
        outer.0 <= inner.0 && outer != Scope::NOWHERE && inner.0 < self.info(outer).end
    }

    pub(super) fn push(&mut self, step: Step, scope: Scope, level: u32) -> StepId {
        self.nodes.push(Node { step, scope, level });
        StepId(self.nodes.len() as u32 - 1)
    }

    /// Adds a step that opens a scope. It stands for the scope's assumption. `Intro` and `Let` open
    /// one here too, for the rest of their `Goal`, though the kernel sees no `Close` for it.
    pub fn open(&mut self, step: Step) -> StepId {
        let (scope, level) = (Scope(self.scopes.len() as u32), self.level() + 1);
        let (parent, opener) = (self.current(), self.next_step());
        self.scopes.push(ScopeInfo::new(parent, level, opener));
        self.chain.push(scope);
        self.push(step, scope, level)
    }

    /// Replaces an opening step, when its goal has been inferred from the inside of its scope.
    pub fn restate(&mut self, opener: StepId, step: Step) {
        self.nodes[opener.index()].step = step;
    }

    /// Gives a `Branch` its goal.
    pub fn restate_branch(&mut self, opener: StepId, fact: Expr) {
        match &mut self.nodes[opener.index()].step {
            Step::Branch { goal, .. } => *goal = fact.id(),
            step => debug_assert!(false, "{step:?} opens no branch"),
        }
    }

    /// Leaves the scopes that are deeper than `level`.
    pub fn leave_to(&mut self, level: u32) {
        let end = self.scopes.len() as u32;
        for scope in self.chain.drain(level as usize + 1..) {
            self.scopes[scope.0 as usize].end = end;
        }
    }

    /// The conclusion of a scope that has been left, given a proof of its goal.
    pub fn close(&mut self, opener: StepId, proof: StepId) -> StepId {
        let scope = self.nodes[opener.index()].scope;
        self.scopes[scope.0 as usize].closer = Some(self.next_step());
        self.push(Step::Close { proof }, scope, self.level())
    }

    /// Lets a closed scope, which needs no more than its opening step, be cited from `level` on.
    pub fn isolate(&mut self, closer: StepId, level: u32) {
        let node = &mut self.nodes[closer.index()];
        node.level = node.level.min(level);
        self.scopes[node.scope.0 as usize].is_isolated = true;
    }

    /// Declares a cycle of a group that stands in `scope`.
    pub fn announce(&mut self, statement: Expr, scope: Scope) -> StepId {
        self.push(Step::Announce { statement: statement.id() }, scope, self.info(scope).level)
    }

    /// Ends a group, given the `Close` of each proof. A cycle that is alone needs no announcing.
    pub fn end_group(&mut self, announcements: Vec<StepId>, closers: Vec<StepId>) {
        let (&[announced], &[closer]) = (announcements.as_slice(), closers.as_slice()) else {
            let group = Rc::new(Group { announcements, closers });
            return self.groups.extend(group.announcements.iter().map(|&it| (it, group.clone())));
        };
        let opener = self.info(self.nodes[closer.index()].scope).opener;
        if let Step::Announce { statement } = self.nodes[announced.index()].step {
            self.restate(opener, Step::Cycle { statement });
        }
        for node in &mut self.nodes[opener.index()..] {
            match &mut node.step {
                Step::Call { cycle, .. } if *cycle == announced => *cycle = opener,
                _ => {}
            }
        }
        self.alone.insert(announced, opener);
    }

    /// The step by which a cycle is called.
    pub fn callee(&self, declared_by: StepId) -> StepId {
        self.alone.get(&declared_by).copied().unwrap_or(declared_by)
    }

    /// The `Close` steps that a call of a finished cycle rests on.
    pub(super) fn closers_of(&self, cycle: StepId) -> &[StepId] {
        match self.groups.get(&cycle) {
            Some(group) => &group.closers,
            None if matches!(self.nodes[cycle.index()].step, Step::Announce { .. }) => &[],
            None => self.info(self.nodes[cycle.index()].scope).closer.as_slice(),
        }
    }

    pub fn variable(&self, number: u32) -> &Variable {
        &self.variables[number as usize - 1]
    }

    /// Notes that `earlier` can be cited for `step`, if the two expressions come to be the same.
    pub fn note_detour(&mut self, step: StepId, earlier: StepId, exprs: [Expr; 2]) {
        self.detours.insert(step, (earlier, exprs));
    }

    /// Notes which term a step types.
    pub fn locate(&mut self, step: StepId, span: Span) {
        if self.spans.last().is_none_or(|&(last, _)| last < step) {
            self.spans.push((step, span));
        }
    }
}
