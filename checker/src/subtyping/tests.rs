//! Subtyping alone, on the premises and the conclusion of a statement.

use super::{Sizes, Subtyper, Widened, common_type, widen};
use crate::facts::{Noted, Prover};
use crate::proof::{Cause, Mismatch, Scope, Search};
use crate::termination::Mark;
use crate::testing::{Situation, under};

fn subtyper<'a, 'p>(it: &'a mut Situation<'_, 'p>) -> Subtyper<'a, 'p, Noted> {
    let Prover { cx, facts, termination, .. } = &mut it.prover;
    Subtyper::new(Prover::new(cx, facts, termination, 0), Sizes::FromTypes)
}

/// Gives the last premise the conclusion's type.
fn fits(statement: &str) -> Search<()> {
    under(statement, |it| {
        let (typed, goal) = (*it.premises.last().unwrap(), it.conclusion);
        subtyper(it).subsume(typed, goal)?;
        it.prover.termination.settle(it.prover.cx, Mark::default())
    })
}

fn mismatch(statement: &str) -> Mismatch {
    match fits(statement).unwrap_err().cause {
        Cause::Mismatch(mismatch, _) => mismatch,
        other => panic!("{other:?}"),
    }
}

#[test]
fn variants_and_records() {
    assert!(fits("[A of {x : bool; y : nat}] ⇒ [A of {x : bool; ⋯}; B]").is_ok());
    assert!(matches!(mismatch("[A; B] ⇒ [A]"), Mismatch::Constructor(_)));
    assert!(matches!(mismatch("{x : nat; y : nat} ⇒ {x : nat}"), Mismatch::ExtraField(_)));
    assert!(matches!(mismatch("{x : nat} ⇒ {y : nat; ⋯}"), Mismatch::MissingField(_)));
}

#[test]
fn arrows_reverse_their_domains_and_keep_their_modes() {
    assert!(fits("{f : nat ⇒ [Z]} ⇒ {f : [Z] → nat}").is_ok());
    assert!(fits("{f : ∀a, a ⇒ a} ⇒ {f : nat ⇒ nat}").is_ok());
    assert!(matches!(mismatch("{f : nat → nat} ⇒ {f : nat ⇒ nat}"), Mismatch::Effect));
}

#[test]
fn a_known_equation_rules_a_constructor_out() {
    assert!(fits("{n∈nat | n ≠ Z} ⇒ [S of nat]").is_ok());
}

#[test]
fn fixed_points_need_a_cycle_that_descends() {
    assert!(fits("(μx, [Z; S of [S of x]]) ⇒ nat").is_ok());
    assert!(fits("(μx, [S of x; Z]) ⇒ νx, [S of x; Z]").is_ok());
    assert!(matches!(mismatch("(νx, [S of x; Z]) ⇒ nat"), Mismatch::Circular));
}

#[test]
fn sizes_grow_and_come_from_equations() {
    assert!(fits("∀o, nat^o ⇒ nat^(o+ₒ1)").is_ok());
    assert!(matches!(mismatch("∀o, nat^(o+ₒ1) ⇒ nat^o"), Mismatch::Size));
    assert!(fits("∀o, ∀n∈nat^(o+ₒ1), {k∈nat | n ≡ S[k]} ⇒ nat^o").is_ok());
}

#[test]
fn a_witness_does_not_depend_on_the_order_of_labels() {
    for [wide, exact] in [["a", "b"], ["b", "a"]] {
        let own = format!("{{{wide} : nat ⇒ bool; {exact} : [Z] ⇒ [Z]; c : {{}}}}");
        let goal = format!("∃t, {{{wide} : t ⇒ bool; {exact} : t ⇒ t; c : {{}}}}");
        assert!(fits(&format!("{own} ⇒ {goal}")).is_ok());
        let payloads = format!("[{} of [Z]; {} of nat]", wide.to_uppercase(), exact.to_uppercase());
        assert!(fits(&format!("{payloads} ⇒ ∃t, [A of t; B of t]")).is_ok());
    }
}

#[test]
fn arms_are_joined_at_what_they_share() {
    for (first, second, joined) in [
        ("[A of [Z]]", "[A of nat; B]", "[A of nat; B]"),
        ("x∈nat", "y∈nat", "nat"),
        ("{n∈nat | n ≠ x}", "{n∈nat | n ≠ y}", "nat"),
        ("x∈{n∈nat | n ≠ Z}", "y∈{n∈nat | n ≠ Z}", "{n∈nat | n ≠ Z}"),
        ("nat", "{f : nat}", "∃a, a"),
    ] {
        under(&format!("∀x y:ι, ({first}) × ({second}) × ({joined})"), |it| {
            let [first, second, joined] = it.prover.cx.exprs.first_parts(it.conclusion);
            assert_eq!(common_type(&mut subtyper(it), [first, second], None), joined);
        });
    }
}

#[test]
fn a_variable_that_leaves_its_scope_gives_way_to_what_it_equals() {
    for (premise, widened) in [("x ≡ S[Z]", "S[Z]∈nat"), ("{}", "∃v:ι, v∈nat")] {
        under(&format!("∀x:ι, {premise} ⇒ (x∈nat) × ({widened})"), |it| {
            let Prover { cx, facts, .. } = &mut it.prover;
            let [own, widened] = cx.exprs.first_parts(it.conclusion);
            assert_eq!(widen(cx, facts, own, Scope::OUTERMOST, Widened::Own), widened);
        });
    }
}
