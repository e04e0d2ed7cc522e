//! From the syntax tree to annotated expressions: names are looked up, sorts inferred, macros
//! expanded and sugar removed.

mod expressions;
mod items;
mod lifting;
mod namespace;
mod patterns;
mod resolver;
mod types;
mod variables;

pub(crate) use items::module;
pub(crate) use namespace::Namespaces;
