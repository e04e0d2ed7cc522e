//! What an accepted item owes to a contradiction: code that was never checked, and a whole theorem
//! whose hypotheses cannot all hold. It is read off the places that the search has visited.

use pml_certificate::Former;
use rustc_hash::FxHashSet;

use crate::core::{Expr, Exprs, Flags, Kind, Note};
use crate::syntax::Span;

/// The written terms of an item that were typed with no contradiction known. A term can be typed
/// several times, once for each case or each copy of its arm, and one such time is enough.
pub struct Reached<'r> {
    pub exprs: &'r Exprs<'r>,
    pub item: Span,
    pub places: FxHashSet<Span>,
}

impl Reached<'_> {
    /// The place of a term that the item has written, and that was never reached.
    fn missed(&self, term: Expr) -> Option<Span> {
        let place = self.exprs.origin(term)?.span;
        (self.item.contains(place) && !self.places.contains(&place)).then_some(place)
    }

    /// The same, for a term that does something. What ends in `✂` says itself that it is dead, and
    /// so does the rest of a proof, whose result is `{}`. A hole has a warning of its own.
    pub fn dead_code(&self, term: Expr) -> Option<Span> {
        let exprs = self.exprs;
        let does_something = |end: Expr| {
            !matches!(
                (exprs.former(exprs.erased(end)), exprs.parts(exprs.erased(end))),
                (Some(Former::Scissors | Former::Record(_)), [])
            )
        };
        let place = self.missed(term).filter(|_| !exprs.has(term, Flags::HOLE))?;
        ends(exprs, term, usize::MAX).into_iter().any(does_something).then_some(place)
    }

    /// Whether a function is absurd in every case, though its type does not say that it will be.
    pub fn is_vacuous(&self, ty: Expr, term: Expr) -> bool {
        let (exprs, mut conclusion, mut hypotheses) = (self.exprs, self.exprs.erased(ty), 0);
        loop {
            conclusion = exprs.under_quantifiers(conclusion);
            if !exprs.is(conclusion, Former::Arrow) {
                break;
            } else if is_plainly_false(exprs, exprs.part(conclusion, 1)) {
                return false;
            }
            (conclusion, hypotheses) = (exprs.part(conclusion, 2), hypotheses + 1);
        }
        let is_absurd =
            |end: Expr| exprs.is(exprs.erased(end), Former::Scissors) || self.missed(end).is_some();
        let is_anything = matches!(exprs.former(conclusion), Some(Former::Bound(..)));
        hypotheses > 0
            && !(is_anything || is_plainly_false(exprs, conclusion) || exprs.has(term, Flags::HOLE))
            && ends(exprs, term, hypotheses).into_iter().all(is_absurd)
    }
}

/// `∅`, `∀a, a`, or an equation between two constructors, as `false` is.
fn is_plainly_false(exprs: &Exprs<'_>, ty: Expr) -> bool {
    match (exprs.former(ty), exprs.parts(ty)) {
        (Some(Former::VariantType(_)), []) => true,
        (Some(Former::Forall), _) => {
            matches!(exprs.former(exprs.under_quantifiers(ty)), Some(Former::Bound(0, _)))
        }
        (Some(Former::Member), &[_, range]) => is_plainly_false(exprs, range),
        (Some(Former::Restrict), &[_, condition]) if exprs.is(condition, Former::Equal) => {
            let sides = exprs.first_parts(condition).map(|side| exprs.former(side));
            matches!(sides, [Some(Former::Variant(a)), Some(Former::Variant(b))] if a != b)
        }
        _ => false,
    }
}

/// The terms that give a term its result, under at most so many parameters.
fn ends(exprs: &Exprs<'_>, term: Expr, parameters: usize) -> Vec<Expr> {
    let (mut pending, mut ends) = (vec![(term, parameters)], Vec::new());
    let mut seen = FxHashSet::default();
    while let Some((term, parameters)) = pending.pop() {
        let parts = exprs.parts(term);
        let (inner, parameters) = match exprs.kind(term) {
            _ if !seen.insert(term) => continue,
            Kind::Core(Former::Function | Former::Recursive) if parameters > 0 => {
                (parts, parameters - 1)
            }
            Kind::Core(Former::Apply) if exprs.is_let(term) => (exprs.parts(parts[0]), parameters),
            Kind::Core(Former::Case(_) | Former::CaseElse(_)) => (&parts[1..], parameters),
            Kind::Core(Former::Abstraction(_))
            | Kind::Note(Note::Arms | Note::Arm | Note::Restate | Note::Splits(_)) => {
                (&parts[..1], parameters)
            }
            _ => {
                ends.push(term);
                continue;
            }
        };
        pending.extend(inner.iter().map(|&part| (part, parameters)));
    }
    ends
}
