//! Modules of the two editions that use each other's functions.

use crate::harness::Folder;

const OLD: &str = r#"include lib.list
type op = nat ⇒ nat
val twice : op ⇒ op = fun f n { f (f n) }
val esc : nat ⇒ nat = fun n { save k { restore k n } }
val dbl : nat ⇒ nat = fun n { add n n }
val hello : {} ⇒ {} = fun _ { print "hi\n" }
"#;

const NEW: &str = r#"edition 2021
include old
include lib.nat
val a : nat ⇒ nat = fun n { twice dbl n }
val b : nat → nat = fun n { twice esc n }
val c : op = esc
val d : (nat → nat) ⇒ nat → nat = fun f n { twice f n }
val e : ∀n∈nat, ∃v:ι, twice dbl n ≡ v = fun n { qed }
val f : nat = twice dbl 1
val g : f ≡ 4 = qed
val j : nat → nat = fun n { save k { restore k n } }
val hi : {} ⇒ {} = fun _ { print "ho\n" }
val ap : (nat ⇒ nat) ⇒ nat ⇒ nat = fun f n { f n }
val rec spin : nat ↝ nat = fun n { case n { 0 → 0 | S[k] → spin k } }
"#;

const OLD_AGAIN: &str = r#"include new
include lib.nat
val x : nat ⇒ nat = fun n { a (a n) }
val y : nat ⇒ nat = fun n { j (a n) }
val z : (nat ⇒ nat) ⇒ nat = fun f { f (a Zero) }
val w : nat ⇒ nat = ap succ
val w2 : (nat ⇒ nat) ⇒ nat ⇒ nat = fun f n { f (ap succ n) }
val w3 : nat ⇒ nat = j
val w4 : nat ⇒ nat = d succ
val w5 : nat ⇒ nat = fun n { print "x"; ap succ n }
val w6 : (nat ⇒ nat) ⇒ nat ⇒ nat = fun f n { f (ap (fun m { S[m] }) n) }
val u : {} = hi {}
val p : ∀n∈nat, ∃v:ι, x n ≡ v = fun n { qed }
"#;

fn folder() -> Folder {
    let folder = Folder::with("old.pml", OLD);
    folder.write("new.pml", NEW);
    folder
}

#[test]
fn a_pure_function_is_taken_at_the_arrow_that_is_wanted() {
    let folder = folder();
    folder.write("main.pml", OLD_AGAIN);
    assert_eq!(folder.pml(0, &["certify", "main.pml"]).stderr, "");
    assert_eq!(folder.pml(0, &["run", "main.pml"]).stdout, "ho\n");
}

#[test]
fn what_may_jump_or_loop_stays_so_in_the_other_edition() {
    let folder = folder();
    for (text, message) in [
        ("edition 2021 include old val bad : {} ⇒ {} = fun u { hello u }", "this may jump"),
        ("include new val bad : (nat ⇒ nat) ⇒ nat = fun f { ap f Zero }", "may do more than"),
        ("include new val bad : nat ⇒ nat = fun n { spin n }", "this may loop"),
    ] {
        folder.write("main.pml", text.replace("include new", "include new include lib.nat"));
        let errors = folder.pml(1, &["check", "main.pml"]).stderr;
        assert!(errors.contains(message), "{errors}");
    }
}
