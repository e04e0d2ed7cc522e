//! Looks into the pool without proving anything: for matching, and for messages.

use pml_certificate::{Former, SortId};

use super::accounts::is_named_call;
use super::pool::{NodeId, Pool};
use crate::core::Expr;
use crate::proof::Context;

/// How many members of a class are looked at.
const MAX_MEMBERS: usize = 200;

/// The state of reading a term back from the pool, in which a value may be inside itself.
#[derive(Default)]
pub struct Reading {
    /// The first argument that is not known to be a value.
    pub stuck_on: Option<Expr>,
    /// The first subject of a `case` whose constructor is not known.
    pub undecided: Option<Expr>,
    visits_left: usize,
}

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

    /// How far a term evaluates. What stops it is noted in `reading`.
    pub fn progress(&mut self, cx: &mut Context<'_>, term: Expr, reading: &mut Reading) -> Expr {
        let node = self.settled(cx, term);
        reading.visits_left = MAX_MEMBERS;
        self.furthest(cx, node, reading)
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

    /// The member of a class that evaluation has got furthest with.
    fn most_evaluated(&self, cx: &Context<'_>, node: NodeId) -> NodeId {
        let class = self.class(node);
        let data = class.head.filter(|&head| cx.exprs.is_data(self.node(head).expr));
        let own = cx.exprs.is_value(self.node(node).expr).then_some(node);
        let waiting = || self.members(node).into_iter().rfind(|&it| !self.node(it).has_fired);
        data.or(own).or(class.value).or_else(waiting).unwrap_or(node)
    }

    fn furthest(&self, cx: &mut Context<'_>, node: NodeId, reading: &mut Reading) -> Expr {
        if reading.visits_left == 0 {
            return self.node(node).expr;
        }
        reading.visits_left -= 1;
        let best = self.most_evaluated(cx, node);
        if reading.undecided.is_none() && self.class(node).head.is_none() {
            let cases = self.members(node).into_iter().map(|it| self.node(it));
            let mut subjects =
                cases.filter(|it| cx.exprs.arms(it.expr).is_some()).map(|it| it.children[0]);
            let subject = subjects.find(|&it| self.class(it).head.is_none());
            reading.undecided = subject.map(|it| self.node(it).expr);
        }
        let (expr, children) = (self.node(best).expr, self.node(best).children.as_slice());
        match (cx.exprs.former(expr), children) {
            (Some(Former::Variant(_) | Former::Record(_)), _) => {
                let parts: Vec<Expr> =
                    children.iter().map(|&it| self.furthest(cx, it, reading)).collect();
                cx.exprs.with_parts(expr, &parts)
            }
            (Some(Former::Apply), &[function, argument]) => {
                if self.class(argument).value.is_none() && reading.stuck_on.is_none() {
                    reading.stuck_on = Some(self.innermost_call(cx, argument));
                }
                let (argument, written) =
                    (self.furthest(cx, argument, reading), self.node(function).expr);
                let function = match self.class(function).value {
                    _ if cx.exprs.has_data_body(written) => written,
                    // Some other `let` inside a function's body.
                    _ if cx.exprs.is(written, Former::Function) => return self.as_call(cx, best),
                    Some(_) => self.as_call(cx, function),
                    None => self.furthest(cx, function, reading),
                };
                cx.exprs.with_parts(expr, &[function, argument])
            }
            _ if cx.exprs.is_value(expr) => expr,
            // The body of a function, stuck on a `case`, reads better as the call that it came from.
            _ => self.as_call(cx, best),
        }
    }

    /// A name, or a call of one, that the node equals. The oldest is likeliest to be the user's.
    fn as_call(&self, cx: &Context<'_>, node: NodeId) -> Expr {
        let is_named = |&term: &Expr| {
            is_named_call(cx, term)
                || matches!(cx.exprs.former(term), Some(Former::Constant(_) | Former::Free(..)))
        };
        // The selection of a mutual function has a name only as a whole.
        let is_selection = |&term: &Expr| {
            let (head, arguments) = cx.exprs.call(term);
            cx.exprs.is(head, Former::Recursive) && arguments.len() > 1
        };
        let members: Vec<Expr> = self.members(node).iter().map(|&it| self.node(it).expr).collect();
        let evaluated = members.iter().flat_map(|&it| self.reducer.calls_of(it).iter().copied());
        let calls = members.iter().copied().filter(is_named).chain(evaluated);
        calls.min_by_key(is_selection).unwrap_or(self.node(node).expr)
    }

    /// The first term under this one that must be shown to be a value.
    fn innermost_call(&self, cx: &Context<'_>, mut node: NodeId) -> Expr {
        for _ in 0..MAX_MEMBERS {
            let blocked = self.members(node).into_iter().find_map(|member| {
                let member = self.node(member);
                let is_waiting = !member.has_fired && cx.exprs.is(member.expr, Former::Apply);
                member.children.last().filter(|&&it| is_waiting && self.class(it).value.is_none())
            });
            match blocked {
                Some(&argument) if self.root(argument) != self.root(node) => node = argument,
                _ => break,
            }
        }
        self.as_call(cx, node)
    }
}
