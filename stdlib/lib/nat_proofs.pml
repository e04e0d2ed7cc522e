// The algebra of the natural numbers. No proof needs the totality lemmas, but programs name them.

include lib.nat

val rec add_total : ∀n m∈nat, ∃v:ι, add n m ≡ v =
  fun n m { case n { Zero → qed | S[k] → use add_total k m; qed } }

val rec mul_total : ∀n m∈nat, ∃v:ι, mul n m ≡ v =
  fun n m { case n { Zero → qed | S[k] → use mul_total k m; use add_total m (mul k m); qed } }

val rec minus_total : ∀n m∈nat, ∃v:ι, minus n m ≡ v =
  fun n m {
    case n {
      Zero → qed
      S[j] → case m { Zero → qed | S[k] → minus_total j k }
    }
  }

val rec compare_total : ∀n m∈nat, ∃v:ι, compare n m ≡ v =
  fun n m {
    case n {
      Zero → case m { Zero → qed | S[_] → qed }
      S[j] → case m { Zero → qed | S[k] → compare_total j k }
    }
  }

def by_comparison⟨n:τ, m:τ⟩ : τ =
  use compare_total n m; case compare n m { Ls → qed | Eq → qed | Gr → qed }

val eq_total : ∀n m∈nat, ∃v:ι, eq n m ≡ v = fun n m { by_comparison⟨n, m⟩ }
val neq_total : ∀n m∈nat, ∃v:ι, neq n m ≡ v = fun n m { by_comparison⟨n, m⟩ }
val leq_total : ∀n m∈nat, ∃v:ι, leq n m ≡ v = fun n m { by_comparison⟨n, m⟩ }
val lt_total : ∀n m∈nat, ∃v:ι, lt n m ≡ v = fun n m { by_comparison⟨n, m⟩ }
val geq_total : ∀n m∈nat, ∃v:ι, geq n m ≡ v = fun n m { by_comparison⟨n, m⟩ }
val gt_total : ∀n m∈nat, ∃v:ι, gt n m ≡ v = fun n m { by_comparison⟨n, m⟩ }

val rec add_n_zero : ∀n∈nat, add n zero ≡ n = fun n { case n { Zero → qed | S[k] → add_n_zero k } }

val rec add_n_succ : ∀m n∈nat, add m S[n] ≡ S[add m n] =
  fun m n { case m { Zero → qed | S[k] → add_n_succ k n } }

val rec add_comm : ∀m n∈nat, add m n ≡ add n m =
  fun m n { case m { Zero → add_n_zero n | S[k] → use add_comm k n; add_n_succ n k } }

val rec add_assoc : ∀m n p∈nat, add m (add n p) ≡ add (add m n) p =
  fun m n p { case m { Zero → qed | S[k] → add_assoc k n p } }

val add_assoc2 : ∀m n p∈nat, add m (add n p) ≡ add (add m n) p = add_assoc

val add_swap : ∀m n p∈nat, add m (add n p) ≡ add n (add m p) =
  fun m n p { use add_assoc m n p; use add_assoc n m p; add_comm m n }

val rec mul_n_zero : ∀n∈nat, mul n zero ≡ zero =
  fun n { case n { Zero → qed | S[k] → mul_n_zero k } }

val rec mul_n_succ : ∀n m∈nat, mul n S[m] ≡ add n (mul n m) =
  fun n m { case n { Zero → qed | S[k] → use mul_n_succ k m; add_swap m k (mul k m) } }

val rec mul_comm : ∀n m∈nat, mul n m ≡ mul m n =
  fun n m { case n { Zero → mul_n_zero m | S[k] → use mul_comm k m; mul_n_succ m k } }

val rec mul_dist_r : ∀m n p∈nat, mul (add m n) p ≡ add (mul m p) (mul n p) =
  fun m n p { case m { Zero → qed | S[k] → use mul_dist_r k n p; add_assoc p (mul k p) (mul n p) } }

val mul_dist_l : ∀m n p∈nat, mul m (add n p) ≡ add (mul m n) (mul m p) =
  fun m n p { use mul_comm m (add n p); use mul_comm m n; use mul_comm m p; mul_dist_r n p m }

val rec mul_assoc : ∀m n p∈nat, mul m (mul n p) ≡ mul (mul m n) p =
  fun m n p { case m { Zero → qed | S[k] → use mul_assoc k n p; mul_dist_r n (mul k n) p } }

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

val rec compare_refl : ∀n∈nat, compare n n ≡ Eq =
  fun n { case n { Zero → qed | S[k] → compare_refl k } }

val rec compare_eq : ∀n m∈nat, compare n m ≡ Eq ⇒ n ≡ m =
  fun n m _ {
    case n {
      Zero → case m { Zero → qed | S[_] → ✂ }
      S[j] → case m { Zero → ✂ | S[k] → compare_eq j k {} }
    }
  }

val rec leq_connex : ∀n m∈nat, leq n m ≡ false ⇒ leq m n ≡ true =
  fun n m _ {
    case n {
      Zero → case m { Zero → ✂ | S[_] → ✂ }
      S[j] → case m { Zero → qed | S[k] → leq_connex j k {} }
    }
  }

val rec leq_trans : ∀n m p∈nat, leq n m ≡ true ⇒ leq m p ≡ true ⇒ leq n p ≡ true =
  fun n m p _ _ {
    case n {
      Zero → case p { Zero → qed | S[_] → qed }
      S[i] →
        case m {
          Zero → ✂
          S[j] → case p { Zero → ✂ | S[k] → leq_trans i j k {} {} }
        }
    }
  }
