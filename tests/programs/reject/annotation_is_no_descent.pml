// An annotation or a named constructor keeps a size, and does not lower it.
include lib.nat
// Rejected below: termination. this recursion may not end
val rec bad : nat ⇒ nat = fun n { case n { Zero → Zero | S[k] → let j : nat = succ k; bad j } }
