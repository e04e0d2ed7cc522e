//! From the syntax tree to annotated expressions: names are looked up, sorts inferred, macros
//! expanded and sugar removed.

mod annotations;
mod decision;
mod drafts;
mod expressions;
mod indexing;
mod instances;
mod items;
mod lifting;
mod locals;
mod matching;
mod names;
mod numerals;
mod patterns;
mod problem;
mod recursion;
mod recursive_types;
mod resolver;
mod sites;
mod sorts;
#[cfg(test)]
mod tests;
mod types;
mod values;

pub(crate) use items::module;
pub(crate) use problem::Problem;
pub(crate) use sites::{Filler, Named, Proofs, Site};
