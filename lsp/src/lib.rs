//! The language server of pml: the protocol, around the driver's [`Session`](pml_driver::Session)
//! and [`editing`](pml_driver::editing).
//!
//! It is two processes. [`supervise`] talks to the editor and holds the open texts. [`work`] checks
//! them and answers questions. A search that runs out of memory, or meets a bug, ends only the
//! worker: the supervisor starts another, which goes on without the item that did it.

mod actions;
mod answers;
mod capabilities;
mod completion;
mod diagnostics;
mod documents;
mod edits;
mod places;
mod processes;
mod supervisor;
mod transport;
mod worker;
mod workspace;

pub use supervisor::{supervise, supervise_for};
pub use worker::work;
