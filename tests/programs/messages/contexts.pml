edition 2021
// Contexts and advice use the user's names, and no binder of a type.
include lib.nat

type range = ∃lo∈nat, ∃hi∈nat, lo ≡ hi
val nested : range ⇒ nat = fun p { let (lo, (hi, _)) = p; {- -} }
val in_steps : range ⇒ nat = fun p { let (x, r) = p; let (y, _) = r; {- -} }
val parameter : range ⇒ nat = fun (x, (y, _)) { {- -} }
val unopened : range ⇒ nat = fun p { {- -} }
val sum : ∀n∈nat, ∃lo hi∈nat, lo + n ≡ hi = fun n { (0, n, qed) }
val result : nat ⇒ nat = fun n { let (u, v, _) = sum n; {- -} }

val named : range ⇒ {} = fun p { let (a, (b, _)) = p; deduce a + 0 ≡ b }
val unnamed : ∀n∈nat, n + 0 ≡ n = fun n { case n { 0 → qed | S[_] → qed } }
val hidden : ∀n∈nat, n + 0 ≡ n = fun n { let n = true; qed }
val only_quantified : ∀n:ι, n + 0 ≡ n = qed
