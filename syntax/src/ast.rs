//! The syntax tree. Nodes live in one vector, so that no tree is too deep to drop.

use pml_certificate::SortId;

use super::Span;

/// A node of a file's tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(pub u32);

/// A name is the text under its span or, for an operator, the name that it spells.
pub type Name = Span;

#[derive(Debug, Default)]
pub struct Tree {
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
    /// `def` and `type`, whose parameters are abstractions around the body.
    Definition {
        name: Name,
        body: NodeId,
    },
    /// `type rec` or `type corec`, and those that follow it with `and`.
    Types(Fixpoint, Vec<RecursiveType>),
    Value {
        name: Name,
        ty: NodeId,
        term: NodeId,
    },
    /// `val rec … and …`
    Values(Group),
    Check {
        negated: bool,
        left: NodeId,
        right: NodeId,
    },
    /// Its place among the includes of the file, unless it is malformed.
    Include(Option<usize>),
    /// Its operator is read with the tokens.
    Infix,
    /// `set auto B D`, with `B`.
    Splits(u32),
    /// An item with a syntax error, whose name must not cause further errors.
    Broken {
        name: Name,
    },
}

#[derive(Debug)]
pub struct RecursiveType {
    pub name: Name,
    pub parameters: Vec<Binder>,
    pub body: NodeId,
}

/// Two or more functions that call each other.
#[derive(Debug)]
pub struct Group {
    pub members: Vec<Member>,
    pub is_unsafe: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Member {
    pub name: Name,
    pub ty: Option<NodeId>,
    pub term: NodeId,
}

/// How an arrow is written. The edition says what `Double` means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrow {
    Double,
    Single,
    Wavy,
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

#[derive(Clone, Copy, Debug)]
pub struct Arm {
    pub pattern: NodeId,
    pub body: NodeId,
    /// False for an arm that sugar adds, about which nothing is to be said.
    pub is_written: bool,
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
    /// A declared operator. `meaning` is the application, on the same operands.
    Infix {
        symbol: Span,
        left: NodeId,
        right: NodeId,
        meaning: NodeId,
    },

    // Types and ordinals.
    /// With the place of its symbol.
    Arrow(Arrow, Span, NodeId, NodeId),
    Quantified(Quantifier, Binder, NodeId),
    /// `∀x y∈A, B` and `∃x y∈A, B`, with the place of the quantifier.
    Ranging(Quantifier, Span, Vec<Name>, NodeId, NodeId),
    /// `{x∈A}`
    Comprehension(Name, NodeId),
    Fixpoint(Fixpoint, Option<NodeId>, Name, NodeId),
    RecordType {
        fields: Vec<(Label, NodeId)>,
        is_open: bool,
    },
    VariantType(Vec<(Label, Option<NodeId>)>),
    Member(NodeId, NodeId),
    /// `A | c`, where `c` is an `Equation` or a Boolean term.
    Restrict(NodeId, NodeId),
    /// `A if c`
    Implies(NodeId, NodeId),
    /// `t^o`
    Sized(Name, NodeId),
    Equation {
        left: NodeId,
        holds: bool,
        right: NodeId,
    },
    Infinity,
    /// `o+n`
    Successor(NodeId, u32),

    // Terms and stacks.
    /// A pattern, and the body.
    Function(NodeId, NodeId),
    /// `fix t`
    Fix(NodeId),
    /// `fix f {v}`, and the right side of `val rec f` or `let rec f`.
    Recursive {
        name: Name,
        body: NodeId,
        is_unsafe: bool,
    },
    /// `let rec … and …`, and the rest.
    LetGroup(Group, NodeId),
    Numeral,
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
    /// A term with the type that its `let` states, whose variables it may name.
    Signed(NodeId, NodeId),
    Delim(NodeId),
    /// `set auto B D; t`
    Splits(u32, NodeId),
    Check {
        /// Whether the proof counts for what it teaches, as in the form with braces.
        teaches: bool,
        typed: NodeId,
        actual: NodeId,
        proof: NodeId,
    },
    Scissors,
    Hole,
    /// `auto using f, g`. A bare `auto` is a name, unless nothing is called so.
    Auto(Vec<Name>),
    EmptyStack,
    Push(NodeId, NodeId),
    Frame(NodeId, NodeId),

    // Patterns are `Name`, `Record`, `Variant`, `Coerce` and these.
    Wildcard,
    Alternatives(Vec<NodeId>),
}
