//! Expressions of any sort, and terms.

use pml_certificate::{Former, SortId};

use super::Problem;
use super::resolver::{Resolved, Resolver, Stop, fail};
use crate::core::{Expr, Flags, Note, fits};
use crate::program::Reading;
use crate::stack::deep;
use crate::syntax::ast::{Binder, Label, Node, NodeId};
use crate::syntax::{Habit, Span};

impl Resolver<'_, '_> {
    pub fn expression(&mut self, node: NodeId, expected: Option<SortId>) -> Resolved<Expr> {
        match self.program.reading == Reading::Draft && expected == Some(SortId::TERM) {
            true => self.drafted(node, |this| this.checked(node, expected)),
            false => self.checked(node, expected),
        }
    }

    fn checked(&mut self, node: NodeId, expected: Option<SortId>) -> Resolved<Expr> {
        let expr = deep(|| self.unchecked(node, expected));
        let expr = expr.map_err(|stop| self.with_habit(stop, node, expected))?;
        let Some(expected) = expected else { return Ok(expr) };
        let found = self.program.exprs.sort(expr);
        if fits(found, expected) {
            return Ok(expr);
        }
        let is_boolean =
            expected == SortId::TYPE && fits(found, SortId::TERM) && self.may_be_boolean(node);
        if is_boolean && self.is_2021() {
            let (unit, condition) = (self.exprs().unit_type(), self.is_true(expr));
            return Ok(self.exprs().make(Former::Restrict, &[unit, condition]));
        }
        let habit = match *self.node(node) {
            _ if self.is_arithmetic(node, Some(expected)) => Some(Habit::Arithmetic),
            Node::Apply(..) if is_boolean => Some(Habit::Edition2021),
            Node::Variant(..) if expected == SortId::TYPE => Some(Habit::Capital),
            Node::VariantType(_) | Node::Frame(..) if expected == SortId::TERM => {
                Some(Habit::ListLiteral)
            }
            _ => None,
        };
        self.at_sort(expr, expected, self.span(node), habit)
    }

    pub fn at_sort(
        &mut self,
        expr: Expr,
        sort: SortId,
        span: Span,
        habit: Option<Habit>,
    ) -> Resolved<Expr> {
        self.adapt(expr, sort).map_or_else(
            || {
                let found = self.sort_text(self.program.exprs.sort(expr));
                fail(span, Problem::Sort { expected: self.sort_text(sort), found, habit })
            },
            Ok,
        )
    }

    /// Gives an error in a part of `node` the cause that only the whole shows.
    fn with_habit(&self, mut stop: Stop, node: NodeId, expected: Option<SortId>) -> Stop {
        if let Stop::Problem(problem) = &mut stop
            && let Problem::Sort { habit: habit @ None, .. } = &mut problem.1
        {
            let is_type = expected == Some(SortId::TYPE);
            *habit = match *self.node(node) {
                _ if self.is_arithmetic(node, expected) => Some(Habit::Arithmetic),
                Node::Infix { symbol, .. } if is_type => {
                    matches!(self.file.source.slice(symbol), "*" | "=>")
                        .then_some(Habit::DeclarationWins)
                }
                Node::Apply(..) if is_type => Some(Habit::TypeArguments),
                _ => None,
            };
        }
        stop
    }

    /// Whether `n+1` or `n * m`, which are an ordinal and a type, stand where a term should.
    fn is_arithmetic(&self, node: NodeId, expected: Option<SortId>) -> bool {
        expected == Some(SortId::TERM)
            && match self.node(node) {
                Node::RecordType { fields, .. } => {
                    matches!(fields.first(), Some((Label::Position(_), _)))
                }
                node => matches!(node, Node::Successor(..)),
            }
    }

    /// Whether a term, in the place of a type, can be meant to equal `true`.
    fn may_be_boolean(&self, node: NodeId) -> bool {
        match *self.node(node) {
            Node::Variant(Label::Written(name), None) => {
                matches!(self.text(name), "true" | "false")
            }
            Node::Variant(..)
            | Node::Record(_)
            | Node::Function(..)
            | Node::Numeral
            | Node::Hole => false,
            _ => true,
        }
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
        let span = self.span(node);
        let wants_term = expected.map_or(self.is_2021(), |sort| fits(SortId::VALUE, sort));
        Ok(match *self.node(node) {
            Node::Name => self.name(self.text(span), span, expected)?,
            Node::Numeral => self.numeral(span)?,
            Node::Infix { symbol, left, right, meaning } => {
                match self.file.source.slice(self.span(right)).parse() {
                    Ok(count)
                        if expected == Some(SortId::ORDINAL)
                            && self.file.source.slice(symbol) == "+" =>
                    {
                        self.successors(left, count, span)?
                    }
                    _ => self.unchecked(meaning, expected)?,
                }
            }
            // Only its sort matters, and `[Z; Z]` is not to be refused for its labels.
            Node::VariantType(_) if expected == Some(SortId::TERM) => self.exprs().unit_type(),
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
            Node::Function(pattern, body) => {
                self.locals.parameters.push(self.depth());
                let function = self.function(pattern, body, span);
                self.locals.parameters.pop();
                function?
            }
            Node::Fix(function) => self.fix(function, span)?,
            Node::Recursive { name, body, is_unsafe } => {
                let term = self.recursive(name, body, span)?;
                if is_unsafe { self.note(span, Note::Unsafe, &[term]) } else { term }
            }
            Node::Let(pattern, bound, body) => self.let_in(pattern, bound, body, span)?,
            Node::LetGroup(ref group, body) => self.let_group(group, body, span)?,
            Node::Apply(function, argument) => {
                if matches!(self.node(function), Node::Variant(Label::Written(_), None)) {
                    self.habits.extend([span, self.span(function)].map(|it| (it, Habit::Payload)));
                }
                self.compound(
                    span,
                    Former::Apply,
                    [(function, SortId::TERM), (argument, SortId::TERM)],
                )?
            }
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
            Node::Signed(term, ty) => {
                let ty = self.ty(ty).map(|resolved| (resolved, self.span(ty)))?;
                let term = self.under_signature(ty, |this| this.term(term))?;
                self.note(span, Note::Coerce, &[term, ty.0])
            }
            Node::Delim(term) => {
                self.term(term).map(|term| self.note(span, Note::Delim, &[term]))?
            }
            Node::Splits(splits, term) => {
                self.term(term).map(|term| self.note(span, Note::Splits(splits), &[term]))?
            }
            Node::Check { teaches, typed, actual, proof } => {
                let [typed, actual] = [self.term(typed)?, self.term(actual)?];
                let parts = [actual, typed, self.term(proof)?];
                self.note(span, if teaches { Note::Teach } else { Note::Check }, &parts)
            }
            Node::SuchThat { ref binders, subject, ty, body } => {
                self.such_that(binders, subject, ty, body, span)?
            }
            Node::Scissors => self.at(span, Former::Scissors, &[]),
            Node::EmptyStack => self.at(span, Former::EmptyStack, &[]),
            Node::Hole => self.hole(span),
            Node::Auto(ref using) => self.auto(span, using)?,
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
