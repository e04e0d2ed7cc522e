// The three arrows, recursive records, and what a total arrow teaches.
edition 2021
include lib.nat
include lib.list

val total_result : ∀g∈(bool ⇒ bool), ∀b∈bool, (g b)∈bool = fun g { g }
val late_quantifier : (∀a, {} ⇒ a ⇒ a) ⇒ {} ⇒ ∀a, a ⇒ a = fun g { g }
val jump : nat → nat = fun n { save k { restore k n } }
val mixed : nat → nat = fun n { jump n + jump (n + 1) }
val as_partial : nat ↝ nat = mixed
val rec twice : (nat ↝ nat) ⇒ nat ↝ nat = fun f n { f (save k { f n }) }
val inferred : nat → nat = fun n { let f = fun x { jump x }; let g = fun x { x + 1 }; f (g n) }
val prints : print "a" ≡ {} = qed
val shape : ∀m∈[S of nat], ∃k:ι, m ≡ S[k] = fun m { qed }
val rec parity : {even : nat ⇒ bool; odd : nat ⇒ bool} = {
  even = fun n { case n { 0 → true | S[k] → parity.odd k } };
  odd = fun n { case n { 0 → false | S[k] → parity.even k } }
}
val four : parity.even 4 = qed
val step : ∀n∈nat, parity.even S[S[n]] ≡ parity.even n = fun n { qed }
val named : ∃f:ι, {f : f∈(∀a, a ⇒ list⟨a⟩ ⇒ list⟨a⟩)} = {f = cons}
