// Addition is commutative. The proof is a program: a case analysis, and two recursive calls.
edition 2021

infix (+) = add priority 3 left associative

type rec nat = [Zero; S of nat]

val rec add : nat ⇒ nat ⇒ nat = fun n m { case n { Zero → m | S[k] → S[k + m] } }

val rec add_zero : ∀n∈nat, n + Zero ≡ n = fun n { case n { Zero → qed | S[k] → add_zero k } }

val rec add_succ : ∀n m∈nat, n + S[m] ≡ S[n + m] =
  fun n m { case n { Zero → qed | S[k] → add_succ k m } }

val rec add_comm : ∀n m∈nat, n + m ≡ m + n =
  fun n m {
    case n {
      Zero → add_zero m
      S[k] →
        eqns n + m
          ≡ S[k + m]
          ≡ S[m + k] by add_comm k m
          ≡ m + n by add_succ m k
    }
  }
