// Vectors and bounded indices.
edition 2021
include lib.nat
include lib.list

type vec⟨a, n⟩ = {l∈list⟨a⟩ | length l ≡ n}
type fin⟨n⟩ = {i∈nat | i < n}
val rec replicate : ∀a, ∀n∈nat, a ⇒ vec⟨a, n⟩ = fun n x { case n { 0 → [] | S[k] → x :: replicate k x } }
val vhead : ∀a, ∀n:ι, vec⟨a, S[n]⟩ ⇒ a = fun v { case v { x :: _ → x } }
val rec zip : ∀a b, ∀n:ι, vec⟨a, n⟩ ⇒ vec⟨b, n⟩ ⇒ vec⟨a × b, n⟩ =
  fun u v { case (u, v) { ([], []) → [] | (x :: r, y :: s) → (x, y) :: zip r s } }
val rec vmap : ∀a b, ∀n:ι, (a ⇒ b) ⇒ vec⟨a, n⟩ ⇒ vec⟨b, n⟩ =
  fun f v { case v { [] → [] | x :: r → f x :: vmap f r } }
val rec get : ∀a, ∀l∈list⟨a⟩, fin⟨length l⟩ ⇒ a =
  fun l i { case (l, i) { (x :: _, 0) → x | (_ :: r, S[k]) → get r k } }
val three : vec⟨nat, 3⟩ = 1 :: 2 :: 3 :: []
val second : nat = get three 1
val second_is : second ≡ 2 = qed
val rec append : ∀a, ∀n m:ι, vec⟨a, n⟩ ⇒ vec⟨a, m⟩ ⇒ vec⟨a, n + m⟩ =
  fun u v { case u { [] → v | x :: r → x :: append r v } }
