//! Patterns, and the arms and functions that bind them.

use super::Span;
use super::ast::{Arm, Label, Node, NodeId};
use super::cursor::{Parsed, Parser};
use super::lexer::Token;

impl Parser<'_> {
    /// A pattern that cannot fail: a name, `_`, a record or a tuple.
    pub fn pattern(&mut self) -> Parsed<NodeId> {
        let start = self.span();
        let node = match self.peek() {
            Token::OpenParen => return self.enclosed(Token::CloseParen, Self::tuple_pattern),
            Token::OpenBrace if self.peek_second() == Token::CloseBrace => {
                self.enclosed(Token::CloseBrace, |_| Ok(Node::Wildcard))?
            }
            Token::OpenBrace => {
                Node::Record(self.enclosed(Token::CloseBrace, |it| it.fields(Self::typed_pattern))?)
            }
            _ if self.eat(Token::Name) => Node::Name,
            _ if self.eat(Token::Underscore) => Node::Wildcard,
            _ => return self.unexpected("a name, `_`, a record or a tuple"),
        };
        Ok(self.add(node, start))
    }

    fn typed_pattern(&mut self) -> Parsed<NodeId> {
        let (start, pattern) = (self.span(), self.pattern()?);
        if !self.eat(Token::Colon) {
            return Ok(pattern);
        }
        let ty = self.expression()?;
        Ok(self.add(Node::Coerce(pattern, ty), start))
    }

    fn tuple_pattern(&mut self) -> Parsed<NodeId> {
        self.tuple_of(Self::typed_pattern)
    }

    /// The parameters of `fun` or `λ`. Braces are the body, so a record pattern needs parentheses.
    pub fn parameters(&mut self) -> Parsed<Vec<NodeId>> {
        let mut parameters: Vec<NodeId> = Vec::new();
        while matches!(self.peek(), Token::Name | Token::Underscore | Token::OpenParen) {
            parameters.push(self.pattern()?);
        }
        if parameters.is_empty() { self.unexpected("a parameter") } else { Ok(parameters) }
    }

    pub fn functions(&mut self, parameters: &[NodeId], body: NodeId, start: Span) -> NodeId {
        let wrap = |body: NodeId, &pattern: &NodeId| self.add(Node::Function(pattern, body), start);
        parameters.iter().rev().fold(body, wrap)
    }

    pub fn arms(&mut self) -> Parsed<Vec<Arm>> {
        if self.peek() != Token::OpenBrace {
            return self.unexpected("`{`");
        }
        self.enclosed(Token::CloseBrace, |this| {
            let mut arms: Vec<Arm> = Vec::new();
            while this.peek() != Token::CloseBrace {
                this.eat(Token::Bar);
                arms.push(this.arm()?);
            }
            Ok(arms)
        })
    }

    fn arm(&mut self) -> Parsed<Arm> {
        let start = self.span();
        let (constructor, payload) = match self.peek() {
            Token::Constructor | Token::True | Token::False => {
                let label = Label::Written(self.advance());
                match self.has_payload() {
                    true => (label, Some(self.enclosed(Token::CloseBracket, Self::tuple_pattern)?)),
                    false => (label, None),
                }
            }
            Token::OpenBracket => {
                self.enclosed(Token::CloseBracket, |_| Ok((Label::Fixed("Nil"), None)))?
            }
            _ if self.token(self.after_group(self.at)) == Token::Cons => {
                let head = self.pattern()?;
                self.advance();
                let tail = self.pattern()?;
                (Label::Fixed("Cons"), Some(self.cell(head, tail, start)))
            }
            _ => return self.unexpected("a pattern such as `C[x]`, `[]` or `x :: y`, or `}`"),
        };
        let pattern_span = self.since(start);
        self.expect(Token::Arrow, "`→`")?;
        Ok(Arm { constructor, payload, pattern_span, body: self.sequence()? })
    }
}
