//! A file on its way into a program.

use super::bounds::Bounds;
use crate::syntax::{Edition, SourceText, Span, Tokens};

/// A file, read far enough to know its edition and its includes. The rest of it is parsed by
/// [`Program::add_module`](super::Program::add_module), with the operators that those declare.
#[derive(Debug)]
pub struct ParsedFile {
    /// Its text.
    pub source: SourceText,
    pub(crate) tokens: Tokens,
}

impl ParsedFile {
    /// Parses a text. Its spans carry `file`, which is the caller's to choose.
    pub fn parse(source: SourceText, file: u32, bounds: Bounds) -> Self {
        Self::parse_with_default(source, file, bounds, Edition::default())
    }

    /// The same, in the edition `default` unless the first item of the text names one.
    pub fn parse_with_default(
        source: SourceText,
        file: u32,
        _bounds: Bounds,
        default: Edition,
    ) -> Self {
        Self { tokens: Tokens::new(&source, file, default), source }
    }

    /// The edition in which the text was read.
    pub fn edition(&self) -> Edition {
        self.tokens.edition
    }

    /// The dotted name in each `include`, in order.
    pub fn includes(&self) -> Vec<(String, Span)> {
        self.tokens.includes.clone()
    }

    /// The names and the operators that the file itself declares.
    pub fn declared_names(&self) -> impl Iterator<Item = &str> {
        self.tokens.declared_names(&self.source)
    }

    /// Whether it comes from [`Program::reparse`](super::Program::reparse), and lacks the start of its text.
    #[doc(hidden)]
    pub fn is_resumed(&self) -> bool {
        self.tokens.start.offset > 0
    }

    /// The same file, read from its first byte.
    #[doc(hidden)]
    pub fn whole(self) -> Self {
        match self.is_resumed() {
            true => Self {
                tokens: Tokens::new(&self.source, self.tokens.file(), self.edition()),
                ..self
            },
            false => self,
        }
    }
}
