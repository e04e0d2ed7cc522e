//! pml from the outside. A new test of the language is a `.pml` file under `tests/programs`.

mod cache;
mod commands;
mod encodings;
mod exports;
mod forgeries;
mod generated;
mod harness;
mod pins;
mod programs;
mod scale;
