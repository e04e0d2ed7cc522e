//! Turns paths in the proof forest into steps, so that only what a conclusion needs is proved.

use pml_certificate::{Former, SortId, Step, StepId};
use rustc_hash::FxHashMap;

use super::closures::map_captures;
use super::graph::{Because, EGraph, NodeId, Reason, Shape};
use super::reduction::Reduced;
use crate::proof::Context;
use crate::stack::deep;

/// A class on the way down through heads: its root, its head, and the next child to try.
type Descent = (NodeId, NodeId, usize);

impl EGraph {
    /// A proof that two members of a class are equal, unless they are the same.
    pub(super) fn explain(
        &mut self,
        cx: &mut Context<'_>,
        left: NodeId,
        right: NodeId,
    ) -> Option<StepId> {
        if left == right {
            return None;
        }
        // Both sides climb in turn, so the cost is that of the path and not of the tree's height.
        let mut paths = [vec![left], vec![right]];
        let mut places: FxHashMap<NodeId, usize> = [(left, 0), (right, 0)].into_iter().collect();
        for side in (0..2).cycle() {
            let Some((next, _)) = self.node(paths[side][paths[side].len() - 1]).edge else {
                continue;
            };
            paths[side].push(next);
            if let Some(place) = places.insert(next, paths[side].len() - 1) {
                paths[1 - side].truncate(place + 1);
                break;
            }
        }
        let mut proof = None;
        let up = paths[0].windows(2).map(|pair| (pair[0], pair[0]));
        let down = paths[1].windows(2).rev().map(|pair| (pair[0], pair[1]));
        for (owner, from) in up.chain(down) {
            let (_, index) = self.node(owner).edge?;
            let equation = deep(|| self.reason(cx, index))?;
            let is_forwards = self.reasons[index].left == from;
            let equation = if is_forwards { equation } else { cx.sym(equation) };
            proof = cx.trans(proof, Some(equation));
        }
        proof
    }

    /// `member`, as what `node` equals.
    pub(super) fn equal_member(
        &mut self,
        cx: &mut Context<'_>,
        node: NodeId,
        member: NodeId,
    ) -> Reduced {
        Reduced { term: self.node(member).expr, proof: self.explain(cx, node, member) }
    }

    fn reason(&mut self, cx: &mut Context<'_>, index: usize) -> Option<StepId> {
        let Reason { left, right, because } = self.reasons[index];
        let proof = match because {
            Because::Proof(proof) => proof,
            Because::Congruence => self.congruence(cx, left, right)?,
            Because::Injection(first, second, position) => {
                let equation = self.explain(cx, first, second)?;
                cx.step(Step::Inject { equation, position })
            }
        };
        self.reasons[index].because = Because::Proof(proof);
        Some(proof)
    }

    fn congruence(&mut self, cx: &mut Context<'_>, left: NodeId, right: NodeId) -> Option<StepId> {
        let (start, shape) = (self.node(left).expr, self.node(left).shape);
        let is_case = cx.exprs.arms(start).is_some();
        let mut now = Reduced::unchanged(start);
        for position in 0..self.node(left).children.len() {
            let [old, new] = [left, right].map(|side| self.node(side).children[position]);
            let part = self.equal_member(cx, old, new);
            now = match (shape, part.proof) {
                (Shape::Closure(_), Some(equation)) if !is_case || position > 0 => {
                    let (mut seen, sort) = (0, cx.exprs.sort(part.term));
                    let body =
                        map_captures(&mut cx.exprs, now.term, 0, &mut |exprs, capture, depth| {
                            seen += 1;
                            if seen == position + 1 { exprs.bound(depth, sort) } else { capture }
                        });
                    let fact = cx.exprs.make(Former::Equal, &[start, body]);
                    let context = cx.exprs.abstraction(sort, SortId::FACT, fact);
                    let premise = now.chain(cx);
                    let proof = cx.step(Step::Rewrite { context: context.id(), equation, premise });
                    let fact = cx.exprs.instantiate(context, part.term);
                    Reduced { term: cx.exprs.part(fact, 1), proof: Some(proof) }
                }
                _ => now.with_part(cx, position, part),
            };
        }
        now.proof
    }

    /// Looks for a value that is strictly inside itself. This visits every class, so it is done
    /// only when a contradiction is wanted.
    pub(super) fn find_cyclic_value(&mut self, cx: &mut Context<'_>) {
        let data_head = |graph: &Self, cx: &Context<'_>, node: NodeId| {
            graph.class(node).head.filter(|&head| cx.exprs.is_data(graph.node(head).expr))
        };
        let mut places: Vec<Option<usize>> = vec![None; self.nodes.len()];
        let mut is_done = vec![false; self.nodes.len()];
        let mut path: Vec<Descent> = Vec::new();
        let mut starts = (0..self.nodes.len() as u32).map(NodeId);
        while self.contradiction.is_none() {
            let next = match path.last_mut() {
                Some((_, head, position)) => {
                    *position += 1;
                    self.node(*head).children.get(*position - 1).copied()
                }
                None => starts.next(),
            };
            let Some(root) = next.map(|node| self.root(node)) else {
                let Some((root, ..)) = path.pop() else { return };
                is_done[root.0 as usize] = true;
                continue;
            };
            match (places[root.0 as usize], data_head(self, cx, root)) {
                _ if is_done[root.0 as usize] => {}
                (Some(place), _) => self.refute_loop(cx, &path[place..]),
                (None, Some(head)) => {
                    places[root.0 as usize] = Some(path.len());
                    path.push((root, head, 0));
                }
                (None, None) => {}
            }
        }
    }

    fn refute_loop(&mut self, cx: &mut Context<'_>, path: &[Descent]) {
        let mut below = path[0].1;
        let mut inner = Reduced::unchanged(self.node(below).expr);
        for &(_, head, after) in path.iter().rev() {
            let part =
                self.equal_member(cx, self.node(head).children[after - 1], below).then(cx, inner);
            inner = Reduced::unchanged(self.node(head).expr).with_part(cx, after - 1, part);
            below = head;
        }
        let equation = inner.chain(cx);
        let path = path.iter().map(|&(.., after)| after as u32 - 1).collect();
        self.contradict(cx.step(Step::Occurs { equation, path }));
    }
}
