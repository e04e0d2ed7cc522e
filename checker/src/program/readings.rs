//! Ways to read a program that serve an editor, and lead to no certificate.

use std::mem::Discriminant;

use crate::syntax::Span;
use crate::syntax::ast::Node;

/// How a program reads its modules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reading {
    /// To be proved and run.
    Whole,
    /// For its [`glosses`](super::Program::glosses). An `auto` is a hole.
    Outline,
    /// For goals and names in unfinished items. So is each term that is missing or has an error.
    Draft,
}

/// One thing that is true of how a place is read.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Gloss {
    /// The place.
    pub span: Span,
    /// What it is.
    pub sense: Sense,
}

/// What a place is read as.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sense {
    /// A name, with the place that binds or declares it. A numeral is up to three names.
    Name(Span),
    /// A word such as `auto`, where no name hides it.
    BuiltIn,
    /// The label of a field.
    Label(String),
    /// A construct of the grammar.
    Phrase(Construct),
    /// An item with no error of syntax, scope or sort.
    Item,
}

/// A construct of the grammar, which can only be compared with another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Construct(pub(crate) Discriminant<Node>);

impl Gloss {
    /// The same, with each of its places replaced.
    pub fn moved(self, to: impl Fn(Span) -> Span) -> Self {
        let sense = match self.sense {
            Sense::Name(binder) => Sense::Name(to(binder)),
            sense => sense,
        };
        Self { span: to(self.span), sense }
    }
}
