//! A message with its place.

use crate::syntax::Span;

/// What a diagnostic is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The text is not PML2.
    Syntax,
    /// A name or a module cannot be found.
    Scope,
    /// A term stands for a type, or the like.
    Sort,
    /// A type or an equation is not proved.
    Type,
    /// A recursion is not shown to end.
    Termination,
    /// The input is past a stated limit.
    Limit,
    /// A run needs a value that a hole stands for.
    Runtime,
    /// A bug in pml.
    Internal,
    /// A hole, with its goal. Not an error.
    Hole,
    /// Code that is never checked, or a statement that may hold for the wrong reason. Not an error.
    Unreachable,
}

impl Kind {
    /// The word between the brackets of `error[…]`.
    pub fn code(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::Scope => "scope",
            Self::Sort => "sort",
            Self::Type => "type",
            Self::Termination => "termination",
            Self::Limit => "limit",
            Self::Runtime => "runtime",
            Self::Internal => "internal",
            Self::Hole => "hole",
            Self::Unreachable => "unreachable",
        }
    }

    /// Whether the program is refused for it.
    pub fn is_error(self) -> bool {
        !matches!(self, Self::Hole | Self::Unreachable)
    }
}

/// An error or a warning, in words.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// What it is about.
    pub kind: Kind,
    /// One line.
    pub message: String,
    /// Where.
    pub span: Span,
    /// Other places in the same file, each with a few words.
    pub labels: Vec<(Span, String)>,
    /// Details, each of one line or more.
    pub notes: Vec<String>,
    /// What to do about it.
    pub help: Option<String>,
    /// A name that is not in scope, and that some module which is not included may have.
    pub missing_name: Option<String>,
}

impl Diagnostic {
    /// A diagnostic with a message alone.
    pub fn new(kind: Kind, span: Span, message: impl Into<String>) -> Self {
        let (labels, notes, help, missing_name) = Default::default();
        Self { kind, message: message.into(), span, labels, notes, help, missing_name }
    }

    /// The same, with one more note.
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// The same, with advice.
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}
