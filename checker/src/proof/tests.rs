//! Unknowns, backtracking and the order of steps, with no rule of typing.

use std::cell::Cell;

use pml_certificate::{SortId, Step};

use super::backtracking::PATIENCE;
use super::{Backtrack, Cause, Display, Ordinals, Parts, Search, in_some_order, unify};
use crate::core::Expr;
use crate::facts::{Noted, Opened, Prover};
use crate::testing::{in_item, under};

#[test]
fn unification_changes_nothing_when_it_fails() {
    under("(nat × bool) × (bool × bool)", |it| {
        let cx = &mut *it.prover.cx;
        let ([unlike, alike], unknown) =
            (cx.exprs.first_parts(it.conclusion), cx.unknown(SortId::TYPE));
        let pair = cx.exprs.with_parts(alike, &[unknown, unknown]);
        assert!(!unify(cx, pair, unlike, Ordinals::Chosen) && cx.is_open(unknown));
        assert!(!unify(cx, pair, unknown, Ordinals::Chosen), "it would be inside itself");
        assert!(unify(cx, pair, alike, Ordinals::Chosen));
        assert_eq!(cx.resolved(pair), alike);
    });
}

#[test]
fn an_unknown_cannot_be_a_variable_of_an_inner_scope() {
    under("{}", |it| {
        let Prover { cx, facts, .. } = &mut it.prover;
        let (outer, ty) = (cx.unknown(SortId::TYPE), it.conclusion.id());
        let scope = Opened::new(cx, facts, Step::Subtype { left: ty, right: ty });
        let variable = cx.variable(scope.opener, SortId::TYPE, Display::Anonymous);
        let inner = cx.unknown(SortId::TYPE);
        assert!(!unify(cx, outer, variable, Ordinals::Chosen));
        assert!(unify(cx, outer, inner, Ordinals::Chosen));
        assert!(!unify(cx, inner, variable, Ordinals::Chosen), "not through another either");
    });
}

fn fail_nested(prover: &mut Prover<Noted>, depth: u32, count: &Cell<u32>) -> Search<()> {
    if depth == 0 {
        count.set(count.get() + 1);
        return prover.cx.fail(Cause::Included);
    }
    prover.either(|it| fail_nested(it, depth - 1, count), |it| fail_nested(it, depth - 1, count))
}

#[test]
fn failing_choices_do_not_nest_exponentially_and_share_no_budget() {
    under("{}", |it| {
        for _ in 0..3 {
            let count = Cell::new(0);
            assert!(fail_nested(&mut it.prover, 40, &count).is_err());
            assert_eq!(count.get(), 2 * PATIENCE);
        }
    });
}

/// Each part solves an unknown with its first type, or else accepts any of its types.
struct Wishes(Expr, Vec<Vec<Expr>>);

impl Parts<Prover<'_, '_, Noted>> for Wishes {
    type Found = usize;

    fn is_open(&self, prover: &mut Prover<Noted>, _: usize) -> bool {
        prover.cx.is_open(self.0)
    }

    fn search(&self, prover: &mut Prover<Noted>, part: usize) -> Search<usize> {
        match self.1[part].iter().any(|&ty| unify(prover.cx, self.0, ty, Ordinals::Chosen)) {
            true => Ok(part),
            false => prover.cx.fail(Cause::Included),
        }
    }
}

#[test]
fn each_part_gets_a_turn_to_solve_an_unknown() {
    under("[A] × [B] × [C]", |it| {
        let [a, b, c] = it.prover.cx.exprs.first_parts(it.conclusion);
        for order in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
            // The only one that proposes `b` never fails.
            let unknown = it.prover.cx.unknown(SortId::TYPE);
            let wishes = Wishes(unknown, vec![vec![a, b], vec![b, a, c], vec![c, b]]);
            assert_eq!(in_some_order(&mut it.prover, &wishes, order.to_vec()).unwrap(), [0, 1, 2]);
            assert_eq!(it.prover.cx.resolved(unknown), b);
        }
        let wishes = Wishes(it.prover.cx.unknown(SortId::TYPE), vec![vec![a], vec![b]]);
        assert!(in_some_order(&mut it.prover, &wishes, vec![0, 1]).is_err());
    });
}

#[test]
fn a_finished_proof_has_the_needed_steps_in_their_outermost_scopes() {
    in_item("val it : {} = {}", |cx| {
        let unit = cx.exprs.unit();
        let opener = cx.graph.open(Step::Differ { left: unit.id(), right: unit.id() });
        let (_unused, shared) = (cx.refl(unit), cx.refl(unit));
        let inner = cx.step(Step::Trans { first: opener, second: shared });
        cx.graph.leave_to(0);
        let root = cx.graph.close(opener, inner);
        let steps = cx.finish(&[root]).unwrap().steps;
        assert!(
            matches!(
                steps[..],
                [Step::Refl { .. }, Step::Differ { .. }, Step::Trans { .. }, Step::Close { .. }]
            ),
            "{steps:?}"
        );
    });
}
