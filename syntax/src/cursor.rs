//! The parser's place in the tokens.

use super::ast::{Node, NodeId, Tree};
use super::lexer::Token;
use super::problem::{Parsed, Problem, fail};
use super::tokens::Tokens;
use super::{Edition, SourceText, Span, brackets};
use crate::stack::deep;

/// What may end the expression being read, besides a closing bracket.
#[derive(Clone, Copy, Default)]
pub struct Place {
    /// Whether this is the type of a definition, which a `=` may end.
    pub is_header: bool,
    /// The arm whose body this is, which the next arm ends.
    pub arm: Option<usize>,
    /// The recursive definition whose body this is, which `and` may end.
    pub group: Option<Recursion>,
}

impl Place {
    pub const HEADER: Self = Self { is_header: true, arm: None, group: None };
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Recursion {
    Val,
    Let,
    Type,
}

pub struct Parser<'s> {
    pub source: &'s SourceText,
    pub tokens: Tokens,
    after: Vec<u32>,
    pub at: usize,
    pub tree: Tree,
    pub place: Place,
    /// The brace that ends the subject of the `case` or `if` being read.
    pub in_subject: Option<usize>,
    depth: u64,
    pub max_depth: u64,
    /// Whether the present item is read as a [draft](super::drafts).
    pub is_draft: bool,
    /// Where the last hole that a draft has been given ends.
    pub gaps_end: u32,
}

impl<'s> Parser<'s> {
    pub fn new(source: &'s SourceText, mut tokens: Tokens, max_depth: u64) -> Self {
        let after = brackets::pair(&mut tokens.list, source, tokens.edition);
        let (tree, place, in_subject, depth, is_draft, gaps_end) = Default::default();
        Self {
            source,
            tokens,
            after,
            at: 0,
            tree,
            place,
            in_subject,
            depth,
            max_depth,
            is_draft,
            gaps_end,
        }
    }

    pub fn is_2021(&self) -> bool {
        self.tokens.edition == Edition::E2021
    }

    pub fn token(&self, index: usize) -> Token {
        self.tokens.list.get(index).map_or(Token::End, |it| it.token)
    }

    pub fn is_operator(&self, index: usize) -> bool {
        self.tokens.list.get(index).is_some_and(|it| it.is_operator)
    }

    pub fn span_at(&self, index: usize) -> Span {
        self.tokens.list[index.min(self.tokens.list.len() - 1)].span
    }

    pub fn text_at(&self, index: usize) -> &'s str {
        self.source.slice(self.span_at(index))
    }

    pub fn after_group(&self, index: usize) -> usize {
        self.after.get(index).map_or(index + 1, |&next| next as usize)
    }

    pub fn peek(&self) -> Token {
        self.token(self.at)
    }

    pub fn peek_second(&self) -> Token {
        self.token(self.at + 1)
    }

    pub fn span(&self) -> Span {
        self.span_at(self.at)
    }

    /// How many bytes stand before a token on its line.
    pub fn column(&self, index: usize) -> u32 {
        let start = self.span_at(index).start;
        start - self.source.line_of(start).1
    }

    pub fn is_first_on_line(&self, index: usize) -> bool {
        index == 0 || self.span_at(index - 1).end + self.column(index) <= self.span_at(index).start
    }

    /// Whether no space stands before a token.
    pub fn is_glued(&self, index: usize) -> bool {
        index > 0 && self.span_at(index - 1).end == self.span_at(index).start
    }

    /// From `start` to the last token read.
    pub fn since(&self, start: Span) -> Span {
        let last = self.span_at(self.at.saturating_sub(1));
        start.to(Span { end: last.end.max(self.gaps_end), ..last })
    }

    pub fn advance(&mut self) -> Span {
        let span = self.span();
        self.at = (self.at + 1).min(self.tokens.list.len() - 1);
        span
    }

    pub fn eat(&mut self, token: Token) -> bool {
        let found = self.peek() == token;
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, token: Token, expected: &'static str) -> Parsed<Span> {
        match self.peek() {
            next if next == token => Ok(self.advance()),
            _ if self.overlooks(token) => Ok(self.blank()),
            _ => self.unexpected(expected),
        }
    }

    pub fn unexpected<T>(&self, expected: &'static str) -> Parsed<T> {
        let (span, found, habit) = (self.span(), self.text_at(self.at).to_owned(), None);
        match (self.peek(), self.source.undecodable(span.start, span.end)) {
            (Token::Stray, Some((start, suspected))) => {
                fail(Span { start, end: start + 3, ..span }, Problem::Encoding { suspected })
            }
            (Token::Stray, None) => {
                let first = found.chars().next().map_or(0, char::len_utf8) as u32;
                fail(Span { end: span.start + first, ..span }, Problem::Stray { found, habit })
            }
            _ => fail(span, Problem::Unexpected { expected, found, habit }),
        }
    }

    pub fn number(&mut self) -> Parsed<u32> {
        let Ok(number) = self.text_at(self.at).parse() else {
            return self.unexpected("a number, of nine digits at most");
        };
        self.advance();
        Ok(number)
    }

    /// A node that runs from `start` to the last token read.
    pub fn add(&mut self, node: Node, start: Span) -> NodeId {
        self.add_at(node, self.since(start))
    }

    pub fn add_at(&mut self, node: Node, span: Span) -> NodeId {
        self.tree.nodes.push((node, span));
        NodeId(self.tree.nodes.len() as u32 - 1)
    }

    /// Every recursion of the parser goes through here.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.check_depth(0)?;
        self.depth += 1;
        let result = deep(|| parse(self));
        self.depth -= 1;
        result
    }

    /// Fails if there is no room for one more level below `levels` others.
    pub fn check_depth(&self, levels: usize) -> Parsed<()> {
        match self.depth + levels as u64 >= self.max_depth {
            true => fail(self.span(), Problem::TooDeep { limit: self.max_depth }),
            false => Ok(()),
        }
    }

    pub fn within<T>(
        &mut self,
        place: Place,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        // In a draft, the next arm may come before the token that should end this.
        let arm = place.arm.or(self.place.arm.filter(|_| self.is_draft));
        let outer = std::mem::replace(&mut self.place, Place { arm, ..place });
        let result = parse(self);
        self.place = outer;
        result
    }

    /// An expression that a token of its own will end, whatever is around it.
    pub fn delimited(&mut self) -> Parsed<NodeId> {
        self.within(Place::default(), Self::expression)
    }

    /// What stands between an opening bracket, which is next, and `close`.
    pub fn enclosed<T>(
        &mut self,
        close: Token,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let open = self.at;
        self.advance();
        let outer = self.place;
        // In a draft, one that has no partner ends where the arm around it does.
        if !self.is_draft || self.is_closed(open) {
            self.place = Place::default();
        }
        let result = self.nested(parse);
        self.place = outer;
        let result = result?;
        if self.is_draft {
            if self.is_closed(open) {
                self.at = self.after_group(open);
            }
            return Ok(result);
        }
        let expected = match close {
            Token::CloseParen => "`)`",
            Token::CloseBracket => "`]`",
            Token::CloseBrace => "`}`",
            _ => "`⟩`",
        };
        self.expect(close, expected)?;
        Ok(result)
    }

    /// One or more things between separators. A last separator may stand before a closing bracket.
    pub fn separated<T>(
        &mut self,
        separator: Token,
        mut parse: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut things = vec![parse(self)?];
        while self.eat(separator) && !matches!(self.peek(), Token::CloseBrace | Token::CloseBracket)
        {
            things.push(parse(self)?);
        }
        Ok(things)
    }
}
