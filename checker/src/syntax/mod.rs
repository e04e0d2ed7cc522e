//! From bytes to a syntax tree. Types, terms and stacks share one grammar, because a macro's
//! argument may be any of them; `resolve` tells them apart by their sorts.

pub mod ast;
mod atoms;
mod cursor;
mod expressions;
mod items;
mod lexer;
mod patterns;
mod source;

pub use items::parse;
pub use pml_certificate::Edition;
pub use source::{SourceText, Span};
