// `auto` has its whole context, whether or not a name leads to each part of it.

edition 2021

include lib.nat
include lib.list

val shadowed : ∀n∈nat, n + 0 ≡ n = fun n { let n = true; auto }
val never_named : ∀n∈nat, n + 0 ≡ n = fun _ { auto }

val hypothesis : ∀f∈(nat ⇒ nat), (∀n∈nat, f n ≡ n) ⇒ ∀l∈list⟨nat⟩, map f l ≡ l =
  fun f h { let h = {}; auto }

val closed_hypothesis : (∀n∈nat, ack n n ≡ ack n 0) ⇒ ∀l∈list⟨nat⟩, map (fun n { ack n n }) l ≡ map (fun n { ack n 0 }) l = auto

val rev_app : bool = true
val rev_twice : ∀a, ∀l∈list⟨a⟩, rev (rev l) ≡ l = auto
val rev_twice : bool = true
val hidden_lemma : ∀a, ∀l∈list⟨a⟩, length (rev (rev l)) ≡ length l = auto
