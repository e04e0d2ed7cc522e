//! Tokens, in their Unicode and ASCII spellings.

use logos::{Lexer, Logos};

use super::{SourceText, Span};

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

    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("<")] #[token("⟨")] OpenAngle,
    #[token(">")] #[token("⟩")] CloseAngle,

    #[token("->")] #[token("→")] Arrow,
    #[token("=>")] #[token("⇒")] Implies,
    #[token("↦")] MapsTo,
    #[token("=")] Equals,
    #[token("≡")] Equivalent,
    #[token("≠")] Differs,
    #[token("*")] #[token("×")] Times,
    #[token("...")] #[token("⋯")] #[token("…")] Ellipsis,
    #[token("8<")] #[regex("✂\u{FE0F}?")] Scissors,
    #[token("[.]")] #[token("∅")] Empty,
    #[token("<inf>")] #[token("∞")] Infinity,
    #[token("⊂")] #[token("⊆")] Subset,
    #[token("∈")] In,
    #[token("∀")] Forall,
    #[token("∃")] Exists,
    #[token("μ")] #[token("\u{B5}")] Mu,
    #[token("ν")] Nu,
    #[token("λ")] Lambda,
    #[token("ε")] EmptyStack,
    #[token("¬")] Not,
    #[token("·")] Push,
    #[token("::")] Cons,
    #[token(":")] Colon,
    #[token(";")] Semicolon,
    #[token(",")] Comma,
    #[token(".")] Dot,
    #[token("|")] Bar,
    #[token("_")] Underscore,
    #[token("+")] Plus,

    #[token("ι")] Iota,
    #[token("τ")] Tau,
    #[token("σ")] Sigma,
    #[token("ο")] Omicron,
    #[token("κ")] Kappa,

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

/// All the tokens of a file, then `End`.
pub fn tokens(source: &SourceText, file: u32) -> Vec<(Token, Span)> {
    let span = |start: usize, end: usize| Span { file, start: start as u32, end: end as u32 };
    let mut tokens: Vec<(Token, Span)> = Vec::with_capacity(source.text().len() / 4);
    for (token, range) in Token::lexer(source.text()).spanned() {
        let span = span(range.start, source.text().ceil_char_boundary(range.end));
        tokens.push(match token {
            Ok(Token::Text) if source.undecodable(span.start, span.end).is_some() => {
                (Token::Stray, span)
            }
            token => (token.unwrap_or(Token::Stray), span),
        });
    }
    let end = source.text().trim_end().len();
    tokens.push((Token::End, span(end, end)));
    tokens
}
