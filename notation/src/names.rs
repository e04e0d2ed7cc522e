//! Text from a certificate is printed bare only when it lexes as the one token it stands for.

use pml_certificate::Edition;

/// The words that cannot be names.
pub const KEYWORDS: [&str; 31] = [
    "because", "bool", "case", "check", "corec", "deduce", "def", "else", "false", "fix", "for",
    "fun", "if", "include", "let", "of", "print", "qed", "rec", "restore", "save", "show",
    "showing", "sort", "such", "that", "true", "type", "use", "using", "val",
];

fn is_word(text: &str, first: fn(&char) -> bool) -> bool {
    let mut letters = text.chars();
    letters.next().as_ref().is_some_and(first)
        && letters.all(|letter| letter.is_ascii_alphanumeric() || matches!(letter, '_' | '\''))
}

pub(crate) fn is_identifier(text: &str) -> bool {
    is_word(text, char::is_ascii_lowercase) && !KEYWORDS.contains(&text)
}

/// Whether a binder may have a name in this edition. Its hint may come from another module.
pub(crate) fn is_binder_name(text: &str, edition: Edition) -> bool {
    const KEYWORDS_OF_2021: [&str; 11] = [
        "assert", "assume", "by", "delim", "eqns", "infix", "know", "set", "suppose", "take",
        "unsafe",
    ];
    let is_reserved = edition != Edition::E2017 && KEYWORDS_OF_2021.contains(&text);
    text.len() < 64 && is_identifier(text) && !is_reserved
}

/// Whether a character may stand in an operator that is printed.
pub fn is_symbol_letter(letter: char) -> bool {
    "!#$%&*+-/:<=>?@\\^|~¬±÷∖∗∘∙√∧∨∩∪∼≈≅≤≥≪≫≺≻≼≽⊆⊇⊎⊏⊐⊑⊒⊓⊔⊕⊖⊗⊘⊙⊛⊞⊟⊠⊢⋄⋅⋆⋈△▷◁◇•⧺".contains(letter)
}

/// Whether an operator is short, visible, and unlike all that the printer writes by itself.
pub(crate) fn is_symbol(text: &str) -> bool {
    const TAKEN: [&str; 9] = ["|", ":", "=", "==", "===", "!=", "->", "~>", "?"];
    (1..=8).contains(&text.chars().count())
        && text.chars().all(is_symbol_letter)
        && !TAKEN.contains(&text)
        && !text.contains("//")
}

/// A string literal, on one line, with every invisible character spelt out.
pub fn quoted(text: &str) -> String {
    let escape = |letter: char| match letter {
        '\'' => letter.to_string(),
        _ => letter.escape_debug().to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

/// The name of a value or an abbreviation, in quotes unless it is an identifier.
pub fn identifier(text: &str) -> String {
    if is_identifier(text) { text.to_owned() } else { quoted(text) }
}

/// The name of a `type` or a `def`. That of the sized form of a type ends in `^`.
pub fn abbreviation_name(text: &str) -> String {
    text.strip_suffix('^').map_or_else(|| identifier(text), |name| identifier(name) + "^")
}

/// The label of a field, in quotes unless it is an identifier or a number.
pub fn label(text: &str) -> String {
    let is_number = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    if is_number { text.to_owned() } else { identifier(text) }
}

pub(crate) fn constructor(text: &str) -> String {
    let is_plain = is_word(text, char::is_ascii_uppercase) || matches!(text, "true" | "false");
    if is_plain { text.to_owned() } else { quoted(text) }
}
