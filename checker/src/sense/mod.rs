//! Whether a statement makes sense.
//!
//! Terms in statements are untyped, so `f x ≠ Non` is a theorem however `f` is defined. This looks
//! for such slips in the resolved statement, with no search and no help from the typer. It gives each
//! term a rough [`Shape`](shapes::Shape) from the declared types of its constants and variables, and
//! reports two shapes that must agree and cannot. What it does not know, such as a variable that has
//! only a sort, agrees with everything.

mod agreement;
mod reading;
mod shapes;
mod wording;

use pml_certificate::NameId;

use self::reading::Reader;
use crate::program::{Claim, Item, ModuleId, Program};
use crate::report::Diagnostic;
use crate::syntax::Span;

/// The steps for one statement, and for each byte of it. Named types can make it far larger than its text.
const STEPS: usize = 2_000;
const STEPS_PER_BYTE: usize = 20;

/// What some term is, as far as it tells two terms apart.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Outline {
    Function,
    /// With the constructors that it may have, and where it is written if it is one of them.
    Variant(Vec<NameId>, Option<Span>),
    Record(Vec<NameId>),
}

/// Two things that should be alike and are not. They may lie inside the terms that were compared.
#[derive(Clone, Debug)]
struct Clash {
    outlines: [Outline; 2],
    is_inside: bool,
}

/// Why two things should be alike.
#[derive(Clone, Copy, Debug)]
enum Demand {
    Equation,
    Argument,
    Membership,
    Case,
    Call,
    Projection,
}

/// A slip in a statement.
#[derive(Clone, Debug)]
struct Finding {
    demand: Demand,
    /// The term of each outline, if the item's own text has it. Only an equation has a second.
    terms: [Option<Span>; 2],
    clash: Clash,
}

impl Program {
    /// A warning for each slip in the statement of a `val`.
    pub(crate) fn statement_warnings(&self, module: ModuleId, item: &Item) -> Vec<Diagnostic> {
        let (Claim::Value { ty, .. }, Some(written)) = (item.claim, item.type_span) else {
            return Vec::new();
        };
        let steps = STEPS + STEPS_PER_BYTE * (written.end - written.start) as usize;
        let findings = Reader::new(self, module, item, steps).statement(ty);
        let mut warnings: Vec<Diagnostic> =
            findings.iter().map(|it| wording::warning(self, module, item, it)).collect();
        // A macro may repeat its argument, and one slip may upset all that is around it.
        warnings.sort_by_key(|it| (it.span.start, it.span.end));
        warnings.dedup_by_key(|it| it.span.start);
        warnings
    }
}
