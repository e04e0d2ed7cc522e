//! The pool's state, its trail, and the questions that it answers.

use pml_certificate::{Former, StepId};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::accounts::Typing;
use super::closures::Skeletons;
use super::reduction::{Reduced, Reducer};
use crate::core::{Expr, Kind, Parts};
use crate::proof::Context;
use crate::stack::deep;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct NodeId(pub u32);

pub(super) type Children = SmallVec<[NodeId; 4]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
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
pub(super) struct Class {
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
    /// Positions in the pool's `typings`.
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

#[derive(Debug)]
pub(super) enum Undo {
    Node,
    Use(NodeId),
    Signature((Shape, Children)),
    Fired(NodeId),
    Typing(NodeId),
    Union { small: NodeId, large: NodeId, class: Class, uses: usize },
    Contradiction,
}

/// How hard to try.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// Give up on long evaluations: nothing depends on the answer yet.
    Cheap,
    Full,
}

/// A state to go back to.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    trail: usize,
    deferred: usize,
    unknowns: usize,
    known: usize,
    typings: usize,
    filed: usize,
    blocking: usize,
    undecided: usize,
    stale: usize,
    emptiness: Option<StepId>,
}

#[derive(Debug, Default)]
pub struct Pool {
    pub(super) nodes: Vec<Node>,
    pub(super) index: FxHashMap<Expr, NodeId>,
    pub(super) signatures: FxHashMap<(Shape, Children), NodeId>,
    pub(super) reasons: Vec<Reason>,
    pub(super) trail: Vec<Undo>,
    pub(super) to_merge: Vec<Reason>,
    pub(super) to_fire: Vec<NodeId>,
    /// Constants under binders, and evaluations that proved long. They wait for a full effort.
    pub(super) deferred: Vec<NodeId>,
    pub(super) unknowns: Vec<NodeId>,
    pub(super) contradiction: Option<StepId>,
    /// The assumptions that a reader would want to see.
    known: Vec<Expr>,
    /// The total typings that are in scope, and how many of them their nodes know of.
    pub(super) typings: Vec<Typing>,
    pub(super) filed: usize,
    /// The arguments and the subjects that some reduction has had to wait for.
    pub(super) blocking: Vec<NodeId>,
    pub(super) undecided: Vec<NodeId>,
    /// Nodes with so many children that their congruences wait for a full effort.
    pub(super) stale: Vec<NodeId>,
    /// A proof of `false` from a value of an empty type. It is used only when nothing else will
    /// do, so that the code in its scope is still checked.
    emptiness: Option<StepId>,
    pub(super) reducer: Reducer,
    skeletons: Skeletons,
    /// Terms that a full effort has failed to evaluate.
    pub(super) endless: FxHashSet<Expr>,
}

impl Pool {
    pub fn mark(&self) -> Mark {
        Mark {
            trail: self.trail.len(),
            deferred: self.deferred.len(),
            unknowns: self.unknowns.len(),
            known: self.known.len(),
            typings: self.typings.len(),
            filed: self.filed,
            blocking: self.blocking.len(),
            undecided: self.undecided.len(),
            stale: self.stale.len(),
            emptiness: self.emptiness,
        }
    }

    pub fn undo(&mut self, mark: Mark) {
        while self.trail.len() > mark.trail {
            match self.trail.pop() {
                Some(Undo::Node) => _ = self.nodes.pop().map(|node| self.index.remove(&node.expr)),
                Some(Undo::Use(root)) => _ = self.node_mut(root).uses.pop(),
                Some(Undo::Signature(key)) => _ = self.signatures.remove(&key),
                Some(Undo::Fired(node)) => self.node_mut(node).has_fired = false,
                Some(Undo::Typing(node)) => _ = self.node_mut(node).typings.pop(),
                Some(Undo::Union { small, large, class, uses }) => {
                    self.separate(small, large, class, uses)
                }
                Some(Undo::Contradiction) | None => self.contradiction = None,
            }
        }
        self.deferred.truncate(mark.deferred);
        self.unknowns.truncate(mark.unknowns);
        self.known.truncate(mark.known);
        self.typings.truncate(mark.typings);
        self.blocking.truncate(mark.blocking);
        self.undecided.truncate(mark.undecided);
        self.stale.truncate(mark.stale);
        (self.filed, self.emptiness) = (mark.filed, mark.emptiness);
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

    /// The facts passed to `assume` with `is_shown`, oldest first.
    pub fn known(&self) -> &[Expr] {
        &self.known
    }

    pub fn note_emptiness(&mut self, contradiction: StepId) {
        self.emptiness.get_or_insert(contradiction);
    }

    /// Learns an `Equal` or a `Differ`.
    pub fn assume(&mut self, cx: &mut Context<'_>, fact: Expr, proof: StepId, is_shown: bool) {
        if self.contradiction.is_some() {
            return;
        }
        let fact = cx.resolved(fact);
        let [left, right] = cx.exprs.first_parts(fact).map(|side| self.add(cx, side, true));
        let is_new = match cx.exprs.is(fact, Former::Equal) {
            true => {
                self.to_merge.push(Reason { left, right, because: Because::Proof(proof) });
                self.root(left) != self.root(right)
            }
            false => {
                let disequation = Use::Disequation(left, right, proof);
                self.add_use(left, disequation);
                self.add_use(right, disequation);
                self.revisit(cx, disequation);
                !self.known.ends_with(&[fact])
            }
        };
        if is_new && is_shown {
            self.known.push(fact);
        }
        self.saturate(cx);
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
        self.work_until(cx, effort, |pool| pool.root(left) == pool.root(right))?;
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
        self.work_until(cx, effort, |pool| pool.class(node).value.is_some())?;
        let Reduced { term, proof } = self.equal_member(cx, node, self.class(node).value?);
        Some((term, proof))
    }

    /// Looks for a contradiction as hard as it can.
    pub fn refute(&mut self, cx: &mut Context<'_>) -> Option<StepId> {
        self.emptiness.inspect(|&contradiction| self.contradict(contradiction));
        self.work_until(cx, Effort::Full, |pool| pool.contradiction.is_some());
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
            if is_active { &mut self.to_fire } else { &mut self.deferred }.push(node);
        }
        node
    }

    fn add_new(&mut self, cx: &mut Context<'_>, expr: Expr) -> NodeId {
        use Former::{Apply, Project, Record, Variant};
        let (shape, parts) = match cx.exprs.kind(expr) {
            Kind::Core(former @ (Apply | Variant(_) | Record(_) | Project(_))) => {
                (Shape::Direct(former), cx.exprs.copied_parts(expr))
            }
            _ if cx.exprs.parts(expr).is_empty() => (Shape::Atom, Parts::new()),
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
        self.trail.push(Undo::Node);
        children.iter().for_each(|&child| self.add_use(child, Use::Parent(id)));
        if !children.is_empty() {
            self.revisit(cx, Use::Parent(id));
            self.to_fire.push(id);
        }
        if cx.as_unknown(expr).is_some() {
            self.unknowns.push(id);
        }
        id
    }

    fn add_use(&mut self, node: NodeId, used: Use) {
        let root = self.root(node);
        self.node_mut(root).uses.push(used);
        self.trail.push(Undo::Use(root));
    }
}
