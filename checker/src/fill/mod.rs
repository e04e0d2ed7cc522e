//! Places in a term that are filled once their types are known, as `auto` is.
//!
//! The resolver leaves a hole there, whose parts are the variables in scope: a metavariable with a
//! delayed substitution, as in contextual modal type theory (Nanevski, Pfenning and Pientka, 2008).
//! Proving an item then has three steps, in `step`:
//!
//! 1. The item is typed with its holes, which gives a goal and a context for each visit of one.
//! 2. The place's [`Filler`](crate::resolve::Filler) makes a core term from those, in which the
//!    loose index `i` is the `i`-th part of the hole. `splice` puts it there.
//! 3. The item is typed again, like any other. So no filler is trusted.
//!
//! The program is frozen by then, and shared between threads. So a filled term is kept beside it,
//! in `table`, and whoever needs it copies it into a layer of their own. An item is typed only once
//! all that it could unfold is filled, so no result depends on the order of the work.
//!
//! A new kind of place needs a variant of `Filler`, and an arm for it in `step`.

mod splice;
mod step;
mod table;
#[cfg(test)]
mod tests;

pub use step::{Explanation, SearchHost};
pub use table::{FilledTerms, Filling, Source};
