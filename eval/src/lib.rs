//! Runs PML2 programs. It needs neither their source nor their types, only a [`Script`].
//!
//! Each item is compiled to register code just before it first runs, when the functions that it
//! calls are known. Neither the stack nor the heap of the machine ever reaches the native stack.
//!
//! ```
//! use pml_certificate::{ConstantId, Former};
//! use pml_eval::{RunLimits, Script};
//!
//! let mut script = Script::default();
//! let text = script.add_name("Hello");
//! let term = script.add_term(Former::Print(text), &[]);
//! script.add_item(ConstantId(0), term);
//!
//! let mut output = Vec::new();
//! script.run(&mut output, RunLimits::default(), 1000).unwrap();
//! assert_eq!(output, b"Hello");
//! ```

mod code;
mod compiler;
mod heap;
mod items;
mod limits;
mod machine;
mod script;
#[cfg(test)]
mod tests;

pub use items::Stop;
pub use limits::{RunLimit, RunLimits};
pub use machine::Halt;
pub use script::{Script, Term};
