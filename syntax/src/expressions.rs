//! Types and prefix forms, loosest first.

use super::Span;
use super::ast::{Arrow, Binder, Fixpoint, Label, Node, NodeId, Quantifier};
use super::cursor::{Parser, Place};
use super::lexer::Token;
use super::problem::Parsed;

impl Parser<'_> {
    /// `t; u`
    pub fn sequence(&mut self) -> Parsed<NodeId> {
        let start = self.span();
        let first = if self.is_draft { self.drafted_step()? } else { self.expression()? };
        if !self.eat(Token::Semicolon) {
            return Ok(first);
        }
        let rest = self.nested(Self::sequence)?;
        Ok(self.then(first, rest, start))
    }

    pub fn then(&mut self, first: NodeId, rest: NodeId, start: Span) -> NodeId {
        let wildcard = self.add_at(Node::Wildcard, self.tree.span(first));
        self.add(Node::Let(wildcard, first, rest), start)
    }

    /// `A ⇒ B`, and everything that binds tighter.
    pub fn expression(&mut self) -> Parsed<NodeId> {
        let start = self.span();
        let from = self.product()?;
        let arrow = match self.peek() {
            Token::Implies => Arrow::Double,
            Token::Arrow if self.is_2021() => Arrow::Single,
            Token::LeadsTo if self.is_2021() => Arrow::Wavy,
            _ => return Ok(from),
        };
        let symbol = self.advance();
        let to = self.nested(Self::expression)?;
        Ok(self.add(Node::Arrow(arrow, symbol, from, to), start))
    }

    fn product(&mut self) -> Parsed<NodeId> {
        let start = self.span();
        let first = self.restriction()?;
        if !self.eat(Token::Times) {
            return Ok(first);
        }
        let rest = self.separated(Token::Times, Self::restriction)?;
        let fields = numbered([first].into_iter().chain(rest));
        Ok(self.add(Node::RecordType { fields, is_open: false }, start))
    }

    fn restriction(&mut self) -> Parsed<NodeId> {
        let start = self.span();
        let mut ty = self.membership()?;
        loop {
            let form = match self.peek() {
                Token::Bar if !self.starts_arm_after_bar(self.at + 1) => Node::Restrict,
                Token::If if self.is_2021() => Node::Implies,
                _ => return Ok(ty),
            };
            self.advance();
            let condition = self.condition()?;
            ty = self.add(form(ty, condition), start);
        }
    }

    /// In 2017 an equation has to come, so its left side may hold `and` and end at a `=`.
    fn condition(&mut self) -> Parsed<NodeId> {
        if self.is_2021() {
            return self.equation();
        }
        let start = self.span();
        let left = self.within(Place { group: None, ..self.place }, Self::operation)?;
        match self.peek() {
            Token::Equivalent | Token::Differs | Token::Equals => self.right_side(left, start),
            _ if matches!(self.tree.node(left), Node::Equation { .. }) => Ok(left),
            _ => self.unexpected("`≡` or `≠`, or `→` after a pattern"),
        }
    }

    fn membership(&mut self) -> Parsed<NodeId> {
        let start = self.span();
        let member = self.equation()?;
        if !self.eat(Token::In) {
            return Ok(member);
        }
        let ty = self.nested(Self::membership)?;
        Ok(self.add(Node::Member(member, ty), start))
    }

    fn equation(&mut self) -> Parsed<NodeId> {
        let start = self.span();
        let left = self.operation()?;
        match self.peek() {
            Token::Equivalent | Token::Differs => self.right_side(left, start),
            Token::Equals if self.equals_is_equation() => self.right_side(left, start),
            _ => Ok(left),
        }
    }

    fn right_side(&mut self, left: NodeId, start: Span) -> Parsed<NodeId> {
        let holds = self.peek() != Token::Differs;
        self.advance();
        let right = self.operation()?;
        Ok(self.add(Node::Equation { left, holds, right }, start))
    }

    /// A form that starts with a keyword or a binder, and reaches as far right as it can.
    pub fn prefixed(&mut self) -> Parsed<NodeId> {
        use Token::*;
        let form = self.peek();
        match form {
            Check if self.starts_check_blocks(self.at) => self.application(),
            Forall | Exists | Mu | Nu | Fix | Let | Lambda | Restore | Showing | Check | Show
            | Use | Deduce | Take | Suppose | Assume | Know | Set | Eqns => {
                let start = self.advance();
                self.nested(|this| this.prefix_form(form, start))
            }
            _ => self.application(),
        }
    }

    fn prefix_form(&mut self, form: Token, start: Span) -> Parsed<NodeId> {
        let node = match form {
            Token::Forall => return self.quantified(Quantifier::Forall, start),
            Token::Exists => return self.quantified(Quantifier::Exists, start),
            Token::Mu => self.fixpoint(Fixpoint::Least)?,
            Token::Nu => self.fixpoint(Fixpoint::Greatest)?,
            Token::Fix => self.fix(start)?,
            Token::Let => self.binding()?,
            Token::Restore => Node::Restore(self.atom()?, self.operation()?),
            Token::Lambda => {
                let parameters = self.parameters()?;
                self.expect(Token::Dot, "`.`")?;
                let body = self.operation()?;
                return Ok(self.functions(&parameters, body, start));
            }
            _ => return self.proof_form(form, start),
        };
        Ok(self.add(node, start))
    }

    fn quantified(&mut self, quantifier: Quantifier, start: Span) -> Parsed<NodeId> {
        let mut names = vec![self.name()?];
        while self.peek() == Token::Name {
            names.push(self.advance());
        }
        if self.eat(Token::In) {
            let range = self.delimited()?;
            self.expect(Token::Comma, "`,`")?;
            let body = self.expression()?;
            return Ok(self.add(Node::Ranging(quantifier, start, names, range, body), start));
        }
        let sort = if self.eat(Token::Colon) { Some(self.sort()?) } else { None };
        self.expect(Token::Comma, "`,`")?;
        let mut body = self.expression()?;
        for &name in names.iter().rev() {
            body = self.add(Node::Quantified(quantifier, Binder { name, sort }, body), start);
        }
        Ok(body)
    }

    fn fixpoint(&mut self, fixpoint: Fixpoint) -> Parsed<Node> {
        let mut size = None;
        if self.eat(Token::Underscore) {
            let (start, ordinal) = (self.span(), self.atom()?);
            size = Some(self.successors(ordinal, start, true)?);
        }
        let name = self.name()?;
        self.expect(Token::Comma, "`,`")?;
        Ok(Node::Fixpoint(fixpoint, size, name, self.expression()?))
    }

    fn application(&mut self) -> Parsed<NodeId> {
        let start = self.span();
        let mut function = self.projections()?;
        while self.starts_argument() {
            let argument = self.projections()?;
            function = self.add(Node::Apply(function, argument), start);
        }
        Ok(function)
    }

    fn projections(&mut self) -> Parsed<NodeId> {
        let start = self.span();
        let mut record = self.atom()?;
        while self.eat(Token::Dot) {
            let label = self.field_label()?;
            record = self.add(Node::Project(record, Label::Written(label)), start);
        }
        Ok(record)
    }
}

/// The fields of a tuple.
pub fn numbered(parts: impl IntoIterator<Item = NodeId>) -> Vec<(Label, NodeId)> {
    parts.into_iter().enumerate().map(|(index, part)| (Label::Position(index + 1), part)).collect()
}
