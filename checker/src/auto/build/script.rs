//! A proof in the shape in which one would write it. Its terms, types and variables are the checker's.

use pml_certificate::Former;
use rustc_hash::FxHashMap;

use crate::auto::read::Shape;
use crate::core::Expr;
use crate::proof::Context;

/// What `auto` has for a hole.
pub struct Found {
    /// Its loose indices are the parts of the hole.
    pub term: Expr,
    pub(in crate::auto) script: Script,
    /// What the script calls its variables. One that the hole cannot name has no entry.
    pub(in crate::auto) names: FxHashMap<Expr, String>,
}

pub enum Script {
    /// `a; b; last`
    Steps(Vec<Expr>, Expr),
    /// `fun x _ { … }`
    Function(Vec<Option<Expr>>, Box<Script>),
    Let(Box<Lemma>, Box<Script>),
    SuchThat(SuchThat, Box<Script>),
    /// A record has one arm, and is taken apart by `let`.
    Case(Expr, Vec<Arm>),
}

/// `variable : ∀a, ∀x∈A, premise ⇒ conclusion = proof`
pub struct Lemma {
    pub variable: Expr,
    pub type_variables: Vec<Expr>,
    /// With their types.
    pub parameters: Vec<(Expr, Expr)>,
    /// The premises, then the conclusion.
    pub literals: Vec<Expr>,
    pub is_recursive: bool,
    pub proof: Script,
}

/// `let a, b such that subject : ty`
pub struct SuchThat {
    pub variables: Vec<Expr>,
    pub subject: Expr,
    pub ty: Expr,
}

pub struct Arm {
    pub shape: Shape,
    /// None for `_`.
    pub fields: Vec<Option<Expr>>,
    pub body: Script,
}

impl Found {
    /// For a hole that is never visited.
    pub fn unreachable(cx: &mut Context<'_>) -> Self {
        let term = cx.exprs.make(Former::Scissors, &[]);
        Self { term, script: Script::Steps(Vec::new(), term), names: FxHashMap::default() }
    }
}

impl Script {
    pub fn function(parameters: Vec<Option<Expr>>, body: Self) -> Self {
        if parameters.is_empty() { body } else { Self::Function(parameters, Box::new(body)) }
    }
}
