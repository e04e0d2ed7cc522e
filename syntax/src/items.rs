//! Items and sorts.

use pml_certificate::{Operator, SortId};

use super::ast::{Binder, Fixpoint, Item, Member, Name, Node, NodeId, RecursiveType, Tree};
use super::cursor::{Parser, Place, Recursion};
use super::lexer::Token;
use super::problem::{Parsed, Problem};
use super::{Edition, SourceText, Span, Tokens, words};

/// What the includes of a file bring that bears on its syntax.
pub struct Imports<'i> {
    /// The operators of each include, unless it cannot be had.
    pub operators: Vec<Option<&'i [Operator]>>,
    /// Whether one of them brings a name.
    pub has_name: &'i mut dyn FnMut(&str) -> bool,
}

/// A file, parsed.
pub struct File<'s> {
    pub tree: Tree,
    pub tokens: Tokens,
    pub source: &'s SourceText,
}

impl File<'_> {
    pub fn name(&self, name: Name) -> &str {
        self.tokens.name(self.source, name)
    }
}

/// Parses a file. After an error it goes on from the next item.
pub fn parse<'s>(
    source: &'s SourceText,
    tokens: Tokens,
    imports: Imports<'_>,
    max_depth: u64,
) -> (File<'s>, Vec<(Span, Problem)>) {
    read(source, tokens, imports, max_depth, Parser::item)
}

/// The same, but an item with an error is read again as a draft, in which holes stand for all that
/// is missing or makes no sense.
pub fn parse_draft<'s>(
    source: &'s SourceText,
    tokens: Tokens,
    imports: Imports<'_>,
    max_depth: u64,
) -> (File<'s>, Vec<(Span, Problem)>) {
    read(source, tokens, imports, max_depth, |parser| {
        let (first, nodes) = (parser.at, parser.tree.nodes.len());
        parser.item().or_else(|_| {
            parser.tree.nodes.truncate(nodes);
            (parser.at, parser.is_draft) = (first, true);
            let read = parser.item();
            parser.is_draft = false;
            read
        })
    })
}

fn read<'s>(
    source: &'s SourceText,
    mut tokens: Tokens,
    imports: Imports<'_>,
    max_depth: u64,
    item: fn(&mut Parser<'s>) -> Parsed<()>,
) -> (File<'s>, Vec<(Span, Problem)>) {
    let includes = std::mem::take(&mut tokens.includes);
    let position = |span: Span| includes.binary_search_by_key(&span.start, |it| it.1.start).ok();
    let has_operators = imports.operators.iter().flatten().any(|it| !it.is_empty());
    if tokens.edition == Edition::E2021 && has_operators {
        let included = |span| position(span).and_then(|it| *imports.operators.get(it)?);
        let included = |span| included(span).unwrap_or_default();
        tokens =
            Tokens::with_operators(source, tokens.file(), tokens.edition, tokens.start, &included);
    }
    words::spell(&mut tokens, source, imports.has_name);
    let mut problems = std::mem::take(&mut tokens.problems);
    let mut parser = Parser::new(source, tokens, max_depth);
    while parser.peek() != Token::End {
        let (first, start) = (parser.at, parser.span());
        if parser.eat(Token::Inclusion) {
            parser.tree.items.push((Item::Include(position(start)), start));
        } else if let Err(problem) = item(&mut parser) {
            problems.push(parser.explained(first, *problem));
            parser.recover(first);
        }
    }
    if imports.operators.contains(&None) {
        problems.retain(|(_, problem)| !matches!(problem, Problem::UndeclaredOperator { .. }));
    }
    debug_assert!(parser.tree.items.is_sorted_by_key(|(_, span)| span.start));
    (File { tree: parser.tree, tokens: parser.tokens, source }, problems)
}

impl Parser<'_> {
    fn item(&mut self) -> Parsed<()> {
        use Token::*;
        let (keyword, start) = (self.peek(), self.span());
        if !matches!(
            keyword,
            Val | Def | Type | Sort | Check | Assert | Set | Include | Declaration
        ) {
            return self.unexpected(match self.is_2021() {
                true => "an item: `val`, `def`, `type`, `sort`, `assert`, `infix` or `include`",
                false => "an item: `val`, `def`, `type`, `sort`, `check` or `include`",
            });
        }
        self.advance();
        let item = match keyword {
            Val => Some(self.value()?),
            Type if self.eat(Rec) => Some(self.types(Fixpoint::Least)?),
            Type if self.eat(Corec) => Some(self.types(Fixpoint::Greatest)?),
            Def | Type => Some(self.definition(keyword == Type)?),
            Sort => {
                let name = self.name()?;
                self.expect(Equals, "`=`")?;
                Some(Item::Sort { name, sort: self.sort()? })
            }
            Check | Assert => {
                let negated = self.eat(Not);
                let left = self.expression()?;
                self.expect(Subset, "`⊂`")?;
                Some(Item::Check { negated, left, right: self.expression()? })
            }
            Set => self.setting()?.map(Item::Splits),
            Include => {
                self.tree.items.push((Item::Include(None), start));
                return self.unexpected("the name of a module, such as `lib.nat`");
            }
            _ => Some(Item::Infix),
        };
        // What starts a line is the next item, good or bad, and does not spoil this one.
        let is_over = self.peek().starts_item()
            || matches!(self.peek(), Sort | Check | Set | Include)
            || self.peek() == Let && self.column(self.at) == 0;
        if !is_over && !self.is_draft {
            return self.unexpected("the end of the item");
        }
        self.tree.items.extend(item.map(|item| (item, self.since(start))));
        Ok(())
    }

    /// Whether an item starts here, even if the one before it is unfinished.
    pub fn starts_next_item(&self) -> bool {
        use Token::*;
        match self.peek() {
            Val | Def | Type => {
                matches!(self.peek_second(), Name | Rec | Corec | Unsafe)
                    || self.column(self.at) == 0
            }
            Check | Sort | Set | Include => self.column(self.at) == 0,
            token => token.starts_item(),
        }
    }

    /// Skips the rest of the item that starts at token `first`, and declares its names.
    fn recover(&mut self, first: usize) {
        self.at = self.at.max(first + 1).min(self.tokens.list.len() - 1);
        while !self.starts_next_item() {
            self.advance();
        }
        for index in first..self.at {
            let name = self.tokens.declared_at(self.source, index);
            if let Some(name) = name.or_else(|| self.declared_by_habit(index)) {
                self.tree.items.push((Item::Broken { name }, name));
            }
        }
    }

    /// `name⟨a, b⟩ : S =`
    fn heading(&mut self) -> Parsed<(Name, Vec<Binder>, Option<NodeId>)> {
        let name = self.name()?;
        let parameters = match self.peek() {
            Token::OpenAngle => {
                self.enclosed(Token::CloseAngle, |it| it.separated(Token::Comma, Self::binder))?
            }
            _ => Vec::new(),
        };
        let sort = if self.eat(Token::Colon) { Some(self.sort()?) } else { None };
        self.expect(Token::Equals, "`=`")?;
        Ok((name, parameters, sort))
    }

    fn definition(&mut self, is_type: bool) -> Parsed<Item> {
        let (name, parameters, sort) = self.heading()?;
        let sort =
            sort.or_else(|| is_type.then(|| self.add_at(Node::BaseSort(SortId::TYPE), name)));
        let start = self.span();
        let mut body = self.sequence()?;
        if let Some(sort) = sort {
            body = self.add(Node::Sorted(body, sort), start);
        }
        for &parameter in parameters.iter().rev() {
            body = self.add(Node::Abstraction(parameter, body), start);
        }
        Ok(Item::Definition { name, body })
    }

    fn types(&mut self, fixpoint: Fixpoint) -> Parsed<Item> {
        let members = self.members(Recursion::Type, |this| {
            let (name, parameters, sort) = this.heading()?;
            let (start, mut body) = (this.span(), this.sequence()?);
            if let Some(sort) = sort {
                body = this.add(Node::Sorted(body, sort), start);
            }
            Ok(RecursiveType { name, parameters, body })
        })?;
        Ok(Item::Types(fixpoint, members))
    }

    fn value(&mut self) -> Parsed<Item> {
        let member = |this: &mut Self| {
            let name = this.name()?;
            this.expect(Token::Colon, "`:` and the type of the value")?;
            let ty = this.within(Place::HEADER, Self::expression)?;
            this.expect(Token::Equals, "`=`")?;
            Ok(Member { name, ty: Some(ty), term: this.sequence()? })
        };
        let Member { name, ty, term } = match self.recursive(Recursion::Val, member)? {
            None => member(self)?,
            Some(group) if group.members.len() > 1 => return Ok(Item::Values(group)),
            Some(group) => self.tied(&group),
        };
        Ok(Item::Value { name, ty: ty.expect("a `val` has a type"), term })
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
        let sort = match self.text_at(self.at) {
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
