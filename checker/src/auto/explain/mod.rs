//! Text: proofs as source, and values and open cases for messages. Every term and type in it is
//! printed by [`Wording`](crate::report::Wording).

mod messages;
mod printer;
mod source;
#[cfg(test)]
mod tests;

pub use source::explain;
