//! The goal at the cursor, which `§` marks.

use pml_checker::{ModuleId, Program};
use pml_driver::{Memory, Settings, Sources};

const PRELUDE: &str = "type rec nat = [Z; S of nat]
val rec add : nat ⇒ nat ⇒ nat = fun n m { case n { Z → m | S[k] → S[add k m] } }
val rec add_zero : ∀n∈nat, add n Z ≡ n = ";

fn ask<T>(term: &str, question: impl Fn(&Program, ModuleId, u32) -> T) -> T {
    let text = format!("{PRELUDE}{term}");
    let files = Memory::with("main.pml", text.replace('§', ""));
    let sources = Sources::load(&files, &["main.pml".into()], &Settings::default()).unwrap();
    question(&sources.program, sources.roots[0], text.find('§').unwrap() as u32)
}

fn goal(term: &str) -> String {
    ask(term, Program::situation).map_or("none".into(), |it| it.to_string())
}

#[test]
fn each_step_has_its_goal() {
    let arm = "n : nat\nk : nat\nn ≡ S[k]\n⊢ add n Z ≡ n";
    let after = "n : nat\nk : nat\nn ≡ S[k]\nadd k Z ≡ k\n⊢ add n Z ≡ n";
    for (step, expected) in [
        ("§use add_zero k; {}", arm),
        ("use add_zero §k; {}", arm),
        ("use add_zero k; §{}", after),
        ("use add_zero k;§ // why\n {}", after),
        ("use add_zero k; {}§", after),
        ("use add_zero k; {- §-}", after),
    ] {
        assert_eq!(goal(&format!("fun n {{ case n {{ Z → {{}} | S[k] → {step} }} }}")), expected);
    }
    assert_eq!(goal("§fun n { {- -} }"), "⊢ ∀n∈nat, add n Z ≡ n");
    assert_eq!(goal("fun n { show add Z n ≡ n using §{}; {- -} }"), "n : nat\n⊢ add Z n ≡ n");
    assert_eq!(goal("fun n { {- -} }\n§type t = nat"), "none");
}

#[test]
fn errors_hide_no_goal() {
    let expected = "n : nat\nk : nat\nn ≡ S[k]\n⊢ add n Z ≡ n";
    assert_eq!(goal("fun n { case n { Z → {} | S[k] → §{} } }"), expected);
    assert_eq!(goal("fun n { case n { Z → true | S[k] → §{} } }"), expected);
}

#[test]
fn cases_and_missing_arms_are_patterns() {
    let situation = ask("fun n { §{- -} }", Program::situation).unwrap();
    assert_eq!(situation.variables[0].cases, ["Z", "S[n1]"]);
    assert_eq!(ask("fun n { §case n { Z → {} } }", Program::missing_arms), ["S[_]"]);
}
