//! From bytes to a syntax tree. Types, terms and stacks share one grammar, because a macro's
//! argument may be any of them; `resolve` tells them apart by their sorts.
//!
//! A file is read in two stages. Its tokens tell its edition and its includes. It is parsed once
//! those are loaded, because they declare operators.

pub mod ast;
mod atoms;
mod bindings;
mod brackets;
mod cursor;
mod expressions;
pub mod format;
mod habits;
mod items;
mod lexer;
mod lookahead;
mod operators;
mod patterns;
mod problem;
mod proofs;
mod saving;
mod scanner;
mod source;
mod tokens;
mod words;

pub use habits::Habit;
pub use items::{File, Imports, parse};
pub use pml_certificate::Edition;
pub use problem::Problem;
pub use source::{SourceText, Span};
pub use tokens::{Start, Tokens};
