//! The syntax tree. Nodes live in one vector, so that no tree is too deep to drop.

use pml_certificate::SortId;

use super::{Edition, Span};

/// A node of a file's tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeId(pub u32);

/// A name is the text under its span.
pub type Name = Span;

#[derive(Debug, Default)]
pub struct Tree {
    pub edition: Edition,
    pub nodes: Vec<(Node, Span)>,
    pub items: Vec<(Item, Span)>,
}

impl Tree {
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0 as usize].0
    }

    pub fn span(&self, id: NodeId) -> Span {
        self.nodes[id.0 as usize].1
    }
}

#[derive(Debug)]
pub enum Item {
    Sort {
        name: Name,
        sort: NodeId,
    },
    /// `def` and `type`. Parameters are abstractions around the body.
    Definition {
        name: Name,
        body: NodeId,
    },
    Value {
        name: Name,
        ty: NodeId,
        term: NodeId,
    },
    Check {
        negated: bool,
        left: NodeId,
        right: NodeId,
    },
    Include {
        path: Vec<Name>,
    },
    /// An item with a syntax error, whose name must not cause further errors.
    Broken {
        name: Name,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Binder {
    pub name: Name,
    pub sort: Option<NodeId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Forall,
    Exists,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixpoint {
    Least,
    Greatest,
}

#[derive(Clone, Copy, Debug)]
pub enum Label {
    Written(Name),
    Fixed(&'static str),
    Position(usize),
}

#[derive(Debug)]
pub struct Arm {
    pub constructor: Label,
    pub payload: Option<NodeId>,
    pub pattern_span: Span,
    pub body: NodeId,
}

#[derive(Debug)]
pub enum Node {
    // Sorts.
    BaseSort(SortId),
    SortArrow(NodeId, NodeId),

    // Of any sort, or of one that the context decides.
    Name,
    Instance(NodeId, Vec<NodeId>),
    Abstraction(Binder, NodeId),
    /// A body with the sort that its definition states.
    Sorted(NodeId, NodeId),
    /// `{}`
    Braces,
    /// `[]`
    Brackets,

    // Types and ordinals.
    Arrow(NodeId, NodeId),
    Quantified(Quantifier, Binder, NodeId),
    /// `∀x y∈A, B` and `∃x y∈A, B`
    Ranging(Quantifier, Vec<Name>, NodeId, NodeId),
    /// `{x∈A}`
    Comprehension(Name, NodeId),
    Fixpoint(Fixpoint, Option<NodeId>, Name, NodeId),
    RecordType {
        fields: Vec<(Label, NodeId)>,
        is_open: bool,
    },
    VariantType(Vec<(Label, Option<NodeId>)>),
    Member(NodeId, NodeId),
    /// A type, and an `Equation`.
    Restrict(NodeId, NodeId),
    Equation {
        left: NodeId,
        holds: bool,
        right: NodeId,
    },
    Infinity,
    Successor(NodeId),

    // Terms and stacks.
    /// A pattern, and the body.
    Function(NodeId, NodeId),
    Fix(NodeId),
    Apply(NodeId, NodeId),
    /// A pattern, what it is bound to, and the rest.
    Let(NodeId, NodeId, NodeId),
    SuchThat {
        binders: Vec<Binder>,
        subject: Option<NodeId>,
        ty: NodeId,
        body: NodeId,
    },
    Variant(Label, Option<NodeId>),
    Record(Vec<(Label, NodeId)>),
    Project(NodeId, Label),
    Case(NodeId, Vec<Arm>),
    Save(Name, NodeId),
    Restore(NodeId, NodeId),
    Print(String),
    Coerce(NodeId, NodeId),
    Check {
        typed: NodeId,
        actual: NodeId,
        proof: NodeId,
    },
    Scissors,
    Hole,
    EmptyStack,
    Push(NodeId, NodeId),
    Frame(NodeId, NodeId),

    // Patterns are `Name`, `Record`, `Coerce` and this.
    Wildcard,
}
