//! What the e-graph knows that could give a term a type: the typings of its class, and the calls that
//! it is the stuck form of. Typings are only listed as they come, and filed when one is asked for.

use pml_certificate::Former;

use super::graph::{Change, EGraph, List};
use crate::core::{Expr, Mode};
use crate::proof::{Context, Typed};

/// One way to type a member of a class.
#[derive(Clone, Copy, Debug)]
pub enum Account {
    Known(Typed),
    /// A constant, a literal, a call or a projection, which has its own rule.
    Term(Expr),
}

impl EGraph {
    /// Lets a total typing be found again for as long as this scope lasts.
    pub fn note_typing(&mut self, typing: Typed) {
        debug_assert_eq!(typing.mode, Mode::Total);
        self.typings.push(typing);
        self.record(Change::Listed(List::Typings));
    }

    pub fn contains(&self, term: Expr) -> bool {
        self.index.contains_key(&term)
    }

    /// Whether two terms are in one class already.
    pub fn has_merged(&self, sides: [Expr; 2]) -> bool {
        let [left, right] = sides.map(|side| self.index.get(&side).map(|&node| self.root(node)));
        left.is_some() && left == right
    }

    /// The typings that have been noted for a term or for one that it equals, newest first.
    pub fn known_typings(&mut self, cx: &mut Context<'_>, term: Expr) -> Vec<Typed> {
        while let Some(typing) = self.typings.get(self.filed) {
            let typed = cx.resolved(typing.term);
            let node = self.add(cx, typed, true);
            self.nodes[node.0 as usize].typings.push(self.filed);
            self.record(Change::Filed(node));
            self.filed += 1;
        }
        let node = self.settled(cx, term);
        let members = self.members(node);
        let mut known: Vec<usize> =
            members.iter().flat_map(|&it| &self.node(it).typings).copied().collect();
        known.sort_unstable_by_key(|&index| std::cmp::Reverse(index));
        known.into_iter().map(|index| self.typings[index]).collect()
    }

    /// The ways to type a term, likeliest first.
    pub fn accounts(&mut self, cx: &mut Context<'_>, term: Expr) -> Vec<Account> {
        let known = self.known_typings(cx, term).into_iter().map(Account::Known);
        let node = self.settled(cx, term);
        let members = self.members(node);
        let members = || members.iter().map(|&member| self.node(member).expr);
        let exprs = &cx.exprs;
        let constants =
            members().filter(|&it| matches!(exprs.former(it), Some(Former::Constant(_))));
        let head = self.class(node).head.map(|head| self.node(head).expr);
        let evaluated = members().flat_map(|it| self.reducer.calls_of(it).iter().copied());
        let calls = members().chain(evaluated).filter(|&it| is_named_call(cx, it));
        let mut terms: Vec<Expr> = Vec::new();
        for term in constants
            .chain(head)
            .chain(calls)
            .chain([term].into_iter().filter(|&it| !exprs.is_value(it)))
        {
            terms.extend(Some(term).filter(|it| !terms.contains(it)));
        }
        known.chain(terms.into_iter().map(Account::Term)).collect()
    }
}

/// Whether a term is a projection, or applies something that may have a type of its own.
pub(super) fn is_named_call(cx: &Context<'_>, term: Expr) -> bool {
    let (head, _) = cx.exprs.call(term);
    match cx.exprs.former(head) {
        Some(Former::Project(_)) => true,
        _ => head != term && cx.exprs.is_value(head),
    }
}
