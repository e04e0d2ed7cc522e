//! Items and sorts.

use pml_certificate::SortId;

use super::ast::{Binder, Fixpoint, Item, Name, Node, NodeId, Tree};
use super::cursor::{Parsed, Parser};
use super::lexer::Token;
use super::{Edition, SourceText, Span};
use crate::report::Problem;

/// Parses a file. After an error it goes on from the next item.
pub fn parse(
    source: &SourceText,
    file: u32,
    default: Edition,
    max_depth: u64,
) -> (Tree, Vec<(Span, Problem)>) {
    let mut parser = Parser::new(source, file, max_depth);
    let mut problems: Vec<(Span, Problem)> = Vec::new();
    parser.tree.edition = default;
    if parser.text(parser.span()) == "edition" {
        parser.advance();
        match Edition::from_year(parser.text(parser.span())) {
            Some(edition) => parser.tree.edition = edition,
            None => {
                problems.extend(parser.unexpected::<()>("`2017` or `2021`").err().map(|it| *it))
            }
        }
        parser.advance();
    }
    while parser.peek() != Token::End {
        let (first, start) = (parser.at, parser.span());
        match parser.item() {
            Ok(item) => parser.tree.items.push((item, parser.since(start))),
            Err(problem) => {
                problems.push(*problem);
                parser.recover(first);
            }
        }
    }
    (parser.tree, problems)
}

impl Parser<'_> {
    fn item(&mut self) -> Parsed<Item> {
        let item = match self.peek() {
            Token::Sort => {
                self.advance();
                let name = self.name()?;
                self.expect(Token::Equals, "`=`")?;
                Item::Sort { name, sort: self.sort()? }
            }
            Token::Def | Token::Type => self.definition()?,
            Token::Val => self.value()?,
            Token::Check => {
                self.advance();
                let negated = self.eat(Token::Not);
                let left = self.expression()?;
                self.expect(Token::Subset, "`⊂`")?;
                Item::Check { negated, left, right: self.expression()? }
            }
            Token::Include => {
                self.advance();
                Item::Include { path: self.separated(Token::Dot, Self::path_segment)? }
            }
            _ => {
                return self
                    .unexpected("an item: `val`, `def`, `type`, `sort`, `check` or `include`");
            }
        };
        use Token::{Check, Def, End, Include, Sort, Type, Val};
        match self.peek() {
            Val | Def | Type | Sort | Check | Include | End => Ok(item),
            _ => self.unexpected("the end of the item"),
        }
    }

    /// Declares the name of the item that starts at token `first`, and skips the rest of it.
    fn recover(&mut self, first: usize) {
        use Token::*;
        let failed_at = std::mem::replace(&mut self.at, first);
        if self.eat(Val) || self.eat(Def) || self.eat(Type) {
            let _ = self.eat(Rec) || self.eat(Corec);
            if let Ok(name) = self.name() {
                self.tree.items.push((Item::Broken { name }, name));
            }
        }
        self.at = failed_at.max(first + 1);
        let is_item = |this: &Self| match this.peek() {
            Val | Def | Type | Include => matches!(this.peek_second(), Name | Rec | Corec),
            Check | Sort => this.is_at_line_start(),
            token => token == End,
        };
        while !is_item(self) {
            self.advance();
        }
    }

    /// A file may be named like a keyword, as `lib.bool` and `lib.sort` are.
    fn path_segment(&mut self) -> Parsed<Name> {
        match self.text(self.span()).starts_with(|first: char| first.is_ascii_alphabetic()) {
            true => Ok(self.advance()),
            false => self.unexpected("the name of a module"),
        }
    }

    fn definition(&mut self) -> Parsed<Item> {
        let is_type = self.peek() == Token::Type;
        self.advance();
        let fixpoint = match is_type {
            true if self.eat(Token::Rec) => Some(Fixpoint::Least),
            true if self.eat(Token::Corec) => Some(Fixpoint::Greatest),
            _ => None,
        };
        let name = self.name()?;
        let parameters = match self.peek() {
            Token::OpenAngle => {
                self.enclosed(Token::CloseAngle, |it| it.separated(Token::Comma, Self::binder))?
            }
            _ => Vec::new(),
        };
        let sort = match self.eat(Token::Colon) {
            true => Some(self.sort()?),
            false => is_type.then(|| self.add_at(Node::BaseSort(SortId::TYPE), name)),
        };
        self.expect(Token::Equals, "`=`")?;
        let start = self.span();
        let mut body = self.sequence()?;
        if let Some(fixpoint) = fixpoint {
            body = self.add(Node::Fixpoint(fixpoint, None, name, body), start);
        }
        if let Some(sort) = sort {
            body = self.add(Node::Sorted(body, sort), start);
        }
        for &parameter in parameters.iter().rev() {
            body = self.add(Node::Abstraction(parameter, body), start);
        }
        Ok(Item::Definition { name, body })
    }

    fn value(&mut self) -> Parsed<Item> {
        self.advance();
        let is_recursive = self.eat(Token::Rec);
        let name = self.name()?;
        self.expect(Token::Colon, "`:` and the type of the value")?;
        let ty = self.with_header(true, Self::expression)?;
        self.expect(Token::Equals, "`=`")?;
        let term = self.sequence()?;
        Ok(Item::Value { name, ty, term: if is_recursive { self.tie(name, term) } else { term } })
    }

    /// `fix fun name {body}`
    pub fn tie(&mut self, name: Name, body: NodeId) -> NodeId {
        let (span, pattern) = (self.tree.span(body), self.add_at(Node::Name, name));
        let function = self.add_at(Node::Function(pattern, body), span);
        self.add_at(Node::Fix(function), span)
    }

    pub fn name(&mut self) -> Parsed<Name> {
        self.expect(Token::Name, "a name")
    }

    pub fn binder(&mut self) -> Parsed<Binder> {
        let name = self.name()?;
        let sort = if self.eat(Token::Colon) { Some(self.sort()?) } else { None };
        Ok(Binder { name, sort })
    }

    pub fn sort(&mut self) -> Parsed<NodeId> {
        let start = self.span();
        let from = match self.peek() {
            Token::OpenParen => self.enclosed(Token::CloseParen, Self::sort)?,
            Token::Name => {
                self.advance();
                self.add(Node::Name, start)
            }
            Token::OpenAngle => {
                let sort = self.enclosed(Token::CloseAngle, Self::base_sort)?;
                self.add(Node::BaseSort(sort), start)
            }
            _ => {
                let sort = self.base_sort()?;
                self.add(Node::BaseSort(sort), start)
            }
        };
        if !self.eat(Token::Arrow) {
            return Ok(from);
        }
        let to = self.nested(Self::sort)?;
        Ok(self.add(Node::SortArrow(from, to), start))
    }

    fn base_sort(&mut self) -> Parsed<SortId> {
        let sort = match self.text(self.span()) {
            "ι" | "iota" | "value" => SortId::VALUE,
            "τ" | "tau" | "term" => SortId::TERM,
            "σ" | "sigma" | "stack" => SortId::STACK,
            "ο" | "omicron" | "prop" => SortId::TYPE,
            "κ" | "kappa" | "ordinal" => SortId::ORDINAL,
            _ => return self.unexpected("a sort"),
        };
        self.advance();
        Ok(sort)
    }
}
