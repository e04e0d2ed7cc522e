//! The state of the parser, and the tree that it builds.

use std::collections::HashMap;

use pml_certificate::{Edition, Former, LabelsId, SortId};
use pml_notation::KEYWORDS;

use super::Mistake;
use super::tokens::{Kind, Token};
use crate::kernel::Expressions;

/// The printer writes what is deeper than a third of this as a macro.
const MAX_DEPTH: u32 = 750;

pub(super) type Parsed<T> = Result<T, Mistake>;

#[derive(Clone, Copy, Debug)]
pub(super) struct NodeId(pub usize);

pub(super) type Row<'t> = Vec<(&'t str, NodeId)>;

/// An expression whose names are not yet looked up, and whose terms are not yet lifted.
#[derive(Debug)]
pub(super) enum Node<'t> {
    Name(&'t str, usize),
    /// `‹r›`: the variable that encodes the recursion `r`.
    Encoding(&'t str, usize),
    Numeral(&'t Token),
    /// `{}`, the value or the type.
    Braces,
    /// A former that holds no name, with its parts.
    Form(Former, Vec<NodeId>),
    /// An abstraction. If its body has no sort here, it has the one that is expected.
    Binder {
        name: Option<&'t str>,
        from: SortId,
        to: Option<SortId>,
        body: NodeId,
    },
    Instance(NodeId, Vec<NodeId>),
    Variant(&'t str, NodeId),
    Record(Row<'t>),
    Project(NodeId, &'t str),
    Case(NodeId, Row<'t>, Option<NodeId>),
    Print(&'t str),
    RowType(fn(LabelsId) -> Former, Row<'t>),
    /// `fix r { v }`, where `v` is no function.
    RecursiveValue(&'t str, NodeId),
    /// `let rec f = … and g = …; t`
    Group(Vec<(&'t Token, NodeId)>, NodeId),
}

/// What an `infix` declares.
#[derive(Clone, Copy, Debug)]
pub(super) struct Infix<'t> {
    pub name: &'t str,
    pub is_macro: bool,
    pub priority: u32,
    pub groups_right: bool,
    /// The position of its entry.
    pub entry: usize,
}

pub(super) struct Parser<'p, 't> {
    next: &'t Token,
    later: &'t [Token],
    pub edition: Edition,
    pub operators: &'p HashMap<&'t str, Infix<'t>>,
    /// For its sorts.
    pub exprs: &'p mut Expressions<'t>,
    pub nodes: Vec<Node<'t>>,
    /// The entries of the operators that were met.
    pub uses: Vec<usize>,
    depth: u32,
}

impl<'p, 't> Parser<'p, 't> {
    pub fn new(
        (next, later): (&'t Token, &'t [Token]),
        edition: Edition,
        operators: &'p HashMap<&'t str, Infix<'t>>,
        exprs: &'p mut Expressions<'t>,
    ) -> Self {
        Self { next, later, edition, operators, exprs, nodes: vec![], uses: vec![], depth: 0 }
    }

    pub fn peek(&self) -> &'t Token {
        self.next
    }

    /// The token so many places after the next one, or the end.
    pub fn after(&self, places: usize) -> &'t Token {
        self.later.get(places - 1).or(self.later.last()).unwrap_or(self.next)
    }

    pub fn advance(&mut self) -> &'t Token {
        let token = self.next;
        (self.next, self.later) = self.later.split_first().unwrap_or((token, &[]));
        token
    }

    pub fn eat(&mut self, text: &str) -> bool {
        (self.next.text == text).then(|| self.advance()).is_some()
    }

    /// The same, only with no space before it.
    pub fn eat_glued(&mut self, text: &str) -> bool {
        !self.next.is_spaced && self.eat(text)
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { self.unexpected(&format!("`{text}`")) }
    }

    pub fn unexpected<T>(&self, expected: &str) -> Parsed<T> {
        let found = match self.next.kind {
            Kind::End => "the end of the entry; its further lines must be indented".to_owned(),
            _ => format!("`{}`", self.next.text),
        };
        Err(Mistake::new(self.next.line, format!("expected {expected}, found {found}")))
    }

    pub fn is_at_name(&self) -> bool {
        matches!(self.next.kind, Kind::Word | Kind::Quoted)
            && !KEYWORDS.contains(&self.next.text.as_str())
    }

    pub fn name(&mut self) -> Parsed<&'t Token> {
        if self.is_at_name() { Ok(self.advance()) } else { self.unexpected("a name") }
    }

    pub fn label(&mut self) -> Parsed<&'t str> {
        match self.next.kind {
            Kind::Number | Kind::Quoted => Ok(&self.advance().own),
            Kind::Word if self.next.text == self.next.own => Ok(&self.name()?.own),
            _ => self.unexpected("a label"),
        }
    }

    pub fn constructor(&mut self) -> Parsed<&'t str> {
        match is_constructor(self.next) {
            true => Ok(&self.advance().own),
            false => self.unexpected("a constructor"),
        }
    }

    /// One part or more.
    pub fn separated<T>(
        &mut self,
        separator: &str,
        mut part: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut parts = vec![part(self)?];
        while self.eat(separator) {
            parts.push(part(self)?);
        }
        Ok(parts)
    }

    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= MAX_DEPTH {
            return Err(Mistake::too_deep(self.next.line));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    pub fn add(&mut self, node: Node<'t>) -> NodeId {
        self.nodes.push(node);
        NodeId(self.nodes.len() - 1)
    }

    pub fn form<const N: usize>(&mut self, former: Former, parts: [NodeId; N]) -> NodeId {
        self.add(Node::Form(former, parts.into()))
    }

    pub fn named(&mut self, token: &'t Token) -> NodeId {
        self.add(Node::Name(&token.text, token.line))
    }

    /// `:S`, or nothing for a type.
    pub fn sort_suffix(&mut self) -> Parsed<SortId> {
        if self.eat(":") { self.sort() } else { Ok(SortId::TYPE) }
    }

    fn sort(&mut self) -> Parsed<SortId> {
        let from = match ["ι", "τ", "σ", "ο", "κ"].iter().position(|it| self.eat(it)) {
            Some(base) => SortId(base as u32),
            None if self.eat("(") => {
                self.nested(Self::sort).and_then(|sort| self.expect(")").map(|()| sort))?
            }
            None => return self.unexpected("a sort"),
        };
        if !self.eat("→") {
            return Ok(from);
        }
        let to = self.nested(Self::sort)?;
        self.exprs.arrow_sort(from, to).map_err(|it| Mistake::from(it).at(self.next.line))
    }
}

pub(super) fn is_constructor(token: &Token) -> bool {
    matches!(token.kind, Kind::Constructor | Kind::Quoted)
        || matches!(token.text.as_str(), "true" | "false")
}
