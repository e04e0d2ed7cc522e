//! Looks into the pool without proving anything: for matching, and for messages.

use pml_certificate::Former;

use super::pool::{NodeId, Pool};
use crate::core::Expr;
use crate::proof::Context;

/// How many members of a class are looked at.
const MAX_MEMBERS: usize = 200;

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
        let mut stuck_on = None;
        (self.furthest(cx, node, &mut stuck_on, &mut 200), stuck_on)
    }

    fn furthest(
        &self,
        cx: &mut Context<'_>,
        node: NodeId,
        stuck_on: &mut Option<Expr>,
        visits_left: &mut u32,
    ) -> Expr {
        let own = self.node(node).expr;
        if *visits_left == 0 {
            return own;
        }
        *visits_left -= 1;
        let class = self.class(node);
        let members = self.members(node);
        let is = |member: &&NodeId, test: &dyn Fn(Expr) -> bool| test(self.node(**member).expr);
        let is_waiting =
            |it: &&NodeId| !self.node(**it).has_fired && is(it, &|it| !cx.exprs.is_value(it));
        let best = match class.head.filter(|head| is(&head, &|it| cx.exprs.is_data(it))) {
            Some(head) => head,
            None if cx.exprs.is_value(own) => return own,
            None => match members.iter().rfind(is_waiting) {
                Some(&waiting) if class.value.is_none() => waiting,
                _ => return self.node(class.value.unwrap_or(node)).expr,
            },
        };
        let (expr, children) = (self.node(best).expr, &self.node(best).children);
        match cx.exprs.former(expr) {
            Some(Former::Variant(_) | Former::Record(_)) => {}
            Some(Former::Apply) => {
                let [function, argument] = [children[0], children[1]];
                if self.class(argument).value.is_none() && stuck_on.is_none() {
                    *stuck_on = Some(self.innermost_call(cx, argument));
                }
                if self.class(function).value.is_some()
                    && !cx.exprs.is(self.node(function).expr, Former::Function)
                {
                    let part = self.furthest(cx, argument, stuck_on, visits_left);
                    return cx.exprs.with_parts(expr, &[self.as_call(cx, function), part]);
                }
            }
            // The body of a function, stuck on a `case`, reads better as the call that it came from.
            _ => return self.as_call(cx, best),
        }
        let parts: Vec<Expr> =
            children.iter().map(|&it| self.furthest(cx, it, stuck_on, visits_left)).collect();
        let call = self.as_call(cx, best);
        match cx.exprs.is(expr, Former::Apply) && !cx.exprs.has_data_body(parts[0]) && call != expr
        {
            true => call,
            false => cx.exprs.with_parts(expr, &parts),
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
