//! Looks into the pool without proving anything: for matching, and for messages.

use pml_certificate::Former;

use super::pool::{NodeId, Pool};
use crate::core::Expr;
use crate::proof::Context;

/// How many members of a class are looked at.
const MAX_MEMBERS: usize = 200;

/// The state of reading a term back from the pool, in which a value may be inside itself.
struct Reading {
    stuck_on: Option<Expr>,
    visits_left: usize,
}

impl Pool {
    fn settled(&mut self, cx: &mut Context<'_>, term: Expr) -> NodeId {
        let term = cx.resolved(term);
        let node = self.add(cx, term, true);
        self.saturate(cx);
        node
    }

    /// The members of a class, oldest first.
    fn members(&self, node: NodeId) -> Vec<NodeId> {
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

    /// How far a term evaluates, and the argument that stops it if one does.
    pub fn progress(&mut self, cx: &mut Context<'_>, term: Expr) -> (Expr, Option<Expr>) {
        let node = self.settled(cx, term);
        let mut reading = Reading { stuck_on: None, visits_left: MAX_MEMBERS };
        (self.furthest(cx, node, &mut reading), reading.stuck_on)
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
        let is_named = |member: &NodeId| {
            let mut head = self.node(*member).expr;
            while cx.exprs.is(head, Former::Apply) {
                head = cx.exprs.part(head, 0);
            }
            matches!(
                cx.exprs.former(head),
                Some(Former::Constant(_) | Former::Free(..) | Former::Recursive)
            )
        };
        let members = self.members(node);
        let written = members.iter().copied().find(is_named).map(|member| self.node(member).expr);
        let evaluated =
            || members.iter().find_map(|&it| self.reducer.calls.get(&self.node(it).expr).copied());
        written.or_else(evaluated).unwrap_or(self.node(node).expr)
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
