//! Types and ordinals.

use pml_certificate::{Former, SortId};

use super::Problem;
use super::resolver::{Resolved, Resolver, fail};
use crate::core::Expr;
use crate::syntax::Span;
use crate::syntax::ast::{Arrow, Fixpoint, Label, Name, Node, NodeId, Quantifier};

/// The most that one `+` adds to an ordinal.
const MAX_SUCCESSORS: u32 = 10_000;

impl Resolver<'_, '_> {
    pub fn type_or_ordinal(&mut self, node: NodeId) -> Resolved<Expr> {
        let span = self.span(node);
        Ok(match *self.node(node) {
            Node::Sized(name, size) => self.sized(name, size)?,
            Node::Arrow(arrow, symbol, from, to) => {
                let (from, to) = (self.ty(from)?, self.ty(to)?);
                self.arrow(arrow, symbol, from, to)
            }
            Node::Quantified(quantifier, binder, body) => {
                self.open_binder(binder, None)?;
                let body = self.ty(body)?;
                self.quantify(quantifier, body)
            }
            Node::Ranging(Quantifier::Forall, symbol, ref names, range, body) => {
                self.forall_in(symbol, names, range, body)?
            }
            Node::Ranging(Quantifier::Exists, _, ref names, range, body) => {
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
                let fields =
                    self.labelled_types(fields.iter().map(|&(label, ty)| (label, Some(ty))))?;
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
                let parts = [self.ty(ty)?, self.condition(condition)?];
                self.exprs().make(Former::Restrict, &parts)
            }
            Node::Implies(ty, condition) => {
                let parts = [self.ty(ty)?, self.condition(condition)?];
                self.exprs().make(Former::Implies, &parts)
            }
            Node::Equation { .. } => {
                let parts = [self.exprs().unit_type(), self.condition(node)?];
                self.exprs().make(Former::Restrict, &parts)
            }
            Node::Successor(ordinal, count) => self.successors(ordinal, count, span)?,
            Node::Infinity => self.exprs().infinity(),
            ref other => unreachable!("the parser puts {other:?} only in sorts and patterns"),
        })
    }

    /// A 2021 arrow remembers where its symbol is, so that an error can show which to change.
    fn arrow(&mut self, arrow: Arrow, symbol: Span, from: Expr, to: Expr) -> Expr {
        let mode = match arrow {
            Arrow::Double if !self.is_2021() => Former::ModeParameter,
            Arrow::Double => Former::Total,
            Arrow::Single => Former::Classical,
            Arrow::Wavy => Former::Partial,
        };
        let parts = [self.exprs().make(mode, &[]), from, to];
        match self.is_2021() {
            true => self.at(symbol, Former::Arrow, &parts),
            false => self.exprs().make(Former::Arrow, &parts),
        }
    }

    /// `t ≡ u`, `t ≠ u`, or a Boolean term.
    fn condition(&mut self, node: NodeId) -> Resolved<Expr> {
        let Node::Equation { left, holds, right } = *self.node(node) else {
            return self.term(node).map(|term| self.is_true(term));
        };
        let sides = [self.term(left)?, self.term(right)?];
        Ok(self.exprs().make(if holds { Former::Equal } else { Former::Differ }, &sides))
    }

    /// The condition `term ≡ true`.
    pub fn is_true(&mut self, term: Expr) -> Expr {
        let exprs = self.exprs();
        let (label, unit) = (exprs.add_name("true"), exprs.unit());
        let truth = exprs.make(Former::Variant(label), &[unit]);
        exprs.make(Former::Equal, &[term, truth])
    }

    pub fn successors(&mut self, ordinal: NodeId, count: u32, span: Span) -> Resolved<Expr> {
        if count > MAX_SUCCESSORS {
            return fail(span, Problem::TooManySuccessors { limit: MAX_SUCCESSORS });
        }
        let ordinal = self.expression(ordinal, Some(SortId::ORDINAL))?;
        Ok((0..count).fold(ordinal, |ordinal, _| self.exprs().make(Former::Successor, &[ordinal])))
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
        let parts = [self.innermost_variable(), self.ty(range)?];
        Ok(self.exprs().make(Former::Member, &parts))
    }

    fn forall_in(
        &mut self,
        symbol: Span,
        names: &[Name],
        range: NodeId,
        body: NodeId,
    ) -> Resolved<Expr> {
        let members = names.iter().map(|&name| self.open_member(name, range));
        let members = members.collect::<Resolved<Vec<Expr>>>()?;
        let mut ty = self.ty(body)?;
        for &member in members.iter().rev() {
            ty = self.arrow(Arrow::Double, symbol, member, ty);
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
        Ok(self.exprs().make(former_of(fixpoint), &[size, functor]))
    }

    /// A row is printed in the order of its labels, so its `uses` are put in that order.
    fn labelled_types(
        &mut self,
        row: impl Iterator<Item = (Label, Option<NodeId>)>,
    ) -> Resolved<Vec<(Label, Expr)>> {
        let (first, mut types, mut named) = (self.uses.len(), Vec::new(), Vec::new());
        for (label, ty) in row {
            let start = self.uses.len();
            let ty = ty.map(|ty| self.ty(ty)).transpose()?;
            types.push((label, ty.unwrap_or_else(|| self.exprs().unit_type())));
            let text = if let Label::Written(span) = label { self.text(span) } else { "" };
            named.extend((start < self.uses.len()).then_some((text, start..self.uses.len())));
        }
        if !named.is_sorted_by_key(|(text, _)| *text) {
            named.sort_by_key(|(text, _)| *text);
            let uses: Vec<usize> =
                named.into_iter().flat_map(|it| &self.uses[it.1]).copied().collect();
            self.uses.splice(first.., uses);
        }
        Ok(types)
    }

    pub fn variant_type(
        &mut self,
        cases: &[(Label, Option<NodeId>)],
        span: Span,
    ) -> Resolved<Expr> {
        let cases = self.labelled_types(cases.iter().copied())?;
        let (row, types) = self.row(&cases, span)?;
        Ok(self.exprs().make(Former::VariantType(row), &types))
    }
}

pub fn former_of(fixpoint: Fixpoint) -> Former {
    if fixpoint == Fixpoint::Least { Former::Mu } else { Former::Nu }
}
