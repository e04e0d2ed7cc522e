//! The words and signs of a printed text.

use pml_notation::{is_symbol_letter, quoted};

use super::Mistake;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A keyword, or a name with its module, `^` and `#2`.
    Word,
    Constructor,
    /// A string, or a name or a label that is no identifier.
    Quoted,
    Number,
    /// A run of the characters of operators.
    Symbol,
    /// Any other character.
    Mark,
    End,
}

#[derive(Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub text: String,
    /// The text without quotes, or the name without its module and its marks.
    pub own: String,
    /// Whether white space comes before it.
    pub is_spaced: bool,
    pub line: usize,
}

struct Scanner<'t> {
    rest: &'t str,
    line: usize,
    /// No module's name starts before only this much is left.
    no_module_until: usize,
}

/// The tokens of a text that starts at `line`. The last is `End`.
pub(super) fn tokens(text: &str, line: usize) -> Result<Vec<Token>, Mistake> {
    let mut scanner = Scanner { rest: text, line, no_module_until: text.len() };
    let mut tokens: Vec<Token> = Vec::new();
    while tokens.last().is_none_or(|last| last.kind != Kind::End) {
        tokens.push(scanner.token()?);
    }
    Ok(tokens)
}

fn is_in_word(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || matches!(letter, '_' | '\'')
}

impl<'t> Scanner<'t> {
    fn take_while(&mut self, fits: impl Fn(char) -> bool) -> &'t str {
        let rest = self.rest.trim_start_matches(fits);
        let taken = self.rest.strip_suffix(rest).unwrap_or_default();
        (self.rest, self.line) = (rest, self.line + taken.matches('\n').count());
        taken
    }

    fn next(&mut self) -> Option<char> {
        let mut letters = self.rest.chars();
        let letter = letters.next();
        self.rest = letters.as_str();
        letter
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn token(&mut self) -> Result<Token, Mistake> {
        let is_spaced = !self.take_while(char::is_whitespace).is_empty();
        let (line, module) = (self.line, self.module());
        let (kind, text) = match self.rest.chars().next() {
            None => (Kind::End, String::new()),
            Some('a'..='z' | '"') => return self.name(module, is_spaced),
            Some('A'..='Z') => (Kind::Constructor, self.take_while(is_in_word).into()),
            Some('0'..='9') => (Kind::Number, self.take_while(|it| it.is_ascii_digit()).into()),
            Some(letter) if is_symbol_letter(letter) => {
                (Kind::Symbol, self.take_while(is_symbol_letter).into())
            }
            Some(_) => (Kind::Mark, self.next().into_iter().collect()),
        };
        Ok(Token { kind, own: text.clone(), text, is_spaced, line })
    }

    /// The `a.b/` of `a.b/name`. An operator has spaces around it.
    fn module(&mut self) -> String {
        if self.rest.len() > self.no_module_until {
            return String::new();
        }
        let after = self.rest.trim_start_matches(|it| is_in_word(it) || matches!(it, '.' | '-'));
        self.no_module_until = after.len();
        match after.strip_prefix('/').filter(|&it| after.len() < self.rest.len() && is_name(it)) {
            Some(name) => std::mem::replace(&mut self.rest, name).strip_suffix(name),
            None => None,
        }
        .unwrap_or_default()
        .to_owned()
    }

    fn name(&mut self, mut text: String, is_spaced: bool) -> Result<Token, Mistake> {
        let (line, is_quoted) = (self.line, self.eat("\""));
        let own = if is_quoted { self.string()? } else { self.take_while(is_in_word).into() };
        let is_module = text.is_empty() && self.rest.strip_prefix('/').is_some_and(is_name);
        text += &if is_quoted { quoted(&own) } else { own.clone() };
        if is_module && self.eat("/") {
            return self.name(text + "/", is_spaced);
        }
        if self.eat("^") {
            text.push('^');
        }
        if self.eat("#") {
            text = text + "#" + self.take_while(|it| it.is_ascii_digit());
        }
        let kind = if is_quoted && text == quoted(&own) { Kind::Quoted } else { Kind::Word };
        Ok(Token { kind, text, own, is_spaced, line })
    }

    /// What follows an opening quote.
    fn string(&mut self) -> Result<String, Mistake> {
        let mut text = String::new();
        loop {
            text += self.take_while(|it| !matches!(it, '"' | '\\' | '\n'));
            match self.next() {
                Some('"') => return Ok(text),
                Some('\\') if self.rest.starts_with(char::is_whitespace) => {
                    self.take_while(char::is_whitespace);
                    if !self.eat("\\") {
                        return Err(Mistake::new(self.line, "a string goes on after a `\\`"));
                    }
                }
                Some('\\') => {
                    text.push(self.escape().ok_or_else(|| {
                        Mistake::new(self.line, "this string has an unknown escape")
                    })?)
                }
                _ => return Err(Mistake::new(self.line, "this string does not end")),
            }
        }
    }

    fn escape(&mut self) -> Option<char> {
        match self.next()? {
            'n' => Some('\n'),
            'r' => Some('\r'),
            't' => Some('\t'),
            '0' => Some('\0'),
            'u' if self.eat("{") => {
                let code = u32::from_str_radix(self.take_while(|it| it.is_ascii_hexdigit()), 16);
                char::from_u32(code.ok()?).filter(|_| self.eat("}"))
            }
            letter => matches!(letter, '"' | '\\').then_some(letter),
        }
    }
}

fn is_name(text: &str) -> bool {
    text.starts_with(|it: char| it.is_ascii_lowercase() || it == '"')
}
