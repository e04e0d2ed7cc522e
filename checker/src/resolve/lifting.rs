//! Constructors, records, projections and `case` take values. Any other term in them is lifted out
//! into a `let`, and users' proofs depend on the exact shape that results.

use pml_certificate::{Former, SortId};

use super::resolver::{Resolved, Resolver};
use crate::core::{Expr, Kind, Origin};
use crate::stack::deep;
use crate::syntax::Span;
use crate::syntax::ast::{Arm, Label, Node, NodeId};

/// What stands under a nest of constructors and records, in source order.
struct Leaves {
    terms: std::vec::IntoIter<Expr>,
    lifted: u32,
    /// How many of the lifted terms are still to come.
    left: u32,
}

impl Resolver<'_, '_> {
    pub fn data(&mut self, node: NodeId) -> Resolved<Expr> {
        let mut terms: Vec<Expr> = Vec::new();
        self.collect_leaves(node, &mut terms)?;
        let exprs = &self.program.exprs;
        let lifted: Vec<Expr> = terms.iter().copied().filter(|&it| !exprs.is_value(it)).collect();
        let count = lifted.len() as u32;
        let mut leaves = Leaves { terms: terms.into_iter(), lifted: count, left: count };
        let mut expr = self.rebuild(node, &mut leaves)?;
        for (before, &term) in lifted.iter().enumerate().rev() {
            let term = self.exprs().shift(term, before as u32);
            let binder = self.exprs().abstraction(SortId::VALUE, SortId::TERM, expr);
            let origin = Origin { span: self.span(node), name: None, is_lifted: true };
            expr = self.bind(origin, binder, term);
        }
        Ok(expr)
    }

    fn bind(&mut self, origin: Origin, binder: Expr, term: Expr) -> Expr {
        let function = self.exprs().make(Former::Function, &[binder]);
        self.originate(origin, Kind::Core(Former::Apply), &[function, term])
    }

    fn collect_leaves(&mut self, node: NodeId, terms: &mut Vec<Expr>) -> Resolved<()> {
        let file = self.file;
        deep(|| match file.tree.node(node) {
            Node::Variant(_, payload) => {
                payload.iter().try_for_each(|&part| self.collect_leaves(part, terms))
            }
            Node::Record(fields) => {
                fields.iter().try_for_each(|&(_, part)| self.collect_leaves(part, terms))
            }
            _ => self.term(node).map(|term| terms.push(term)),
        })
    }

    fn rebuild(&mut self, node: NodeId, leaves: &mut Leaves) -> Resolved<Expr> {
        let (file, span) = (self.file, self.span(node));
        deep(|| match *file.tree.node(node) {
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
            _ => {
                let term = leaves.terms.next().expect("both passes meet the same leaves");
                if self.exprs().is_value(term) {
                    return Ok(self.exprs().shift(term, leaves.lifted));
                }
                leaves.left -= 1;
                let variable = self.exprs().bound(leaves.left, SortId::VALUE);
                Ok(self.occurrence(span, variable))
            }
        })
    }

    /// Builds something around the value of `subject`.
    fn on_value(
        &mut self,
        subject: NodeId,
        span: Span,
        build: impl FnOnce(&mut Self, Expr) -> Resolved<Expr>,
    ) -> Resolved<Expr> {
        let term = self.term(subject)?;
        if self.exprs().is_value(term) {
            return build(self, term);
        }
        self.open_anonymous(self.span(subject));
        let variable = self.local(self.innermost(), None)?;
        let variable = self.occurrence(self.span(subject), variable);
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

    pub fn case(&mut self, subject: NodeId, arms: &[Arm], span: Span) -> Resolved<Expr> {
        self.on_value(subject, span, |this, value| {
            let arms = arms.iter().map(|arm| Ok((arm.constructor, this.arm(arm)?)));
            let arms = arms.collect::<Resolved<Vec<(Label, Expr)>>>()?;
            let (row, mut parts) = this.row(&arms, span)?;
            parts.insert(0, value);
            Ok(this.at(span, Former::Case(row), &parts))
        })
    }
}
