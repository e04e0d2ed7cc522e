//! Reduces the redexes that the known equations reveal, until nothing more follows.

use std::mem::take;

use pml_certificate::Former;

use super::graph::{Because, Change, EGraph, Effort, List, NodeId, Reason};
use super::reduction::{Reduced, Starved};
use super::wide::wide_case;
use crate::core::Flags;
use crate::proof::Context;

/// The reductions that one term gets before anything is known to depend on it.
const CHEAP_STEPS: u64 = 4_000;
/// The constants that a glance at one term unfolds.
const GLANCED_DEFINITIONS: u32 = 24;
/// The classes that are visited to see whether an argument is known completely.
const GROUND_SIZE: u32 = 400;

impl EGraph {
    /// Merges and reduces all that is pending, with a cheap effort at most.
    pub(super) fn saturate(&mut self, cx: &mut Context<'_>, effort: Effort) {
        self.follow_unknowns(cx);
        let mut firings: u64 = 0;
        while self.contradiction.is_none() {
            if let Some(reason) = self.to_merge.pop() {
                self.merge(cx, reason);
            } else if let Some(node) = self.to_fire.pop().filter(|_| !cx.is_exhausted()) {
                firings += u64::from(self.fire(cx, node, effort.min(Effort::Cheap)));
                // A recursion on a value that is inside itself would go on for ever.
                if firings >= 1024 && firings.is_power_of_two() {
                    firings += 1;
                    self.find_cyclic_value(cx);
                }
            } else {
                break;
            }
        }
        self.to_merge.clear();
        self.to_fire.clear();
    }

    /// Saturates, and with a full effort takes up what was deferred, until `is_done` holds.
    pub(super) fn work_until(
        &mut self,
        cx: &mut Context<'_>,
        effort: Effort,
        is_done: impl Fn(&Self) -> bool,
    ) -> Option<()> {
        self.saturate(cx, effort);
        if effort > Effort::Glance && !is_done(self) {
            self.resume();
            self.saturate(cx, effort);
        }
        // The newest are the likeliest to matter. What they defer in turn comes after the rest.
        let (mut first, mut round) = (0, 0..0);
        while !is_done(self) {
            if effort == Effort::Full && self.contradiction.is_none() && self.revisit_stale(cx) {
                self.saturate(cx, effort);
                continue;
            }
            self.to_merge.clear();
            if round.is_empty() {
                round = std::mem::replace(&mut first, self.deferred.len())..self.deferred.len();
            }
            let index = round
                .next_back()
                .filter(|_| effort == Effort::Full && self.contradiction.is_none())?;
            if self.fire(cx, self.deferred[index], Effort::Full) {
                self.saturate(cx, effort);
            }
        }
        Some(())
    }

    /// Takes up what a glance has left.
    pub(super) fn resume(&mut self) {
        if !self.postponed.is_empty() {
            self.to_fire.extend(&self.postponed);
            let lists = (take(&mut self.postponed), take(&mut self.reducer.opaque));
            self.record(Change::Resumed(Box::new(lists)));
        }
    }

    fn postpone(&mut self, node: NodeId) {
        self.postponed.push(node);
        self.record(Change::Listed(List::Postponed));
    }

    /// An unknown that has been solved since it came here equals its value.
    fn follow_unknowns(&mut self, cx: &mut Context<'_>) {
        for index in 0..self.unknowns.len() {
            let node = self.unknowns[index];
            let (unknown, has_fired) = (self.node(node).expr, self.node(node).has_fired);
            if !has_fired && cx.head(unknown) != unknown {
                let value = Reduced { term: cx.resolved(unknown), proof: Some(cx.refl(unknown)) };
                self.conclude(cx, node, value);
            }
        }
    }

    fn conclude(&mut self, cx: &mut Context<'_>, left: NodeId, result: Reduced) {
        self.node_mut(left).has_fired = true;
        self.record(Change::Fired(left));
        if let Some(proof) = result.proof {
            let right = self.add(cx, result.term, true);
            self.to_merge.push(Reason { left, right, because: Because::Proof(proof) });
        }
    }

    /// Whether the node was a redex, and has now been reduced.
    fn fire(&mut self, cx: &mut Context<'_>, node: NodeId, effort: Effort) -> bool {
        let term = self.node(node).expr;
        if self.node(node).has_fired || effort == Effort::Full && self.endless.contains(&term) {
            return false;
        }
        if cx.exprs.is(term, Former::Apply) && self.reducer.is_postponed(&cx.exprs, term) {
            self.postpone(node);
            return false;
        }
        (self.reducer.steps_left, self.reducer.definitions_left) = match effort {
            Effort::Glance => (CHEAP_STEPS, GLANCED_DEFINITIONS),
            Effort::Cheap => (CHEAP_STEPS, u32::MAX),
            // Some fuel is left, in case the endless term was not the one that matters.
            Effort::Full => (cx.fuel / 4 * 3, u32::MAX),
        };
        match self.reduce(cx, node, effort) {
            Ok(Some(result)) => {
                cx.spend();
                self.conclude(cx, node, result);
                return true;
            }
            Ok(None) => {}
            Err(Starved::Definitions) => {
                // A goal that leads to this call stops there, and meets what is assumed of it.
                let (head, _) = cx.exprs.call(term);
                if matches!(cx.exprs.former(head), Some(Former::Constant(_))) {
                    self.reducer.opaque.push(head);
                    self.record(Change::Listed(List::Opaque));
                }
                self.postpone(node);
            }
            Err(Starved::Steps) if effort < Effort::Full => self.defer(node),
            Err(Starved::Steps) => _ = self.endless.insert(term),
        }
        false
    }

    fn reduce(
        &mut self,
        cx: &mut Context<'_>,
        node: NodeId,
        effort: Effort,
    ) -> Result<Option<Reduced>, Starved> {
        let start = Reduced::unchanged(self.node(node).expr);
        let next = match cx.exprs.former(start.term) {
            Some(Former::Constant(_)) => return self.reducer.unfold(cx, start.term).map(Some),
            Some(Former::Apply) => self.call(cx, node, effort)?,
            Some(former @ (Former::Case(_) | Former::CaseElse(_) | Former::Project(_))) => {
                let subject = self.node(node).children[0];
                let Some(head) = self.class(subject).head else {
                    if !matches!(former, Former::Project(_)) {
                        self.undecided.push(node);
                        self.record(Change::Listed(List::Undecided));
                    }
                    return Ok(None);
                };
                let head = self.equal_member(cx, subject, head);
                start.contract(cx, head)
            }
            _ => None,
        };
        let Some(next) = next else { return Ok(None) };
        let rest = self.reducer.evaluate(cx, next.term)?;
        Ok(Some(next.then(cx, rest)))
    }

    /// The application with a function and a value for its parts, if they are known to be such.
    fn call(
        &mut self,
        cx: &mut Context<'_>,
        node: NodeId,
        effort: Effort,
    ) -> Result<Option<Reduced>, Starved> {
        let [function, argument] = [0, 1].map(|position| self.node(node).children[position]);
        let head = self.class(function).head.filter(|&it| cx.exprs.is_function(self.node(it).expr));
        let Some(head) = head else { return Ok(None) };
        let Some(value) = self.class(argument).value else {
            self.blocking.push(argument);
            self.record(Change::Listed(List::Blocking));
            return Ok(None);
        };
        let is_wide = wide_case(&cx.exprs, self.node(head).expr).is_some();
        if is_wide && self.class(argument).head.is_none() && effort < Effort::Full {
            return Err(Starved::Steps);
        }
        let written = self.reducer.unfold(cx, self.node(function).expr)?;
        let function = match cx.exprs.is_function(written.term) {
            true => Reduced::unchanged(self.node(function).expr),
            false => self.equal_member(cx, function, head),
        };
        // Evaluating on closed values is what lets the branches of a proof share the work.
        let mut visits_left = GROUND_SIZE;
        // With one name for equal variables, equal calls get stuck on the very same term.
        let is_alias =
            [argument, value].iter().all(|&it| cx.as_variable(self.node(it).expr).is_some());
        let argument = if self.is_ground(cx, argument, &mut visits_left) {
            self.ground(cx, argument)
        } else if let Some(variant) = self.class(argument).head.filter(|_| is_wide) {
            self.equal_member(cx, argument, variant)
        } else if cx.exprs.is_value(self.node(argument).expr) && !is_alias {
            Reduced::unchanged(self.node(argument).expr)
        } else {
            self.equal_member(cx, argument, value)
        };
        let start = Reduced::unchanged(self.node(node).expr);
        let call = start.with_part(cx, 1, argument).with_part(cx, 0, function);
        if !is_wide {
            return Ok(Some(call));
        }
        let function = self.reducer.unfold(cx, function.term)?;
        Ok(call.contract(cx, function))
    }

    fn closed_value(&self, cx: &Context<'_>, node: NodeId) -> Option<NodeId> {
        let is_closed = |&node: &NodeId| {
            let expr = self.node(node).expr;
            cx.exprs.is_value(expr) && !cx.exprs.has(expr, Flags::FREE)
        };
        Some(node).filter(is_closed).or(self.class(node).value.filter(is_closed))
    }

    fn is_ground(&self, cx: &Context<'_>, node: NodeId, visits_left: &mut u32) -> bool {
        if self.closed_value(cx, node).is_some() {
            return true;
        }
        let head = self.class(node).head.map(|head| self.node(head));
        let Some(head) = head.filter(|it| cx.exprs.is_data(it.expr) && *visits_left > 0) else {
            return false;
        };
        *visits_left -= 1;
        head.children.iter().all(|&child| self.is_ground(cx, child, visits_left))
    }

    /// The closed value of a node that `is_ground`.
    fn ground(&mut self, cx: &mut Context<'_>, node: NodeId) -> Reduced {
        let closed = self.closed_value(cx, node);
        let member = closed.or(self.class(node).head).unwrap_or(node);
        let mut now = self.equal_member(cx, node, member);
        if closed.is_none() {
            for (position, child) in self.node(member).children.clone().into_iter().enumerate() {
                let part = crate::stack::deep(|| self.ground(cx, child));
                now = now.with_part(cx, position, part);
            }
        }
        now
    }
}
