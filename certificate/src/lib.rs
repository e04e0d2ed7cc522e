//! The data model of pml's proof certificates, its encoding and its hashes. No logic lives here:
//! a certificate that decodes has not been checked.
//!
//! ```
//! use pml_certificate::{Certificate, Module, SealedModule};
//!
//! let module = Module { name: "empty".into(), ..Module::default() };
//! let bytes = Certificate { modules: vec![SealedModule::seal(module)] }.encode();
//! assert_eq!(Certificate::decode(&bytes)?.modules[0].module().name, "empty");
//! assert!(Certificate::decode(&bytes[..bytes.len() - 1]).is_err());
//! # Ok::<(), pml_certificate::DecodeError>(())
//! ```
#![deny(clippy::unwrap_used, clippy::expect_used, clippy::indexing_slicing, clippy::panic)]

mod encoding;
mod expression;
mod hash;
mod ids;
mod module;
mod reader;
mod relative;
mod step;

pub use encoding::{Certificate, DecodeError, FORMAT_VERSION, SealedModule};
pub use expression::{Expression, Former, Index, Parts};
pub use hash::{Hash, Purpose};
pub use ids::{ConstantId, ExprId, LabelsId, NameId, SortId, StepId};
pub use module::{
    Associativity, Claim, Constant, Edition, Item, Module, Notes, Operator, Position, Purity,
};
pub use step::{Argument, Assumption, Reference, Step};
