//! Types and ordinals.

use pml_certificate::{Former, SortId};

use super::resolver::{Resolved, Resolver};
use crate::core::Expr;
use crate::syntax::Span;
use crate::syntax::ast::{Fixpoint, Label, Name, Node, NodeId, Quantifier};

impl Resolver<'_, '_> {
    pub fn type_or_ordinal(&mut self, node: NodeId) -> Resolved<Expr> {
        let (file, span) = (self.file, self.span(node));
        Ok(match *file.tree.node(node) {
            Node::Arrow(from, to) => {
                let (from, to) = (self.ty(from)?, self.ty(to)?);
                self.arrow(from, to)
            }
            Node::Quantified(quantifier, binder, body) => {
                self.open_binder(binder, None)?;
                let body = self.ty(body)?;
                self.quantify(quantifier, body)
            }
            Node::Ranging(Quantifier::Forall, ref names, range, body) => {
                self.forall_in(names, range, body)?
            }
            Node::Ranging(Quantifier::Exists, ref names, range, body) => {
                self.exists_in(names, range, body, span)?
            }
            Node::Comprehension(name, range) => {
                let member = self.open_member(name, range)?;
                self.quantify(Quantifier::Exists, member)
            }
            Node::Fixpoint(fixpoint, size, name, body) => {
                self.fixpoint(fixpoint, size, name, body)?
            }
            Node::RecordType { ref fields, is_open } => {
                let fields = fields.iter().map(|&(label, ty)| Ok((label, self.ty(ty)?)));
                let fields = fields.collect::<Resolved<Vec<(Label, Expr)>>>()?;
                let (row, types) = self.row(&fields, span)?;
                let former = if is_open { Former::OpenRecordType } else { Former::RecordType };
                self.exprs().make(former(row), &types)
            }
            Node::VariantType(ref cases) => self.variant_type(cases, span)?,
            Node::Member(term, ty) => {
                let parts = [self.term(term)?, self.ty(ty)?];
                self.exprs().make(Former::Member, &parts)
            }
            Node::Restrict(ty, condition) => {
                let ty = self.ty(ty)?;
                let equation = self.ty(condition)?;
                self.exprs().with_part(equation, 0, ty)
            }
            Node::Equation { left, holds, right } => {
                let sides = [self.term(left)?, self.term(right)?];
                let former = if holds { Former::Equal } else { Former::Differ };
                let parts = [self.exprs().unit_type(), self.exprs().make(former, &sides)];
                self.exprs().make(Former::Restrict, &parts)
            }
            Node::Successor(ordinal) => {
                let ordinal = self.expression(ordinal, Some(SortId::ORDINAL))?;
                self.exprs().make(Former::Successor, &[ordinal])
            }
            Node::Infinity => self.exprs().infinity(),
            ref other => unreachable!("the parser puts {other:?} only in sorts and patterns"),
        })
    }

    fn arrow(&mut self, from: Expr, to: Expr) -> Expr {
        let mode = self.exprs().make(Former::ModeParameter, &[]);
        self.exprs().make(Former::Arrow, &[mode, from, to])
    }

    fn quantify(&mut self, quantifier: Quantifier, body: Expr) -> Expr {
        let family = self.close(SortId::TYPE, body);
        match quantifier {
            Quantifier::Forall => self.exprs().make(Former::Forall, &[family]),
            Quantifier::Exists => self.exprs().make(Former::Exists, &[family]),
        }
    }

    /// Opens `x`, and returns `x∈A`, in which `A` may mention `x`.
    fn open_member(&mut self, name: Name, range: NodeId) -> Resolved<Expr> {
        self.open(name, Some(SortId::VALUE));
        let parts = [self.local(self.innermost(), None)?, self.ty(range)?];
        Ok(self.exprs().make(Former::Member, &parts))
    }

    fn forall_in(&mut self, names: &[Name], range: NodeId, body: NodeId) -> Resolved<Expr> {
        let members = names.iter().map(|&name| self.open_member(name, range));
        let members = members.collect::<Resolved<Vec<Expr>>>()?;
        let mut ty = self.ty(body)?;
        for &member in members.iter().rev() {
            ty = self.arrow(member, ty);
            ty = self.quantify(Quantifier::Forall, ty);
        }
        Ok(ty)
    }

    fn exists_in(
        &mut self,
        names: &[Name],
        range: NodeId,
        body: NodeId,
        span: Span,
    ) -> Resolved<Expr> {
        let mut fields: Vec<(Label, Expr)> = Vec::new();
        for (index, &name) in names.iter().enumerate() {
            let member = self.open_member(name, range)?;
            let later = (names.len() - 1 - index) as u32;
            fields.push((Label::Position(index + 1), self.exprs().shift(member, later)));
        }
        fields.push((Label::Position(names.len() + 1), self.ty(body)?));
        let (row, types) = self.row(&fields, span)?;
        let tuple = self.exprs().make(Former::RecordType(row), &types);
        Ok(names.iter().fold(tuple, |ty, _| self.quantify(Quantifier::Exists, ty)))
    }

    fn fixpoint(
        &mut self,
        fixpoint: Fixpoint,
        size: Option<NodeId>,
        name: Name,
        body: NodeId,
    ) -> Resolved<Expr> {
        let size = match size {
            Some(size) => self.expression(size, Some(SortId::ORDINAL))?,
            None => self.exprs().infinity(),
        };
        self.open(name, Some(SortId::TYPE));
        let body = self.ty(body)?;
        let functor = self.close(SortId::TYPE, body);
        let former = if fixpoint == Fixpoint::Least { Former::Mu } else { Former::Nu };
        Ok(self.exprs().make(former, &[size, functor]))
    }

    pub fn variant_type(
        &mut self,
        cases: &[(Label, Option<NodeId>)],
        span: Span,
    ) -> Resolved<Expr> {
        let cases = cases.iter().map(|&(label, payload)| match payload {
            Some(ty) => Ok((label, self.ty(ty)?)),
            None => Ok((label, self.exprs().unit_type())),
        });
        let cases = cases.collect::<Resolved<Vec<(Label, Expr)>>>()?;
        let (row, types) = self.row(&cases, span)?;
        Ok(self.exprs().make(Former::VariantType(row), &types))
    }
}
