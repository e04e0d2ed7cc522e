edition 2021
include lib.nat

val above : ∀n∈nat, {k∈nat | k ≡ S[n]} = fun n { S[n] }

// Rejected below: termination. this recursion may not end
val rec up : nat ⇒ nat = fun n { let k = above n; up k }
