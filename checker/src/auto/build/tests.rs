use crate::auto::tests::{MAIN, file, last, program};
use crate::{Bounds, Program};

/// The term that is built must be, in a certificate, the one that its explanation resolves to.
#[track_caller]
#[allow(deprecated)]
fn assert_as_written(text: &str) {
    let (built, mut written) = (program(text), Program::new(Bounds::default()));
    let outcome = built.prove(MAIN, last(&built));
    assert!(outcome.proof.is_some() && outcome.diagnostics.is_empty(), "{:?}", outcome.diagnostics);
    let (_, errors) = written.add_module_with("main", file(text), &[], |all| {
        (0..all.items().len()).map(|it| all.answer(it)).collect()
    });
    assert!(errors.is_empty(), "{errors:?}");
    let [built, written] = [built, written].map(|it| {
        let module = it.assemble(MAIN, Vec::new()).link(|_| unreachable!("no imports"));
        (module.items.iter().map(|it| it.claim).collect::<Vec<_>>(), module.expressions)
    });
    assert!(built == written, "{text}");
}

#[test]
fn lemmas_splits_and_premises() {
    assert_as_written("val p : ∀n m∈nat, add n m ≡ add m n = auto");
    assert_as_written("val p : ∀n m∈nat, add n m ≡ n ⇒ m ≠ Z ⇒ ∅ = auto");
    assert_as_written("val p : ∀q∈nat × bool, add q.1 Z ≡ q.1 = auto");
}

#[test]
fn type_variables_lambdas_and_hypotheses() {
    assert_as_written("val p : ∀a, ∀l∈list⟨a⟩, map (fun x { x }) l ≡ l = auto");
    assert_as_written("val p : ∀a, ∀f∈(a ⇒ a), (∀x∈a, f x ≡ x) ⇒ ∀l∈list⟨a⟩, map f l ≡ l = auto");
    assert_as_written(
        "val p : ∀n∈nat, ∀l∈list⟨nat⟩, length (map (fun x { add x n }) l) ≡ length l = auto",
    );
}

#[test]
fn fields_that_a_pattern_left_unnamed() {
    assert_as_written(
        "val p : ∀l∈list⟨nat⟩, add (length l) Z ≡ length l = fun l { case l { [] → qed | _ :: _ → auto } }",
    );
}

#[test]
fn places_where_only_a_value_can_stand() {
    assert_as_written(
        "val p : ∀n∈nat, nat × (add n Z ≡ n) × nat = fun n { (add n n, auto, add n Z) }",
    );
    assert_as_written("val p : ∀n∈nat, [C of add n Z ≡ n] = fun n { C[auto] }");
}

#[test]
fn places_in_groups_and_in_arms_that_are_copied() {
    assert_as_written(
        "val rec f : nat ⇒ nat = fun n { case n { Z → Z | S[k] → show add Z k ≡ add k Z using auto; g k } }
         and g : nat ⇒ nat = fun n { case n { Z → Z | S[k] → f k } }
         val p : f S[S[Z]] ≡ Z = qed",
    );
    assert_as_written(
        "val p : ∀n m∈nat, add n m ≡ add m n = fun n m { case (n, m) { (Z, Z) → qed | _ → auto } }",
    );
}
