//! The e-graph's state, how each change to it is taken back, and the questions that it answers.

use pml_certificate::{Former, StepId};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::closures::Skeletons;
use super::reduction::{Reduced, Reducer};
use super::wide::is_wide;
use crate::core::{Expr, Kind, Parts};
use crate::facts::trail::{Trail, Undo};
use crate::proof::{Context, Typed};
use crate::stack::deep;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(pub u32);

pub(super) type Children = SmallVec<[NodeId; 4]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Atom,
    /// The children are the parts.
    Direct(Former),
    /// The children are the captures of a term with the skeleton of this one.
    Closure(Expr),
}

/// Something that must be looked at again when a class changes.
#[derive(Clone, Copy, Debug)]
pub(super) enum Use {
    Parent(NodeId),
    Disequation(NodeId, NodeId, StepId),
}

/// What is known of a class. Only that of its root is current.
#[derive(Clone, Copy, Debug)]
pub struct Class {
    pub size: u32,
    /// A member that is a value, closed if one is.
    pub value: Option<NodeId>,
    /// A member that is a variant, a record or a function.
    pub head: Option<NodeId>,
}

#[derive(Debug)]
pub(super) struct Node {
    pub expr: Expr,
    pub shape: Shape,
    pub children: Children,
    pub root: NodeId,
    /// The members of a class form a ring.
    pub next: NodeId,
    pub class: Class,
    pub uses: Vec<Use>,
    /// Its edge in the proof forest: the other end, and a position in `reasons`.
    pub edge: Option<(NodeId, usize)>,
    /// Whether it has been reduced or unfolded, which happens once.
    pub has_fired: bool,
    /// Positions in the e-graph's `typings`.
    pub typings: SmallVec<[usize; 1]>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Because {
    Proof(StepId),
    Congruence,
    /// Being the parts, at this position, of these two equal values.
    Injection(NodeId, NodeId, u32),
}

/// Why `left ≡ right`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reason {
    pub left: NodeId,
    pub right: NodeId,
    pub because: Because,
}

/// An entry of the trail.
#[derive(Debug)]
pub enum Change {
    Node,
    Use(NodeId),
    Signature((Shape, Children)),
    Fired(NodeId),
    /// The next typing has been filed under a node.
    Filed(NodeId),
    Union {
        small: NodeId,
        large: NodeId,
        class: Class,
        uses: usize,
    },
    Contradiction,
    /// A list has grown by one.
    Listed(List),
    /// What was postponed, and what was opaque meanwhile.
    Resumed(Box<(Vec<NodeId>, Vec<Expr>)>),
}

#[derive(Clone, Copy, Debug)]
pub enum List {
    Postponed,
    Opaque,
    Deferred,
    Unknowns,
    Typings,
    Blocking,
    Undecided,
    Differing,
    Stale,
}

/// How hard to try, in increasing order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    /// Leave an evaluation that goes through many definitions to the first question that needs it.
    Glance,
    /// Give up on long evaluations: nothing depends on the answer yet.
    Cheap,
    Full,
}

#[derive(Debug, Default)]
pub struct EGraph {
    pub(super) nodes: Vec<Node>,
    pub(super) index: FxHashMap<Expr, NodeId>,
    pub(super) signatures: FxHashMap<(Shape, Children), NodeId>,
    pub(super) reasons: Vec<Reason>,
    pub(in crate::facts) trail: Trail,
    pub(super) to_merge: Vec<Reason>,
    pub(super) to_fire: Vec<NodeId>,
    /// The evaluations that a glance has left. They wait for a cheap effort.
    pub(super) postponed: Vec<NodeId>,
    /// Constants under binders, and evaluations that proved long. They wait for a full effort.
    pub(super) deferred: Vec<NodeId>,
    pub(super) unknowns: Vec<NodeId>,
    pub(super) contradiction: Option<StepId>,
    /// The total typings that are in scope, and how many of them their nodes know of.
    pub(super) typings: Vec<Typed>,
    pub(super) filed: usize,
    /// The arguments that some call has had to wait for, and the cases that have had to wait.
    pub(super) blocking: Vec<NodeId>,
    pub(super) undecided: Vec<NodeId>,
    /// The sides of each disequation.
    pub(super) differing: Vec<[NodeId; 2]>,
    /// Nodes with so many children that their congruences wait for a full effort.
    pub(super) stale: Vec<NodeId>,
    pub(super) reducer: Reducer,
    skeletons: Skeletons,
    /// Terms that a full effort has failed to evaluate.
    pub(super) endless: FxHashSet<Expr>,
}

impl EGraph {
    pub(super) fn record(&mut self, change: Change) {
        self.trail.push(Undo::Graph(change));
    }

    /// Takes back the latest change.
    pub(in crate::facts) fn revert(&mut self, change: Change) {
        debug_assert!(self.to_merge.is_empty(), "no question leaves a merge pending");
        match change {
            Change::Node => _ = self.nodes.pop().map(|node| self.index.remove(&node.expr)),
            Change::Use(root) => _ = self.node_mut(root).uses.pop(),
            Change::Signature(key) => _ = self.signatures.remove(&key),
            Change::Fired(node) => self.node_mut(node).has_fired = false,
            Change::Filed(node) => {
                self.node_mut(node).typings.pop();
                self.filed -= 1;
            }
            Change::Union { small, large, class, uses } => self.separate(small, large, class, uses),
            Change::Contradiction => self.contradiction = None,
            Change::Resumed(lists) => (self.postponed, self.reducer.opaque) = *lists,
            Change::Listed(List::Postponed) => _ = self.postponed.pop(),
            Change::Listed(List::Opaque) => _ = self.reducer.opaque.pop(),
            Change::Listed(List::Deferred) => _ = self.deferred.pop(),
            Change::Listed(List::Unknowns) => _ = self.unknowns.pop(),
            Change::Listed(List::Typings) => _ = self.typings.pop(),
            Change::Listed(List::Blocking) => _ = self.blocking.pop(),
            Change::Listed(List::Undecided) => _ = self.undecided.pop(),
            Change::Listed(List::Differing) => _ = self.differing.pop(),
            Change::Listed(List::Stale) => _ = self.stale.pop(),
        }
    }

    pub(super) fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0 as usize]
    }

    pub(super) fn node_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id.0 as usize]
    }

    pub(super) fn root(&self, id: NodeId) -> NodeId {
        self.node(id).root
    }

    pub(super) fn class(&self, id: NodeId) -> Class {
        self.node(self.root(id)).class
    }

    /// A proof of `false`, if one has turned up.
    pub fn contradiction(&self) -> Option<StepId> {
        self.contradiction
    }

    /// Learns a resolved `Equal` or `Differ`, and says whether it may be news.
    pub(in crate::facts) fn assume(
        &mut self,
        cx: &mut Context<'_>,
        fact: Expr,
        proof: StepId,
        effort: Effort,
    ) -> bool {
        let [left, right] = cx.exprs.first_parts(fact).map(|side| self.add(cx, side, true));
        let is_equation = cx.exprs.is(fact, Former::Equal);
        if is_equation {
            self.to_merge.push(Reason { left, right, because: Because::Proof(proof) });
        } else {
            let disequation = Use::Disequation(left, right, proof);
            self.add_use(left, disequation);
            self.add_use(right, disequation);
            self.revisit(cx, disequation);
            self.differing.push([left, right]);
            self.record(Change::Listed(List::Differing));
        }
        let is_new = !is_equation || self.root(left) != self.root(right);
        if effort > Effort::Glance {
            self.resume();
        }
        self.saturate(cx, effort);
        is_new
    }

    /// A proof of `left ≡ right`, which does not use a contradiction.
    pub fn prove(
        &mut self,
        cx: &mut Context<'_>,
        sides: [Expr; 2],
        effort: Effort,
    ) -> Option<StepId> {
        let [left, right] = sides.map(|side| cx.resolved(side));
        if left == right {
            return Some(cx.refl(left));
        }
        let [left, right] = [left, right].map(|side| self.add(cx, side, true));
        self.work_until(cx, effort, |graph| graph.root(left) == graph.root(right))?;
        self.explain(cx, left, right)
    }

    /// A value that a term equals, with a proof of `term ≡ value` unless it is the term.
    pub fn value(
        &mut self,
        cx: &mut Context<'_>,
        term: Expr,
        effort: Effort,
    ) -> Option<(Expr, Option<StepId>)> {
        let term = cx.resolved(term);
        if cx.exprs.is_value(term) {
            return Some((term, None));
        }
        let node = self.add(cx, term, true);
        self.work_until(cx, effort, |graph| graph.class(node).value.is_some())?;
        let Reduced { term, proof } = self.equal_member(cx, node, self.class(node).value?);
        Some((term, proof))
    }

    /// Looks for a contradiction as hard as it can.
    pub(in crate::facts) fn refute(&mut self, cx: &mut Context<'_>) -> Option<StepId> {
        self.work_until(cx, Effort::Full, |graph| graph.contradiction.is_some());
        self.find_cyclic_value(cx);
        self.contradiction
    }

    pub(super) fn add(&mut self, cx: &mut Context<'_>, expr: Expr, is_active: bool) -> NodeId {
        let node = match self.index.get(&expr) {
            Some(&node) => node,
            None => deep(|| self.add_new(cx, expr)),
        };
        let is_constant = matches!(cx.exprs.former(expr), Some(Former::Constant(_)));
        if is_constant && !self.node(node).has_fired {
            if is_active { self.to_fire.push(node) } else { self.defer(node) }
        }
        node
    }

    pub(super) fn defer(&mut self, node: NodeId) {
        self.deferred.push(node);
        self.record(Change::Listed(List::Deferred));
    }

    fn add_new(&mut self, cx: &mut Context<'_>, expr: Expr) -> NodeId {
        use Former::{Apply, Project, Record, Variant};
        let (shape, parts) = match cx.exprs.kind(expr) {
            Kind::Core(former @ (Apply | Variant(_) | Record(_) | Project(_))) => {
                (Shape::Direct(former), cx.exprs.copied_parts(expr))
            }
            _ if cx.exprs.parts(expr).is_empty() || is_wide(&cx.exprs, expr) => {
                (Shape::Atom, Parts::new())
            }
            _ => {
                let (skeleton, captures) = self.skeletons.split(&mut cx.exprs, expr);
                (Shape::Closure(skeleton), captures)
            }
        };
        let is_case = cx.exprs.arms(expr).is_some();
        let is_active =
            |position: usize| matches!(shape, Shape::Direct(_)) || is_case && position == 0;
        let children =
            parts.iter().enumerate().map(|(position, &it)| self.add(cx, it, is_active(position)));
        let children: Children = children.collect();
        let id = NodeId(self.nodes.len() as u32);
        let value = cx.exprs.is_value(expr).then_some(id);
        let head = (cx.exprs.is_data(expr) || cx.exprs.is_function(expr)).then_some(id);
        let class = Class { size: 1, value, head };
        let (uses, edge, has_fired, typings) = Default::default();
        self.nodes.push(Node {
            expr,
            shape,
            children: children.clone(),
            root: id,
            next: id,
            class,
            uses,
            edge,
            has_fired,
            typings,
        });
        self.index.insert(expr, id);
        self.record(Change::Node);
        children.iter().for_each(|&child| self.add_use(child, Use::Parent(id)));
        if !children.is_empty() {
            self.revisit(cx, Use::Parent(id));
            self.to_fire.push(id);
        }
        if cx.as_unknown(expr).is_some() {
            self.unknowns.push(id);
            self.record(Change::Listed(List::Unknowns));
        }
        // A variable may outlive the scope in which it was obtained as the value of a term.
        if let Some(definition) = cx.result_of(expr) {
            let left = self.add(cx, definition.term, true);
            let because = Because::Proof(definition.proof);
            self.to_merge.push(Reason { left, right: id, because });
        }
        id
    }

    fn add_use(&mut self, node: NodeId, used: Use) {
        let root = self.root(node);
        self.node_mut(root).uses.push(used);
        self.record(Change::Use(root));
    }
}
