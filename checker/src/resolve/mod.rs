//! From the syntax tree to annotated expressions: names are looked up, sorts inferred, macros
//! expanded and sugar removed.

mod annotations;
mod decision;
mod drafts;
mod expressions;
mod indexing;
mod items;
mod lifting;
mod locals;
mod matching;
mod names;
mod namespace;
mod numerals;
mod patterns;
mod problem;
mod recursion;
mod recursive_types;
mod resolver;
mod sites;
mod sorts;
mod types;
mod values;

pub(crate) use items::{Counts, module};
pub(crate) use namespace::Namespaces;
pub(crate) use problem::Problem;
pub(crate) use sites::{Proofs, Site};
