//! The formatter. The parser removes sugar, so it writes out the tokens, and asks the tree only what
//! role each has. It changes nothing but blanks and the bars between arms. The result depends on
//! the tokens, the comments and the empty lines alone, which is why a second pass changes nothing.
//!
//! `outline` finds the roles, `layout` says where lines may break, and `page` breaks them.

mod expressions;
mod layout;
mod outline;
mod page;
mod spacing;

use std::mem::{Discriminant, discriminant};

use pml_certificate::{Associativity, Operator};

use super::ast::Node;
use super::lexer::{Token, is_symbolic};
use super::scanner::symbol_at;
use super::{Edition, File, Imports, Problem, SourceText, Span, Tokens, parse};

/// How many times a file is parsed again to guess the operators of a missing include.
const MAX_GUESSES: usize = 32;

/// What a file is read with.
pub struct Setting<'s> {
    pub file: u32,
    pub edition: Edition,
    /// The operators of each include that was found.
    pub operators: Vec<Vec<Operator>>,
    pub has_name: &'s dyn Fn(&str) -> bool,
    pub max_depth: u64,
}

/// Why a file is left as it is.
pub enum Unformatted {
    Syntax(Span, Problem),
    /// What stands here would be read differently afterwards.
    Changed(Span),
}

pub fn format(source: &SourceText, mut setting: Setting<'_>) -> Result<String, Unformatted> {
    // Even in a comment, such bytes could not be written back.
    if let Some((start, suspected)) = source.undecodable(0, u32::MAX) {
        let span = Span { file: setting.file, start, end: start + 3 };
        return Err(Unformatted::Syntax(span, Problem::Encoding { suspected }));
    }
    let before = setting.read_guessing(source)?;
    let text = page::print(&layout::file(&outline::outline(&before)));
    let formatted = SourceText::decode(text.as_bytes());
    let (old, new) = (shape(&before), shape(&setting.read(&formatted).0));
    match (0..old.len().max(new.len()))
        .find(|&at| old.get(at).map(|it| &it.0) != new.get(at).map(|it| &it.0))
    {
        None => Ok(text),
        Some(at) => Err(Unformatted::Changed(old[at.min(old.len() - 1)].1)),
    }
}

impl Setting<'_> {
    fn read<'t>(&self, source: &'t SourceText) -> (File<'t>, Vec<(Span, Problem)>) {
        let operators = self.operators.iter().map(|it| Some(it.as_slice())).collect();
        let imports = Imports { operators, has_name: &mut |name| (self.has_name)(name) };
        parse(source, Tokens::new(source, self.file, self.edition), imports, self.max_depth)
    }

    /// If an include is missing, a symbol at which the parser fails is taken for an operator of it.
    fn read_guessing<'t>(&mut self, source: &'t SourceText) -> Result<File<'t>, Unformatted> {
        let is_incomplete =
            self.operators.len() < Tokens::new(source, self.file, self.edition).includes.len();
        if is_incomplete {
            // Undeclared, these two would be read with no error as something else.
            let mut all = vec![guess("+"), guess("*")];
            all.extend(self.operators.concat());
            self.operators = vec![all];
        }
        let mut guesses = 0;
        loop {
            let (file, problems) = self.read(source);
            let symbols = problems.iter().filter_map(|(span, _)| symbol_around(source, *span));
            let is_new = |symbol: &&str| self.operators[0].iter().all(|it| it.symbol != *symbol);
            let may_guess = is_incomplete && guesses < MAX_GUESSES;
            let guessed: Vec<Operator> =
                symbols.filter(|it| may_guess && is_new(it)).map(guess).collect();
            match problems.into_iter().min_by_key(|(span, _)| span.start) {
                None => return Ok(file),
                Some((span, problem)) if guessed.is_empty() => {
                    return Err(Unformatted::Syntax(span, problem));
                }
                Some(_) => self.operators[0].extend(guessed),
            }
            guesses += 1;
        }
    }
}

/// Its priority is one that no declared operator has, so that it groups with any.
fn guess(symbol: &str) -> Operator {
    let (symbol, name) = (symbol.to_owned(), "guessed".to_owned());
    Operator { symbol, name, is_macro: false, priority: 0, associativity: Associativity::Left }
}

fn symbol_around(source: &SourceText, place: Span) -> Option<&str> {
    let start = source.text()[..place.start as usize].trim_end_matches(is_symbolic).len();
    let symbol = symbol_at(&source.text()[start..], usize::MAX);
    let symbol = symbol.trim_start_matches('⟩').trim_end_matches('⟩');
    let is_syntax = symbol.chars().count() <= 1 && "=:|⇒→↝↦≡≠∈⊂∀∃λμν⟨".contains(symbol);
    (!is_syntax).then_some(symbol)
}

#[derive(PartialEq)]
enum Part {
    Token(Token, String),
    /// With its first token and the one after its last.
    Node(Discriminant<Node>, [usize; 2]),
    Item([usize; 2]),
}

/// All that the parser has made of a file, in terms that do not depend on blanks and bars.
fn shape(file: &File<'_>) -> Vec<(Part, Span)> {
    let tokens: Vec<_> = file.tokens.list.iter().filter(|it| it.token != Token::Bar).collect();
    let place = |span: Span| {
        [span.start, span.end].map(|byte| tokens.partition_point(|it| it.span.start < byte))
    };
    let spelt = tokens.iter().map(|it| {
        (
            Part::Token(it.token, spacing::spelling(it.token, file.source.slice(it.span)).into()),
            it.span,
        )
    });
    let nodes = file.tree.nodes.iter();
    let nodes = nodes.map(|(node, span)| (Part::Node(discriminant(node), place(*span)), *span));
    let items = file.tree.items.iter().map(|(_, span)| (Part::Item(place(*span)), *span));
    spelt.chain(nodes).chain(items).collect()
}
