//! `fun`, `let` and `case` with flat patterns. A record pattern is a `let` for each field, on a
//! projection.

use pml_certificate::{Former, SortId};
use rustc_hash::FxHashSet;

use super::resolver::{Resolved, Resolver};
use crate::core::{Expr, Note, Origin};
use crate::stack::deep;
use crate::syntax::Span;
use crate::syntax::ast::{Arm, Label, Node, NodeId};

/// Resolves what is in the scope of a pattern.
type Body<'a, R> = &'a mut dyn FnMut(&mut R) -> Resolved<Expr>;

impl Resolver<'_, '_> {
    pub fn function(&mut self, pattern: NodeId, body: NodeId, span: Span) -> Resolved<Expr> {
        let binder = if self.can_fail(pattern) {
            self.open_anonymous(self.span(pattern));
            let (value, arms) =
                (self.innermost_variable(), [Arm { pattern, body, is_written: false }]);
            let body = self.arms(value, &arms, self.is_flat(&arms), self.span(pattern))?;
            self.close(SortId::TERM, body)
        } else {
            self.binder(pattern, &mut |this| this.term(body))?
        };
        Ok(self.at(span, Former::Function, &[binder]))
    }

    pub fn let_in(
        &mut self,
        pattern: NodeId,
        bound: NodeId,
        body: NodeId,
        span: Span,
    ) -> Resolved<Expr> {
        if self.can_fail(pattern) {
            let arm = Arm { pattern, body, is_written: false };
            return self.case(bound, &[arm], self.span(pattern));
        }
        let defined = self.is_function(bound).then(|| self.span(pattern));
        self.locals.defining.extend(defined);
        let bound = self.term(bound)?;
        self.locals.defining.pop_if(|_| defined.is_some());
        let function = self.function(pattern, body, span)?;
        Ok(self.at(span, Former::Apply, &[function, bound]))
    }

    pub fn is_function(&self, term: NodeId) -> bool {
        match *self.node(term) {
            Node::Signed(term, _) => self.is_function(term),
            ref node => matches!(node, Node::Function(..)),
        }
    }

    /// A tuple or a record that is written as the subject is matched on its parts, and not built.
    pub fn case(&mut self, subject: NodeId, arms: &[Arm], span: Span) -> Resolved<Expr> {
        let is_flat = self.is_flat(arms);
        let build = |this: &mut Self, value: Expr| this.arms(value, arms, is_flat, span);
        match self.node(subject) {
            Node::Record(_) if !is_flat => {
                self.on_data(subject, Origin { span, ..Origin::default() }, build)
            }
            _ => self.on_value(subject, span, build),
        }
    }

    fn arms(&mut self, value: Expr, arms: &[Arm], is_flat: bool, span: Span) -> Resolved<Expr> {
        let compiled = match is_flat {
            true => self.flat_case(value, arms, span)?,
            false => self.nested_case(value, arms, span)?,
        };
        Ok(self.note(span, Note::Arms, &[compiled, value]))
    }

    fn can_fail(&self, pattern: NodeId) -> bool {
        match *self.node(pattern) {
            Node::Coerce(inner, _) => deep(|| self.can_fail(inner)),
            Node::Record(ref fields) => deep(|| fields.iter().any(|field| self.can_fail(field.1))),
            ref node => matches!(node, Node::Variant(..) | Node::Alternatives(_)),
        }
    }

    /// Whether each arm tests one constructor, which no other does.
    fn is_flat(&self, arms: &[Arm]) -> bool {
        let mut seen: FxHashSet<&str> = FxHashSet::default();
        arms.iter().all(|arm| match *self.node(arm.pattern) {
            Node::Variant(_, Some(payload)) if self.can_fail(payload) => false,
            Node::Variant(Label::Written(name), _) => seen.insert(self.text(name)),
            Node::Variant(Label::Fixed(name), _) => seen.insert(name),
            _ => false,
        })
    }

    fn flat_case(&mut self, value: Expr, arms: &[Arm], span: Span) -> Resolved<Expr> {
        let mut binders: Vec<(Label, Expr)> = Vec::with_capacity(arms.len());
        for arm in arms {
            let Node::Variant(label, payload) = *self.node(arm.pattern) else { continue };
            let binder = match payload {
                Some(pattern) => self.binder(pattern, &mut |this| this.arm_body(arm))?,
                None => {
                    self.open_anonymous(self.span(arm.pattern));
                    self.arm_body(arm).map(|body| self.close(SortId::TERM, body))?
                }
            };
            binders.push((label, binder));
        }
        let (row, mut parts) = self.row(&binders, span)?;
        parts.insert(0, value);
        Ok(self.at(span, Former::Case(row), &parts))
    }

    pub fn arm_body(&mut self, arm: &Arm) -> Resolved<Expr> {
        let body = self.term(arm.body)?;
        Ok(if arm.is_written { self.note(self.span(arm.body), Note::Arm, &[body]) } else { body })
    }

    /// `x ↦ body`, where `x` is what the pattern matches.
    fn binder(&mut self, pattern: NodeId, body: Body<'_, Self>) -> Resolved<Expr> {
        let mut bare = pattern;
        while let Node::Coerce(inner, _) = *self.node(bare) {
            bare = inner;
        }
        match self.node(bare) {
            Node::Name => self.open(self.span(bare), Some(SortId::VALUE)),
            _ => self.open_anonymous(self.span(bare)),
        }
        let body = self.take_apart(self.depth() - 1, pattern, body)?;
        Ok(self.close(SortId::TERM, body))
    }

    fn take_apart(
        &mut self,
        level: usize,
        pattern: NodeId,
        body: Body<'_, Self>,
    ) -> Resolved<Expr> {
        let span = self.span(pattern);
        deep(|| match *self.node(pattern) {
            Node::Coerce(inner, ty) => {
                let (variable, ty) = (self.local(level, None), self.ty(ty)?);
                let body = self.take_apart(level, inner, body)?;
                Ok(self.note(span, Note::Restate, &[body, variable, ty]))
            }
            Node::Record(ref fields) => self.take_fields(level, fields, body),
            _ => body(self),
        })
    }

    fn take_fields(
        &mut self,
        level: usize,
        fields: &[(Label, NodeId)],
        body: Body<'_, Self>,
    ) -> Resolved<Expr> {
        let Some((&(label, pattern), others)) = fields.split_first() else { return body(self) };
        let (span, label) = (self.span(pattern), self.label(label));
        let record = self.local(level, None);
        let field = self.at(span, Former::Project(label), &[record]);
        let binder = self.binder(pattern, &mut |this| this.take_fields(level, others, body))?;
        let function = self.exprs().make(Former::Function, &[binder]);
        Ok(self.exprs().make(Former::Apply, &[function, field]))
    }
}
