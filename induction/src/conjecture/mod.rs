//! Where lemmas come from: the cases that a proof leaves open, and the laws that small terms obey.
//! Every conjecture has passed tests, and none is used until it is proved.

mod exploration;
mod generalisation;
mod open_case;
mod tester;

pub use exploration::Explorer;
pub use generalisation::Conjecture;
pub use open_case::OpenCase;
pub use tester::Tester;
