// Order and divisibility as propositions with witnesses.
edition 2021
include lib.either
include lib.nat
include lib.nat_proofs

type below⟨n, m⟩ = ∃d∈nat, n + d ≡ m
type divides⟨d, n⟩ = ∃q∈nat, n ≡ q * d
type not⟨p⟩ = p ⇒ ∅
val below_refl : ∀n∈nat, below⟨n, n⟩ = fun n { (0, add_n_zero n) }
val below_trans : ∀a b c∈nat, below⟨a, b⟩ ⇒ below⟨b, c⟩ ⇒ below⟨a, c⟩ =
  fun a b c (d, _) (e, _) { (d + e, add_assoc a d e) }
val rec below_total : ∀n m∈nat, either⟨below⟨n, m⟩, below⟨m, n⟩⟩ = fun n m {
  case (n, m) {
    (0, _) → InL[m, qed]
    (_, 0) → InR[n, qed]
    (S[j], S[k]) → case below_total j k { InL[d, _] → InL[d, qed] | InR[d, _] → InR[d, qed] } } }
val divides_trans : ∀a b c∈nat, divides⟨a, b⟩ ⇒ divides⟨b, c⟩ ⇒ divides⟨a, c⟩ =
  fun a b c (p, _) (q, _) { use mul_assoc q p a; (q * p, qed) }
val divides_add : ∀d a b∈nat, divides⟨d, a⟩ ⇒ divides⟨d, b⟩ ⇒ divides⟨d, a + b⟩ =
  fun d a b h k { use mul_dist_r h.1 k.1 d; use mul_dist_l h.1 k.1 d; (h.1 + k.1, qed) }
val not_below_zero : ∀n∈nat, not⟨below⟨S[n], 0⟩⟩ = fun n h { ✂ }
val rec not_succ : ∀n∈nat, n ≠ S[n] = fun n { qed }
val contrapose : ∀p q, (p ⇒ q) ⇒ not⟨q⟩ ⇒ not⟨p⟩ = fun f nq p { nq (f p) }
val de_morgan : ∀p q, not⟨either⟨p, q⟩⟩ ⇒ not⟨p⟩ × not⟨q⟩ = fun h { (fun p { h InL[p] }, fun q { h InR[q] }) }
