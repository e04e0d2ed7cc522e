//! The kernel's own tests. Their proofs are built step by step, with no checker.

mod assembler;
mod certificates;
mod exports;
mod growth;
mod limits;
mod rules;
