//! Patterns. A record pattern is a `let` for each field, on a projection.

use pml_certificate::{Former, SortId};

use super::resolver::{Resolved, Resolver};
use crate::core::{Expr, Note};
use crate::stack::deep;
use crate::syntax::Span;
use crate::syntax::ast::{Arm, Label, Node, NodeId};

/// Resolves what is in the scope of a pattern.
type Body<'a, R> = &'a mut dyn FnMut(&mut R) -> Resolved<Expr>;

impl Resolver<'_, '_> {
    pub fn function(&mut self, pattern: NodeId, body: NodeId, span: Span) -> Resolved<Expr> {
        let binder = self.binder(pattern, &mut |this| this.term(body))?;
        Ok(self.at(span, Former::Function, &[binder]))
    }

    pub fn arm(&mut self, arm: &Arm) -> Resolved<Expr> {
        if let Some(pattern) = arm.payload {
            return self.binder(pattern, &mut |this| this.term(arm.body));
        }
        self.open_anonymous(arm.pattern_span);
        let body = self.term(arm.body)?;
        Ok(self.close(SortId::TERM, body))
    }

    /// `x ↦ body`, where `x` is what the pattern matches.
    fn binder(&mut self, pattern: NodeId, body: Body<'_, Self>) -> Resolved<Expr> {
        let mut bare = pattern;
        while let Node::Coerce(inner, _) = *self.file.tree.node(bare) {
            bare = inner;
        }
        match self.file.tree.node(bare) {
            Node::Name => self.open(self.span(bare), Some(SortId::VALUE)),
            _ => self.open_anonymous(self.span(bare)),
        }
        let body = self.take_apart(self.innermost(), pattern, body)?;
        Ok(self.close(SortId::TERM, body))
    }

    fn take_apart(
        &mut self,
        level: usize,
        pattern: NodeId,
        body: Body<'_, Self>,
    ) -> Resolved<Expr> {
        let (file, span) = (self.file, self.span(pattern));
        deep(|| match *file.tree.node(pattern) {
            Node::Coerce(inner, ty) => {
                let (variable, ty) = (self.local(level, None)?, self.ty(ty)?);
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
        let record = self.local(level, None)?;
        let field = self.at(span, Former::Project(label), &[record]);
        let binder = self.binder(pattern, &mut |this| this.take_fields(level, others, body))?;
        let function = self.exprs().make(Former::Function, &[binder]);
        Ok(self.exprs().make(Former::Apply, &[function, field]))
    }
}
