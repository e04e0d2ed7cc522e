//! Which words touch.

use std::borrow::Cow;

use super::outline::{Role, Word};
use crate::lexer::Token::{self, *};
use crate::lexer::is_blank;

/// An `include` or an `infix` item is one token. If it has a comment inside, it stays as it is.
pub fn spelling(token: Token, text: &str) -> Cow<'_, str> {
    match token {
        _ if text.contains("//") => text.into(),
        Inclusion => format!("include {}", text["include".len()..].replace(is_blank, "")).into(),
        Declaration => {
            let (symbol, meaning) = text["infix".len()..].split_once(')').unwrap_or_default();
            let (symbol, meaning) = (symbol.replace(is_blank, ""), meaning.replacen('=', " = ", 1));
            format!("infix {symbol}) {}", with_single_blanks(&meaning)).into()
        }
        _ => text.into(),
    }
}

pub fn with_single_blanks(text: &str) -> String {
    text.split(is_blank).filter(|it| !it.is_empty()).collect::<Vec<&str>>().join(" ")
}

/// Whether no blank goes before the word at `index`, which is not the first.
pub fn is_glued(words: &[Word<'_>], index: usize) -> bool {
    let (left, right) = (&words[index - 1], &words[index]);
    let is_infix = |word: &Word<'_>| matches!(word.role, Role::Infix(_));
    let is_symbol = |word: &Word<'_>| !word.text.starts_with(|it: char| it.is_ascii_alphabetic());
    // `μ_o`, and an operator with its record, `+_r`.
    let takes_subscript = |word: &Word<'_>| is_infix(word) || matches!(word.token, Mu | Nu);
    let is_tight = |word: &Word<'_>| match word.token {
        Dot | Caret | Plus | OrdinalPlus | In => is_symbol(word),
        _ => word.role == Role::BeforeSort,
    };
    match (left.token, right.token) {
        (_, Underscore) if takes_subscript(left) => true,
        (Underscore, _) if index > 1 && takes_subscript(&words[index - 2]) => true,
        _ if is_infix(left) || is_infix(right) => false,
        _ if right.role == Role::OpensBlock => false,
        (Forall | Exists | Mu | Nu | Lambda, _) => is_symbol(left),
        (_, Comma | Semicolon) | (Name | CloseParen | CloseAngle | Infinity, OpenAngle) => true,
        (Constructor | True | False, OpenBracket) => words[index + 1].token != CloseBracket,
        _ => left.opens() || right.closes() || is_tight(left) || is_tight(right),
    }
}
