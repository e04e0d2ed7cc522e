//! Recognises, in an item that has failed, the way of writing of another language or edition.

use super::Span;
use super::cursor::Parser;
use super::lexer::Token::{self, *};
use super::lexer::is_symbolic;
use super::problem::Problem;
use super::scanner::symbol_at;

/// What the author of a faulty text most likely meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Habit {
    Arithmetic,
    ArmArrow,
    Assignment,
    Capital,
    Comment,
    Conjunction,
    Datatype,
    Edition2021,
    EditionFirst,
    FieldSeparator,
    Function,
    Guard,
    IfThen,
    DeclarationWins,
    Import,
    Keyword,
    LastSemicolon,
    LetIn,
    ListLiteral,
    Match,
    MissingRec,
    NumeralPattern,
    Parameters,
    Payload,
    Qed,
    Sorry,
    Tactics,
    TopLevel,
    TuplePattern,
    TypeArguments,
    TypeArrow,
    Unit,
    Where,
}

impl Habit {
    /// What a name that is not in scope means elsewhere.
    pub fn of_name(name: &str) -> Option<Self> {
        Some(match name {
            "match" | "with" | "function" => Self::Match,
            "then" => Self::IfThen,
            "in" => Self::LetIn,
            "where" => Self::Where,
            "and" => Self::MissingRec,
            "unit" | "tt" => Self::Unit,
            "sorry" | "admit" | "undefined" | "todo" => Self::Sorry,
            "rfl" | "refl" | "eq_refl" | "reflexivity" | "trivial" => Self::Qed,
            "by" | "simp" | "simpl" | "induction" | "intros" | "rewrite" => Self::Tactics,
            "lambda" | "fn" => Self::Function,
            "import" | "open" => Self::Import,
            "edition" => Self::EditionFirst,
            _ => Token::keyword_of_2021(name).map(|_| Self::Edition2021)?,
        })
    }

    /// What a word starts in another language, at the start of a line.
    fn of_item(word: &str) -> Option<Self> {
        Some(match word {
            "let" | "Definition" | "Fixpoint" | "Theorem" | "Lemma" | "Example" | "theorem"
            | "lemma" | "example" => Self::TopLevel,
            "data" | "datatype" | "newtype" | "inductive" | "Inductive" => Self::Datatype,
            "import" | "open" | "Require" | "Import" | "From" => Self::Import,
            "edition" => Self::EditionFirst,
            _ => return None,
        })
    }
}

impl Parser<'_> {
    /// The same problem, with its likely cause. The item starts at `first`, and failed here.
    pub fn explained(&self, first: usize, (span, problem): (Span, Problem)) -> (Span, Problem) {
        let problem = match problem {
            Problem::Stray { .. } | Problem::Unexpected { .. }
                if let Some(span) = self.unknown_operator().filter(|_| self.is_2021()) =>
            {
                return (
                    span,
                    Problem::UndeclaredOperator { symbol: self.source.slice(span).into() },
                );
            }
            Problem::Stray { found, .. } => Problem::Stray { found, habit: self.habit(first, "") },
            Problem::Unexpected { expected, .. }
                if self.peek().starts_item()
                    && self.peek() != End
                    && self.is_first_on_line(self.at) =>
            {
                let habit = self.habit(first, expected);
                return (self.span_at(self.at - 1), Problem::Unfinished { expected, habit });
            }
            Problem::Unexpected { expected, found, .. } => {
                Problem::Unexpected { expected, found, habit: self.habit(first, expected) }
            }
            problem => problem,
        };
        (span, problem)
    }

    /// The name after `let` or the like at the start of a line.
    pub fn declared_by_habit(&self, index: usize) -> Option<Span> {
        let name = index + 1 + usize::from(self.token(index + 1) == Rec);
        let declares = matches!(self.item_habit(index), Some(Habit::TopLevel | Habit::Datatype));
        (declares && self.token(name) == Name).then(|| self.span_at(name))
    }

    fn item_habit(&self, index: usize) -> Option<Habit> {
        Habit::of_item(self.text_at(index)).filter(|_| self.column(index) == 0)
    }

    /// The run of symbols at which the parser has stopped, if it looks like an operator.
    fn unknown_operator(&self) -> Option<Span> {
        let is_enclosed = self.peek() == OpenParen && self.token(self.at + 2) == CloseParen;
        let is_part = |index: usize| {
            self.token(index) != End
                && self
                    .text_at(index)
                    .chars()
                    .all(|it| it.is_ascii() && is_symbolic(it) && it != ':')
        };
        let mut start = self.at + usize::from(is_enclosed);
        if is_part(start) || self.peek() == Underscore {
            while self.is_glued(start) && is_part(start - 1) && !self.is_operator(start - 1) {
                start -= 1;
            }
        }
        let span = self.span_at(start);
        let symbol = symbol_at(&self.source.text()[span.start as usize..], 16);
        let is_unknown = match self.token(start) {
            Stray | Plus | CloseAngle => !["", "⟩", "/\\"].contains(&symbol),
            Times if is_enclosed || self.token(start.wrapping_sub(1)) == OpenParen => true,
            _ => {
                start < self.at || is_part(start) && is_part(start + 1) && self.is_glued(start + 1)
            }
        };
        is_unknown.then_some(Span { end: span.start + symbol.len() as u32, ..span })
    }

    fn habit(&self, first: usize, expected: &str) -> Option<Habit> {
        let read = || first..=self.at;
        let has = |word: &str| read().any(|index| self.text_at(index) == word);
        let is_after_item = |&index: &usize| index == first || self.token(index) != Let;
        if let Some(habit) = read().filter(is_after_item).find_map(|index| self.item_habit(index)) {
            return Some(habit);
        }
        let is_of_2021 = |index: usize| match self.text_at(index) {
            "infix" | "assert" => self.column(index) == 0,
            "set" => matches!(self.text_at(index + 1), "auto" | "log"),
            "fix" => (self.token(index + 1), self.token(index + 2)) == (Name, OpenBrace),
            "unsafe" => matches!(self.token(index.wrapping_sub(1)), Val | Let | Fix),
            "take" | "suppose" => matches!(self.peek(), Underscore | Comma),
            word => matches!(word, "eqns" | "delim"),
        };
        Some(match self.peek() {
            _ if has("match") && has("with") => Habit::Match,
            _ if has("if") && has("then") => Habit::IfThen,
            _ if has("where") => Habit::Where,
            _ if !self.is_2021() && read().any(is_of_2021) => Habit::Edition2021,
            _ if expected == "`;`" && has("let") && has("in") => Habit::LetIn,
            Equivalent | Differs if has("=>") && self.is_2021() => Habit::DeclarationWins,
            _ => self.local_habit(self.token(first), expected)?,
        })
    }

    /// What the tokens around the failure say, in an item that starts with `keyword`.
    fn local_habit(&self, keyword: Token, expected: &str) -> Option<Habit> {
        let (before, text) = (self.token(self.at.wrapping_sub(1)), self.text_at(self.at));
        let is_word = text.starts_with(|first: char| first.is_ascii_lowercase());
        Some(match (expected, self.peek()) {
            (_, Colon) if self.peek_second() == Equals => Habit::Assignment,
            (_, Equals) if before == Colon => Habit::Assignment,
            (_, Colon) if self.text_at(self.at.saturating_sub(2)) == "and" => Habit::MissingRec,
            (_, CloseParen) if before == OpenParen => Habit::Unit,
            (_, Stray) if text == "'" => Habit::TypeArguments,
            (_, Stray) if self.peek_second() == Lambda => Habit::Conjunction,
            (_, Hole) => Habit::Comment,
            ("`{`", Of) => Habit::Match,
            ("`{`" | "`.`", Arrow | Implies | MapsTo | Colon | Dot | Comma) => Habit::Function,
            ("`→`", Implies | Operator) if text.contains(['>', '⇒']) => Habit::ArmArrow,
            ("`→`", If) => Habit::Guard,
            ("`→`", Name) if text == "when" => Habit::Guard,
            ("`→`" | "`)`" | "`]`" | "`=`", Name | Underscore | OpenParen | Constructor)
                if before == Constructor && keyword != Type =>
            {
                Habit::Payload
            }
            ("`→`" | "`=`", Comma) => Habit::TuplePattern,
            ("a pattern", Number) if self.is_2021() => Habit::NumeralPattern,
            ("a name" | "a parameter", Constructor) => Habit::Capital,
            ("a name" | "a parameter" | "a pattern", _) if is_word => Habit::Keyword,
            (_, Assume | By | Infix | Know | Take | Unsafe) => Habit::Keyword,
            (_, Number) if before == Set => return None,
            (_, _) if before == Set => Habit::Keyword,
            ("`=`", Name | OpenParen) if keyword == Type => Habit::TypeArguments,
            ("`=`" | "`:` and the type of the value", Name | OpenParen) => Habit::Parameters,
            ("`]`" | "a constructor", Bar | Comma) if keyword == Type => Habit::Datatype,
            ("`]`" | "a constructor", _) if keyword == Type => return None,
            ("`]`", Comma | OpenBracket | Name | Constructor | Number)
            | ("a constructor", Name | Number)
            | ("a stack after `[…]`", _) => Habit::ListLiteral,
            ("`}`", Comma) => Habit::FieldSeparator,
            (_, Of | Bar) if keyword == Type => Habit::Datatype,
            _ if keyword == Type && before == Constructor => Habit::Datatype,
            ("a term or a type", token)
                if before == Semicolon
                    && (token.starts_item() || matches!(token, Semicolon | CloseBrace)) =>
            {
                Habit::LastSemicolon
            }
            _ if self.is_2021() => return None,
            (_, Arrow) => Habit::TypeArrow,
            (_, Number | LeadsTo | Caret) => Habit::Edition2021,
            _ if self.unknown_operator().is_some() => Habit::Edition2021,
            ("`≡` or `≠`, or `→` after a pattern" | "`because`", _) => Habit::Edition2021,
            _ => return None,
        })
    }
}
