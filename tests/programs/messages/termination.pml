include lib.stream
val rec same : nat ⇒ nat = fun n { same n }
val rec seesaw : nat ⇒ nat ⇒ nat =
  fun n m {
    case n {
      Zero → Zero
      S[p] → case m { Zero → Zero | S[q] → seesaw p S[m]; seesaw S[n] q }
    }
  }
val rec stalls : stream⟨nat⟩ = fun u { stalls u }
val rec nothing : {} ⇒ ∅ = fun u { nothing u }
