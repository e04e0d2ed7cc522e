//! What an include brings, within and between the editions.

use crate::harness::Folder;

const INNER: &str = "edition 2021
type rec nat = [Zero; S of nat]
val first : nat ⇒ nat ⇒ nat = fun n m { n }
infix (<+) = first priority 3 left associative
";

const OUTER: &str = "edition 2021
include inner
val second : nat ⇒ nat ⇒ nat = fun n m { m <+ n }
infix (+>) = second priority 3 left associative
val unused : bool = true
";

const OLD: &str = "include base
type rec chain = [End; Link of chain]
type function = bool ⇒ bool
val exists : bool ⇒ bool = fun b { b }
";

/// Checks a text beside those modules, and returns its messages.
#[track_caller]
fn check(status: i32, text: &str) -> String {
    let folder = Folder::with("main.pml", text);
    let modules = [("inner", INNER), ("outer", OUTER), ("old", OLD), ("base", "type deep = {}")];
    modules.iter().for_each(|(name, text)| folder.write(&format!("{name}.pml"), text));
    folder.pml(status, &["check", "main.pml"]).stderr
}

#[test]
fn a_2021_include_brings_only_what_the_module_declares() {
    check(0, "edition 2021 include outer val a : Zero +> S[Zero] ≡ S[Zero] = qed");
    assert!(
        check(1, "edition 2021 include outer val a : nat = Zero").contains("unknown name `nat`")
    );
    assert!(
        check(1, "edition 2021 include outer def a = Zero <+ Zero").contains("no operator `<+`")
    );
    assert!(check(1, "edition 2021 include old val a : deep = {}").contains("unknown name `deep`"));
    assert!(check(1, "include outer val a : nat = Zero").contains("unknown name `nat`"));
    check(0, "include old val a : deep = {}");
}

#[test]
fn including_again_brings_names_and_operators_back() {
    let start = "edition 2021 include inner include outer
        val first : nat ⇒ nat ⇒ nat = second
        infix (<+) = second priority 3 left associative";
    check(0, &format!("{start} val a : Zero <+ S[Zero] ≡ S[Zero] = qed"));
    check(0, &format!("{start} include inner val a : Zero <+ S[Zero] ≡ Zero = qed"));
}

#[test]
fn a_2017_type_has_classical_arrows_and_a_sized_name_in_2021() {
    let start = "edition 2021 include old";
    check(0, &format!("{start} assert bool → bool ⊂ function assert ¬ function ⊂ bool ⇒ bool"));
    check(0, &format!("{start} val a : ∀o, chain^o ⇒ chain = fun c {{ c }}"));
}

#[test]
fn an_included_name_is_not_taken_for_a_quantifier() {
    check(0, "include old val a : bool ⇒ bool × bool = fun b { (exists b, b) }");
}

#[test]
fn a_missing_module_is_the_only_error() {
    let text = "edition 2021 include gone
        val a : nat = 1 + 2   def b = (+)   def c = fun r { a *_r a }   def d = a ≤ a";
    assert_eq!(check(1, text).matches("error[").count(), 1);
}

#[test]
fn unsafe_and_delim_are_read_in_each_place() {
    for item in [
        "val unsafe f : {} ⇒ ∅ = fun u { f u }",
        "val unsafe f : {} ⇒ ∅ = fun u { g u } and g : {} ⇒ ∅ = fun u { f u }",
        "val a : {} ⇒ ∅ = let unsafe f : {} ⇒ ∅ = fun u { f u }; f",
        "val a : {} ⇒ ∅ = fix unsafe f { fun u { f u } }",
        "val a : bool ⇒ bool = fun b { delim { save k { b } } }",
    ] {
        check(3, &format!("edition 2021 {item}"));
    }
}
