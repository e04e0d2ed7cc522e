// Addition is commutative. The proof is a program: a case analysis, and two recursive calls.

type rec nat = [Zero; S of nat]

val rec add : nat ⇒ nat ⇒ nat =
  fun n m { case n { Zero → m | S[k] → S[add k m] } }

val rec add_zero : ∀n∈nat, add n Zero ≡ n =
  fun n { case n { Zero → qed | S[k] → add_zero k } }

val rec add_succ : ∀n m∈nat, add n S[m] ≡ S[add n m] =
  fun n m { case n { Zero → qed | S[k] → add_succ k m } }

val rec add_comm : ∀n m∈nat, add n m ≡ add m n =
  fun n m {
    case n {
      Zero → add_zero m
      S[k] → use add_comm k m; add_succ m k
    }
  }
