// Signed integers. `Pos[n]` is n and `Neg[n]` is -(n+1), so each integer has one form.

include lib.nat

type int = [Pos of nat; Neg of nat]

val int_zero : int = Pos[Zero]
val int_of_nat : nat ⇒ int = fun n { Pos[n] }
val int_abs : int ⇒ nat = fun i { case i { Pos[n] → n | Neg[n] → S[n] } }

val int_succ : int ⇒ int =
  fun i {
    case i {
      Pos[n] → Pos[S[n]]
      Neg[n] → case n { Zero → Pos[Zero] | S[k] → Neg[k] }
    }
  }

val int_pred : int ⇒ int =
  fun i {
    case i {
      Neg[n] → Neg[S[n]]
      Pos[n] → case n { Zero → Neg[Zero] | S[k] → Pos[k] }
    }
  }

val int_neg : int ⇒ int =
  fun i {
    case i {
      Neg[n] → Pos[S[n]]
      Pos[n] → case n { Zero → Pos[Zero] | S[k] → Neg[k] }
    }
  }

// n - m
val rec difference : nat ⇒ nat ⇒ int =
  fun n m {
    case m {
      Zero → Pos[n]
      S[k] → case n { Zero → Neg[k] | S[j] → difference j k }
    }
  }

val int_add : int ⇒ int ⇒ int =
  fun i j {
    case i {
      Pos[n] → case j { Pos[m] → Pos[add n m] | Neg[m] → difference n S[m] }
      Neg[n] → case j { Pos[m] → difference m S[n] | Neg[m] → Neg[S[add n m]] }
    }
  }

val int_sub : int ⇒ int ⇒ int = fun i j { int_add i (int_neg j) }

val int_mul : int ⇒ int ⇒ int =
  fun i j {
    let size = Pos[mul (int_abs i) (int_abs j)];
    case i {
      Pos[_] → case j { Pos[_] → size | Neg[_] → int_neg size }
      Neg[_] → case j { Pos[_] → int_neg size | Neg[_] → size }
    }
  }

val int_compare : int ⇒ int ⇒ [Ls; Eq; Gr] =
  fun i j {
    case i {
      Pos[n] → case j { Pos[m] → compare n m | Neg[_] → Gr }
      Neg[n] → case j { Pos[_] → Ls | Neg[m] → compare m n }
    }
  }

val print_int : int ⇒ {} =
  fun i { case i { Pos[n] → print_nat n | Neg[n] → print "-"; print_nat S[n] } }

include lib.nat_proofs

def by_sign⟨i:τ⟩ : τ = case i {
  Pos[n] → case n { Zero → qed | S[_] → qed }
  Neg[n] → case n { Zero → qed | S[_] → qed }
}

val int_succ_pred : ∀i∈int, int_succ (int_pred i) ≡ i = fun i { by_sign⟨i⟩ }
val int_pred_succ : ∀i∈int, int_pred (int_succ i) ≡ i = fun i { by_sign⟨i⟩ }
val int_neg_neg : ∀i∈int, int_neg (int_neg i) ≡ i = fun i { by_sign⟨i⟩ }
val int_zero_add : ∀i∈int, int_add int_zero i ≡ i = fun i { by_sign⟨i⟩ }

val int_add_comm : ∀i j∈int, int_add i j ≡ int_add j i =
  fun i j {
    case i {
      Pos[n] → case j { Pos[m] → add_comm n m | Neg[_] → qed }
      Neg[n] → case j { Pos[_] → qed | Neg[m] → add_comm n m }
    }
  }

val rec difference_self : ∀n∈nat, difference n n ≡ int_zero =
  fun n { case n { Zero → qed | S[k] → difference_self k } }

val int_sub_self : ∀i∈int, int_sub i i ≡ int_zero =
  fun i {
    case i {
      Pos[n] → (case n { Zero → qed | S[k] → difference_self k })
      Neg[n] → difference_self n
    }
  }
