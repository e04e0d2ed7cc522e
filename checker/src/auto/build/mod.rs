//! From what the search finds to a core term. It erases to just what the resolver makes of its
//! [explanation](super::explain), so pasting that changes no definition and breaks no pin.

mod builder;
mod lowering;
mod proofs;
mod script;
mod terms;
#[cfg(test)]
mod tests;

pub use builder::Builder;
pub use proofs::Plan;
pub use script::{Arm, Found, Lemma, Script, SuchThat};
pub use terms::constructed;
