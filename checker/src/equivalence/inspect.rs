//! Looks into the pool without proving anything: for matching, and for examples.

use pml_certificate::{Former, SortId};

use super::pool::{NodeId, Pool};
use crate::core::Expr;
use crate::proof::Context;

/// How many members of a class are looked at.
pub(super) const MAX_MEMBERS: usize = 200;

impl Pool {
    pub(super) fn settled(&mut self, cx: &mut Context<'_>, term: Expr) -> NodeId {
        let term = cx.resolved(term);
        let node = self.add(cx, term, true);
        self.saturate(cx);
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

    /// Whether some evaluation has been given up for good.
    pub fn gave_up(&self) -> bool {
        !self.endless.is_empty()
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
        let (mut pending, mut found) =
            (vec![(sides.map(|it| self.settled(cx, it)), false)], vec![]);
        for _ in 0..MAX_MEMBERS {
            let Some((pair, is_applied)) = pending.pop() else { break };
            let call = |side: NodeId| {
                self.members(side)
                    .into_iter()
                    .find(|&it| cx.exprs.is(self.node(it).expr, Former::Apply))
            };
            let shown =
                pair.map(|it| self.class(it).head.filter(|_| !is_applied).or_else(|| call(it)));
            let ([Some(left), Some(right)], true) =
                (shown, self.root(pair[0]) != self.root(pair[1]))
            else {
                continue;
            };
            let (left, right) = (self.node(left), self.node(right));
            if cx.exprs.is_function(left.expr) && cx.exprs.is_function(right.expr) {
                found.push([left.expr, right.expr]);
            } else if left.shape == right.shape {
                let is_call = cx.exprs.is(left.expr, Former::Apply);
                let pairs = left.children.iter().zip(&right.children).enumerate();
                pending.extend(pairs.map(|(at, (&a, &b))| ([a, b], is_call && at == 0)));
            }
        }
        found
    }
}
