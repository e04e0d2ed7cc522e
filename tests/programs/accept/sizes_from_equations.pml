edition 2021
// A known `e ≡ C[b]` makes `b` smaller than `e`.
include lib.nat
include lib.list

val view : ∀n∈nat, [Z of n ≡ 0; P of {k∈nat | n ≡ S[k]}] =
  fun n { case n { 0 → Z | S[k] → P[k] } }
val rec down : nat ⇒ nat ⇒ nat = fun a n { case view n { Z → a | P[k] → down (a + 1) k } }
val rec fib : nat ⇒ nat =
  fun n { case view n { Z → 0 | P[k] → case view k { Z → 1 | P[j] → fib j + fib k } } }
val rec add_zero : ∀n∈nat, n + 0 ≡ n = fun n { case view n { Z → qed | P[k] → add_zero k } }
val sized : ∀o, nat^(o+ₒ1) ⇒ [No; Yes of nat^o] = fun n { case view n { Z → No | P[k] → Yes[k] } }
val rec by_pred : nat ⇒ nat = fun n { case n { 0 → 0 | S[_] → let k = pred n; by_pred k } }

val uncons : ∀l∈list⟨nat⟩, [E; C of ∃h∈nat, {r∈list⟨nat⟩ | l ≡ h :: r}] =
  fun l { case l { [] → E | h :: r → C[(h, r)] } }
val rec total : list⟨nat⟩ ⇒ nat = fun l { case uncons l { E → 0 | C[(h, r)] → h + total r } }

// A call is followed into the arm that it takes, however its constructor is spelt.
val rec in_pair : bool × nat ⇒ nat =
  fun p { case p { (true, n) → in_pair (false, n + 1) | (false, n) → n } }
val rec in_list : list⟨nat⟩ ⇒ nat = fun l { case l { [] → in_list (1 :: []) | x :: _ → x } }
val rec outer : nat ⇒ nat ⇒ nat =
  fun n m { case (n, m) { (0, S[k]) → inner 0 k | (S[j], _) → inner j 5 | _ → 0 } }
and inner : nat ⇒ nat ⇒ nat = fun n m { S[outer n m] }
