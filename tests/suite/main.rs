//! pml from the outside. A new test of the language is a `.pml` file under `tests/programs`.

mod assumed;
mod auto;
mod cache;
mod commands;
mod distributed;
mod editing;
mod editions;
mod encodings;
mod exports;
mod fixtures;
mod forgeries;
mod generated;
mod goals;
mod harness;
mod mixed;
mod model;
mod outputs;
mod patterns;
mod pins;
mod printing;
mod programs;
mod projects;
mod reference;
mod running;
mod scale;
mod standard;
