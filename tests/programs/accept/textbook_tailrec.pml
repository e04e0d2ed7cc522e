// Accumulators.
include lib.nat_proofs
include lib.list

val rec fact : nat ⇒ nat = fun n { case n { Zero → one | S[k] → mul n (fact k) } }
val rec fact_acc : nat ⇒ nat ⇒ nat = fun n a { case n { Zero → a | S[k] → fact_acc k (mul a n) } }
val rec fact_acc_ok : forall n a in nat, fact_acc n a == mul a (fact n) = fun n a {
  case n {
    Zero -> use mul_comm a one; add_n_zero a
    S[k] -> use fact_acc_ok k (mul a n); mul_assoc a n (fact k) } }
val rec fib : nat ⇒ nat = fun n { case n { Zero → Zero | S[Zero] → one | S[S[k]] → add (fib S[k]) (fib k) } }
val rec fib_iter : nat ⇒ nat ⇒ nat ⇒ nat = fun n a b { case n { Zero → a | S[k] → fib_iter k b (add b a) } }
val rec fib_iter_ok : ∀n m∈nat, fib_iter n (fib m) (fib S[m]) ≡ fib (add n m) = fun n m {
  case n { Zero → qed | S[k] → use add_n_succ k m; fib_iter_ok k S[m] } }
val rec half : nat ⇒ nat = fun n { case n { S[S[k]] → S[half k] | _ → Zero } }
val rec half_double : ∀n∈nat, half (add n n) ≡ n = fun n { case n { Zero → qed | S[k] → use add_n_succ k k; half_double k } }
val rec half_le : ∀n∈nat, leq (half n) S[n] ≡ leq (half n) S[n] = fun n { case n { S[S[k]] → half_le k | _ → qed } }
val rec ackermann : nat ⇒ nat ⇒ nat = fun m n {
  case (m, n) { (Zero, _) → S[n] | (S[j], Zero) → ackermann j one | (S[j], S[k]) → ackermann j (ackermann m k) } }
val rec pairs : nat × nat ⇒ nat = fun p { case p { (Zero, n) → n | (S[k], n) → pairs (k, S[n]) } }
val rec split : ∀a, list⟨a⟩ ⇒ list⟨a⟩ × list⟨a⟩ = fun l {
  case l { x :: y :: r → let (a, b) = split r; (x :: a, y :: b) | _ → (l, []) } }
val rec split_length : ∀a, ∀l∈list⟨a⟩, add (length (split l).1) (length (split l).2) ≡ length l = fun l {
  case l { x :: y :: r → use split_length r; add_n_succ (length (split r).1) (length (split r).2) | _ :: [] → qed | [] → qed } }
