//! Where lemmas come from: the cases that a proof leaves open, and the laws that small terms obey.
//! Every conjecture has passed tests, and none is used until it is proved.
//!
//! `open_case` and `generalisation` are *lemma speculation* from a failed proof (Ireland and Bundy,
//! 1996), by generalising common subterms (Boyer and Moore, 1979) and generalising variables apart.
//! `exploration` is *theory exploration*, as in QuickSpec (Claessen, Smallbone and Hughes, 2010) and
//! HipSpec (Claessen, Johansson, Rosén and Smallbone, 2013).

mod exploration;
mod generalisation;
mod open_case;
mod tester;
#[cfg(test)]
mod tests;

pub use exploration::Explorer;
pub use generalisation::{Conjecture, outline};
pub use open_case::OpenCase;
pub use tester::Tester;
