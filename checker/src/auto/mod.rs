//! `auto`, and counterexamples. This stands above every other stage: it asks `typing` for the goal
//! at a hole, `read`s that into the terms of `pml-induction`, and `write`s what the search finds as
//! source, which goes through all the stages like any other. So none of it is trusted.

mod answering;
mod attempt;
mod counterexample;
mod given;
mod read;
mod write;

pub use answering::{Answer, Questions};
