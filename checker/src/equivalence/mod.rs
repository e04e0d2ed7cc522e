//! The equivalence procedure: a congruence closure with explanations, extended with call-by-value
//! reduction, injectivity and clashes.
//!
//! `reduction` knows no assumption, so what it proves is kept for the whole item. The `Pool` holds
//! only the terms that were mentioned and their normal forms. Whenever it learns that a redex has
//! a value where one was missing, it hands the redex to `reduction` and takes in the result.

mod accounts;
mod closures;
mod explain;
mod firing;
mod inspect;
mod merge;
mod pool;
mod reading;
mod reduction;

pub use accounts::{Account, Typing};
pub use pool::{Effort, Mark, Pool};
pub use reading::Reading;
