// The algebra and the order of the natural numbers.

include lib.bool
include lib.comparison
include lib.nat

// Addition

val rec add_n_zero : ∀n∈nat, n + zero ≡ n = fun n { case n { Zero → qed | S[k] → add_n_zero k } }

val rec add_n_succ : ∀m n∈nat, m + S[n] ≡ S[m + n] =
  fun m n { case m { Zero → qed | S[k] → add_n_succ k n } }

val rec add_comm : ∀m n∈nat, m + n ≡ n + m =
  fun m n { case m { Zero → add_n_zero n | S[k] → use add_comm k n; add_n_succ n k } }

val rec add_assoc : ∀m n p∈nat, m + (n + p) ≡ m + n + p =
  fun m n p { case m { Zero → qed | S[k] → add_assoc k n p } }

val add_assoc2 : ∀m n p∈nat, m + (n + p) ≡ m + n + p = add_assoc

// Multiplication

val rec mul_n_zero : ∀n∈nat, n * zero ≡ zero = fun n { case n { Zero → qed | S[k] → mul_n_zero k } }

val mul_neutral : ∀n∈nat, 1 * n ≡ n = fun n { add_n_zero n }

val rec mul_n_succ : ∀n m∈nat, n * S[m] ≡ n + n * m =
  fun n m {
    case n {
      Zero → qed
      S[k] →
        use mul_n_succ k m;
        eqns m + (k + k * m)
          ≡ m + k + k * m by add_assoc m k (k * m)
          ≡ k + m + k * m by add_comm m k
          ≡ k + (m + k * m) by add_assoc k m (k * m)
    }
  }

val rec mul_comm : ∀n m∈nat, n * m ≡ m * n =
  fun n m { case n { Zero → mul_n_zero m | S[k] → use mul_comm k m; mul_n_succ m k } }

val rec mul_dist_r : ∀m n p∈nat, (m + n) * p ≡ m * p + n * p =
  fun m n p { case m { Zero → qed | S[k] → use mul_dist_r k n p; add_assoc p (k * p) (n * p) } }

val mul_dist_l : ∀m n p∈nat, m * (n + p) ≡ m * n + m * p =
  fun m n p { use mul_comm m (n + p); use mul_comm m n; use mul_comm m p; mul_dist_r n p m }

val rec mul_assoc : ∀m n p∈nat, m * (n * p) ≡ m * n * p =
  fun m n p { case m { Zero → qed | S[k] → use mul_assoc k n p; mul_dist_r n (k * n) p } }

val rec div_mod : ∀n∈nat, ∀m∈[S of nat], n / m * m + n % m ≡ n =
  fun n m {
    case sub_size n m {
      InL[_] → qed
      InR[d] →
        case d { Zero → add_n_zero n | S[_] → use div_mod d m; add_assoc m (d / m * m) (d % m) }
    }
  }

// Comparison

val rec compare_refl : ∀n∈nat, compare n n ≡ Eq =
  fun n { case n { Zero → qed | S[k] → compare_refl k } }

val compare_eq : ∀n m∈nat, compare n m ≡ Eq ⇒ n ≡ m =
  fun n m _ { case compare n m { Ls → ✂ | Eq[same] → same | Gr → ✂ } }

val rec compare_sym : ∀n m∈nat, compare n m ≡ inverse (compare m n) =
  fun n m {
    case n {
      Zero → case m { Zero → qed | S[_] → qed }
      S[j] → case m { Zero → qed | S[k] → compare_sym j k }
    }
  }

val rec succ_gr : ∀n m∈nat, compare n m ≡ Gr ⇒ compare S[n] m ≡ Gr =
  fun n m _ {
    case m {
      Zero → qed
      S[k] → case n { Zero → ✂ | S[j] → succ_gr j k {} }
    }
  }

val rec succ_ls : ∀n m∈nat, compare n m ≡ Ls ⇒ compare n S[m] ≡ Ls =
  fun n m _ {
    case n {
      Zero → qed
      S[j] → case m { Zero → ✂ | S[k] → succ_ls j k {} }
    }
  }

val rec succ_eq_r : ∀n m∈nat, compare n m ≡ Eq ⇒ compare n S[m] ≡ Ls =
  fun n m _ {
    case n {
      Zero → qed
      S[j] → case m { Zero → ✂ | S[k] → succ_eq_r j k {} }
    }
  }

// The four relations

val leq_geq : ∀a b∈nat, a ≤ b ≡ b ≥ a =
  fun a b { use compare_sym b a; case compare a b { Ls → qed | Eq → qed | Gr → qed } }

val lt_gt : ∀a b∈nat, a < b ≡ b > a =
  fun a b { use compare_sym b a; case compare a b { Ls → qed | Eq → qed | Gr → qed } }

val leq_lt : ∀a b∈nat, a ≤ b ≡ not (b < a) =
  fun a b { use compare_sym b a; case compare a b { Ls → qed | Eq → qed | Gr → qed } }

val geq_gt : ∀a b∈nat, a ≥ b ≡ not (b > a) =
  fun a b { use compare_sym b a; case compare a b { Ls → qed | Eq → qed | Gr → qed } }

val leq_refl : ∀a∈nat, a ≤ a = fun a { compare_refl a }
val geq_refl : ∀a∈nat, a ≥ a = fun a { compare_refl a }

val leq_total : ∀a b∈nat, a ≤ b || b ≤ a =
  fun a b { use compare_sym b a; case compare a b { Ls → qed | Eq → qed | Gr → qed } }

val geq_total : ∀a b∈nat, a ≥ b || b ≥ a =
  fun a b { use compare_sym b a; case compare a b { Ls → qed | Eq → qed | Gr → qed } }

val leq_anti : ∀a b∈nat, a ≤ b ⇒ b ≤ a ⇒ a ≡ b =
  fun a b _ _ { use compare_sym b a; case compare a b { Ls → ✂ | Eq[same] → same | Gr → ✂ } }

val geq_anti : ∀a b∈nat, a ≥ b ⇒ b ≥ a ⇒ a ≡ b =
  fun a b _ _ { use leq_geq a b; use leq_geq b a; leq_anti a b {} {} }

val zero_leq : ∀b∈nat, 0 ≤ b = fun b { case b { Zero → qed | S[_] → qed } }

val rec leq_trans : ∀a b c∈nat, a ≤ b ⇒ b ≤ c ⇒ a ≤ c =
  fun a b c _ _ {
    case a {
      Zero → zero_leq c
      S[i] →
        case b {
          Zero → ✂
          S[j] → case c { Zero → ✂ | S[k] → leq_trans i j k {} {} }
        }
    }
  }

val rec lt_trans : ∀a b c∈nat, a < b ⇒ b < c ⇒ a < c =
  fun a b c _ _ {
    case b {
      Zero → case a { Zero → ✂ | S[_] → ✂ }
      S[j] →
        case c {
          Zero → ✂
          S[k] → case a { Zero → qed | S[i] → lt_trans i j k {} {} }
        }
    }
  }

val geq_trans : ∀a b c∈nat, a ≥ b ⇒ b ≥ c ⇒ a ≥ c =
  fun a b c _ _ { use leq_geq b a; use leq_geq c b; use leq_geq c a; leq_trans c b a {} {} }

val gt_trans : ∀a b c∈nat, a > b ⇒ b > c ⇒ a > c =
  fun a b c _ _ { use lt_gt b a; use lt_gt c b; use lt_gt c a; lt_trans c b a {} {} }

// Order and addition

val rec succ_leq : ∀a b∈nat, a ≤ b ⇒ a ≤ S[b] =
  fun a b _ {
    case a {
      Zero → qed
      S[j] → case b { Zero → ✂ | S[k] → succ_leq j k {} }
    }
  }

val rec leq_add : ∀a b c d∈nat, a ≤ c ⇒ b ≤ d ⇒ a + b ≤ c + d =
  fun a b c d _ _ {
    case c {
      Zero → case a { Zero → qed | S[_] → ✂ }
      S[k] →
        case a {
          Zero → use leq_add a b k d (zero_leq k) {}; succ_leq b (k + d) {}
          S[j] → leq_add j b k d {} {}
        }
    }
  }

val leq_max_add : ∀a b∈nat, max a b ≤ a + b =
  fun a b {
    if a ≤ b {
      leq_add 0 b a b (zero_leq a) (leq_refl b)
    } else {
      use add_n_zero a;
      leq_add a 0 a b (leq_refl a) (zero_leq b)
    }
  }
