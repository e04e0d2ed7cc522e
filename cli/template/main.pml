include lib.nat

val rec twice : nat ⇒ nat =
  fun n {
    case n {
      Zero → Zero
      S[k] → S[S[twice k]]
    }
  }

val rec half : nat ⇒ nat =
  fun n {
    case n {
      Zero → Zero
      S[k] →
        case k {
          Zero → Zero
          S[j] → S[half j]
        }
    }
  }

val rec twice_total : ∀n∈nat, ∃v:ι, twice n ≡ v =
  fun n {
    case n {
      Zero → qed
      S[k] → use twice_total k; qed
    }
  }

// A theorem is a type, and its proof is a program. Induction is recursion.
val rec half_twice : ∀n∈nat, half (twice n) ≡ n =
  fun n {
    case n {
      Zero → qed
      S[k] → use twice_total k; use half_twice k; qed
    }
  }

val main : {} = print "Halving undoes doubling.\n"
