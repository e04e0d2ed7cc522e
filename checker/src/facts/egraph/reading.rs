//! Reads a term back from the e-graph, as far as it evaluates, for messages.

use pml_certificate::Former;

use super::accounts::is_named_call;
use super::graph::{EGraph, NodeId};
use super::inspect::MAX_MEMBERS;
use crate::core::Expr;
use crate::proof::{Context, Display};

/// The state of reading a term back from the e-graph, in which a value may be inside itself.
#[derive(Default)]
pub struct Reading {
    /// The first argument that is not known to be a value.
    pub stuck_on: Option<Expr>,
    /// The first subject of a `case` whose constructor is not known.
    pub undecided: Option<Expr>,
    visits_left: usize,
}

impl EGraph {
    /// How far a term evaluates. What stops it is noted in `reading`.
    pub fn progress(&mut self, cx: &mut Context<'_>, term: Expr, reading: &mut Reading) -> Expr {
        let node = self.settled(cx, term);
        reading.visits_left = MAX_MEMBERS;
        self.furthest(cx, node, reading)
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
            // It is set first, so that reading the subject does not look for another.
            reading.undecided = subject.map(|it| self.node(it).expr);
            reading.undecided = subject.map(|it| self.furthest(cx, it, reading));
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
                    _ if cx.exprs.is(written, Former::Function) => {
                        return self.read_call(cx, best, reading);
                    }
                    Some(_) => self.as_call(cx, function),
                    None => self.furthest(cx, function, reading),
                };
                cx.exprs.with_parts(expr, &[function, argument])
            }
            _ if cx.exprs.is_value(expr) && !is_result(cx, expr) => expr,
            // The body of a function, stuck on a `case`, reads better as the call that it came from.
            _ => self.read_call(cx, best, reading),
        }
    }

    /// The call that a node equals, on arguments that read as calls too.
    fn read_call(&self, cx: &mut Context<'_>, node: NodeId, reading: &mut Reading) -> Expr {
        self.read_parts(cx, self.as_call(cx, node), node, reading)
    }

    /// A term that is part of what `node` equals. What has no node is read through.
    fn read_parts(
        &self,
        cx: &mut Context<'_>,
        term: Expr,
        node: NodeId,
        reading: &mut Reading,
    ) -> Expr {
        if !cx.exprs.is(term, Former::Apply) && !cx.exprs.is_data(term) || reading.visits_left == 0
        {
            return term;
        }
        reading.visits_left -= 1;
        let mut parts = cx.exprs.copied_parts(term);
        for (position, part) in parts.iter_mut().enumerate() {
            let is_applied = position == 0 && cx.exprs.is(term, Former::Apply);
            *part = match self
                .index
                .get(part)
                .filter(|&&it| !is_applied && self.root(it) != self.root(node))
            {
                Some(&known) => self.furthest(cx, known, reading),
                None => self.read_parts(cx, *part, node, reading),
            };
        }
        cx.exprs.with_parts(term, &parts)
    }

    /// A name that the node equals, or else the last call of one that its evaluation has made.
    fn as_call(&self, cx: &Context<'_>, node: NodeId) -> Expr {
        let members: Vec<Expr> = self.members(node).iter().map(|&it| self.node(it).expr).collect();
        let is_name = |&term: &Expr| {
            matches!(cx.exprs.former(term), Some(Former::Constant(_)))
                || cx.as_variable(term).is_some() && !is_result(cx, term)
        };
        // The selection of a mutual function has a name only as a whole.
        let is_selection = |&term: &Expr| {
            let (head, arguments) = cx.exprs.call(term);
            cx.exprs.is(head, Former::Recursive) && arguments.len() > 1
        };
        let calls = members
            .iter()
            .rev()
            .flat_map(|&it| self.reducer.calls_of(it).iter().copied().chain([it]));
        let call = || calls.filter(|&it| is_named_call(cx, it)).min_by_key(is_selection);
        members.iter().copied().find(is_name).or_else(call).unwrap_or(self.node(node).expr)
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

/// Whether a variable only stands for the value of some term.
fn is_result(cx: &Context<'_>, variable: Expr) -> bool {
    let display = cx.as_variable(variable).map(|it| it.display);
    matches!(display, Some(Display::Like(term)) if !cx.exprs.is_value(term))
}
