//! Why a search fails. Many failures are those of an attempt that another will mend, so they hold
//! expressions, and `report` words only the one that is left.

use pml_certificate::NameId;

use crate::core::{Expr, Mode};
use crate::syntax::Span;

pub type Search<T> = Result<T, Box<Failure>>;

#[derive(Debug)]
pub struct Failure {
    pub span: Span,
    pub cause: Cause,
    /// The outermost types that were being compared: the one found, and the one expected.
    pub comparing: Option<[Expr; 2]>,
}

#[derive(Debug)]
pub enum Cause {
    Mismatch(Mismatch, [Expr; 2]),
    Unproved(Unproved),
    /// A term that is not what its use needs, with its type.
    NotA(Found, Expr),
    /// A literal that cannot have the expected type.
    Literal(Found, Expr),
    UnknownConstructor(NameId, Expr),
    /// A value that no arm matches, with a slot for each part that does not matter.
    MissingArm {
        example: Expr,
        ty: Expr,
    },
    /// A record that is written without a field of the expected type.
    MissingField(NameId, Expr),
    /// A projection from a type that lacks the field.
    NoSuchField(NameId, Expr),
    ExtraField(NameId, Expr),
    /// An argument of a dependent function.
    NotAValue(Expr),
    /// `✂`, with the known equations.
    Reachable(Vec<Expr>),
    Untyped(Expr),
    /// A term does more than its place allows.
    Effect {
        found: Mode,
        allowed: Mode,
    },
    /// The same, in the proof of a `check … because`.
    NotTotal,
    /// `check ¬` on an inclusion that holds.
    Included,
    EndlessUnfolding(Expr),
    OutOfFuel,
    /// The calls of a loop, and each size (or its type) with whether it is known not to grow.
    Loop {
        calls: Vec<Span>,
        sizes: Vec<(Expr, bool)>,
    },
    Internal(&'static str),
}

#[derive(Clone, Copy, Debug)]
pub enum Mismatch {
    Shape,
    Constructor(NameId),
    MissingField(NameId),
    ExtraField(NameId),
    OpenRecord,
    /// One arrow allows more than the other.
    Effect,
    Size,
    /// The size may be larger by so much.
    TooLarge(i64),
    /// The comparison comes back to itself, and nothing gets smaller on the way.
    Circular,
    /// An unknown would have to mention a variable that comes after it.
    Escape,
}

#[derive(Clone, Copy, Debug)]
pub enum Found {
    Function,
    Variant,
    Record,
}

#[derive(Debug)]
pub struct Unproved {
    /// An `Equal` or a `Differ`.
    pub goal: Expr,
    /// How far each side evaluates.
    pub evaluated: [Expr; 2],
    /// A term that evaluation waits on, because it is not known to be a value.
    pub stuck_on: Option<Expr>,
    /// Or else one that it waits on because its constructor is not known.
    pub undecided: Option<Expr>,
    pub known: Vec<Expr>,
    pub gave_up: bool,
}
