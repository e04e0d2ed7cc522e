//! The checker of pml: it parses PML2, searches for proofs, and runs programs. It does no I/O, and
//! it is not trusted: what it finds counts only once `pml-verifier` has accepted it.
//!
//! ```
//! use pml_checker::{Bounds, ParsedFile, Program, SourceText};
//!
//! let text = SourceText::decode(r#"val hello : {} = print "Hello""#.as_bytes());
//! let mut program = Program::new(Bounds::default());
//! let file = ParsedFile::parse(text, 0, Bounds::default());
//! let (module, errors) = program.add_module("hello", file, &[]);
//! assert!(errors.is_empty());
//!
//! let proofs = program.items(module).iter().filter_map(|item| program.prove(module, item).proof);
//! let certified = program.assemble(module, proofs.collect()).link(|_| unreachable!("no imports"));
//! assert!(!certified.items[0].proof.is_empty());
//!
//! let mut output = Vec::new();
//! program.run(&[module], &mut output).unwrap();
//! assert_eq!(output, b"Hello");
//! ```

mod auto;
mod core;
mod facts;
mod fill;
mod inspect;
mod program;
mod proof;
mod prove;
mod report;
mod resolve;
mod running;
mod sense;
mod stack;
mod subtyping;
mod termination;
#[cfg(test)]
mod testing;
mod typing;

use pml_syntax as syntax;

#[allow(deprecated)]
pub use auto::{Answer, Questions};
pub use fill::{Explanation, SearchHost};
pub use pml_eval::{RunLimit, RunLimits};
pub use program::{
    AUTO_STEPS, Bounds, Construct, Declaration, Declared, Field, Gloss, Index, Item, Label,
    ModuleId, Origin, ParsedFile, Program, Reading, Role, Sense, Symbol,
};
pub use proof::{Assembly, Place, Proof};
pub use prove::Outcome;
pub use report::{Diagnostic, Kind, Situation, Variable};
pub use running::{Halted, RunError};
pub use syntax::{Edition, SourceText, Span};

/// Tells builds of the checker apart: two with the same fingerprint find the same proofs.
pub const FINGERPRINT: &str =
    concat!(env!("CARGO_PKG_VERSION"), "+", env!("PML_CHECKER_FINGERPRINT"));
