//! Prints kernel expressions in the syntax of PML2, with its sugar and the user's abbreviations.
//! The checker words its errors with it, and the verifier its statements. It decides nothing.
//!
//! [`print`] is for messages, and elides what is too long. [`print_whole`] is for statements: its text
//! reads back as the same expression. [`lay_out`] breaks either into lines.
//!
//! Names are only hints: one that is no identifier, or that would capture, is never printed as is.
//!
//! ```
//! use pml_notation::{identifier, label};
//!
//! assert_eq!(identifier("add_comm"), "add_comm");
//! assert_eq!(identifier("x, x ⇒"), "\"x, x ⇒\"");
//! assert_eq!(label("hd"), "hd");
//! ```
#![deny(clippy::unwrap_used, clippy::expect_used, clippy::indexing_slicing, clippy::panic)]

mod folding;
mod layout;
mod names;
mod operators;
mod printer;
mod recursion;
mod scope;
mod terms;
mod types;
mod whole;

use pml_certificate::{Edition, Former, LabelsId, NameId, SortId};

pub use layout::lay_out;
pub use names::{KEYWORDS, abbreviation_name, identifier, is_symbol_letter, label, quoted};
pub use operators::Operators;
pub use printer::{Abbreviation, Printed, print, print_definition, print_sort};
pub use recursion::{group_labels, group_of};
pub use whole::{Glossary, Part, Subject, Whole, print_whole};

/// A store of hash-consed expressions.
pub trait Source {
    /// An expression. Equal expressions are equal here.
    type Expr: Copy + Eq;

    /// The former and the parts, or none for something that `atom` is to name.
    fn view(&self, expr: Self::Expr) -> Option<(Former, &[Self::Expr])>;
    /// One more than the highest de Bruijn index that the expression does not bind, or 0.
    fn loose(&self, expr: Self::Expr) -> u32;
    /// The most precise sort.
    fn sort(&self, expr: Self::Expr) -> SortId;
    /// The domain and codomain of an arrow sort.
    fn split_sort(&self, sort: SortId) -> Option<(SortId, SortId)>;
    /// The text of a label or a string.
    fn name(&self, name: NameId) -> &str;
    /// The labels of a row.
    fn labels(&self, labels: LabelsId) -> &[NameId];
    /// How to write a constant, a free variable or an unknown.
    fn atom(&self, expr: Self::Expr) -> String;
    /// What the user called the variable of an abstraction.
    fn binder(&self, abstraction: Self::Expr) -> Option<&str>;
    /// The mode that goes without saying: on typings, and in the 2017 edition on arrows.
    fn plain_mode(&self) -> Former;
    /// The edition to write in. That of 2021 has three arrows, operators and numerals.
    fn edition(&self) -> Edition {
        Edition::E2017
    }
    /// The operators that the 2021 edition may use.
    fn operators(&self) -> Option<&Operators> {
        None
    }
    /// Whether `Cons` may be written `::` even if that is declared, and so also spells a call.
    fn conflates_cons(&self) -> bool {
        false
    }
}
