//! Checks that every occurrence of a bound variable has the sort of its binder. `make` cannot see
//! this, and need not: substitution preserves it.

use pml_certificate::SortId;

use super::limits::{Budget, Limit, within};
use super::refusal::{Checked, Refusal, ensure, entry};

/// The sorts of the loose indices of an expression, as a Braun tree. Trees share their branches,
/// so that an expression costs a logarithm more than its parts, however far its indices reach.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Loose(Option<u32>);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Node {
    /// The sort of index 0, if it occurs.
    first: Option<SortId>,
    /// Indices 1, 3, 5, …
    odd: Loose,
    /// Indices 2, 4, 6, …
    even: Loose,
}

/// The nodes of all trees. An index has 32 bits, so no recursion here is deeper than that.
#[derive(Debug, Default)]
pub(super) struct Forest(Vec<Node>);

impl Forest {
    fn node(&self, tree: Loose) -> Checked<Node> {
        tree.0.map_or(Ok(Node::default()), |index| entry(&self.0, index as usize).copied())
    }

    fn tree(&mut self, node: Node, budget: &mut Budget) -> Checked<Loose> {
        if node == Node::default() {
            return Ok(Loose(None));
        }
        budget.spend(1)?;
        let index = within(self.0.len(), budget.limits.expressions, Limit::Expressions)?;
        self.0.push(node);
        Ok(Loose(Some(index)))
    }

    /// One index.
    pub fn single(&mut self, index: u32, sort: SortId, budget: &mut Budget) -> Checked<Loose> {
        let mut node = Node::default();
        match index {
            0 => node.first = Some(sort),
            _ if index % 2 == 1 => node.odd = self.single(index / 2, sort, budget)?,
            _ => node.even = self.single(index / 2 - 1, sort, budget)?,
        }
        self.tree(node, budget)
    }

    /// The indices of two parts, which must agree on those that they share.
    #[inline]
    pub fn join(&mut self, left: Loose, right: Loose, budget: &mut Budget) -> Checked<Loose> {
        if left.0.is_none() || right.0.is_none() || left == right {
            return Ok(Loose(left.0.or(right.0)));
        }
        let (left, right) = (self.node(left)?, self.node(right)?);
        let first = left.first.or(right.first);
        ensure(first == right.first.or(left.first), Refusal::IllSorted)?;
        let odd = self.join(left.odd, right.odd, budget)?;
        let even = self.join(left.even, right.even, budget)?;
        self.tree(Node { first, odd, even }, budget)
    }

    /// What is left of a body's indices outside a binder of this sort.
    pub fn bind(&mut self, body: Loose, sort: SortId, budget: &mut Budget) -> Checked<Loose> {
        ensure(self.node(body)?.first.is_none_or(|it| it == sort), Refusal::IllSorted)?;
        self.lower(body, budget)
    }

    fn lower(&mut self, tree: Loose, budget: &mut Budget) -> Checked<Loose> {
        if tree.0.is_none() {
            return Ok(tree);
        }
        let Node { odd, even, .. } = self.node(tree)?;
        let node = Node { first: self.node(odd)?.first, odd: even, even: self.lower(odd, budget)? };
        self.tree(node, budget)
    }
}
