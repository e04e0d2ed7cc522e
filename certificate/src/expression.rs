//! Expressions: a simply-sorted λ-calculus in β-normal form, with one binder.

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use crate::{ConstantId, ExprId, LabelsId, NameId, SortId};

/// The direct subexpressions of an expression.
pub type Parts = SmallVec<[ExprId; 4]>;

/// An entry of a module's table. Its parts come before it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Expression {
    /// What it is.
    pub former: Former,
    /// What it is made of.
    pub parts: Parts,
}

/// The head of an expression; each comment lists the parts.
///
/// The position of a variant is its tag in the format: add new ones at the end only.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Former {
    /// A de Bruijn index, with its sort.
    Bound(u32, SortId),
    /// The n-th variable that the proof introduces, counted from 1, with its sort.
    Free(u32, SortId),
    /// `x ↦ e`, of the given arrow sort: `e`.
    Abstraction(SortId),
    /// `f⟨e⟩`, where `f` is no abstraction: `f`, `e`.
    Instance,

    /// An earlier `val`.
    Constant(ConstantId),
    /// `fun x {t}`: `x ↦ t`.
    Function,
    /// `rec f x {t}`: `f ↦ x ↦ t`.
    Recursive,
    /// `C[v]`: `v`.
    Variant(NameId),
    /// `{l = v; …}`: a value for each label.
    Record(LabelsId),
    /// `✂`
    Scissors,

    /// `t u`: `t`, `u`.
    Apply,
    /// `v.l`: `v`.
    Project(NameId),
    /// `case v {C[x] → t …}`: `v`, then `x ↦ t` for each label.
    Case(LabelsId),
    /// `save k {t}`: `k ↦ t`.
    Save,
    /// `restore π t`: `π`, `t`.
    Restore,
    /// `print "s"`
    Print(NameId),

    /// `ε`
    EmptyStack,
    /// `v·π`: `v`, `π`.
    Push,
    /// `[t]π`: `t`, `π`.
    Frame,

    /// `A ⇒m B`: `m`, `A`, `B`.
    Arrow,
    /// `{l : A; …}`: a type for each label.
    RecordType(LabelsId),
    /// `{l : A; …; ⋯}`: a type for each label.
    OpenRecordType(LabelsId),
    /// `[C of A; …]`: a type for each label.
    VariantType(LabelsId),
    /// `∀x, A`: `x ↦ A`.
    Forall,
    /// `∃x, A`: `x ↦ A`.
    Exists,
    /// `t∈A`: `t`, `A`.
    Member,
    /// `A | c`, where `c` is an `Equal` or a `Differ`: `A`, `c`.
    Restrict,
    /// `μ_o x, A`: `o`, `x ↦ A`.
    Mu,
    /// `ν_o x, A`: `o`, `x ↦ A`.
    Nu,

    /// `∞`
    Infinity,
    /// `o+1`: `o`.
    Successor,

    /// The mode that a pure item is proved for, whichever it is.
    ModeParameter,
    /// The mode of terms that equal a value.
    Total,
    /// The mode of terms that may save, restore and print.
    Classical,

    /// The fact `t :m A`: `t`, `m`, `A`.
    Typing,
    /// The fact `π ⊥ A`: `π`, `A`.
    Accepts,
    /// The fact `A ⊂ B`: `A`, `B`.
    Subtype,
    /// The fact `t ≡ u`: `t`, `u`.
    Equal,
    /// The fact `t ≠ u`: `t`, `u`.
    Differ,
    /// The fact that never holds.
    False,
    /// The fact "if `t` equals some `C[x]`, then `F`": `t`, `F`.
    Branch(NameId),

    // Version 2.
    /// The mode of terms that may loop. A typing at this mode says nothing.
    Partial,
    /// The ordinal `max(o, p)`: `o`, `p`.
    Max,
    /// `case v {C[x] → t … | _ → u}`: `v`, then `x ↦ t` for each label, then `u`.
    CaseElse(LabelsId),
    /// `A if c`, where `c` is an `Equal` or a `Differ`: `A`, `c`.
    Implies,
}

/// The index into one of a module's tables that a former holds.
#[derive(Debug)]
#[allow(missing_docs, reason = "each is named after its table")]
pub enum Index<'a> {
    Sort(&'a mut SortId),
    Constant(&'a mut ConstantId),
    Name(&'a mut NameId),
    Labels(&'a mut LabelsId),
}

impl Former {
    /// The index that it holds, if any.
    pub fn index(&mut self) -> Option<Index<'_>> {
        use Former::*;
        match self {
            Bound(_, sort) | Free(_, sort) | Abstraction(sort) => Some(Index::Sort(sort)),
            Constant(constant) => Some(Index::Constant(constant)),
            Variant(name) | Project(name) | Print(name) | Branch(name) => Some(Index::Name(name)),
            Record(labels)
            | Case(labels)
            | CaseElse(labels)
            | RecordType(labels)
            | OpenRecordType(labels)
            | VariantType(labels) => Some(Index::Labels(labels)),
            Instance | Function | Recursive | Scissors | Apply | Save | Restore | EmptyStack
            | Push | Frame | Arrow | Forall | Exists | Member | Restrict | Mu | Nu | Infinity
            | Successor | ModeParameter | Total | Classical | Typing | Accepts | Subtype
            | Equal | Differ | False | Partial | Max | Implies => None,
        }
    }
}
