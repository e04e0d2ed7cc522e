// Mirroring a tree twice, and flattening it.
edition 2021
include lib.nat
include lib.nat_proofs
include lib.list
include lib.list_proofs

type rec tree⟨a⟩ = [Leaf; Node of tree⟨a⟩ × a × tree⟨a⟩]
val rec mirror : ∀a, tree⟨a⟩ ⇒ tree⟨a⟩ =
  fun t { case t { Leaf → Leaf | Node[l, x, r] → Node[mirror r, x, mirror l] } }
val rec size : ∀a, tree⟨a⟩ ⇒ nat = fun t { case t { Leaf → 0 | Node[l, _, r] → 1 + size l + size r } }
val rec flatten : ∀a, tree⟨a⟩ ⇒ list⟨a⟩ =
  fun t { case t { Leaf → [] | Node[l, x, r] → flatten l @ (x :: flatten r) } }
val flatten_fast : ∀a, tree⟨a⟩ ⇒ list⟨a⟩ = fun t {
  let rec go = fun t acc { case t { Leaf → acc | Node[l, x, r] → go l (x :: go r acc) } };
  go t []
}
val rec mirror_mirror : ∀a, ∀t∈tree⟨a⟩, mirror (mirror t) ≡ t =
  fun t { case t { Leaf → qed | Node[l, _, r] → use mirror_mirror l; mirror_mirror r } }
val rec size_mirror : ∀a, ∀t∈tree⟨a⟩, size (mirror t) ≡ size t =
  fun t { case t { Leaf → qed | Node[l, _, r] → use size_mirror l; use size_mirror r; add_comm (size l) (size r) } }
val rec length_app : ∀a, ∀l m∈list⟨a⟩, length (l @ m) ≡ length l + length m =
  fun l m { case l { [] → qed | _ :: r → length_app r m } }
val rec length_flatten : ∀a, ∀t∈tree⟨a⟩, length (flatten t) ≡ size t =
  fun t {
    case t {
      Leaf → qed
      Node[l, x, r] →
        use length_flatten l; use length_flatten r;
        eqns length (flatten t)
          ≡ length (flatten l) + length (x :: flatten r) by length_app (flatten l) (x :: flatten r)
          ≡ size l + S[size r]
          ≡ S[size l + size r] by add_n_succ (size l) (size r)
          ≡ size t
    }
  }
