//! Merges classes, with what follows: congruences, injections and clashes.

use pml_certificate::{Step, StepId};

use super::graph::{Because, Change, Children, Class, EGraph, List, NodeId, Reason, Use};
use crate::core::Flags;
use crate::proof::Context;

/// Looking at all the children of a wider node each time that one changes would be quadratic.
const WIDE: usize = 32;

impl EGraph {
    pub(super) fn merge(&mut self, cx: &mut Context<'_>, reason: Reason) {
        let (mut from, mut to) = (reason.left, reason.right);
        if self.root(from) == self.root(to) {
            return;
        }
        let weight =
            |it: NodeId| self.class(it).size as usize + self.node(self.root(it)).uses.len();
        if weight(from) > weight(to) {
            (from, to) = (to, from);
        }
        let (small, large) = (self.root(from), self.root(to));
        let (old_small, old_large) = (self.class(small), self.class(large));
        self.link(from, to, reason);
        self.relabel(small, large);
        self.swap_rings(small, large);
        let is_closed = |value: &NodeId| !cx.exprs.has(self.node(*value).expr, Flags::FREE);
        let closed = old_large.value.filter(is_closed).or(old_small.value.filter(is_closed));
        let class = Class {
            size: old_small.size + old_large.size,
            value: closed.or(old_large.value).or(old_small.value),
            head: old_large.head.or(old_small.head),
        };
        self.node_mut(large).class = class;
        let uses = self.node(large).uses.len();
        self.record(Change::Union { small, large, class: old_large, uses });
        self.wake(large, old_large, class);
        self.wake(small, old_small, class);
        for index in 0..self.node(small).uses.len() {
            let used = self.node(small).uses[index];
            self.node_mut(large).uses.push(used);
            match used {
                Use::Parent(parent) if self.node(parent).children.len() > WIDE => {
                    self.stale.push(parent);
                    self.record(Change::Listed(List::Stale));
                }
                _ => self.revisit(cx, used),
            }
        }
        if let (Some(left), Some(right)) = (old_small.head, old_large.head) {
            self.compare_heads(cx, left, right);
        }
    }

    /// Takes back the last merge.
    pub(super) fn separate(&mut self, small: NodeId, large: NodeId, class: Class, uses: usize) {
        self.swap_rings(small, large);
        self.relabel(small, small);
        let root = self.node_mut(large);
        root.class = class;
        root.uses.truncate(uses);
        // Later merges may have turned the edge round.
        let Some(Reason { left, right, .. }) = self.reasons.pop() else { return };
        let points_right = self.node(left).edge.is_some_and(|(other, _)| other == right);
        self.node_mut(if points_right { left } else { right }).edge = None;
    }

    /// Makes `from` the root of its proof tree, and hangs that tree under `to`.
    fn link(&mut self, from: NodeId, to: NodeId, reason: Reason) {
        let (mut node, mut edge) = (from, (to, self.reasons.len()));
        self.reasons.push(reason);
        while let Some((next, why)) = self.node_mut(node).edge.replace(edge) {
            (edge, node) = ((node, why), next);
        }
    }

    fn relabel(&mut self, member: NodeId, root: NodeId) {
        let mut node = member;
        loop {
            self.node_mut(node).root = root;
            node = self.node(node).next;
            if node == member {
                return;
            }
        }
    }

    /// Joins two rings, or parts them again.
    fn swap_rings(&mut self, first: NodeId, second: NodeId) {
        let (after_first, after_second) = (self.node(first).next, self.node(second).next);
        self.node_mut(first).next = after_second;
        self.node_mut(second).next = after_first;
    }

    /// The parents of a class that gains a value or a head may have become redexes.
    fn wake(&mut self, root: NodeId, old: Class, new: Class) {
        if old.value.is_some() == new.value.is_some() && old.head.is_some() == new.head.is_some() {
            return;
        }
        let parents = self.nodes[root.0 as usize].uses.iter().filter_map(|used| match used {
            Use::Parent(parent) => Some(*parent),
            Use::Disequation(..) => None,
        });
        self.to_fire.extend(parents);
    }

    /// Finds the congruences of wide nodes, and says whether there is any new one.
    pub(super) fn revisit_stale(&mut self, cx: &mut Context<'_>) -> bool {
        let mut stale = self.stale.clone();
        stale.sort_unstable_by_key(|node| node.0);
        stale.dedup();
        stale.into_iter().for_each(|node| self.revisit(cx, Use::Parent(node)));
        self.to_merge.iter().any(|it| self.root(it.left) != self.root(it.right))
    }

    pub(super) fn revisit(&mut self, cx: &mut Context<'_>, used: Use) {
        match used {
            Use::Parent(left) => {
                let node = self.node(left);
                let roots: Children = node.children.iter().map(|&child| self.root(child)).collect();
                let key = (node.shape, roots);
                match self.signatures.get(&key) {
                    Some(&right) => {
                        self.to_merge.push(Reason { left, right, because: Because::Congruence })
                    }
                    None => {
                        self.signatures.insert(key.clone(), left);
                        self.record(Change::Signature(key));
                    }
                }
            }
            Use::Disequation(left, right, disequation) if self.root(left) == self.root(right) => {
                let equation =
                    self.explain(cx, left, right).unwrap_or_else(|| cx.refl(self.node(left).expr));
                self.contradict(cx.step(Step::Contradiction { equation, disequation }));
            }
            Use::Disequation(..) => {}
        }
    }

    fn compare_heads(&mut self, cx: &mut Context<'_>, left: NodeId, right: NodeId) {
        let (first, second) = (self.node(left), self.node(right));
        if cx.exprs.is_function(first.expr) && cx.exprs.is_function(second.expr) {
            return;
        }
        if first.shape == second.shape {
            let pairs = first.children.iter().zip(&second.children).zip(0..);
            let inject = |((&a, &b), position): ((&NodeId, &NodeId), u32)| Reason {
                left: a,
                right: b,
                because: Because::Injection(left, right, position),
            };
            let injections: Vec<Reason> = pairs.map(inject).collect();
            self.to_merge.extend(injections);
        } else if let Some(equation) = self.explain(cx, left, right) {
            self.contradict(cx.step(Step::Clash { equation }));
        }
    }

    /// Takes a proof of `false`.
    pub fn contradict(&mut self, proof: StepId) {
        if self.contradiction.is_none() {
            self.contradiction = Some(proof);
            self.record(Change::Contradiction);
        }
    }
}
