include lib.nat

val rec twice : nat ⇒ nat = fun n { case n { 0 → 0 | S[k] → S[S[twice k]] } }

val rec half : nat ⇒ nat = fun n { case n { S[S[k]] → S[half k] | _ → 0 } }

// A theorem is a type, and its proof is a program. Computation settles this one.
val example : twice 3 ≡ 2 + 4 = qed

// Induction is recursion.
val rec half_twice : ∀n∈nat, half (twice n) ≡ n = fun n { case n { 0 → qed | S[k] → half_twice k } }

val main : {} = print "Halving undoes doubling.\n"
