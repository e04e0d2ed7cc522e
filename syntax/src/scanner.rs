//! A place in a text, from which tokens are read one at a time.

use logos::Logos;

use super::lexer::{Token, is_blank, is_symbolic};
use super::problem::{Parsed, Problem, fail};
use super::{SourceText, Span};

#[derive(Clone, Copy)]
pub struct Scanner<'s> {
    source: &'s SourceText,
    file: u32,
    pub at: usize,
}

impl<'s> Scanner<'s> {
    pub fn new(source: &'s SourceText, file: u32) -> Self {
        Self { source, file, at: 0 }
    }

    pub fn text(&self, span: Span) -> &'s str {
        self.source.slice(span)
    }

    pub fn rest(&self) -> &'s str {
        &self.source.text()[self.at..]
    }

    /// From a byte to the present place.
    pub fn since(&self, start: u32) -> Span {
        Span { file: self.file, start, end: self.at as u32 }
    }

    pub fn token(&mut self) -> (Token, Span) {
        let (text, mut lexer) = (self.source.text(), Token::lexer(self.rest()));
        let Some(token) = lexer.next() else {
            let end = text.trim_end().len() as u32;
            return (Token::End, Span { file: self.file, start: end, end });
        };
        let start = (self.at + lexer.span().start) as u32;
        self.at = text.ceil_char_boundary(self.at + lexer.span().end);
        let span = self.since(start);
        match token {
            Ok(Token::Text) if self.source.undecodable(start, span.end).is_some() => {
                (Token::Stray, span)
            }
            token => (token.unwrap_or(Token::Stray), span),
        }
    }

    /// The next token, which is left unread unless it is wanted.
    pub fn token_if(&mut self, is_wanted: impl FnOnce(Token, &str) -> bool) -> Option<Span> {
        let mut ahead = *self;
        let (token, span) = ahead.token();
        is_wanted(token, self.text(span)).then(|| {
            *self = ahead;
            span
        })
    }

    pub fn eat(&mut self, wanted: Token) -> Option<Span> {
        self.token_if(|token, _| token == wanted)
    }

    /// Reads a token whose text `read` can make something of.
    pub fn expect<T>(
        &mut self,
        expected: &'static str,
        read: impl FnOnce(&'s str) -> Option<T>,
    ) -> Parsed<T> {
        let mut ahead = *self;
        let span = ahead.token().1;
        let found = self.text(span);
        let Some(result) = read(found) else {
            return fail(span, Problem::Unexpected { expected, found: found.into(), habit: None });
        };
        *self = ahead;
        Ok(result)
    }

    pub fn skip_line(&mut self) {
        self.at += self.rest().find('\n').unwrap_or(self.rest().len());
    }

    /// The symbol of `(op)`, after the opening parenthesis.
    pub fn enclosed_symbol(&mut self) -> Option<&'s str> {
        let inside = self.rest().trim_start_matches(is_blank);
        let symbol = symbol_at(inside, usize::MAX);
        let after = inside[symbol.len()..].trim_start_matches(is_blank).strip_prefix(')')?;
        (!symbol.is_empty()).then(|| {
            self.at += self.rest().len() - after.len();
            symbol
        })
    }
}

/// The run of symbolic characters at the start of a text, cut after `limit` bytes.
pub fn symbol_at(text: &str, limit: usize) -> &str {
    let is_past = |&(offset, letter): &(usize, char)| {
        offset >= limit || !is_symbolic(letter) || text[offset..].starts_with("//")
    };
    &text[..text.char_indices().find(is_past).map_or(text.len(), |(offset, _)| offset)]
}
