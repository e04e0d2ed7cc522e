//! The prover alone, with no typing but what its premises note.

use super::{Effort, Shown, sized_typings};
use crate::proof::{Backtrack, Typed};
use crate::testing::under;

const BOOLEANS: &str = "def and⟨a:τ, b:τ⟩ = if a { b } else { false }
def or⟨a:τ, b:τ⟩ = if a { true } else { b }";

fn proves(text: &str) -> bool {
    under(text, |it| it.prover.prove(it.condition()).is_ok())
}

#[test]
fn congruence_and_injectivity() {
    assert!(proves("∀f x y:ι, x ≡ y ⇒ f (f x) ≡ f (f y)"));
    assert!(proves("∀x y:ι, S[x] ≡ S[y] ⇒ x ≡ y"));
    assert!(proves("∀x y:ι, x ≡ y ⇒ (fun z { (x, z) }) ≡ (fun z { (y, z) })"));
    assert!(!proves("∀f x y:ι, f x ≡ f y ⇒ x ≡ y"));
}

#[test]
fn evaluation_goes_on_when_a_constructor_is_learnt() {
    assert!(proves("∀n k:ι, n ≡ S[k] ⇒ k ≡ Z ⇒ add n n ≡ S[S[Z]]"));
    assert!(!proves("∀n k:ι, n ≡ S[k] ⇒ add n Z ≡ n"));
}

#[test]
fn clashes_and_cycles_are_absurd() {
    assert!(proves("∀x:ι, S[x] ≠ Z"));
    assert!(proves("∀x y:ι, x ≡ S[y] ⇒ y ≡ S[x] ⇒ Z ≡ S[Z]"));
    assert!(!proves("∀x y:ι, S[x] ≠ S[y]"));
}

#[test]
fn undo_takes_back_all_that_followed_from_an_assumption() {
    under("∀n:ι, add n Z ≡ Z", |it| {
        let (sides, n) = (it.sides(), it.variables[0]);
        let (cx, facts) = (&mut *it.prover.cx, &mut *it.prover.facts);
        for _ in 0..2 {
            assert!(facts.equate(cx, sides, Effort::Full).is_none());
            let (mark, any_step) = (facts.mark(), cx.refl(n));
            facts.assume_equal(cx, [n, sides[1]], any_step, Shown::Yes);
            assert!(facts.equate(cx, sides, Effort::Cheap).is_some());
            assert_eq!(facts.known(cx, 9).len(), 1);
            facts.undo(mark);
            assert!(facts.known(cx, 9).is_empty());
        }
    });
}

#[test]
fn a_failed_attempt_leaves_no_contradiction() {
    under("∀n:ι, n ≡ S[Z] ⇒ n ≡ Z", |it| {
        let goal = it.condition();
        let found = it.prover.probe(|prover| {
            let any_step = prover.cx.refl(goal);
            prover.facts.assume(prover.cx, goal, any_step, Shown::No);
            assert!(prover.facts.contradiction().is_some());
            None::<()>
        });
        assert!(found.is_none() && it.prover.refute().is_none());
    });
}

#[test]
fn booleans_are_taken_apart() {
    let proves = |statement: &str| proves(&format!("{BOOLEANS} ⊢ ∀a b c∈bool, {statement}"));
    assert!(proves("and⟨a, and⟨b, c⟩⟩ ⇒ c"));
    assert!(proves("or⟨a, b⟩ ≡ false ⇒ b ≡ false"));
    assert!(proves("a ≠ false ⇒ a"));
    assert!(proves("or⟨a, c⟩ ⇒ or⟨b, c⟩ ⇒ c ≡ false ⇒ a ≡ b"));
    assert!(proves("(if a { b } else { c }) ⇒ b ≡ c ⇒ c"));
    assert!(!proves("or⟨a, b⟩ ⇒ b"));
}

#[test]
fn a_constructor_that_is_left_gives_what_its_payload_says() {
    let statement = "∀x y:ι, ∀c∈[Eq of x ≡ y; Ne], (case c { Eq → true | Ne → false }) ≡";
    assert!(proves(&format!("{statement} true ⇒ x ≡ y")));
    assert!(!proves(&format!("{statement} false ⇒ x ≡ y")));
}

#[test]
fn splits_that_do_not_matter_cost_no_doubling() {
    let each = |write: &dyn Fn(usize) -> String| (0..25).map(write).collect::<String>();
    let (names, noise) =
        (each(&|it| format!("p{it} q{it} ")), each(&|it| format!("or⟨p{it}, q{it}⟩ ⇒ ")));
    let last = "(if a { b } else { c }) ⇒ b ≡ c ⇒ c";
    assert!(proves(&format!("{BOOLEANS} ⊢ ∀{names}a b c∈bool, {noise}{last}")));
}

#[test]
fn facts_that_come_apart_for_ever_are_given_up() {
    let never = "val rec never : nat ⇒ bool = fun n { case n { Z → false | S[k] → never k } }";
    under(&format!("{never} ⊢ ∀n∈nat, never n ⇒ n ≡ Z"), |it| {
        assert!(it.prover.prove(it.condition()).is_err());
        assert!(!it.prover.cx.is_exhausted());
    });
}

#[test]
fn set_auto_splits_only_as_deep_as_it_is_allowed() {
    let statement = format!("{BOOLEANS} ⊢ ∀a b∈bool, and⟨a, b⟩ ≡ and⟨b, a⟩");
    let proves_with = |splits: u32| {
        under(&statement, |it| {
            it.prover.splits = splits;
            it.prover.prove(it.condition()).is_ok()
        })
    };
    assert_eq!([1, 2].map(proves_with), [false, true]);
}

#[test]
fn a_wide_record_teaches_its_fields_when_they_are_needed() {
    let fields: String = (0..100).map(|it| format!("f{it} : bool; ")).collect();
    under(&format!("∀x y:ι, {{{fields}last : x ≡ y}} ⇒ x ≡ y"), |it| {
        let sides = it.sides();
        assert!(it.prover.facts.equate(it.prover.cx, sides, Effort::Full).is_none());
        assert!(it.prover.prove(it.condition()).is_ok());
    });
}

#[test]
fn a_goal_stops_at_a_call_that_is_assumed() {
    let steps = |length: usize| {
        let link = |it: usize| format!("val f{} : bool ⇒ bool = fun b {{ f{it} b }}\n", it + 1);
        let chain: String = (0..=length).map(link).collect();
        let statement = format!("∀b:ι, f{length} b ≡ b ⇒ f{} b ≡ b", length + 1);
        under(&format!("val f0 : bool ⇒ bool = fun b {{ b }}\n{chain} ⊢ {statement}"), |it| {
            assert!(it.prover.prove(it.condition()).is_ok());
            it.prover.cx.next_step()
        })
    };
    assert_eq!(steps(50), steps(500));
}

#[test]
fn a_part_has_a_size_below_that_of_its_whole() {
    let sizes = |premise: &str| {
        under(&format!("∀o, ∀n∈nat^o, ∀k∈nat, {premise} ⇒ nat"), |it| {
            let (k, functor) = (it.variables[2], it.prover.cx.exprs.part(it.conclusion, 1));
            let typings = sized_typings(&mut it.prover.opener(), k, functor);
            let cx = &*it.prover.cx;
            let bound = |typed: &Typed| cx.as_variable(cx.exprs.part(typed.ty, 0))?.bound;
            typings.iter().map(|typed| bound(typed) == Some(it.variables[0])).collect::<Vec<bool>>()
        })
    };
    assert_eq!(sizes("n ≡ S[k]"), [true]);
    assert_eq!(sizes("n ≡ k"), [false]);
    assert_eq!(sizes("k ≡ S[n]"), []);
}
