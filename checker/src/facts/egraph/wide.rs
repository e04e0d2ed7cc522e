//! Functions that are one `case` with many arms. To build such a `case` at each call would make an
//! interpreter cost the square of its size, so only the arm that is taken is built.

use pml_certificate::Former;

use crate::core::{Expr, Exprs};

const MANY_ARMS: usize = 32;

fn body(exprs: &Exprs<'_>, function: Expr) -> Option<Expr> {
    let mut inner = exprs.is_function(function).then(|| exprs.part(function, 0))?;
    while exprs.is_abstraction(inner) {
        inner = exprs.part(inner, 0);
    }
    Some(inner)
}

fn has_many_arms(exprs: &Exprs<'_>, term: Expr) -> bool {
    exprs.parts(term).len() > MANY_ARMS && exprs.arms(term).is_some()
}

/// Whether a function is such a `case` once it has all its arguments.
pub fn is_wide(exprs: &Exprs<'_>, function: Expr) -> bool {
    let bodies = std::iter::successors(body(exprs, function), |&it| body(exprs, it));
    bodies.last().is_some_and(|it| has_many_arms(exprs, it))
}

/// The body of a function, if it is such a `case` on its own parameter.
pub fn wide_case(exprs: &Exprs<'_>, function: Expr) -> Option<Expr> {
    let case = body(exprs, function).filter(|&it| has_many_arms(exprs, it))?;
    matches!(exprs.former(exprs.part(case, 0)), Some(Former::Bound(0, _))).then_some(case)
}

/// What a call of such a function on a variant reduces to in two steps.
pub fn taken_arm(exprs: &mut Exprs<'_>, call: Expr, function: Expr) -> Option<Expr> {
    let (case, values) = (wide_case(exprs, function)?, exprs.first_parts::<2>(call));
    let Former::Variant(label) = exprs.former(values[1])? else { return None };
    let bound = if exprs.is(function, Former::Recursive) { &values[..] } else { &values[1..] };
    match (exprs.position(exprs.arms(case)?, label), exprs.former(case)?) {
        (Some(position), _) => {
            let arm = exprs.substitute(exprs.part(case, 1 + position), bound);
            Some(exprs.instantiate(arm, exprs.part(values[1], 0)))
        }
        (None, Former::CaseElse(_)) => Some(exprs.substitute(*exprs.parts(case).last()?, bound)),
        _ => None,
    }
}
