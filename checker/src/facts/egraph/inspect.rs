//! Looks into the e-graph without proving anything: for matching, and for examples.

use pml_certificate::{Former, SortId};

use super::graph::{EGraph, Effort, NodeId, Use};
use crate::core::Expr;
use crate::proof::Context;

/// How many members of a class are looked at.
pub(super) const MAX_MEMBERS: usize = 200;
/// The calls of one class that are compared with another's.
const MAX_CALLS: usize = 4;

impl EGraph {
    pub(super) fn settled(&mut self, cx: &mut Context<'_>, term: Expr) -> NodeId {
        let term = cx.resolved(term);
        let node = self.add(cx, term, true);
        self.resume();
        self.saturate(cx, Effort::Cheap);
        node
    }

    /// The members of a class, oldest first.
    pub(super) fn members(&self, node: NodeId) -> Vec<NodeId> {
        let next = |&member: &NodeId| Some(self.node(member).next).filter(|&it| it != node);
        let mut members: Vec<NodeId> =
            std::iter::successors(Some(node), next).take(MAX_MEMBERS).collect();
        members.extend(self.class(node).value.into_iter().chain(self.class(node).head));
        members.sort_unstable_by_key(|member| member.0);
        members.dedup();
        members
    }

    /// Terms that are known to equal this one, oldest first.
    pub fn equals(&mut self, cx: &mut Context<'_>, term: Expr) -> Vec<Expr> {
        let node = self.settled(cx, term);
        self.members(node).iter().map(|&member| self.node(member).expr).collect()
    }

    /// The variant, record or function that a term is known to equal.
    pub fn head(&mut self, cx: &mut Context<'_>, term: Expr) -> Option<Expr> {
        let node = self.settled(cx, term);
        Some(self.node(self.class(node).head?).expr)
    }

    /// The variants and records that have a part which equals a term, each with that position.
    pub fn wholes(&mut self, cx: &mut Context<'_>, term: Expr) -> Vec<(Expr, usize)> {
        let node = self.settled(cx, term);
        let whole = |used: &Use| {
            let Use::Parent(parent) = *used else { return None };
            let parent = Some(self.node(parent)).filter(|it| cx.exprs.is_data(it.expr))?;
            let is_part = |&child: &NodeId| self.root(child) == self.root(node);
            Some((parent.expr, parent.children.iter().position(is_part)?))
        };
        self.node(self.root(node)).uses.iter().filter_map(whole).take(MAX_MEMBERS).collect()
    }

    /// How many evaluations have been given up for good.
    pub fn given_up(&self) -> usize {
        self.endless.len()
    }

    /// The constructors that a value is known to have, with a slot for each other part.
    pub fn pattern(&mut self, cx: &mut Context<'_>, value: Expr) -> Expr {
        let (node, mut visits_left) = (self.settled(cx, value), MAX_MEMBERS);
        self.known_part(cx, node, &mut visits_left)
    }

    fn known_part(&self, cx: &mut Context<'_>, node: NodeId, visits_left: &mut usize) -> Expr {
        let slot = cx.exprs.slot(SortId::VALUE);
        let head = self.class(node).head.map(|head| self.node(head));
        let Some(head) = head.filter(|it| cx.exprs.is_data(it.expr) && *visits_left > 0) else {
            return slot;
        };
        *visits_left -= 1;
        let parts = head.children.iter().map(|&child| self.known_part(cx, child, visits_left));
        let parts: Vec<Expr> = parts.collect();
        cx.exprs.with_parts(head.expr, &parts)
    }

    /// The pairs of functions that stand at the same places in two terms and are not known equal.
    pub fn differing_functions(
        &mut self,
        cx: &mut Context<'_>,
        sides: [Expr; 2],
    ) -> Vec<[Expr; 2]> {
        let (pair, mut visits_left) = (sides.map(|it| self.settled(cx, it)), MAX_MEMBERS);
        self.differences(cx, pair, false, &mut visits_left).functions
    }

    /// A class may hold several calls: those that differ least are compared.
    fn differences(
        &self,
        cx: &Context<'_>,
        pair: [NodeId; 2],
        is_applied: bool,
        visits_left: &mut usize,
    ) -> Differences {
        if self.root(pair[0]) == self.root(pair[1]) {
            return Differences::default();
        }
        let [lefts, rights] = pair.map(|side| {
            let is_call = |&it: &NodeId| cx.exprs.is(self.node(it).expr, Former::Apply);
            match self.class(side).head.filter(|_| !is_applied) {
                Some(head) => vec![head],
                None => self.members(side).into_iter().filter(is_call).take(MAX_CALLS).collect(),
            }
        });
        let mut best: Option<Differences> = None;
        for (&left, &right) in lefts.iter().flat_map(|it| std::iter::repeat(it).zip(&rights)) {
            let (left, right, mut found) =
                (self.node(left), self.node(right), Differences::default());
            if cx.exprs.is_function(left.expr) && cx.exprs.is_function(right.expr) {
                found.functions.push([left.expr, right.expr]);
            } else if left.shape == right.shape && *visits_left > 0 {
                *visits_left -= 1;
                let is_call = cx.exprs.is(left.expr, Former::Apply);
                for (at, (&a, &b)) in left.children.iter().zip(&right.children).enumerate() {
                    let inner = self.differences(cx, [a, b], is_call && at == 0, visits_left);
                    found.functions.extend(inner.functions);
                    found.others += inner.others;
                }
            } else {
                continue;
            }
            if found.others == 0 {
                return found;
            }
            best = best.filter(|it| it.others <= found.others).or(Some(found));
        }
        best.unwrap_or(Differences { functions: Vec::new(), others: 1 })
    }
}

/// Where two terms differ.
#[derive(Default)]
struct Differences {
    functions: Vec<[Expr; 2]>,
    others: usize,
}
