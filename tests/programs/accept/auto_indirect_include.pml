edition 2021
// `auto` proves this though only `lib.list` includes the `add` that `sum` calls.
include lib.list
type rec nat = [Zero; S of nat]
val sum_rev : ∀l∈list⟨nat⟩, sum (rev l) ≡ sum l = auto
