//! Operators and prefix forms, loosest first.

use super::Span;
use super::ast::{Binder, Fixpoint, Label, Node, NodeId, Quantifier};
use super::cursor::{Parsed, Parser};
use super::lexer::Token;

impl Parser<'_> {
    /// `t; u`
    pub fn sequence(&mut self) -> Parsed<NodeId> {
        let start = self.span();
        let first = self.expression()?;
        if !self.eat(Token::Semicolon) {
            return Ok(first);
        }
        let rest = self.nested(Self::sequence)?;
        Ok(self.then(first, rest, start))
    }

    fn then(&mut self, first: NodeId, rest: NodeId, start: Span) -> NodeId {
        let wildcard = self.add_at(Node::Wildcard, self.tree.span(first));
        self.add(Node::Let(wildcard, first, rest), start)
    }

    /// `A ⇒ B`, and everything that binds tighter.
    pub fn expression(&mut self) -> Parsed<NodeId> {
        let start = self.span();
        let from = self.product()?;
        if !self.eat(Token::Implies) {
            return Ok(from);
        }
        let to = self.nested(Self::expression)?;
        Ok(self.add(Node::Arrow(from, to), start))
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
        while self.peek() == Token::Bar && !self.starts_arm(self.at + 1) {
            self.advance();
            let condition = self.equation(true)?;
            if !matches!(self.tree.node(condition), Node::Equation { .. }) {
                return self.unexpected("`≡` or `≠`, or `→` after a pattern");
            }
            ty = self.add(Node::Restrict(ty, condition), start);
        }
        Ok(ty)
    }

    fn membership(&mut self) -> Parsed<NodeId> {
        let start = self.span();
        let member = self.equation(false)?;
        if !self.eat(Token::In) {
            return Ok(member);
        }
        let ty = self.nested(Self::membership)?;
        Ok(self.add(Node::Member(member, ty), start))
    }

    fn equation(&mut self, is_expected: bool) -> Parsed<NodeId> {
        let start = self.span();
        let left = self.cons()?;
        let holds = match self.peek() {
            Token::Equivalent => true,
            Token::Differs => false,
            Token::Equals if is_expected || self.equals_is_equation() => true,
            _ => return Ok(left),
        };
        self.advance();
        let right = self.cons()?;
        Ok(self.add(Node::Equation { left, holds, right }, start))
    }

    /// `t :: u`, `v·π` and `o+1`
    pub fn cons(&mut self) -> Parsed<NodeId> {
        let start = self.span();
        let head = self.prefixed()?;
        if self.eat(Token::Cons) {
            let tail = self.nested(Self::cons)?;
            let cell = self.cell(head, tail, start);
            return Ok(self.add(Node::Variant(Label::Fixed("Cons"), Some(cell)), start));
        }
        if self.eat(Token::Push) {
            let stack = self.nested(Self::cons)?;
            return Ok(self.add(Node::Push(head, stack), start));
        }
        self.successors(head, start)
    }

    pub fn cell(&mut self, head: NodeId, tail: NodeId, start: Span) -> NodeId {
        self.add(Node::Record(vec![(Label::Fixed("hd"), head), (Label::Fixed("tl"), tail)]), start)
    }

    fn successors(&mut self, mut ordinal: NodeId, start: Span) -> Parsed<NodeId> {
        while self.eat(Token::Plus) {
            if self.text(self.span()) != "1" {
                return self.unexpected("`1`");
            }
            self.advance();
            ordinal = self.add(Node::Successor(ordinal), start);
        }
        Ok(ordinal)
    }

    /// A form that starts with a keyword or a binder, and reaches as far right as it can.
    fn prefixed(&mut self) -> Parsed<NodeId> {
        use Token::*;
        let form = self.peek();
        match form {
            Forall | Exists | Mu | Nu | Fix | Let | Showing | Lambda | Check | Show | Use
            | Deduce | Restore => {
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
            Token::Fix => Node::Fix(self.cons()?),
            Token::Let => self.binding()?,
            Token::Use => return self.cons(),
            Token::Restore => Node::Restore(self.atom()?, self.cons()?),
            Token::Lambda => {
                let parameters = self.parameters()?;
                self.expect(Token::Dot, "`.`")?;
                let body = self.cons()?;
                return Ok(self.functions(&parameters, body, start));
            }
            Token::Deduce => {
                let ty = self.expression()?;
                Node::Coerce(self.add(Node::Braces, start), ty)
            }
            Token::Show => {
                let ty = self.expression()?;
                self.expect(Token::Using, "`using`")?;
                Node::Coerce(self.cons()?, ty)
            }
            Token::Showing => {
                let ty = self.expression()?;
                let header = self.since(start);
                self.expect(Token::Semicolon, "`;`")?;
                let proof = self.sequence()?;
                let shown = self.add(Node::Coerce(proof, ty), start);
                let unit = self.add_at(Node::Braces, header);
                return Ok(self.then(shown, unit, start));
            }
            _ => {
                let typed = self.sequence()?;
                self.expect(Token::For, "`for`")?;
                let actual = self.sequence()?;
                self.expect(Token::Because, "`because`")?;
                Node::Check { typed, actual, proof: self.cons()? }
            }
        };
        Ok(self.add(node, start))
    }

    fn quantified(&mut self, quantifier: Quantifier, start: Span) -> Parsed<NodeId> {
        let mut names = vec![self.name()?];
        while self.peek() == Token::Name {
            names.push(self.advance());
        }
        if self.eat(Token::In) {
            let range = self.with_header(false, Self::expression)?;
            self.expect(Token::Comma, "`,`")?;
            let body = self.expression()?;
            return Ok(self.add(Node::Ranging(quantifier, names, range, body), start));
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
            size = Some(self.successors(ordinal, start)?);
        }
        let name = self.name()?;
        self.expect(Token::Comma, "`,`")?;
        Ok(Node::Fixpoint(fixpoint, size, name, self.expression()?))
    }

    /// What follows `let`.
    fn binding(&mut self) -> Parsed<Node> {
        if self.is_such_that() {
            return self.such_that();
        }
        let name = if self.eat(Token::Rec) { Some(self.span()) } else { None };
        if name.is_some() && self.peek() != Token::Name {
            return self.unexpected("a name");
        }
        let pattern = self.pattern()?;
        let ty = match self.eat(Token::Colon) {
            true => Some(self.with_header(true, Self::expression)?),
            false => None,
        };
        self.expect(Token::Equals, "`=`")?;
        let start = self.span();
        let mut bound = self.with_header(false, Self::expression)?;
        if let Some(name) = name {
            bound = self.tie(name, bound);
        }
        if let Some(ty) = ty {
            bound = self.add(Node::Coerce(bound, ty), start);
        }
        self.expect(Token::Semicolon, "`;`")?;
        Ok(Node::Let(pattern, bound, self.sequence()?))
    }

    fn is_such_that(&self) -> bool {
        use Token::*;
        let mut index = self.at;
        loop {
            match self.token(index) {
                Name | Comma | Colon | Arrow | Iota | Tau | Sigma | Omicron | Kappa | OpenParen
                | OpenAngle => index = self.after_group(index),
                token => return token == Such,
            }
        }
    }

    fn such_that(&mut self) -> Parsed<Node> {
        let binders = self.separated(Token::Comma, Self::binder)?;
        self.expect(Token::Such, "`such that`")?;
        self.expect(Token::That, "`that`")?;
        let subject = if self.eat(Token::Underscore) { None } else { Some(self.atom()?) };
        self.expect(Token::Colon, "`:`")?;
        let ty = self.expression()?;
        self.expect(Token::Semicolon, "`;`")?;
        Ok(Node::SuchThat { binders, subject, ty, body: self.sequence()? })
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
