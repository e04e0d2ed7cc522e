//! Pairs brackets, and tells the `<` and `>` that are brackets from those that are operators.

use super::lexer::Token;
use super::tokens::Lexeme;
use super::{Edition, SourceText};

/// A closing bracket looks no further back for its partner.
const MAX_UNCLOSED: usize = 8;

/// For each token, the one after it or, for an opening bracket, after its partner. Lookahead jumps
/// over groups with this, so it never parses anything twice.
pub fn pair(list: &mut [Lexeme], source: &SourceText, edition: Edition) -> Vec<u32> {
    use Token::*;
    let mut after: Vec<u32> = (1..=list.len() as u32).collect();
    let mut open: Vec<usize> = Vec::new();
    for index in 0..list.len() {
        let Lexeme { token, span, is_operator } = list[index];
        match token {
            OpenAngle if is_operator && !may_open(list, index) => list[index].token = Operator,
            OpenAngle if edition == Edition::E2021 && !is_operator && is_apart(list, index) => {
                list[index].token = if source.slice(span) == "<" { Stray } else { token };
                open.extend((list[index].token == token).then_some(index));
            }
            OpenParen | OpenBracket | OpenBrace | OpenAngle => open.push(index),
            CloseAngle if is_operator => {
                let is_ascii = |&partner: &usize| source.slice(list[partner].span) == "<";
                match open.last().copied().filter(is_ascii).filter(|_| may_close(list, index)) {
                    Some(partner) => {
                        (list[partner].is_operator, list[index].is_operator) = (false, false);
                        after[partner] = index as u32 + 1;
                        open.pop();
                    }
                    None => list[index].token = Operator,
                }
            }
            CloseParen | CloseBracket | CloseBrace | CloseAngle => {
                if source.slice(span) != ">" {
                    give_up_angles(list, &mut open);
                }
                // In an unfinished text, those that were opened after its partner stay open.
                let is_partner = |&it: &usize| closer(list[it].token) == token;
                let Some(depth) = open.iter().rev().take(MAX_UNCLOSED).position(is_partner) else {
                    continue;
                };
                open.truncate(open.len() - depth);
                if let Some(partner) = open.pop() {
                    list[partner].is_operator = false;
                    after[partner] = index as u32 + 1;
                }
            }
            Semicolon => give_up_angles(list, &mut open),
            _ if token.starts_item() => {
                give_up_angles(list, &mut open);
                open.clear();
            }
            _ => {}
        }
    }
    after
}

fn closer(opener: Token) -> Token {
    match opener {
        Token::OpenParen => Token::CloseParen,
        Token::OpenBracket => Token::CloseBracket,
        Token::OpenBrace => Token::CloseBrace,
        _ => Token::CloseAngle,
    }
}

/// A `<` that is declared, and that no `>` has closed, is the operator.
fn give_up_angles(list: &mut [Lexeme], open: &mut Vec<usize>) {
    while let Some(index) = open.pop_if(|index| list[*index].is_operator) {
        list[index].token = Token::Operator;
    }
}

fn touches_next(list: &[Lexeme], index: usize) -> bool {
    list.get(index + 1).is_some_and(|next| next.span.start == list[index].span.end)
}

fn is_apart(list: &[Lexeme], index: usize) -> bool {
    index > 0 && !touches_next(list, index - 1) && !touches_next(list, index)
}

/// As in `list<a>` and in the sort `<term>`.
fn may_open(list: &[Lexeme], index: usize) -> bool {
    touches_next(list, index)
}

/// Not as in `a > b`, nor as in `a>b`.
fn may_close(list: &[Lexeme], index: usize) -> bool {
    use Token::*;
    let is_before_operand = touches_next(list, index)
        && matches!(list[index + 1].token, Name | Constructor | Number | OpenParen);
    touches_next(list, index - 1) && !is_before_operand
}
