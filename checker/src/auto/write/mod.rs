//! From what the search finds to text: proofs as source, and values and goals for messages.

mod messages;
mod script;
mod writer;

pub use script::Script;
pub use writer::Writer;
