//! Re-checks pml certificates. It shares no logic with the checker, never searches, and trusts
//! nothing that a certificate says of itself. Only [`kernel`] decides whether a proof is right.
//!
//! ```
//! use pml_certificate::*;
//! use pml_verifier::{Limits, verify};
//!
//! // `val unit : {} = {}`, proved by hand.
//! let leaf = |former| Expression { former, parts: Parts::new() };
//! let (ty, term, mode) = (ExprId(0), ExprId(1), ExprId(2));
//! let mut module = Module {
//!     labels: vec![vec![]],
//!     expressions: [Former::RecordType(LabelsId(0)), Former::Record(LabelsId(0)), Former::ModeParameter]
//!         .map(leaf)
//!         .into(),
//!     items: vec![Item {
//!         name: "unit".into(),
//!         claim: Claim::Value { ty, term, purity: Purity::Pure },
//!         proof: vec![Step::Record { fields: vec![], ty }, Step::Return { typing: StepId(0), mode }],
//!         position: Position::default(),
//!         positions: vec![],
//!     }],
//!     ..Module::default()
//! };
//! let is_accepted = |module: &Module| {
//!     let certificate = Certificate { modules: vec![SealedModule::seal(module.clone())] };
//!     verify(&certificate, Limits::default(), 1).is_ok()
//! };
//! assert!(is_accepted(&module));
//! module.items[0].proof.pop();
//! assert!(!is_accepted(&module));
//! ```
#![deny(clippy::unwrap_used, clippy::expect_used, clippy::indexing_slicing, clippy::panic)]

pub mod command;
pub mod export;
mod gaps;
pub mod kernel;
pub mod pins;
mod replayed;
pub mod statements;
mod threads;
mod verified;
mod wording;

pub use gaps::Gaps;
pub use kernel::{Limit, Limits};
pub use threads::{on_threads, thread_count};
pub use verified::{Accepted, Finding, Rejection, Verified, VerifiedItem, verify, verify_items};
