//! Patterns, and the arms and functions that bind them.

use super::Span;
use super::ast::{Arm, Label, Node, NodeId};
use super::cursor::{Parser, Place};
use super::lexer::Token;
use super::problem::Parsed;

impl Parser<'_> {
    /// `p | q | …`
    fn alternatives(&mut self) -> Parsed<NodeId> {
        let (start, first) = (self.span(), self.pattern()?);
        if !self.eat(Token::Bar) {
            return Ok(first);
        }
        let mut alternatives = self.separated(Token::Bar, Self::pattern)?;
        alternatives.insert(0, first);
        Ok(self.add(Node::Alternatives(alternatives), start))
    }

    /// `p :: q`, in which 2021 does not project the field of a `_`.
    pub fn pattern(&mut self) -> Parsed<NodeId> {
        let (start, head) = (self.span(), self.simple_pattern()?);
        if !self.eat(Token::Cons) {
            return Ok(head);
        }
        let [head, tail] = [head, self.nested(Self::pattern)?].map(|part| {
            Some(part)
                .filter(|_| !self.is_2021() || !matches!(self.tree.node(part), Node::Wildcard))
        });
        Ok(self.cons(head, tail, self.since(start)))
    }

    fn simple_pattern(&mut self) -> Parsed<NodeId> {
        use Token::*;
        let start = self.span();
        let node = match (self.peek(), self.peek_second()) {
            (OpenParen, _) => return self.enclosed(CloseParen, Self::tuple_pattern),
            (OpenBrace, CloseBrace) => self.enclosed(CloseBrace, |_| Ok(Node::Wildcard))?,
            (OpenBrace, _) => {
                Node::Record(self.enclosed(CloseBrace, |it| it.fields(Self::typed_pattern))?)
            }
            (OpenBracket, _) => {
                self.enclosed(CloseBracket, |_| Ok(Node::Variant(Label::Fixed("Nil"), None)))?
            }
            (Constructor | True | False, _) => {
                let label = Label::Written(self.advance());
                let payload =
                    self.has_payload().then(|| self.enclosed(CloseBracket, Self::tuple_pattern));
                Node::Variant(label, payload.transpose()?)
            }
            (Number, _) if self.is_2021() && self.text_at(self.at) == "0" => {
                self.advance();
                Node::Variant(Label::Fixed("Zero"), None)
            }
            _ if self.eat(Name) => Node::Name,
            _ if self.eat(Underscore) => Node::Wildcard,
            _ => return self.unexpected("a pattern"),
        };
        Ok(self.add(node, start))
    }

    fn typed_pattern(&mut self) -> Parsed<NodeId> {
        let (start, pattern) = (self.span(), self.alternatives()?);
        if !self.eat(Token::Colon) {
            return Ok(pattern);
        }
        let ty = self.expression()?;
        Ok(self.add(Node::Coerce(pattern, ty), start))
    }

    fn tuple_pattern(&mut self) -> Parsed<NodeId> {
        self.tuple_of(Self::typed_pattern)
    }

    /// The parameters of `fun`, `λ` or `take`. Braces are the body, so a record pattern needs
    /// parentheses unless it is the first.
    pub fn parameters(&mut self) -> Parsed<Vec<NodeId>> {
        use Token::*;
        let mut parameters: Vec<NodeId> = Vec::new();
        let next = || self.token(self.after_group(self.at));
        if self.peek() == OpenBrace && matches!(next(), OpenBrace | Name | Underscore | OpenParen) {
            parameters.push(self.simple_pattern()?);
        }
        while matches!(self.peek(), Name | Underscore | OpenParen)
            || (self.peek(), self.peek_second()) == (Constructor, OpenBracket)
        {
            parameters.push(self.simple_pattern()?);
        }
        if parameters.is_empty() { self.unexpected("a parameter") } else { Ok(parameters) }
    }

    pub fn functions(&mut self, parameters: &[NodeId], body: NodeId, start: Span) -> NodeId {
        let wrap = |body: NodeId, &pattern: &NodeId| self.add(Node::Function(pattern, body), start);
        parameters.iter().rev().fold(body, wrap)
    }

    pub fn arms(&mut self) -> Parsed<Vec<Arm>> {
        if self.is_draft {
            return self.drafted_arms();
        } else if self.peek() != Token::OpenBrace {
            return self.unexpected("`{`");
        }
        self.enclosed(Token::CloseBrace, |this| {
            let mut arms: Vec<Arm> = Vec::new();
            while this.peek() != Token::CloseBrace {
                arms.push(this.arm()?);
            }
            Ok(arms)
        })
    }

    pub fn arm(&mut self) -> Parsed<Arm> {
        let place = Place { arm: Some(self.at), ..Place::default() };
        if !self.eat(Token::Bar) && self.peek().starts_item() {
            return self.unexpected("`}`");
        }
        let pattern = self.alternatives()?;
        self.expect(Token::Arrow, "`→`")?;
        let body = self.within(place, Self::sequence)?;
        Ok(Arm { pattern, body, is_written: true })
    }

    /// An arm for `true` or `false`, whose pattern is not written.
    pub fn boolean_arm(
        &mut self,
        constructor: &'static str,
        is_written: bool,
        body: impl FnOnce(&mut Self) -> Parsed<NodeId>,
    ) -> Parsed<Arm> {
        let body = body(self)?;
        let pattern =
            self.add_at(Node::Variant(Label::Fixed(constructor), None), self.tree.span(body));
        Ok(Arm { pattern, body, is_written })
    }
}
