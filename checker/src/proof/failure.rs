//! Why a search fails. Many failures are those of an attempt that another will mend, so they hold
//! expressions, and `report` words only the one that is left.

use pml_certificate::NameId;

use super::context::Context;
use super::graph::Scope;
use crate::core::{Expr, Mode};
use crate::syntax::Span;

pub type Search<T> = Result<T, Box<Failure>>;

#[derive(Debug)]
pub struct Failure {
    pub span: Span,
    pub cause: Cause,
    /// The outermost types that were being compared: the one found, and the one expected.
    pub comparing: Option<[Expr; 2]>,
    /// Whether all had been typed, and only the sizes could not be settled.
    pub is_late: bool,
    /// Whether it may only be for want of a revision, which other setbacks left no room for.
    pub is_unrevised: bool,
    /// The second attempts that have failed on the way to it.
    pub retries: u32,
}

impl Failure {
    pub fn new(span: Span, cause: Cause) -> Box<Self> {
        Box::new(Self {
            span,
            cause,
            comparing: None,
            is_late: false,
            is_unrevised: false,
            retries: 0,
        })
    }

    /// How far the search got. The furthest failure is the likeliest to be the user's mistake.
    pub fn progress(&self) -> u32 {
        match self {
            Self { is_unrevised: true, .. } => 0,
            Self { is_late: true, .. } => u32::MAX,
            _ => self.span.start,
        }
    }

    /// The same failure, after a second attempt that has failed too.
    pub fn retried(mut self: Box<Self>, other: &Self) -> Box<Self> {
        self.retries += 1 + other.retries;
        self
    }

    /// Replaces the unknowns that are solved, before their solutions are taken back.
    pub fn resolve(&mut self, cx: &mut Context<'_>) {
        let own: &mut [Expr] = match &mut self.cause {
            Cause::Mismatch(_, types) => types,
            Cause::NotA(_, ty)
            | Cause::Literal(_, ty)
            | Cause::UnknownConstructor(_, ty)
            | Cause::MissingArm { ty, .. }
            | Cause::MissingField(_, ty)
            | Cause::NoSuchField(_, ty)
            | Cause::ExtraField(_, ty)
            | Cause::EndlessUnfolding(ty) => std::slice::from_mut(ty),
            _ => &mut [],
        };
        for expr in own.iter_mut().chain(self.comparing.iter_mut().flatten()) {
            *expr = cx.resolved(*expr);
        }
    }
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
    /// Where it was wanted, which says what the user can name.
    pub scope: Scope,
}
