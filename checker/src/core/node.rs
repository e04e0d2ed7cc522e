//! What an expression is made of.

use pml_certificate::{ExprId, Former, NameId, SortId};

use crate::syntax::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Expr(pub(super) u32);

/// A unification variable of the item being proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct UnknownId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Core(Former),
    Unknown(UnknownId),
    /// The place of something that was taken out.
    Slot(SortId),
    /// In an annotation, the variable of this name that a `∀` of an enclosing signature binds.
    Signature(NameId, SortId),
    Note(Note),
}

/// An annotation. It erases to its first part, but for a hole and `Introduce`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Note {
    /// A name or a macro, where it is written: what it stands for.
    Occurrence,
    /// `(t : A)`: `t`, `A`.
    Coerce,
    /// The scope of `(x : A)` in a pattern: the body, `x`, `A`.
    Restate,
    /// A variable of `let a such that`: `a ↦ t`.
    Introduce,
    /// `such that x : A; t`: `t`, `A`, and `x` unless it is the goal that is matched.
    Match,
    /// `check u for t because p`: `t`, `u`, `p`.
    Check,
    /// Its parts, if it has any, are the variables in scope.
    Hole,
    /// A written `case`: the flat cases that it compiles to, and the value that is matched.
    Arms,
    /// A copy of the body of a written arm. All the copies have the span of the arm's body.
    Arm,
    /// Mutually recursive functions: the record `{f = fun x { R F x }; …}`, and `R`, which is
    /// `rec r s { case s { F → fun x {…} | … } }` with `fun x { r F x }` for each use of `f`. The
    /// constructor `F` is spelt like the label `f`.
    Mutual,
    /// One of those functions as an item: `fun x { R F x }`, and its projection from the constant
    /// that is the record.
    Sibling,
    /// A recursion that is spared the size-change test.
    Unsafe,
    /// `delim { t }`: `t`.
    Delim,
    /// `set auto B D; t`, with `B`: `t`.
    Splits(u32),
    /// `check { u } for { t } because { p }`: `t`, `u`, `p`, where `p` counts for what it teaches.
    Teach,
}

/// 0 for an expression that has no origin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct OriginId(pub(super) u32);

#[derive(Clone, Copy, Debug, Default)]
pub struct Origin {
    pub span: Span,
    /// For an abstraction, the name of its variable.
    pub name: Option<NameId>,
    /// For an application, whether it lifts a term out of a constructor or a record.
    pub is_lifted: bool,
}

/// What occurs somewhere in an expression.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flags(u16);

impl Flags {
    pub const UNKNOWN: Self = Self(1);
    /// `save`, `restore` or a classical constant, outside types.
    pub const EFFECT: Self = Self(2);
    pub const MEMBERSHIP: Self = Self(4);
    pub const MODE_PARAMETER: Self = Self(8);
    pub const SLOT: Self = Self(16);
    pub const FIXPOINT: Self = Self(32);
    /// A constant whose definition had an error.
    pub const BROKEN: Self = Self(64);
    pub const VARIABLE: Self = Self(128);
    /// `print`, outside types.
    pub const PRINT: Self = Self(256);
    /// An arrow that is written as classical or partial, or a constant whose type has one.
    pub const IMPURE_ARROW: Self = Self(512);
    pub const HOLE: Self = Self(1024);
    pub const SIGNATURE: Self = Self(2048);
    /// A constant that has a place to be [filled](crate::fill), or leads to one that has.
    pub const FILLED: Self = Self(4096);
    /// A variable or an unknown.
    pub const FREE: Self = Self(Self::VARIABLE.0 | Self::UNKNOWN.0);

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn has(self, any: Self) -> bool {
        self.0 & any.0 != 0
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub kind: Kind,
    pub origin: OriginId,
    pub first_part: u32,
    pub part_count: u32,
    pub sort: SortId,
    pub flags: Flags,
    /// One more than the highest de Bruijn index that it does not bind.
    pub loose: u32,
    /// The highest number of a free variable in it.
    pub newest: u32,
    /// No variable or unknown in it belongs to a scope deeper than this.
    pub level: u32,
    pub erased: Expr,
    /// What the first abstraction with this shape called its variable.
    pub hint: Option<NameId>,
    /// The first expressions of its layer whose newest part is this one.
    pub parents: [Expr; 3],
}

// Until a proof is written out, its steps hold the checker's expressions.
impl Expr {
    pub fn id(self) -> ExprId {
        ExprId(self.0)
    }

    pub fn from_id(id: ExprId) -> Self {
        Self(id.0)
    }
}
