//! A module, its items and its constants.

use pml_certificate::{ConstantId, Operator, Purity};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::auto::LemmaIndex;
use crate::core::Expr;
use crate::fill::Filling;
use crate::resolve::Site;
use crate::syntax::{Edition, Habit, SourceText, Span};

/// A module of a [`Program`](super::Program), counted in the order of addition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModuleId(pub usize);

/// A `val` or a `check`.
#[derive(Debug)]
pub struct Item {
    /// Empty for a `check`.
    pub name: String,
    /// The whole item.
    pub span: Span,
    /// The type of a `val`, as it is written.
    pub type_span: Option<Span>,
    /// As it is written. A proof reads [`Context::claim`](crate::proof::Context::claim).
    pub(crate) claim: Claim,
    /// The `auto`s and holes of its term, in order.
    pub(crate) sites: Vec<Site>,
    /// Whether a proof is to see the terms that were found for those.
    pub(crate) is_filled: bool,
    /// The definitions that its statement names, in the order in which it is printed.
    pub(crate) written: Vec<usize>,
    /// How many definitions the program had when this item was read.
    pub(crate) definitions: usize,
    /// The case splits that `set auto` allows along each branch.
    pub(crate) splits: u32,
}

impl Item {
    /// The same item, as it is proved once its places are filled.
    pub(crate) fn filled(&self) -> Self {
        let (name, written) = (self.name.clone(), self.written.clone());
        Self { name, written, sites: Vec::new(), is_filled: true, ..*self }
    }

    /// Whether the item has a proof in the certificate. `check ¬` only says that a search fails.
    pub fn is_certified(&self) -> bool {
        !matches!(self.claim, Claim::NoInclusion { .. })
    }
}

/// The expressions are annotated.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Claim {
    Value { constant: ConstantId, ty: Expr, term: Expr },
    Inclusion { left: Expr, right: Expr },
    NoInclusion { left: Expr, right: Expr },
}

impl Claim {
    pub fn sides(self) -> [Expr; 2] {
        match self {
            Self::Value { ty, term, .. } => [ty, term],
            Self::Inclusion { left, right } | Self::NoInclusion { left, right } => [left, right],
        }
    }
}

/// The expressions are erased.
#[derive(Debug)]
pub(crate) struct Constant {
    pub name: String,
    pub module: ModuleId,
    /// Its place among the certified items of its module.
    pub position: u32,
    pub ty: Expr,
    /// Its term, if it is transparent, with `✂` for each `auto`. What it equals is
    /// [`Context::definition`](crate::proof::Context::definition).
    pub written: Option<Expr>,
    pub purity: Purity,
    pub filling: Option<Box<Filling>>,
}

impl Constant {
    pub fn is_pure(&self) -> bool {
        self.purity == Purity::Pure
    }
}

#[derive(Debug)]
pub(crate) struct Module {
    pub name: String,
    pub source: SourceText,
    pub edition: Edition,
    pub items: Vec<Item>,
    /// Each include, with the number of items before it.
    pub includes: Vec<(usize, ModuleId)>,
    /// Where each `include` is written, found or not.
    pub include_spans: Vec<Span>,
    /// The definitions that its statements name.
    pub abbreviations: Vec<usize>,
    /// Each operator that comes into scope, in order, with the `infix` or `include` that brings it.
    pub operators: Vec<(Operator, Span)>,
    /// Those that it declares itself, and so hands on.
    pub own_operators: Vec<Operator>,
    /// The words that might spell a symbol, such as `not`, but that an include makes names.
    pub included_words: FxHashSet<String>,
    /// What is well formed but most likely a slip, to be mentioned if it does not check.
    pub habits: FxHashMap<Span, Habit>,
    pub lemmas: LemmaIndex,
}

/// How much a module held at some moment while it was read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Counts {
    pub items: usize,
    pub certified: u32,
    pub abbreviations: usize,
    pub splits: u32,
    pub includes: usize,
}
