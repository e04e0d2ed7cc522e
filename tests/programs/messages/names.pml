include lib.nat
val near : nat = succc zero
val elsewhere : nat = length []
val latin : ∀a:o, a ⇒ a = fun x { x }
val term_for_type : zero = zero
type pair⟨a, b⟩ = a × b
val too_few : pair⟨nat⟩ = zero
val too_many : pair⟨nat, nat, nat⟩ = zero
val runs : ∀n:ι, n∈nat ⇒ nat = fun x { let n:ι such that x : n∈nat; n }
val uses_a_broken_item : nat = near
include lib.nats
