//! The words that spell symbols: `forall`, `exists`, `in`, `mu`, `nu` and `not`. They are not
//! reserved. Wherever one could be read as a name that is in scope, it is that name.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::lexer::Token;
use super::tokens::{Lexeme, Tokens};
use super::{SourceText, Span};

fn symbol(word: &str) -> Option<Token> {
    Some(match word {
        "forall" => Token::Forall,
        "exists" => Token::Exists,
        "in" => Token::In,
        "not" => Token::Not,
        _ if word == "mu" || word.starts_with("mu_") => Token::Mu,
        _ if word == "nu" || word.starts_with("nu_") => Token::Nu,
        _ => return None,
    })
}

/// What follows a word that may start a binder.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Head {
    /// `x y,` or `x y∈`, as after a function.
    Plain,
    /// `x y in`
    Ranging,
    /// `x y : S,`, which no function has after it.
    Sorted,
}

struct Words<'a> {
    list: &'a [Lexeme],
    source: &'a SourceText,
    /// For each token, the first from there on that is `in` or no name.
    name_ends: Vec<u32>,
}

/// Turns each word that spells a symbol into that symbol.
pub fn spell(tokens: &mut Tokens, source: &SourceText, is_included: &mut dyn FnMut(&str) -> bool) {
    let is_word = |it: &Lexeme| it.token == Token::Name && symbol(source.slice(it.span)).is_some();
    if !tokens.list.iter().any(is_word) {
        return;
    }
    let words = Words::new(&tokens.list, source);
    let (mut spelt, mut declared) = (Vec::with_capacity(words.list.len()), FxHashSet::default());
    let mut start = 0;
    for end in (1..words.list.len()).filter(|&index| words.token(index).starts_item()) {
        let names = (start..end).filter_map(|index| tokens.declared_at(source, index));
        declared.extend(names.map(|name| tokens.name(source, name)));
        words.item(
            start..end,
            &mut |word| declared.contains(word) || is_included(word),
            &mut spelt,
        );
        start = end;
    }
    spelt.extend(words.list.last());
    tokens.list = spelt;
}

impl<'a> Words<'a> {
    fn new(list: &'a [Lexeme], source: &'a SourceText) -> Self {
        let mut words = Self { list, source, name_ends: (0..=list.len() as u32).collect() };
        for index in (0..list.len()).rev() {
            if words.token(index) == Token::Name && words.text(index) != "in" {
                words.name_ends[index] = words.name_ends[index + 1];
            }
        }
        words
    }

    fn token(&self, index: usize) -> Token {
        self.list.get(index).map_or(Token::End, |it| it.token)
    }

    fn before(&self, index: usize) -> Token {
        self.token(index.wrapping_sub(1))
    }

    fn text(&self, index: usize) -> &'a str {
        self.source.slice(self.list[index].span)
    }

    fn symbol(&self, index: usize) -> Option<Token> {
        symbol(self.text(index)).filter(|_| self.token(index) == Token::Name)
    }

    fn item(
        &self,
        item: Range<usize>,
        is_global: &mut dyn FnMut(&str) -> bool,
        out: &mut Vec<Lexeme>,
    ) {
        use Token::*;
        let locals = self.names(item.clone());
        let mut is_name = |word: &str| locals.contains(word) || is_global(word);
        let mut depth = 0_usize;
        for index in item {
            let lexeme = self.list[index];
            match lexeme.token {
                OpenParen | OpenBracket | OpenBrace => depth += 1,
                OpenAngle if self.before(index) != Colon => depth += 1,
                CloseParen | CloseBracket | CloseBrace | CloseAngle => {
                    depth = depth.saturating_sub(1)
                }
                _ => {}
            }
            let is_symbol = |&symbol: &Token| match (symbol, self.head(index)) {
                (In, _) => self.is_between_operands(index) && !is_name("in"),
                (Not, _) => self.is_negation(index) && !is_name("not"),
                (_, None) => false,
                _ if out.last().is_some_and(|before| before.token == Name) => false,
                (_, Some(Head::Sorted)) => true,
                (_, Some(Head::Ranging)) if !is_name("in") => true,
                _ => self.starts_type(index, depth) || !is_name(self.text(index)),
            };
            match self.symbol(index).filter(is_symbol) {
                Some(token @ (Mu | Nu)) => self.split_size(token, lexeme, out),
                token => out.push(Lexeme { token: token.unwrap_or(lexeme.token), ..lexeme }),
            }
        }
    }

    /// The words that an item uses where only a name can stand.
    fn names(&self, item: Range<usize>) -> FxHashSet<&'a str> {
        use Token::*;
        let (mut names, mut is_parameter, mut outer) = (FxHashSet::default(), false, Vec::new());
        for index in item {
            let is_name = match self.symbol(index) {
                None => false,
                Some(In) => is_parameter || !self.is_between_operands(index),
                Some(Not) => !self.is_negation(index),
                Some(_) => self.head(index).is_none(),
            };
            if is_name && self.before(index) != Dot {
                names.insert(self.text(index));
            }
            match self.token(index) {
                Fun | Lambda | Take => is_parameter = true,
                OpenParen => outer.push(std::mem::take(&mut is_parameter)),
                CloseParen => is_parameter = outer.pop().unwrap_or_default(),
                Name | Underscore => {}
                _ => is_parameter = false,
            }
        }
        names
    }

    fn is_between_operands(&self, index: usize) -> bool {
        use Token::*;
        let ends_operand = matches!(
            self.before(index),
            Name | Constructor
                | True
                | False
                | Number
                | Text
                | Qed
                | Scissors
                | Hole
                | CloseParen
                | CloseBracket
                | CloseBrace
                | CloseAngle
        );
        let starts_operand = matches!(
            self.token(index + 1),
            Name | Constructor
                | True
                | False
                | Number
                | Bool
                | Empty
                | Forall
                | Exists
                | Mu
                | Nu
                | OpenParen
                | OpenBracket
                | OpenBrace
                | Let
                | Case
                | If
                | Fun
        );
        let is_binder = self.token(self.name_ends[index + 1] as usize) == Colon
            && self.symbol(index + 1).is_none();
        ends_operand && starts_operand && !is_binder
    }

    fn is_negation(&self, index: usize) -> bool {
        matches!(self.before(index), Token::Check | Token::Assert)
    }

    fn head(&self, index: usize) -> Option<Head> {
        use Token::*;
        if matches!(self.before(index), Name | Underscore | Dot | Forall | Exists | Fun | Lambda)
            && !(self.before(index) == Name && matches!(self.text(index - 1), "in" | "not"))
        {
            return None;
        }
        if self.text(index).contains('_') {
            return self.sized_head(index);
        }
        let end = self.name_ends[index + 1] as usize;
        match self.token(end) {
            _ if end == index + 1 => None,
            Comma | In => Some(Head::Plain),
            Name => Some(Head::Ranging),
            Colon => {
                let is_in_sort =
                    |it: Token| it.is_in_sort() || matches!(it, CloseParen | CloseAngle);
                let mut open = 0_i32;
                let last = (end + 1..).find(|&it| {
                    open += i32::from(self.token(it) == OpenParen)
                        - i32::from(self.token(it) == CloseParen);
                    open < 0 || !is_in_sort(self.token(it))
                })?;
                (self.token(last) == Comma).then_some(Head::Sorted)
            }
            _ => None,
        }
    }

    /// `mu_o x,`, `mu_o+1 x,` or `mu_(o+1) x,`
    fn sized_head(&self, index: usize) -> Option<Head> {
        use Token::*;
        let is_in_size = |it: usize| match self.token(it) {
            Name => self.before(it) == OpenParen,
            token => {
                matches!(token, OpenParen | CloseParen | Plus | OrdinalPlus | Number | Infinity)
            }
        };
        let name = (index + 1..).find(|&it| !is_in_size(it))?;
        (self.token(name) == Name && self.token(name + 1) == Comma).then_some(Head::Plain)
    }

    /// Whether a call could not stand here with a comma after it.
    fn starts_type(&self, index: usize, depth: usize) -> bool {
        use Token::*;
        let is_bounded = self.token(self.name_ends[index + 1] as usize) == In;
        match self.before(index) {
            Colon => !is_bounded,
            Comma | Implies | Arrow | LeadsTo => depth == 0 && !is_bounded,
            _ => false,
        }
    }

    /// `mu_o` is three tokens.
    fn split_size(&self, token: Token, word: Lexeme, out: &mut Vec<Lexeme>) {
        let Span { start, end, .. } = word.span;
        for (token, start, end) in [
            (token, start, start + 2),
            (Token::Underscore, start + 2, start + 3),
            (Token::Name, start + 3, end),
        ] {
            if start < word.span.end {
                out.push(Lexeme { token, span: Span { start, end, ..word.span }, ..word });
            }
        }
    }
}
