//! From bytes to a syntax tree, and back to text in the standard style. Types, terms and stacks
//! share one grammar, because a macro's argument may be any of them; the checker tells them apart
//! by their sorts.
//!
//! A file is read in two stages. Its tokens tell its edition and its includes. It is parsed once
//! those are loaded, because they declare operators.
//!
//! Only [`SourceText`] and [`Span`] are stable. The tokens and the tree change with the language,
//! so they are hidden here, and serve `pml-checker` of the same version.
//!
//! ```
//! use pml_syntax::SourceText;
//!
//! let source = SourceText::decode(b"val a : {} = {}\r\nval b : {} = a");
//! assert_eq!(source.position(20).line, 2);
//! ```

#[doc(hidden)]
pub mod ast;
mod atoms;
mod bindings;
mod brackets;
mod cursor;
mod drafts;
mod expressions;
#[doc(hidden)]
pub mod format;
#[doc(hidden)]
mod habits;
#[doc(hidden)]
mod items;
mod lexer;
mod lookahead;
mod operators;
mod patterns;
#[doc(hidden)]
mod problem;
mod proofs;
mod saving;
mod scanner;
mod source;
mod stack;
#[cfg(test)]
mod tests;
#[doc(hidden)]
mod tokens;
mod words;

#[doc(hidden)]
pub use habits::Habit;
#[doc(hidden)]
pub use items::{File, Imports, parse, parse_draft};
pub use pml_certificate::Edition;
#[doc(hidden)]
pub use problem::Problem;
pub use source::{SourceText, Span};
#[doc(hidden)]
pub use stack::deep;
#[doc(hidden)]
pub use tokens::{Start, Tokens};
