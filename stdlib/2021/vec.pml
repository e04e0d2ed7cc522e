// Lists whose type says how long they are. A vector is a list, with nothing added at run time.

include lib.nat
include lib.list

type vec⟨a:ο, n:τ⟩ = {l∈list⟨a⟩ | length l ≡ n}
type svec⟨o:κ, a:ο, n:τ⟩ = {l∈list^o⟨a⟩ | length l ≡ n}

val rec app : ∀a, ∀m n:ι, vec⟨a, m⟩ ⇒ vec⟨a, n⟩ ⇒ vec⟨a, m + n⟩ =
  fun front back { case front { [] → back | x :: r → x :: app r back } }

val app3 : ∀a, ∀m n p:ι, vec⟨a, m⟩ ⇒ vec⟨a, n⟩ ⇒ vec⟨a, p⟩ ⇒ vec⟨a, m + (n + p)⟩ =
  fun first second third { app first (app second third) }

val vec_to_list : ∀a, ∀n:τ, vec⟨a, n⟩ ⇒ list⟨a⟩ = fun v { v }
