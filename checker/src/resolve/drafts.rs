//! In a [draft](crate::Reading::Draft), a hole takes the place of each innermost term that has an error.

use rustc_hash::FxHashSet;

use super::resolver::{Resolved, Resolver};
use crate::core::Expr;
use crate::syntax::ast::{Node, NodeId};

#[derive(Default)]
pub struct Faults {
    /// The terms that have failed.
    terms: FxHashSet<NodeId>,
    /// The calls of those. Their arguments are resolved, for the sake of their names.
    calls: FxHashSet<NodeId>,
}

impl Resolver<'_, '_> {
    /// A failure in more than a word may leave binders open, so the item is then resolved
    /// again, as when a sort is corrected.
    pub fn drafted(
        &mut self,
        node: NodeId,
        resolve: impl FnOnce(&mut Self) -> Resolved<Expr>,
    ) -> Resolved<Expr> {
        let span = self.span(node);
        if self.faults.terms.contains(&node) {
            return Ok(self.hole(span));
        }
        match (self.node(node), resolve(self)) {
            (Node::Name | Node::Numeral, Err(_)) => {
                self.faults.terms.insert(node);
                Ok(self.hole(span))
            }
            (_, Err(stop)) => {
                if !std::mem::replace(&mut self.locals.is_corrected, true) {
                    self.faults.terms.insert(node);
                }
                Err(stop)
            }
            // The goal is that of the call, as nothing is known of its function.
            (&Node::Apply(function, _), Ok(_))
                if self.faults.terms.contains(&function)
                    || self.faults.calls.contains(&function) =>
            {
                self.faults.calls.insert(node);
                Ok(self.hole(span))
            }
            (_, term) => term,
        }
    }
}
