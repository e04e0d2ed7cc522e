//! Modules and their items. The order of fields and variants is the order of the format.

use serde::{Deserialize, Serialize};

use crate::{ExprId, Expression, Former, Hash, NameId, SortId, Step, StepId};

/// One source file, proved. Every table points backwards only.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Module {
    /// Unique in a certificate.
    pub name: String,
    /// The hash of the source text. Nothing rests on it.
    pub source: Hash,
    /// The hashes of the earlier modules that this one includes or mentions.
    pub imports: Vec<Hash>,
    /// Labels and printed strings.
    pub names: Vec<String>,
    /// Rows of labels.
    pub labels: Vec<Vec<NameId>>,
    /// Arrow sorts, as domain and codomain.
    pub sorts: Vec<(SortId, SortId)>,
    /// The constants that the expressions mention.
    pub constants: Vec<Constant>,
    /// Expressions.
    pub expressions: Vec<Expression>,
    /// The `val` and `check` items, in source order.
    pub items: Vec<Item>,
    /// Hints for printing, which the kernel never reads.
    pub notes: Notes,
}

impl Module {
    /// The body of an entry of the table, if that is an abstraction.
    pub fn body_of(&self, id: ExprId) -> Option<ExprId> {
        let Expression { former, parts } = self.expressions.get(id.index())?;
        parts.first().copied().filter(|&it| matches!(former, Former::Abstraction(_)) && it < id)
    }
}

/// Where a constant is declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Constant {
    /// A position in `imports`, or none for this module.
    pub import: Option<u32>,
    /// A position in that module's `items`.
    pub item: u32,
}

/// A claim with its proof.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Item {
    /// The name of a `val`; empty for a `check`.
    pub name: String,
    /// What is proved.
    pub claim: Claim,
    /// The last step concludes the claim.
    pub proof: Vec<Step>,
    /// Where the item starts in the source. The kernel never reads it.
    pub position: Position,
    /// Where typing steps come from, in increasing order of step. The kernel never reads them.
    pub positions: Vec<(StepId, Position)>,
}

/// What an item states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Claim {
    /// `val c : ty = term`
    Value {
        /// The declared type, with the mode parameter on its arrows.
        ty: ExprId,
        /// The program that runs.
        term: ExprId,
        /// The modes that it is proved for.
        purity: Purity,
    },
    /// `check left ⊂ right`
    Inclusion {
        /// The smaller type.
        left: ExprId,
        /// The larger type.
        right: ExprId,
    },
}

/// The modes that a `val` is proved for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Purity {
    /// Every mode.
    Pure,
    /// `classical` alone.
    Classical,
}

/// A place in a source file, counted from 1 in lines and characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Position {
    /// The line.
    pub line: u32,
    /// The column.
    pub column: u32,
}

/// The user's names for things that the kernel knows by their structure.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Notes {
    /// The names of the variables that abstractions bind. For any other expression, the `type` and
    /// `def` names that a statement or a definition has written it with, up to an empty name.
    pub binders: Vec<(ExprId, NameId)>,
    /// The `type` and `def` names that the statements use.
    pub abbreviations: Vec<(ExprId, NameId)>,
    /// The edition of the source. This and what follows are encoded apart, as version 1 lacks them.
    #[serde(skip)]
    pub edition: Edition,
    /// The operators that the statements use.
    #[serde(skip)]
    pub operators: Vec<Operator>,
}

/// A dialect of the source language.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Edition {
    /// One arrow, whose mode is that of the item.
    #[default]
    E2017,
    /// Three arrows, operators and numerals.
    E2021,
}

impl Edition {
    /// The edition that a year names.
    pub fn from_year(year: &str) -> Option<Self> {
        [Self::E2017, Self::E2021].into_iter().find(|edition| edition.year() == year)
    }

    /// How it is written after `edition`.
    pub fn year(self) -> &'static str {
        match self {
            Self::E2017 => "2017",
            Self::E2021 => "2021",
        }
    }
}

/// An infix spelling of a name.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Operator {
    /// What stands between the operands.
    pub symbol: String,
    /// The name that it spells.
    pub name: String,
    /// Whether that name is a macro.
    pub is_macro: bool,
    /// A smaller one binds tighter.
    pub priority: u32,
    /// The side on which an operand may have the same priority.
    pub associativity: Associativity,
}

/// How operators of one priority group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Associativity {
    /// `(a + b) + c`
    Left,
    /// `a + (b + c)`
    Right,
    /// They do not.
    Non,
}
