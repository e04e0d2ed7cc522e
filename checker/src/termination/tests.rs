//! The solver and the size-change test alone, on cycles whose calls are given as numbers.

use pml_certificate::{Former, SortId};

use super::{Mark, Purpose, statement};
use crate::core::Expr;
use crate::facts::Prover;
use crate::proof::{Cause, Display, Search};
use crate::testing::under;

/// An argument of a call: a parameter of the caller, less 1 or plus some constructors.
type Size = (usize, i32);

/// Tests one function of two sizes that makes these calls of itself.
fn test(calls: &[[Size; 2]]) -> Search<()> {
    under("{}", |it| {
        let Prover { cx, termination, .. } = &mut it.prover;
        let stand_ins = [(); 2].map(|()| cx.stand_in(SortId::ORDINAL));
        let fact = cx.exprs.make(Former::Subtype, &[it.conclusion; 2]);
        let statement = statement(cx, &stand_ins, fact);
        let purpose =
            Purpose::Recursion { measures: vec![None; 2], names: vec![Display::Anonymous; 2] };
        let cycle = termination.announce(cx, statement, purpose, None);
        let (scope, _) = it.prover.enter_cycle(cycle);
        let Prover { cx, termination, .. } = &mut it.prover;
        let own = termination.parameters(cycle).to_vec();
        let below = [0, 1].map(|at| cx.ordinal_below(scope.opener, own[at]));
        for call in calls {
            // As in a real call, each argument is an unknown with a lower bound.
            let sizes = call.map(|(at, change)| {
                let base = if change < 0 { below[at] } else { own[at] };
                let least = (0..change).fold(base, |it, _| cx.exprs.make(Former::Successor, &[it]));
                let unknown: Expr = cx.unknown(SortId::ORDINAL);
                assert!(termination.require(cx, [least, unknown], [it.conclusion; 2]));
                unknown
            });
            termination.call(cx, cycle, sizes.to_vec());
        }
        termination.settle(cx, Mark::default())
    })
}

#[test]
fn calls_may_descend_lexicographically_or_swap() {
    assert!(test(&[[(0, -1), (1, 3)], [(0, 0), (1, -1)]]).is_ok());
    assert!(test(&[[(1, 0), (0, -1)]]).is_ok());
}

#[test]
fn a_loop_is_found_though_each_call_descends() {
    for calls in [&[[(0, 0), (1, 0)]][..], &[[(0, -1), (1, 1)], [(0, 1), (1, -1)]]] {
        let failure = test(calls).unwrap_err();
        assert!(matches!(failure.cause, Cause::Loop { .. }) && failure.is_late, "{failure:?}");
    }
}

#[test]
fn an_unknown_gets_the_least_value_unless_it_is_only_tried_out() {
    under("∀o:κ, nat^o", |it| {
        let Prover { cx, termination, .. } = &mut it.prover;
        let (older, since, first) =
            (cx.unknown(SortId::ORDINAL), termination.mark(), cx.next_unknown());
        let (own, types) = (cx.unknown(SortId::ORDINAL), [it.conclusion; 2]);
        termination.require(cx, [it.variables[0], own], types);
        assert!(termination.is_self_contained(cx, since, first));
        termination.require(cx, [own, older], types);
        assert!(!termination.is_self_contained(cx, since, first));
        assert!(termination.try_out(cx, since).is_ok() && cx.is_open(own));
        assert!(termination.settle(cx, since).is_ok() && !termination.has_recorded_since(since));
        assert_eq!([own, older].map(|it| cx.resolved(it)), [it.variables[0]; 2]);
    });
}

#[test]
fn an_inequality_with_no_unknown_is_decided_at_once() {
    under("∀o p:κ, nat^o", |it| {
        let (Prover { cx, termination, .. }, types) = (&mut it.prover, [it.conclusion; 2]);
        let (o, p) = (it.variables[0], it.variables[1]);
        let next = cx.exprs.make(Former::Successor, &[o]);
        assert_eq!(
            [[o, next], [next, o], [o, p]].map(|it| termination.require(cx, it, types)),
            [true, false, false]
        );
        assert_eq!(termination.refusals(), 2);
    });
}
