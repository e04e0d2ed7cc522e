//! What evaluation is stuck on. This is all that a theory hears from the e-graph.

use pml_certificate::Former;
use rustc_hash::FxHashSet;

use super::graph::{EGraph, NodeId};
use crate::core::{Expr, Exprs};

impl EGraph {
    /// The arguments that keep a known function from being applied, as they are no known values.
    pub fn blocking_terms(&self) -> Vec<Expr> {
        self.distinct(self.blocking.iter().copied().filter(|&it| self.class(it).value.is_none()))
    }

    /// The subjects of the cases that are stuck, newest first.
    pub fn undecided_subjects(&self) -> Vec<Expr> {
        let subjects = self.undecided.iter().rev().map(|&case| self.node(case).children[0]);
        self.distinct(subjects.filter(|&it| self.class(it).head.is_none()))
    }

    /// The terms of which the constructor is not known, though some may be ruled out: the subject
    /// of a stuck `case` whose result is a known variant, and a term that differs from one.
    pub fn constrained_terms(&self, exprs: &Exprs<'_>) -> Vec<Expr> {
        let is_variant = |node: NodeId| {
            let head = self.class(node).head.and_then(|it| exprs.former(self.node(it).expr));
            matches!(head, Some(Former::Variant(_)))
        };
        let cases = self.undecided.iter().filter(|&&case| is_variant(case));
        let subjects = cases.map(|&case| self.node(case).children[0]);
        let pairs = self.differing.iter().flat_map(|&[left, right]| [[left, right], [right, left]]);
        let differing = pairs.filter(|&[_, other]| is_variant(other)).map(|[own, _]| own);
        self.distinct(subjects.chain(differing).filter(|&it| self.class(it).head.is_none()))
    }

    fn distinct(&self, nodes: impl Iterator<Item = NodeId>) -> Vec<Expr> {
        let mut seen = FxHashSet::default();
        nodes.filter(|&it| seen.insert(self.root(it))).map(|it| self.node(it).expr).collect()
    }
}
