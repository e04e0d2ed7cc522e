//! The sugar of proofs.

use super::Span;
use super::ast::{Node, NodeId};
use super::cursor::{Parser, Place};
use super::lexer::Token;
use super::problem::Parsed;

impl Parser<'_> {
    /// What follows the keyword `form`.
    pub fn proof_form(&mut self, form: Token, start: Span) -> Parsed<NodeId> {
        let node = match form {
            Token::Use => return self.operation(),
            Token::Eqns => return self.equations(start),
            Token::Deduce => {
                let ty = self.expression()?;
                Node::Coerce(self.add(Node::Braces, start), ty)
            }
            Token::Show => {
                let ty = self.delimited()?;
                self.expect(Token::Using, "`using`")?;
                let is_block =
                    self.is_2021() && self.peek() == Token::OpenBrace && !self.is_record(self.at);
                Node::Coerce(if is_block { self.block()? } else { self.operation()? }, ty)
            }
            Token::Showing => {
                let ty = self.delimited()?;
                let (header, proof) = (self.since(start), self.rest()?);
                let shown = self.add(Node::Coerce(proof, ty), start);
                let unit = self.add_at(Node::Braces, header);
                return Ok(self.then(shown, unit, start));
            }
            Token::Take => {
                let (parameters, body) = (self.parameters()?, self.rest()?);
                return Ok(self.functions(&parameters, body, start));
            }
            Token::Suppose => {
                let parameters = self.separated(Token::Comma, Self::hypothesis)?;
                let body = self.rest()?;
                return Ok(self.functions(&parameters, body, start));
            }
            Token::Assume => self.when_true(Node::Braces, start)?,
            Token::Know => self.when_true(Node::Scissors, start)?,
            Token::Set => match (self.setting()?, self.rest()?) {
                (Some(splits), body) => Node::Splits(splits, body),
                (None, body) => return Ok(body),
            },
            _ => {
                let typed = self.within(Place::default(), Self::sequence)?;
                self.expect(Token::For, "`for`")?;
                let actual = self.within(Place::default(), Self::sequence)?;
                self.expect(Token::Because, "`because`")?;
                Node::Check { teaches: false, typed, actual, proof: self.operation()? }
            }
        };
        Ok(self.add(node, start))
    }

    /// The pattern `(_ : A)`, for `A`.
    fn hypothesis(&mut self) -> Parsed<NodeId> {
        let (start, ty) = (self.span(), self.delimited()?);
        let wildcard = self.add(Node::Wildcard, start);
        Ok(self.add(Node::Coerce(wildcard, ty), start))
    }

    /// `t; p`, which is `case t { false → otherwise | true → p }`.
    fn when_true(&mut self, otherwise: Node, start: Span) -> Parsed<Node> {
        let condition = self.within(Place::default(), Self::operation)?;
        let no = self.boolean_arm("false", false, |this| Ok(this.add(otherwise, start)))?;
        let yes = self.boolean_arm("true", true, Self::rest)?;
        Ok(Node::Case(condition, vec![no, yes]))
    }

    /// What follows `set`: the number of case splits, or nothing for `log`.
    pub fn setting(&mut self) -> Parsed<Option<u32>> {
        match self.text_at(self.at) {
            "auto" => {
                self.advance();
                let (splits, _totality_steps) = (self.number()?, self.number()?);
                Ok(Some(splits))
            }
            "log" => {
                self.advance();
                self.string().map(|_| None)
            }
            _ => self.unexpected("`auto` or `log`"),
        }
    }

    /// `a ≡ b by p ≡ c` is `(p : a ≡ b); ({} : a ≡ c); ({} : {} | a ≡ b | a ≡ c)`.
    fn equations(&mut self, start: Span) -> Parsed<NodeId> {
        let left = self.operation()?;
        let (mut steps, mut all) = (Vec::<NodeId>::new(), None);
        while self.peek() == Token::Equivalent {
            let place = if steps.is_empty() { start } else { self.span() };
            self.advance();
            let right = self.operation()?;
            let equation = self.add(Node::Equation { left, holds: true, right }, place);
            let proof = match self.peek() {
                _ if self.eat(Token::By) => self.operation()?,
                _ if self.eat(Token::Using) => self.block_or_record()?,
                _ => self.add(Node::Braces, place),
            };
            steps.push(self.add(Node::Coerce(proof, equation), place));
            all = Some(all.map_or(equation, |all| self.add(Node::Restrict(all, equation), start)));
        }
        let unit = self.add(Node::Braces, start);
        Ok(match (steps.as_slice(), all) {
            (_, None) => unit,
            (&[only], _) => only,
            (_, Some(all)) => {
                let last = self.add(Node::Coerce(unit, all), start);
                steps.iter().rev().fold(last, |rest, &step| self.then(step, rest, start))
            }
        })
    }

    /// `check { u } for { t } because { p }`
    pub fn check_blocks(&mut self) -> Parsed<Node> {
        let start = self.advance();
        let typed = self.block_or_record()?;
        self.expect(Token::For, "`for`")?;
        let actual = self.block_or_record()?;
        let proof = match self.eat(Token::Because) {
            true if self.peek() == Token::OpenBrace => self.block_or_record()?,
            true => self.nested(Self::operation)?,
            false => self.add(Node::Braces, start),
        };
        Ok(Node::Check { teaches: true, typed, actual, proof })
    }

    /// A block, unless it can only be a record.
    pub fn block_or_record(&mut self) -> Parsed<NodeId> {
        use Token::*;
        match (self.peek(), self.peek_second(), self.token(self.at + 2)) {
            (OpenBrace, CloseBrace, _) | (OpenBrace, Name | Number, Equals) => self.atom(),
            _ => self.block(),
        }
    }
}
