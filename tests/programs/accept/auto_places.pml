// `auto` wherever a term can stand. What it finds is part of a definition, which later items unfold.

edition 2021

include lib.bool
include lib.nat
include lib.list

val copy : ∀n∈nat, {m∈nat | m + 0 ≡ n} = fun n { show n + 0 ≡ n using auto; n }
val unfolded : copy 2 ≡ 2 = qed
val through_it : ∀n∈nat, copy n + 0 ≡ n = auto

// The proof is no value, so it is lifted out of the tuple, between the two calls.
val triple : ∀n∈nat, nat × (n + 0 ≡ n) × nat = fun n { (n + n, auto, n * n) }
val in_order : (triple 2).3 ≡ 4 = qed
val pair : ∀n∈nat, ∃m∈nat, m + 0 ≡ n = fun n { (n, show n + 0 ≡ n using auto) }
val projected : (pair 1).1 ≡ 1 = qed

val rec even : nat ⇒ bool =
  fun n { case n { 0 → true | S[k] → show ∀j∈nat, j + 0 ≡ j using auto; odd k } }
and odd : nat ⇒ bool = fun n { case n { 0 → false | S[k] → even k } }

val in_a_group : odd 3 ≡ true = qed

val locally : nat ⇒ bool =
  fun n {
    let rec yes : nat ⇒ bool = fun n { case n { 0 → deduce 0 ≡ 0; show 1 ≤ 2 using auto; true | S[k] → no k } }
    and no : nat ⇒ bool = fun n { case n { 0 → false | S[k] → yes k } };
    yes n
  }

val in_a_local_group : locally 2 ≡ true = qed

val say : bool ⇒ {} = fun b { if b { print "even\n" } else { print "odd\n" } }
val runs : {} = say (even (copy (pair 2).1))
