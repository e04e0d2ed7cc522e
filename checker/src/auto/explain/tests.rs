use crate::Explanation;
use crate::auto::tests::{ADD_ZERO, MAIN, diagnostics, last, program};

fn explained(text: &str) -> Explanation {
    let program = program(text);
    program.explain(MAIN, last(&program), &())[0].clone()
}

#[test]
fn a_proof_is_laid_out_with_the_user_s_operators() {
    let text = explained(&format!("infix (+) = add priority 3 left associative\n{ADD_ZERO}")).text;
    let cases = "    case n {\n      Z → qed\n      S[n'] → add_zero n'; qed\n    }";
    assert_eq!(
        text,
        format!("let rec add_zero : ∀n∈nat, n + Z ≡ n =\n  fun n {{\n{cases}\n  }};\nadd_zero")
    );
}

#[test]
fn a_proof_that_needs_a_hidden_name_says_so() {
    let Explanation { text, is_pasteable, .. } =
        explained("val p : ∀n∈nat, add n Z ≡ n = fun add { auto }");
    assert!(!is_pasteable && text.lines().next().unwrap().contains("`add`"), "{text}");
}

#[test]
fn a_deep_term_is_written_whole() {
    let sum = "add n (".repeat(400) + "n" + &")".repeat(400);
    let item = format!("{ADD_ZERO}val p : ∀n∈nat, add ({sum}) Z ≡ {sum} = ");
    let explanation = explained(&format!("{item}auto"));
    assert!(explanation.is_pasteable && diagnostics(&(item + &explanation.text)).is_empty());
}

#[test]
fn an_open_case_is_in_the_user_s_names() {
    let errors = diagnostics(
        "val p : ∀f∈(nat ⇒ nat), (∀n∈nat, f S[n] ≡ n) ⇒ ∀size∈nat, f size ≡ size = auto",
    );
    assert_eq!(errors[0].message, "`auto` found no proof");
    assert!(errors[0].notes[0].starts_with("it is stuck on `f "), "{errors:?}");
}

#[test]
fn values_are_shown_as_numbers_lists_and_constructors() {
    let errors =
        diagnostics("val p : ∀v∈[Box of bool × list⟨nat⟩], v ≠ Box[(true, S[Z] :: [])] = auto");
    assert!(errors[0].notes[0].starts_with("counterexample: v = Box[(true, [1])]"), "{errors:?}");
}
