// Every function on the numbers has a minimum. No program can compute it, but a classical one can
// offer a candidate, and take it back if the user ever finds a smaller value.

include lib.nat_proofs

// `n` is a minimum of `f`: for any `m`, a proof that `f n ≤ f m`.
type minimum⟨f:τ⟩ = ∃n∈nat, ∀m∈nat, leq (f n) (f m) ≡ true
type total⟨f:τ⟩ = ∀n∈nat, ∃v:ι, f n ≡ v

// If `y < x` and `x ≤ k + 1`, then `y ≤ k`.
val rec lower_bound : ∀x y k∈nat, leq x y ≡ false ⇒ leq x S[k] ≡ true ⇒ leq y k ≡ true =
  fun x y k _ _ {
    case x {
      Zero → case y { Zero → ✂ | S[_] → ✂ }
      S[i] → case y {
        Zero → case k { Zero → qed | S[_] → qed }
        S[j] → case k {
          Zero → case i { Zero → (case j { Zero → ✂ | S[_] → ✂ }) | S[_] → ✂ }
          S[l] → lower_bound i j l {} {}
        }
      }
    }
  }

val least : ∀x y∈nat, leq x Zero ≡ true ⇒ leq x y ≡ true =
  fun x y _ { case x { Zero → (case y { Zero → qed | S[_] → qed }) | S[_] → ✂ } }

// Offers `n`. Each time that it is refuted the bound drops, so the backtracking ends.
val rec offer : ∀f∈(nat ⇒ nat), total⟨f⟩ ⇒ ∀bound n∈nat, leq (f n) bound ≡ true ⇒ minimum⟨f⟩ =
  fun f tf bound n _ {
    use tf n;
    save retract {
      (n, fun m {
        use tf m;
        use leq_total (f n) (f m);
        if leq (f n) (f m) { qed } else {
          case bound {
            Zero → use least (f n) (f m) {}; ✂
            S[k] →
              use lower_bound (f n) (f m) k {} {};
              restore retract (offer f tf k m {})
          }
        }
      })
    }
  }

val find_minimum : ∀f∈(nat ⇒ nat), total⟨f⟩ ⇒ minimum⟨f⟩ =
  fun f tf { use tf Zero; use compare_refl (f Zero); offer f tf (f Zero) Zero {} }

// So `f` stops going down somewhere. Only this consequence is ever tested.
val valley : ∀f∈(nat ⇒ nat), total⟨f⟩ ⇒ {n∈nat | leq (f n) (f S[n]) ≡ true} =
  fun f tf {
    let (n, is_minimum) = find_minimum f tf;
    print "trying ";
    println_nat n;
    use is_minimum S[n];
    n
  }

val main : {} =
  let n = valley (fun n { minus u3 n } : nat ⇒ nat) (fun n { minus_total u3 n });
  print "found ";
  println_nat n
