edition 2021
// `auto` proves this though a later name hides the helper of `rev`.
include lib.nat
include lib.list
val rev_app : bool = true
val rev_twice : ∀a, ∀l∈list⟨a⟩, rev (rev l) ≡ l = auto
