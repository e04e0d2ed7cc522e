// The integers are a commutative group.

include lib.int

// Successor, predecessor and opposite

val suc_pre : ∀n∈int, suc (pre n) ≡ n = suc_pre

val pre_suc : ∀n∈int, pre (suc n) ≡ n =
  fun n { case n { Zero → qed | S[_] → qed | P[k] → pcase⟨k⟩ } }

val rec opp_pos_idempotent : ∀n∈pos, opp_neg (opp_pos n) ≡ n =
  fun n { case n { Zero → qed | S[k] → opp_pos_idempotent k } }

val rec opp_neg_idempotent : ∀n∈neg, opp_pos (opp_neg n) ≡ n =
  fun n { case n { Zero → qed | P[k] → opp_neg_idempotent k } }

val opp_idempotent : ∀n∈int, opp (opp n) ≡ n =
  fun n { case n { Zero → qed | S[k] → opp_pos_idempotent k | P[k] → opp_neg_idempotent k } }

val opp_pos_suc : ∀n∈pos, opp_pos (suc n) ≡ pre (opp_pos n) = fun n { ncase⟨n⟩ }
val opp_neg_pre : ∀n∈neg, opp_neg (pre n) ≡ suc (opp_neg n) = fun n { pcase⟨n⟩ }

val opp_suc : ∀n∈int, opp (suc n) ≡ pre (opp n) =
  fun n { case n { Zero → qed | S[_] → qed | P[k] → pcase⟨k⟩ } }

val opp_pre : ∀n∈int, opp (pre n) ≡ suc (opp n) =
  fun n { case n { Zero → qed | S[k] → ncase⟨k⟩ | P[_] → qed } }

// Addition

val rec add_zero_right : ∀n∈int, n + Zero ≡ n =
  fun n {
    case n {
      Zero → qed
      S[k] → use add_zero_right k; ncase⟨k⟩
      P[k] → use add_zero_right k; pcase⟨k⟩
    }
  }

val add_suc_left : ∀n m∈int, suc n + m ≡ suc (n + m) =
  fun n m { case n { Zero → qed | S[_] → qed | P[k] → suc_pre (k + m) } }

val add_pre_left : ∀n m∈int, pre n + m ≡ pre (n + m) =
  fun n m { case n { Zero → qed | S[k] → pre_suc (k + m) | P[_] → qed } }

val rec add_S_right : ∀n∈int, ∀m∈pos, n + S[m] ≡ suc (n + m) =
  fun n m {
    case n {
      Zero → ncase⟨m⟩
      S[k] → add_S_right k m
      P[k] → use add_S_right k m; use suc_pre (k + m); pre_suc (k + m)
    }
  }

val rec add_P_right : ∀n∈int, ∀m∈neg, n + P[m] ≡ pre (n + m) =
  fun n m {
    case n {
      Zero → pcase⟨m⟩
      S[k] → use add_P_right k m; use suc_pre (k + m); pre_suc (k + m)
      P[k] → add_P_right k m
    }
  }

val rec add_commutative : ∀n m∈int, n + m ≡ m + n =
  fun n m {
    case n {
      Zero → add_zero_right m
      S[k] → use add_commutative k m; add_S_right m k
      P[k] → use add_commutative k m; add_P_right m k
    }
  }

val rec add_associative : ∀m n p∈int, (m + n) + p ≡ m + (n + p) =
  fun m n p {
    case m {
      Zero → qed
      S[k] → use add_associative k n p; add_suc_left (k + n) p
      P[k] → use add_associative k n p; add_pre_left (k + n) p
    }
  }

val rec add_opp_opp : ∀n m∈int, opp n + opp m ≡ opp (n + m) =
  fun n m {
    case n {
      Zero → qed
      S[k] → use add_opp_opp k m; use opp_suc (k + m); ncase⟨k⟩
      P[k] → use add_opp_opp k m; use opp_pre (k + m); pcase⟨k⟩
    }
  }

// Subtraction

val rec add_opp_pos : ∀n∈int, ∀m∈pos, n + opp_pos m ≡ n - m =
  fun n m {
    case m { Zero → add_zero_right n | S[k] → use add_opp_pos n k; add_P_right n (opp_pos k) }
  }

val rec add_opp_neg : ∀n∈int, ∀m∈neg, n + opp_neg m ≡ n - m =
  fun n m {
    case m { Zero → add_zero_right n | P[k] → use add_opp_neg n k; add_S_right n (opp_neg k) }
  }

val add_opp : ∀n m∈int, n + opp m ≡ n - m =
  fun n m {
    case m { Zero → add_zero_right n | S[k] → add_opp_pos n S[k] | P[k] → add_opp_neg n P[k] }
  }

val sub_associative : ∀m n p∈int, (m - n) - p ≡ m - (n + p) =
  fun m n p {
    eqns (m - n) - p
      ≡ (m - n) + opp p by add_opp (m - n) p
      ≡ (m + opp n) + opp p by add_opp m n
      ≡ m + (opp n + opp p) by add_associative m (opp n) (opp p)
      ≡ m + opp (n + p) by add_opp_opp n p
      ≡ m - (n + p) by add_opp m (n + p)
  }

val sub_associative2 : ∀m n p∈int, m - (n - p) ≡ (m - n) + p =
  fun m n p {
    eqns m - (n - p)
      ≡ m - (n + opp p) by add_opp n p
      ≡ (m - n) - opp p by sub_associative m n (opp p)
      ≡ (m - n) + opp (opp p) by add_opp (m - n) (opp p)
      ≡ (m - n) + p by opp_idempotent p
  }

val sub_associative3 : ∀m n p∈int, m + (n - p) ≡ (m + n) - p =
  fun m n p {
    eqns m + (n - p)
      ≡ m + (n + opp p) by add_opp n p
      ≡ (m + n) + opp p by add_associative m n (opp p)
      ≡ (m + n) - p by add_opp (m + n) p
  }
