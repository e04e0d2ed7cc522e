//! The parser's place in the tokens, and its lookahead.

use super::ast::{Node, NodeId, Tree};
use super::lexer::{Token, tokens};
use super::{SourceText, Span};
use crate::report::Problem;
use crate::stack::deep;

pub type Parsed<T> = Result<T, Box<(Span, Problem)>>;

pub struct Parser<'s> {
    source: &'s SourceText,
    tokens: Vec<(Token, Span)>,
    /// For each token, the one after it or, for an opening bracket, after its partner. Lookahead
    /// jumps over groups with this, so it never parses anything twice.
    after: Vec<u32>,
    pub at: usize,
    pub tree: Tree,
    /// Whether this is the type of a definition, which a `=` may end.
    pub in_header: bool,
    /// The brace that ends the subject of the `case` or `if` being read.
    pub in_subject: Option<usize>,
    depth: u64,
    max_depth: u64,
}

impl<'s> Parser<'s> {
    pub fn new(source: &'s SourceText, file: u32, max_depth: u64) -> Self {
        use Token::*;
        let tokens = tokens(source, file);
        let mut after: Vec<u32> = (1..=tokens.len() as u32).collect();
        let mut open: Vec<usize> = Vec::new();
        for (index, (token, _)) in tokens.iter().enumerate() {
            match token {
                OpenParen | OpenBracket | OpenBrace | OpenAngle => open.push(index),
                CloseParen | CloseBracket | CloseBrace | CloseAngle => {
                    if let Some(partner) = open.pop() {
                        after[partner] = index as u32 + 1;
                    }
                }
                Val | Def | Type | Include => open.clear(),
                _ => {}
            }
        }
        let (tree, in_header, in_subject, depth) = Default::default();
        Self { source, tokens, after, at: 0, tree, in_header, in_subject, depth, max_depth }
    }

    pub fn token(&self, index: usize) -> Token {
        self.tokens.get(index).map_or(Token::End, |&(token, _)| token)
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
        self.tokens[self.at].1
    }

    pub fn text(&self, span: Span) -> &'s str {
        &self.source.text()[span.start as usize..span.end as usize]
    }

    pub fn is_at_line_start(&self) -> bool {
        self.source.line_of(self.span().start).1 == self.span().start
    }

    /// From `start` to the last token read.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at.saturating_sub(1)].1)
    }

    pub fn advance(&mut self) -> Span {
        let span = self.span();
        self.at = (self.at + 1).min(self.tokens.len() - 1);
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
        if self.peek() == token { Ok(self.advance()) } else { self.unexpected(expected) }
    }

    pub fn unexpected<T>(&self, expected: &'static str) -> Parsed<T> {
        let span = self.span();
        let found = self.text(span).to_owned();
        Err(Box::new(match (self.peek(), self.source.undecodable(span.start, span.end)) {
            (Token::Stray, Some((start, suspected))) => {
                (Span { start, end: start + 3, ..span }, Problem::Encoding { suspected })
            }
            (Token::Stray, None) => {
                let first = found.chars().next().map_or(0, char::len_utf8) as u32;
                (Span { end: span.start + first, ..span }, Problem::Stray { found })
            }
            _ => (span, Problem::Unexpected { expected, found }),
        }))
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
        if self.depth >= self.max_depth {
            return Err(Box::new((self.span(), Problem::TooDeep { limit: self.max_depth })));
        }
        self.depth += 1;
        let result = deep(|| parse(self));
        self.depth -= 1;
        result
    }

    pub fn with_header<T>(
        &mut self,
        in_header: bool,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let outer = std::mem::replace(&mut self.in_header, in_header);
        let result = parse(self);
        self.in_header = outer;
        result
    }

    /// What stands between an opening bracket, which is next, and `close`.
    pub fn enclosed<T>(
        &mut self,
        close: Token,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        self.advance();
        let result = self.with_header(false, |this| this.nested(parse))?;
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

    /// Whether a pattern and `→` start at `index`, which ends the arm before them.
    pub fn starts_arm(&self, index: usize) -> bool {
        use Token::*;
        let after_atom = |index: usize| match (self.token(index), self.token(index + 1)) {
            (Constructor | True | False, OpenBracket) if self.token(index + 2) != CloseBracket => {
                self.after_group(index + 1)
            }
            _ => self.after_group(index),
        };
        let next = after_atom(index);
        match (self.token(index), self.token(next)) {
            (Constructor | True | False | OpenBracket, Arrow) => true,
            (Name | Underscore | OpenParen | OpenBrace, Cons) => {
                self.token(self.after_group(next + 1)) == Arrow
            }
            _ => false,
        }
    }

    /// Whether the `=` that is next spells `≡`. In `val x : a = b = t` the first does, because
    /// what follows `b` can only go on with a type.
    pub fn equals_is_equation(&self) -> bool {
        use Token::*;
        if !self.in_header {
            return true;
        }
        let mut index = self.at + 1;
        loop {
            match self.token(index) {
                Name | Constructor | Number | Text | Hole | True | False | Fun | Case | If
                | Else | Save | Restore | Print | Qed | Fix | Lambda | Underscore | Dot | Cons
                | Scissors | OpenParen | OpenBracket | OpenBrace | OpenAngle => {
                    index = self.after_group(index);
                }
                token => return matches!(token, Equals | Implies | Times | Bar | Comma),
            }
        }
    }
}
