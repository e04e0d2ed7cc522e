//! Tokens, in their Unicode and ASCII spellings.

use logos::{Lexer, Logos};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\s\u{200B}\u{2060}\u{FEFF}]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
#[rustfmt::skip]
pub enum Token {
    #[regex("[a-z][a-zA-Z0-9_']*")] Name,
    #[regex("[A-Z][a-zA-Z0-9_']*")] Constructor,
    #[regex("[0-9]+")] Number,
    #[regex(r#""([^"\\]|\\[^\n])*""#)] Text,
    #[token("{-", hole)] Hole,

    #[token("because")] Because,
    #[token("bool")] Bool,
    #[token("case")] Case,
    #[token("check")] Check,
    #[token("corec")] Corec,
    #[token("deduce")] Deduce,
    #[token("def")] Def,
    #[token("else")] Else,
    #[token("false")] False,
    #[token("fix")] Fix,
    #[token("for")] For,
    #[token("fun")] Fun,
    #[token("if")] If,
    #[token("include")] Include,
    #[token("let")] Let,
    #[token("of")] Of,
    #[token("print")] Print,
    #[token("qed")] Qed,
    #[token("rec")] Rec,
    #[token("restore")] Restore,
    #[token("save")] Save,
    #[token("show")] Show,
    #[token("showing")] Showing,
    #[token("sort")] Sort,
    #[token("such")] Such,
    #[token("that")] That,
    #[token("true")] True,
    #[token("type")] Type,
    #[token("use")] Use,
    #[token("using")] Using,
    #[token("val")] Val,

    // Keywords of the 2021 edition, which are names in 2017.
    Assert, Assume, By, Delim, Eqns, Infix, Know, Set, Suppose, Take, Unsafe,

    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("<")] #[token("⟨")] OpenAngle,
    #[token(">")] #[token("⟩")] CloseAngle,

    #[token("->")] #[token("→")] Arrow,
    #[token("=>")] #[token("==>")] #[token("⇒")] Implies,
    #[token("~>")] #[token("↝")] LeadsTo,
    #[token("|->")] #[token("↦")] MapsTo,
    #[token("=")] Equals,
    #[token("==")] #[token("≡")] Equivalent,
    #[token("!=")] #[token("≠")] Differs,
    #[token("*")] #[token("&")] #[token("×")] Times,
    #[token("...")] #[token("⋯")] #[token("…")] Ellipsis,
    #[token("8<")] #[regex("✂\u{FE0F}?")] Scissors,
    #[token("[.]")] #[token("∅")] Empty,
    #[token("<inf>")] #[token("∞")] Infinity,
    #[token("<:")] #[token("⊂")] #[token("⊆")] Subset,
    #[token("∈")] In,
    #[token("∀")] Forall,
    #[token("∃")] Exists,
    #[token("μ")] #[token("\u{B5}")] Mu,
    #[token("ν")] Nu,
    #[token("\\")] #[token("λ")] Lambda,
    #[token("ε")] EmptyStack,
    #[token("~")] #[token("¬")] Not,
    #[token(".:")] #[token("·")] Push,
    #[token("::")] Cons,
    #[token(":")] Colon,
    #[token(";")] Semicolon,
    #[token(",")] Comma,
    #[token(".")] Dot,
    #[token("|")] Bar,
    #[token("_")] Underscore,
    #[token("+")] Plus,
    #[token("+ₒ")] OrdinalPlus,
    #[token("^")] Caret,

    #[token("ι")] Iota,
    #[token("τ")] Tau,
    #[token("σ")] Sigma,
    #[token("ο")] Omicron,
    #[token("κ")] Kappa,

    /// A declared operator that is no other token.
    Operator,
    /// The whole of `include a.b`.
    Inclusion,
    /// The whole of an `infix` item.
    Declaration,
    /// Something that is no token. The parser reports it when it gets there.
    Stray,
    End,
}

/// An unclosed hole takes the rest of the file, so that the search for its end happens once.
fn hole(lexer: &mut Lexer<'_, Token>) -> bool {
    let end = lexer.remainder().find("-}");
    lexer.bump(end.map_or(lexer.remainder().len(), |offset| offset + 2));
    end.is_some()
}

impl Token {
    pub fn keyword_of_2021(word: &str) -> Option<Self> {
        Some(match word {
            "assert" => Self::Assert,
            "assume" => Self::Assume,
            "by" => Self::By,
            "delim" => Self::Delim,
            "eqns" => Self::Eqns,
            "infix" => Self::Infix,
            "know" => Self::Know,
            "set" => Self::Set,
            "suppose" => Self::Suppose,
            "take" => Self::Take,
            "unsafe" => Self::Unsafe,
            _ => return None,
        })
    }

    /// Whether this can only be the start of an item.
    pub fn starts_item(self) -> bool {
        use Token::*;
        matches!(self, Val | Def | Type | Assert | Inclusion | Declaration | End)
    }

    pub fn is_constructor(self) -> bool {
        matches!(self, Self::Constructor | Self::True | Self::False)
    }

    /// Whether a sort may hold this, a group in brackets counting as its first token.
    pub fn is_in_sort(self) -> bool {
        use Token::*;
        matches!(self, Name | Arrow | Iota | Tau | Sigma | Omicron | Kappa | OpenParen | OpenAngle)
    }
}

pub fn is_blank(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

/// Whether an operator may have this character.
pub fn is_symbolic(letter: char) -> bool {
    !(is_blank(letter) || letter.is_ascii_alphanumeric() || "_'\";,.()[]{}".contains(letter))
}
