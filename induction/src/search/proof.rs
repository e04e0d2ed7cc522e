//! What a search gives.

use crate::{Clause, ConstructorId, Literal, Term};

/// A proof of a goal.
#[derive(Clone, Debug)]
pub struct Proof {
    /// Each cites only those before it.
    pub lemmas: Vec<Lemma>,
    /// How the goal follows.
    pub tree: Tree,
}

/// A statement that the search has found and proved.
#[derive(Clone, Debug)]
pub struct Lemma {
    /// What it says.
    pub clause: Clause,
    /// Why.
    pub tree: Tree,
}

/// How the conclusion of a clause follows from its premises.
#[derive(Clone, Debug)]
pub enum Tree {
    /// By congruence and evaluation.
    Leaf {
        /// The premises of each follow from those before it.
        uses: Vec<Use>,
        /// Whether what is known is contradictory.
        is_absurd: bool,
    },
    /// By cases on the value of a term.
    Split(Term, Vec<Arm>),
}

/// One case of a split.
#[derive(Clone, Debug)]
pub struct Arm {
    /// What the subject is built with.
    pub constructor: ConstructorId,
    /// A new variable for each field.
    pub fields: Vec<Term>,
    /// The proof for this case.
    pub tree: Tree,
}

/// An instance of a clause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Use {
    /// Which clause.
    pub cited: Cited,
    /// A term for each of its variables.
    pub arguments: Vec<Term>,
}

/// Where a clause comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cited {
    /// The one being proved. All such uses in a tree descend in one lexicographic order.
    Itself,
    /// A position among those given to the search.
    Given(usize),
    /// A position in [`Proof::lemmas`].
    Lemma(usize),
}

/// The first case that an induction on the goal left open.
#[derive(Clone, Debug)]
pub struct Stuck {
    /// The premises, and the equation of each split on the way.
    pub known: Vec<Literal>,
    /// The conclusion, evaluated.
    pub goal: Literal,
    /// Whether more steps could help.
    pub is_out_of_steps: bool,
}

impl Tree {
    /// The uses in all its leaves.
    pub fn uses(&self) -> Vec<&Use> {
        match self {
            Self::Leaf { uses, .. } => uses.iter().collect(),
            Self::Split(_, arms) => arms.iter().flat_map(|arm| arm.tree.uses()).collect(),
        }
    }
}
