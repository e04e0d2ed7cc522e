// Every function on the numbers has a minimum. No program can compute it, but a classical one can
// offer a candidate, and take it back if the user ever finds a smaller value.
edition 2021

include lib.nat
include lib.nat_proofs

// `n` is a minimum of `f`: for any `m`, a proof that `f n ≤ f m`. Asking for one may jump, so that
// function has the classical arrow, `→`.
type minimum⟨f:τ⟩ = ∃n∈nat, ∀m:ι, m∈nat → f n ≤ f m

// If `y < x` and `x ≤ k + 1`, then `y ≤ k`.
val rec lower_bound : ∀x y k∈nat, x ≤ y ≡ false ⇒ x ≤ S[k] ⇒ y ≤ k =
  fun x y k _ _ {
    case (x, y, k) {
      (_, 0, _) → zero_leq k
      (S[S[i]], S[j], S[l]) → lower_bound S[i] j l {} {}
      (S[0], S[j], _) → use zero_leq j; ✂
      (S[S[_]], S[_], 0) | (0, S[_], _) → ✂
    }
  }

// Offers `n`. Each time that it is refuted the bound drops, so the backtracking ends.
val rec offer : ∀f∈(nat ⇒ nat), ∀bound n∈nat, f n ≤ bound → minimum⟨f⟩ =
  fun f bound n _ {
    save retract {
      (n, fun m {
        if f n ≤ f m {
          qed
        } else {
          case bound {
            0 → leq_trans (f n) 0 (f m) {} (zero_leq (f m))
            S[k] → use lower_bound (f n) (f m) k {} {}; restore retract (offer f k m {})
          }
        }
      })
    }
  }

val find_minimum : ∀f:ι, f∈(nat ⇒ nat) → minimum⟨f⟩ = fun f { offer f (f 0) 0 (leq_refl (f 0)) }

// So `f` stops going down somewhere. Only this consequence is ever tested.
val valley : ∀f:ι, f∈(nat ⇒ nat) → {n∈nat | f n ≤ f S[n]} =
  fun f {
    let (n, is_minimum) = find_minimum f;
    print "trying ";
    println_nat n;
    use is_minimum S[n];
    n
  }

val main : {} = let n = valley (fun n { 3 - n } : nat ⇒ nat); print "found "; println_nat n
