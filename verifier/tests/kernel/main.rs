//! The kernel's own tests. Their proofs are built step by step, with no checker.

mod assembler;
mod beside;
mod certificates;
mod exports;
mod extracted;
mod growth;
mod limits;
mod rules;
mod selection;
