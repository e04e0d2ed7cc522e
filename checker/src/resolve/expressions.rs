//! Expressions of any sort, and terms.

use pml_certificate::{Former, SortId};

use super::resolver::{Resolved, Resolver, fail};
use crate::core::{Expr, Flags, Kind, Note, fits};
use crate::report::Problem;
use crate::stack::deep;
use crate::syntax::Span;
use crate::syntax::ast::{Binder, Node, NodeId};

impl Resolver<'_, '_> {
    pub fn expression(&mut self, node: NodeId, expected: Option<SortId>) -> Resolved<Expr> {
        let expr = deep(|| self.unchecked(node, expected))?;
        let Some(expected) = expected else { return Ok(expr) };
        self.adapt(expr, expected).map_or_else(
            || {
                let found = self.sort_text(self.program.exprs.sort(expr));
                fail(self.span(node), Problem::Sort { expected: self.sort_text(expected), found })
            },
            Ok,
        )
    }

    pub fn term(&mut self, node: NodeId) -> Resolved<Expr> {
        self.expression(node, Some(SortId::TERM))
    }

    pub fn ty(&mut self, node: NodeId) -> Resolved<Expr> {
        self.expression(node, Some(SortId::TYPE))
    }

    /// A function between sorts is η-expanded where it takes or gives values for terms.
    fn adapt(&mut self, expr: Expr, expected: SortId) -> Option<Expr> {
        let found = self.exprs().sort(expr);
        if fits(found, expected) {
            return Some(expr);
        }
        let (takes, _) = self.exprs().split_sort(found)?;
        let (from, to) = self.exprs().split_sort(expected)?;
        let (function, variable) = (self.exprs().shift(expr, 1), self.exprs().bound(0, from));
        let argument = self.adapt(variable, takes)?;
        let body = self.exprs().instantiate(function, argument);
        let body = self.adapt(body, to)?;
        Some(self.exprs().abstraction(from, to, body))
    }

    fn unchecked(&mut self, node: NodeId, expected: Option<SortId>) -> Resolved<Expr> {
        let (file, span) = (self.file, self.span(node));
        let wants_term = expected.is_some_and(|sort| fits(SortId::VALUE, sort));
        Ok(match *file.tree.node(node) {
            Node::Name => self.name(span, expected)?,
            Node::Instance(head, ref arguments) => {
                self.instance(head, arguments, expected, span)?
            }
            Node::Abstraction(binder, body) => self.abstraction(binder, body, expected)?,
            Node::Sorted(body, sort) => {
                let sort = self.sort(sort)?;
                self.expression(body, Some(sort))?
            }
            Node::Braces if wants_term => self.unit(span),
            Node::Braces => self.exprs().unit_type(),
            Node::Brackets if expected == Some(SortId::TYPE) => self.variant_type(&[], span)?,
            Node::Brackets => {
                let (nil, unit) = (self.exprs().add_name("Nil"), self.exprs().unit());
                self.at(span, Former::Variant(nil), &[unit])
            }
            Node::Variant(..) | Node::Record(_) => self.data(node)?,
            Node::Project(record, label) => self.projection(record, label, span)?,
            Node::Case(subject, ref arms) => self.case(subject, arms, span)?,
            Node::Function(pattern, body) => self.function(pattern, body, span)?,
            Node::Fix(function) => self.fix(function, span)?,
            Node::Let(pattern, bound, body) => {
                let parts = [self.term(bound)?, self.function(pattern, body, span)?];
                self.at(span, Former::Apply, &[parts[1], parts[0]])
            }
            Node::Apply(function, argument) => self.compound(
                span,
                Former::Apply,
                [(function, SortId::TERM), (argument, SortId::TERM)],
            )?,
            Node::Restore(stack, term) => self.compound(
                span,
                Former::Restore,
                [(stack, SortId::STACK), (term, SortId::TERM)],
            )?,
            Node::Push(value, stack) => {
                self.compound(span, Former::Push, [(value, SortId::VALUE), (stack, SortId::STACK)])?
            }
            Node::Frame(term, stack) => {
                self.compound(span, Former::Frame, [(term, SortId::TERM), (stack, SortId::STACK)])?
            }
            Node::Save(name, body) => {
                self.open(name, Some(SortId::STACK));
                let body = self.term(body)?;
                let binder = self.close(SortId::TERM, body);
                self.at(span, Former::Save, &[binder])
            }
            Node::Print(ref text) => {
                let text = self.exprs().add_name(text);
                self.at(span, Former::Print(text), &[])
            }
            Node::Coerce(term, ty) => {
                let parts = [self.term(term)?, self.ty(ty)?];
                self.note(span, Note::Coerce, &parts)
            }
            Node::Check { typed, actual, proof } => {
                let [typed, actual] = [self.term(typed)?, self.term(actual)?];
                let parts = [actual, typed, self.term(proof)?];
                self.note(span, Note::Check, &parts)
            }
            Node::SuchThat { ref binders, subject, ty, body } => {
                self.such_that(binders, subject, ty, body, span)?
            }
            Node::Scissors => self.at(span, Former::Scissors, &[]),
            Node::EmptyStack => self.at(span, Former::EmptyStack, &[]),
            Node::Hole => self.note(span, Note::Hole, &[]),
            _ => self.type_or_ordinal(node)?,
        })
    }

    pub fn unit(&mut self, span: Span) -> Expr {
        let none = self.exprs().row(&[]);
        self.at(span, Former::Record(none), &[])
    }

    fn compound(
        &mut self,
        span: Span,
        former: Former,
        parts: [(NodeId, SortId); 2],
    ) -> Resolved<Expr> {
        let [first, second] = parts;
        let parts =
            [self.expression(first.0, Some(first.1))?, self.expression(second.0, Some(second.1))?];
        Ok(self.at(span, former, &parts))
    }

    fn abstraction(
        &mut self,
        binder: Binder,
        body: NodeId,
        expected: Option<SortId>,
    ) -> Resolved<Expr> {
        let expected = expected.and_then(|sort| self.exprs().split_sort(sort));
        self.open_binder(binder, expected.map(|(from, _)| from))?;
        let body = self.expression(body, expected.map(|(_, to)| to))?;
        let to = expected.map_or(self.exprs().sort(body), |(_, to)| to);
        let function = self.close(to, body);
        let from = self.exprs().domain(function);
        self.checked_arrow(from, to, binder.name)?;
        Ok(function)
    }

    fn instance(
        &mut self,
        head: NodeId,
        arguments: &[NodeId],
        expected: Option<SortId>,
        span: Span,
    ) -> Resolved<Expr> {
        if let Some(level) = self.unused_variable(head) {
            let generous = |sort: SortId| if sort == SortId::VALUE { SortId::TERM } else { sort };
            let mut sort = expected.unwrap_or(SortId::TYPE);
            for &argument in arguments.iter().rev() {
                let argument = self.expression(argument, None)?;
                let from = generous(self.exprs().sort(argument));
                sort = self.checked_arrow(from, sort, span)?;
            }
            self.local(level, Some(sort))?;
        }
        let mut function = self.expression(head, None)?;
        for (taken, &argument) in arguments.iter().enumerate() {
            let sort = self.exprs().sort(function);
            let Some((from, _)) = self.exprs().split_sort(sort) else {
                let name = self.text(self.span(head)).to_owned();
                return fail(self.span(argument), Problem::TooManyArguments { name, taken });
            };
            let argument = self.expression(argument, Some(from))?;
            function = self.exprs().instantiate(function, argument);
        }
        Ok(self.occurrence(span, function))
    }

    /// `rec f x {t}` for `fix fun f x {t}`. Any other body is η-expanded.
    fn fix(&mut self, function: NodeId, span: Span) -> Resolved<Expr> {
        let function = self.term(function)?;
        let outer = self.binder_of(function);
        let exprs = self.exprs();
        let inner = exprs.part(outer, 0);
        let inner = self.binder_of(inner);
        let exprs = self.exprs();
        let sort = exprs.arrow_sort(SortId::VALUE, exprs.sort(inner));
        let origin = exprs.origin(outer).unwrap_or_default();
        let binder = self.originate(origin, Kind::Core(Former::Abstraction(sort)), &[inner]);
        Ok(self.at(span, Former::Recursive, &[binder]))
    }

    /// `x ↦ t` for `fun x {t}`, and `x ↦ u x` for any other `u`.
    fn binder_of(&mut self, term: Expr) -> Expr {
        let exprs = self.exprs();
        let bare = exprs.bare(term);
        if exprs.is(bare, Former::Function) {
            return exprs.part(bare, 0);
        }
        let parts = [exprs.shift(term, 1), exprs.bound(0, SortId::VALUE)];
        let call = exprs.make(Former::Apply, &parts);
        exprs.abstraction(SortId::VALUE, SortId::TERM, call)
    }

    fn such_that(
        &mut self,
        binders: &[Binder],
        subject: Option<NodeId>,
        ty: NodeId,
        body: NodeId,
        span: Span,
    ) -> Resolved<Expr> {
        let subject = subject.map(|subject| self.term(subject)).transpose()?;
        for &binder in binders {
            self.open_binder(binder, None)?;
        }
        let (ty_span, ty) = (self.span(ty), self.ty(ty)?);
        let mut parts = vec![self.term(body)?, ty];
        parts.extend(subject.map(|subject| self.exprs().shift(subject, binders.len() as u32)));
        let mut expr = self.note(ty_span, Note::Match, &parts);
        for binder in binders.iter().rev() {
            let function = self.close(SortId::TERM, expr);
            expr = self.note(span, Note::Introduce, &[function]);
            let exprs = self.exprs();
            if exprs.has(exprs.erased(expr), Flags::SLOT) {
                let name = self.text(binder.name).to_owned();
                return fail(binder.name, Problem::LogicalVariableRuns { name });
            }
        }
        Ok(expr)
    }
}
