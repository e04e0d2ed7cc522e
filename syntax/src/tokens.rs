//! The tokens of a whole file. `edition`, `include` and `infix` are read here, because they decide
//! what the tokens after them are.

use pml_certificate::{Associativity, Operator};
use rustc_hash::FxHashMap;

use super::lexer::Token;
use super::problem::{Parsed, Problem, fail};
use super::scanner::{Scanner, symbol_at};
use super::{Edition, SourceText, Span};

/// The comments of other languages, each with its end. They are reported, and passed over.
const FOREIGN_COMMENTS: [(&str, &str); 5] =
    [("(*", "*)"), ("/*", "*/"), ("/-", "-/"), ("--", "\n"), ("# ", "\n")];

#[derive(Clone, Copy, Debug)]
pub struct Lexeme {
    pub token: Token,
    pub span: Span,
    /// Whether it is a declared operator, whatever else it may be.
    pub is_operator: bool,
}

/// Where the tokens start, if the text before that has been read already.
#[derive(Debug, Default)]
pub struct Start {
    pub offset: u32,
    /// Where each `include` and `infix` before it starts, in order. Only those are read again.
    pub declarations: Vec<u32>,
}

#[derive(Debug, Default)]
pub struct Tokens {
    pub start: Start,
    pub edition: Edition,
    /// The dotted name in each `include`.
    pub includes: Vec<(String, Span)>,
    /// Each operator that comes into scope, in order, with the `infix` or `include` that brings it.
    pub operators: Vec<(Operator, Span)>,
    /// Which of those the file itself declares.
    pub own_operators: Vec<usize>,
    /// Which of them is meant by the `op` or `(op)` that starts at each of these bytes.
    spellings: FxHashMap<u32, usize>,
    /// They end with `End`.
    pub(super) list: Vec<Lexeme>,
    pub(super) problems: Vec<(Span, Problem)>,
}

struct Reader<'s, 'o> {
    scanner: Scanner<'s>,
    tokens: Tokens,
    /// The operators of the include that starts at a byte.
    included: &'o dyn Fn(Span) -> &'o [Operator],
    in_scope: FxHashMap<String, usize>,
    longest_symbol: usize,
    /// For each kind of foreign comment, whether its end is known to be nowhere ahead.
    is_endless: [bool; FOREIGN_COMMENTS.len()],
}

impl Tokens {
    /// Reads a file as if its includes declared no operator.
    pub fn new(source: &SourceText, file: u32, default: Edition) -> Self {
        Self::with_operators(source, file, default, Start::default(), &|_| &[])
    }

    /// The number that the spans carry.
    pub fn file(&self) -> u32 {
        self.list[0].span.file
    }

    pub fn with_operators<'o>(
        source: &SourceText,
        file: u32,
        edition: Edition,
        start: Start,
        included: &'o dyn Fn(Span) -> &'o [Operator],
    ) -> Self {
        let list = Vec::with_capacity((source.text().len() - start.offset as usize) / 4);
        let (scanner, tokens) =
            (Scanner::new(source, file), Self { edition, list, ..Self::default() });
        let (in_scope, longest_symbol, is_endless) = Default::default();
        let mut reader = Reader { scanner, tokens, included, in_scope, longest_symbol, is_endless };
        for &offset in &start.declarations {
            reader.scanner.at = offset as usize;
            // It had no problem when it was first read.
            let _ = reader.read();
        }
        reader.tokens.list.clear();
        reader.scanner.at = start.offset as usize;
        reader.tokens.start = start;
        while reader.tokens.list.last().is_none_or(|last| last.token != Token::End) {
            if let Err(problem) = reader.read() {
                reader.tokens.problems.push(*problem);
            }
        }
        debug_assert!(reader.tokens.list.is_sorted_by_key(|it| it.span.start));
        reader.tokens
    }

    pub(super) fn operator(&self, span: Span) -> Option<&Operator> {
        self.spellings.get(&span.start).map(|&index| &self.operators[index].0)
    }

    /// The name that a token spells.
    pub(super) fn name<'a>(&'a self, source: &'a SourceText, span: Span) -> &'a str {
        match source.slice(span) {
            text if text.starts_with(|first: char| first.is_ascii_alphanumeric()) => text,
            text => self.operator(span).map_or(text, |operator| &operator.name),
        }
    }

    /// The token that an item declares, if one starts at `index`.
    pub(super) fn declared_at(&self, source: &SourceText, index: usize) -> Option<Span> {
        use Token::*;
        let token = |index: usize| self.list.get(index).map_or(End, |it| it.token);
        let name = index + 1 + usize::from(matches!(token(index + 1), Rec | Corec | Unsafe));
        let declares = match token(index) {
            Val | Def | Type | Sort => true,
            Name => {
                matches!(token(name + 1), Colon | Equals | OpenAngle)
                    && source.slice(self.list[index].span) == "and"
                    && (index > 0 && token(index - 1) != OpenParen)
            }
            _ => false,
        };
        (declares && token(name) == Name).then(|| self.list[name].span)
    }

    /// The names and the operators that the file itself declares.
    pub fn declared_names<'a>(&'a self, source: &'a SourceText) -> impl Iterator<Item = &'a str> {
        let names = (0..self.list.len()).filter_map(|index| self.declared_at(source, index));
        let symbols = self.own_operators.iter().map(|&it| self.operators[it].0.symbol.as_str());
        names.map(|span| self.name(source, span)).chain(symbols)
    }
}

impl Reader<'_, '_> {
    fn push(&mut self, token: Token, start: Span) {
        let span = if token == Token::End { start } else { self.scanner.since(start.start) };
        self.tokens.list.push(Lexeme { token, span, is_operator: false });
    }

    fn read(&mut self) -> Parsed<()> {
        let (mut token, span) = self.scanner.token();
        let text = self.scanner.text(span);
        match token {
            Token::Name if self.tokens.list.is_empty() && text == "edition" => {
                return self.edition();
            }
            Token::Name if self.tokens.edition == Edition::E2021 => {
                token = Token::keyword_of_2021(text).unwrap_or(token);
                if token == Token::Infix && self.scanner.eat(Token::OpenParen).is_some() {
                    let declared = self.infix(span).inspect_err(|_| self.scanner.skip_line());
                    self.push(Token::Declaration, span);
                    return declared;
                }
            }
            Token::Name | Token::Constructor => {}
            Token::Include => token = self.include(span),
            Token::Scissors if text == "8<" && self.is_comparison(span) => token = Token::Number,
            Token::OpenParen => token = self.parenthesis(span)?,
            _ if self.operator(token, span) => return Ok(()),
            Token::Stray => self.comment(span)?,
            _ => {}
        }
        self.push(token, span);
        Ok(())
    }

    fn edition(&mut self) -> Parsed<()> {
        let year = self.scanner.expect("`2017` or `2021`", Edition::from_year);
        self.tokens.edition = year.inspect_err(|_| self.scanner.skip_line())?;
        Ok(())
    }

    /// A file may be named like a keyword, as `lib.bool` and `lib.sort` are.
    fn include(&mut self, start: Span) -> Token {
        let is_word = |_, text: &str| text.starts_with(|first: char| first.is_ascii_alphabetic());
        let (mut ahead, mut path) = (self.scanner, Vec::new());
        while path.is_empty() || ahead.eat(Token::Dot).is_some() {
            let Some(segment) = ahead.token_if(is_word) else { return Token::Include };
            path.push(ahead.text(segment));
        }
        self.scanner = ahead;
        let span = self.scanner.since(start.start);
        self.tokens.includes.push((path.join("."), span));
        (self.included)(span).iter().for_each(|operator| self.declare(operator.clone(), span));
        Token::Inclusion
    }

    fn declare(&mut self, operator: Operator, place: Span) {
        self.longest_symbol = self.longest_symbol.max(operator.symbol.len());
        self.in_scope.insert(operator.symbol.clone(), self.tokens.operators.len());
        self.tokens.operators.push((operator, place));
    }

    /// What follows `infix (`. After an error the symbol is declared all the same, if need be with
    /// no name, so that its uses cause no more.
    fn infix(&mut self, start: Span) -> Parsed<()> {
        let Some(symbol) = self.scanner.enclosed_symbol().map(str::to_owned) else {
            return self.scanner.expect("an operator, and `)`", |_| None);
        };
        if matches!(symbol.as_str(), "≡" | "∈" | "=") {
            return fail(self.scanner.since(start.start), Problem::ReservedOperator { symbol });
        }
        let (name, associativity) = (String::new(), Associativity::Left);
        let mut operator = Operator { symbol, name, is_macro: false, priority: 1, associativity };
        let result = meaning(&mut self.scanner, &mut operator);
        self.tokens.own_operators.push(self.tokens.operators.len());
        self.declare(operator, self.scanner.since(start.start));
        result
    }

    /// The longest declared operator that starts at a byte, and its length.
    fn operator_at(&self, start: u32) -> Option<(usize, usize)> {
        let mut place = self.scanner;
        place.at = start as usize;
        let run = symbol_at(place.rest(), self.longest_symbol);
        let mut ends = run.char_indices().rev().map(|(offset, letter)| offset + letter.len_utf8());
        ends.find_map(|end| Some((*self.in_scope.get(&run[..end])?, end)))
    }

    /// Reads a declared operator in place of a token that is no longer than it.
    fn operator(&mut self, token: Token, span: Span) -> bool {
        let Some((index, length)) = self.operator_at(span.start) else { return false };
        let end = span.start + length as u32;
        let is_shorter = match token {
            Token::Stray => {
                self.comment_at(span).is_some_and(|it| FOREIGN_COMMENTS[it].0.len() > length)
            }
            _ => end < span.end,
        };
        if is_shorter || token == Token::End {
            return false;
        }
        let token = if end == span.end && token != Token::Stray { token } else { Token::Operator };
        self.scanner.at = end as usize;
        self.tokens.spellings.insert(span.start, index);
        self.tokens.list.push(Lexeme { token, span: Span { end, ..span }, is_operator: true });
        true
    }

    /// Whether `8<` starts a comparison such as `8<n`, in which case only the `8` is read.
    fn is_comparison(&mut self, span: Span) -> bool {
        let is_operand = |first: char| first.is_ascii_alphanumeric() || first == '(';
        let is_comparison = self.operator_at(span.start + 1).is_some_and(|(_, length)| {
            self.scanner.rest()[length - 1..].trim_start_matches(' ').starts_with(is_operand)
        });
        self.scanner.at -= usize::from(is_comparison);
        is_comparison
    }

    /// `(op)` is a name.
    fn parenthesis(&mut self, span: Span) -> Parsed<Token> {
        let mut ahead = self.scanner;
        match ahead.enclosed_symbol().map(|symbol| self.in_scope.get(symbol)) {
            Some(Some(&index)) => {
                self.scanner = ahead;
                self.tokens.spellings.insert(span.start, index);
                return Ok(Token::Name);
            }
            Some(None) => {}
            None => self.comment(span)?,
        }
        Ok(Token::OpenParen)
    }

    fn comment_at(&self, span: Span) -> Option<usize> {
        let mut place = self.scanner;
        place.at = span.start as usize;
        FOREIGN_COMMENTS.iter().position(|(opener, _)| place.rest().starts_with(opener))
    }

    /// Fails on a foreign comment, after its end.
    fn comment(&mut self, span: Span) -> Parsed<()> {
        let Some(kind) = self.comment_at(span) else { return Ok(()) };
        let (opener, closer) = FOREIGN_COMMENTS[kind];
        self.scanner.at = span.start as usize + opener.len();
        match (!self.is_endless[kind]).then(|| self.scanner.rest().find(closer)).flatten() {
            Some(offset) => self.scanner.at += offset + closer.len(),
            None => {
                self.is_endless[kind] = true;
                self.scanner.skip_line();
            }
        }
        let opener = opener.trim_end();
        let span = Span { end: span.start + opener.len() as u32, ..span };
        fail(span, Problem::ForeignComment { opener })
    }
}

/// `= name priority N left associative`
fn meaning(scanner: &mut Scanner<'_>, operator: &mut Operator) -> Parsed<()> {
    let word = |word: &'static str| move |text: &str| (text == word).then_some(());
    scanner.expect("`=`", word("="))?;
    operator.name = match scanner.eat(Token::Name) {
        Some(name) => scanner.text(name).into(),
        None => scanner.expect("a name", |_| None)?,
    };
    operator.is_macro = scanner.eat(Token::OpenAngle).is_some();
    if operator.is_macro {
        scanner.expect("`⟩`", |text| matches!(text, "⟩" | ">").then_some(()))?;
    }
    scanner.expect("`priority`", word("priority"))?;
    operator.priority =
        scanner.expect("a priority, from 1", |text| text.parse().ok().filter(|&it| it > 0))?;
    operator.associativity = scanner.expect("`left`, `right` or `non`", |text| match text {
        "left" => Some(Associativity::Left),
        "right" => Some(Associativity::Right),
        "non" => Some(Associativity::Non),
        _ => None,
    })?;
    scanner.expect("`associative`", word("associative"))
}
