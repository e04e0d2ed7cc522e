//! Constructors, records, projections and `case` take values. Any other term in them is lifted out
//! into a `let`, and users' proofs depend on the exact shape that results.

use pml_certificate::{Former, SortId};

use super::locals::Placed;
use super::resolver::{Resolved, Resolver};
use crate::core::{Expr, Origin};
use crate::stack::deep;
use crate::syntax::Span;
use crate::syntax::ast::{Label, Node, NodeId};

/// What stands under a nest of constructors and records.
enum Leaf {
    Value(Placed),
    /// A function is resolved last, under all the `let`s, so that its body is built once.
    Function(NodeId),
}

impl Resolver<'_, '_> {
    pub fn data(&mut self, node: NodeId) -> Resolved<Expr> {
        let origin = Origin { span: self.span(node), name: None, is_lifted: true };
        self.on_data(node, origin, |_, value| Ok(value))
    }

    /// Builds something around the value of a constructor or a record, under a `let` for each term.
    pub fn on_data(
        &mut self,
        node: NodeId,
        origin: Origin,
        build: impl FnOnce(&mut Self, Expr) -> Resolved<Expr>,
    ) -> Resolved<Expr> {
        let (mut leaves, mut lifted) = (Vec::new(), Vec::new());
        self.lift(node, &mut leaves, &mut lifted)?;
        let value = self.rebuild(node, &mut leaves.into_iter())?;
        let body = build(self, value)?;
        Ok(lifted.into_iter().rev().fold(body, |body, term| {
            self.forget_innermost();
            let binder = self.exprs().abstraction(SortId::VALUE, SortId::TERM, body);
            self.bind(origin, binder, term)
        }))
    }

    /// Opens a variable for each leaf that is no value, in source order.
    fn lift(
        &mut self,
        node: NodeId,
        leaves: &mut Vec<Leaf>,
        lifted: &mut Vec<Expr>,
    ) -> Resolved<()> {
        deep(|| match self.node(node) {
            Node::Variant(_, payload) => {
                payload.iter().try_for_each(|&part| self.lift(part, leaves, lifted))
            }
            Node::Record(fields) => {
                fields.iter().try_for_each(|&(_, part)| self.lift(part, leaves, lifted))
            }
            Node::Function(..) => {
                leaves.push(Leaf::Function(node));
                Ok(())
            }
            _ => {
                let mut term = self.term(node)?;
                if !self.exprs().is_value(term) {
                    lifted.push(term);
                    term = self.open_for(node);
                }
                leaves.push(Leaf::Value(self.here(term)));
                Ok(())
            }
        })
    }

    /// Opens a variable that stands for the value of a term.
    fn open_for(&mut self, term: NodeId) -> Expr {
        self.open_anonymous(self.span(term));
        let variable = self.innermost_variable();
        self.occurrence(self.span(term), variable)
    }

    fn rebuild(&mut self, node: NodeId, leaves: &mut std::vec::IntoIter<Leaf>) -> Resolved<Expr> {
        let span = self.span(node);
        deep(|| match *self.node(node) {
            Node::Variant(label, payload) => {
                let payload = match payload {
                    Some(part) => self.rebuild(part, leaves)?,
                    None => self.exprs().unit(),
                };
                let label = self.label(label);
                Ok(self.at(span, Former::Variant(label), &[payload]))
            }
            Node::Record(ref fields) => {
                let fields =
                    fields.iter().map(|&(label, part)| Ok((label, self.rebuild(part, leaves)?)));
                let fields = fields.collect::<Resolved<Vec<(Label, Expr)>>>()?;
                let (row, values) = self.row(&fields, span)?;
                Ok(self.at(span, Former::Record(row), &values))
            }
            _ => match leaves.next().expect("both passes meet the same leaves") {
                Leaf::Value(value) => Ok(self.fetch(value)),
                Leaf::Function(function) => self.term(function),
            },
        })
    }

    /// Builds something around the value of `subject`.
    pub fn on_value(
        &mut self,
        subject: NodeId,
        span: Span,
        build: impl FnOnce(&mut Self, Expr) -> Resolved<Expr>,
    ) -> Resolved<Expr> {
        let term = self.term(subject)?;
        if self.exprs().is_value(term) {
            return build(self, term);
        }
        let variable = self.open_for(subject);
        let body = build(self, variable)?;
        let binder = self.close(SortId::TERM, body);
        Ok(self.bind(Origin { span, ..Origin::default() }, binder, term))
    }

    pub fn projection(&mut self, record: NodeId, label: Label, span: Span) -> Resolved<Expr> {
        let label = self.label(label);
        self.on_value(record, span, |this, value| {
            Ok(this.at(span, Former::Project(label), &[value]))
        })
    }
}
