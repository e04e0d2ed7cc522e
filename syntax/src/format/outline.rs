//! The tokens of a file that has no syntax error, each with its role and the comments before it.

use std::borrow::Cow;

use super::spacing::spelling;
use crate::ast::{Binder, Item, Node};
use crate::lexer::{Token, is_blank};
use crate::{File, Span};

/// What the kind of a token does not tell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Plain,
    StartsItem,
    /// The `and` before a definition, in an item and in a `let`.
    StartsMember,
    StartsLocalMember,
    StartsArm,
    EndsPattern,
    /// A `=` that spells `≡`.
    Equation,
    /// A declared operator, with its priority.
    Infix(u32),
    /// A brace that opens no record and no type.
    OpensBlock,
    /// The colon of `x:ι`.
    BeforeSort,
}

pub struct Word<'s> {
    pub token: Token,
    pub text: Cow<'s, str>,
    pub role: Role,
    /// The word after the brackets that this opens, or after the last block of this keyword.
    pub after: usize,
    /// The bracket that it closes.
    pub partner: usize,
    /// What stands between it and the word before.
    pub gap: &'s str,
    span: Span,
}

struct Outline<'f, 's> {
    file: &'f File<'s>,
    words: Vec<Word<'s>>,
}

/// The last word is `End`. Bars before arms are left out.
pub fn outline<'s>(file: &File<'s>) -> Vec<Word<'s>> {
    let word = |token: Token, span: Span| {
        let role = if token == Token::OpenBrace { Role::OpensBlock } else { Role::Plain };
        let text = spelling(token, file.source.slice(span));
        Word { token, text, role, after: 0, partner: 0, gap: "", span }
    };
    let words = file.tokens.list.iter().map(|it| word(it.token, it.span)).collect();
    let mut outline = Outline { file, words };
    file.tree.items.iter().for_each(|(item, span)| outline.item(item, *span));
    file.tree.nodes.iter().for_each(|(node, span)| outline.node(node, *span));
    outline.drop_bars();
    outline.pair();
    file.tree.nodes.iter().for_each(|(node, span)| outline.form(node, *span));
    outline.words
}

impl Outline<'_, '_> {
    /// The first word that starts at a byte or later.
    fn at(&self, byte: u32) -> usize {
        self.words.partition_point(|it| it.span.start < byte).min(self.words.len() - 1)
    }

    /// Gives a role to the first word from a byte on that closes no parenthesis.
    fn mark_next(&mut self, byte: u32, role: Role) {
        let from = self.at(byte);
        if let Some(word) = self.words[from..].iter_mut().find(|it| it.token != Token::CloseParen) {
            word.role = role;
        }
    }

    fn members(&mut self, role: Role, names: impl Iterator<Item = Span>) {
        for name in names.skip(1) {
            let word = self.at(name.start) - 1;
            self.words[word].role = role;
        }
    }

    /// In `∀x y:ι`, only the last name has a colon after it.
    fn binder(&mut self, binder: &Binder) {
        let next = self.at(binder.name.end);
        let is_simple = |sort| !matches!(self.file.tree.node(sort), Node::SortArrow(..));
        if self.words[next].token == Token::Colon && binder.sort.is_some_and(is_simple) {
            self.words[next].role = Role::BeforeSort;
        }
    }

    fn item(&mut self, item: &Item, span: Span) {
        // `set log` is not in the tree, but comes first or after an item that is.
        self.mark_next(span.start, Role::StartsItem);
        self.mark_next(span.end, Role::StartsItem);
        match item {
            Item::Values(group) => {
                self.members(Role::StartsMember, group.members.iter().map(|it| it.name))
            }
            Item::Types(_, types) => {
                self.members(Role::StartsMember, types.iter().map(|it| it.name));
                types.iter().flat_map(|it| &it.parameters).for_each(|it| self.binder(it));
            }
            _ => {}
        }
    }

    fn node(&mut self, node: &Node, span: Span) {
        let (tree, first) = (&self.file.tree, self.at(span.start));
        if self.words[first].role == Role::OpensBlock {
            self.words[first].role = Role::Plain;
        }
        match node {
            Node::LetGroup(group, _) => {
                self.members(Role::StartsLocalMember, group.members.iter().map(|it| it.name))
            }
            Node::Abstraction(binder, _) | Node::Quantified(_, binder, _) => self.binder(binder),
            Node::SuchThat { binders, .. } => binders.iter().for_each(|it| self.binder(it)),
            Node::Equation { left, .. } => self.mark_next(tree.span(*left).end, Role::Equation),
            Node::Infix { symbol, .. } => {
                let priority = self.file.tokens.operator(*symbol).map_or(0, |it| it.priority);
                self.mark_next(symbol.start, Role::Infix(priority));
            }
            Node::Case(_, arms) if self.words[first].token == Token::Case => {
                arms.iter().for_each(|arm| self.pattern(tree.span(arm.pattern)));
            }
            _ => {}
        }
    }

    fn pattern(&mut self, span: Span) {
        let before = &self.words[..self.at(span.start)];
        let first =
            before.iter().rposition(|it| it.token != Token::OpenParen).map_or(0, |it| it + 1);
        self.words[first].role = Role::StartsArm;
        self.mark_next(span.end, Role::EndsPattern);
    }

    fn drop_bars(&mut self) {
        let (text, mut end) = (self.file.source.text(), 0);
        let mut words = std::mem::take(&mut self.words).into_iter().peekable();
        while let Some(word) = words.next() {
            if word.token != Token::Bar || words.peek().is_none_or(|it| it.role != Role::StartsArm)
            {
                let start =
                    if word.token == Token::End { text.len() } else { word.span.start as usize };
                let gap = &text[end..start];
                end = word.span.end as usize;
                self.words.push(Word { gap, after: self.words.len() + 1, ..word });
            }
        }
    }

    fn pair(&mut self) {
        let mut open: Vec<usize> = Vec::new();
        for index in 0..self.words.len() {
            if self.words[index].opens() {
                open.push(index);
            } else if let Some(partner) = open.pop_if(|_| self.words[index].closes()) {
                (self.words[partner].after, self.words[index].partner) = (index + 1, partner);
            }
        }
    }

    /// Ties a keyword to its blocks.
    fn form(&mut self, node: &Node, span: Span) {
        let (first, after) = (self.at(span.start), self.at(span.end));
        let has_blocks = matches!(
            (self.words[first].token, node),
            (Token::Fun, Node::Function(..))
                | (Token::Case | Token::If, Node::Case(..))
                | (Token::Save, Node::Save(..))
                | (Token::Delim, Node::Delim(_))
                | (Token::Fix, Node::Recursive { .. })
                | (Token::Check, Node::Check { teaches: true, .. })
        );
        if has_blocks && self.words[first].after == first + 1 {
            self.words[first].after = after;
        }
    }
}

impl<'s> Word<'s> {
    pub fn opens(&self) -> bool {
        use Token::*;
        matches!(self.token, OpenParen | OpenBracket | OpenBrace | OpenAngle)
    }

    pub fn closes(&self) -> bool {
        use Token::*;
        matches!(self.token, CloseParen | CloseBracket | CloseBrace | CloseAngle)
    }

    /// Whether it starts a type with a head that a comma ends.
    pub fn binds(&self) -> bool {
        matches!(self.token, Token::Forall | Token::Exists | Token::Mu | Token::Nu)
    }

    pub fn has_comment(&self) -> bool {
        self.gap.contains("//")
    }
}

/// The comment of a line of a gap.
pub fn comment(line: &str) -> Option<&str> {
    line.find("//").map(|start| line[start..].trim_end_matches(is_blank))
}
