//! Where the proof has two variables for one value, messages show the one that the user named.

use pml_certificate::Former;

use crate::core::Expr;
use crate::proof::{Context, Display};

/// In `fun n {…} : ∀n∈A, B`, the user sees one variable where the proof has two.
pub(super) fn make_alias(cx: &mut Context<'_>, term: Expr, member: Expr) -> bool {
    let (Some(own), Some(other)) = (cx.as_variable(term), cx.as_variable(member)) else {
        return false;
    };
    let is_witness = other.made_by > own.made_by;
    match (own.display, other.display) {
        (Display::Like(same), _) if same == member => {}
        (_, Display::Like(same)) if same == term => {}
        (Display::Named(first), Display::Named(second)) if first != second && !is_witness => {
            return false;
        }
        (Display::Named(_), Display::Named(_) | Display::Anonymous) => {
            cx.variable_mut(member).display = Display::Like(term);
        }
        (Display::Anonymous, Display::Named(_)) => {
            cx.variable_mut(term).display = Display::Like(member);
        }
        _ => return false,
    }
    true
}

/// After a pattern has bound `variable` to a field of a record that has no name, messages write
/// that field as the variable.
pub fn name_field(cx: &mut Context<'_>, projection: Expr, variable: Expr) {
    if let Some(Former::Project(label)) = cx.exprs.former(projection)
        && let Some(Display::Like(literal)) =
            cx.as_variable(cx.exprs.part(projection, 0)).map(|it| it.display)
        && let Some(Former::Record(row)) = cx.exprs.former(literal)
        && let Some(field) = cx.exprs.position(row, label).map(|it| cx.exprs.part(literal, it))
        && cx.as_variable(field).is_some_and(|it| matches!(it.display, Display::Anonymous))
        && matches!(cx.variable_mut(variable).display, Display::Named(_) | Display::Anonymous)
    {
        cx.variable_mut(field).display = Display::Like(variable);
    }
}
