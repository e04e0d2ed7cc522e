// What is accepted only thanks to a contradiction. The last ones say so themselves, and get no warning.
edition 2021
include lib.nat

val never : ∀n∈nat, n < 0 ⇒ ∅ = fun n _ { case n { 0 → ✂ | S[_] → ✂ } }

val clash : ∀n∈nat, n < 0 ⇒ false = fun n _ { use never n {}; qed }

val after_a_lemma : nat ⇒ nat = fun n { if n < 0 { use clash n {}; succ Oops } else { n } }

val after_no_value : nat ⇒ nat = fun n { if n < 0 { use never n {}; succ Oops } else { n } }

val at_once : ∀n∈nat, n ≡ 0 ⇒ n ≡ 1 ⇒ n ≡ 7 = fun _ _ _ { qed }

val by_cases : ∀n∈nat, n < 0 ⇒ n ≡ 7 = fun n _ { case n { 0 → ✂ | S[_] → ✂ } }

val by_a_lemma : ∀n∈nat, n < 0 ⇒ n ≡ 7 = fun n _ { use clash n {}; qed }

val cut : nat ⇒ nat = fun n { if n < 0 { use never n {}; ✂ } else { n } }

val one_case : ∀n∈nat, n ≠ 0 ⇒ is_zero n ≡ false = fun n _ { case n { 0 → ✂ | S[_] → qed } }

val from_nothing : ∅ ⇒ nat = fun x { case x { } }
