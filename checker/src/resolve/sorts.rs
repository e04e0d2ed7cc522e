//! Sorts as they are written.

use pml_certificate::SortId;

use super::Problem;
use super::resolver::{Resolved, Resolver, Stop, fail};
use crate::program::{Entity, Space};
use crate::stack::deep;
use crate::syntax::Span;
use crate::syntax::ast::{Node, NodeId};

/// The kernel's bound on the size of a sort, less room for the checker's own binders.
const MAX_ARROWS: usize = 200;

impl Resolver<'_, '_> {
    pub fn sort(&mut self, node: NodeId) -> Resolved<SortId> {
        let span = self.span(node);
        match *self.node(node) {
            Node::BaseSort(sort) => Ok(sort),
            Node::SortArrow(from, to) => {
                let (from, to) = deep(|| Ok((self.sort(from)?, self.sort(to)?)))?;
                self.checked_arrow(from, to, span)
            }
            _ => match self.find(Space::Sort, self.text(span)) {
                Some(entity @ Entity::Sort(sort)) => {
                    self.mention_entity(span, entity);
                    Ok(sort)
                }
                Some(_) => Err(Stop::Silent),
                None => self.unbound(Space::Sort, self.text(span), span),
            },
        }
    }

    pub fn checked_arrow(&mut self, from: SortId, to: SortId, span: Span) -> Resolved<SortId> {
        let sort = self.exprs().arrow_sort(from, to);
        let (mut pending, mut arrows) = (vec![sort], 0);
        while let Some(sort) = pending.pop() {
            if let Some((from, to)) = self.exprs().split_sort(sort) {
                pending.extend([from, to]);
                arrows += 1;
            }
            if arrows > MAX_ARROWS {
                return fail(span, Problem::SortTooLarge { limit: MAX_ARROWS });
            }
        }
        Ok(sort)
    }
}
