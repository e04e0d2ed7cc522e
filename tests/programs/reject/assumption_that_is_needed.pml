// `assume t` leaves the goal to be proved when `t` is false.
edition 2021
// Rejected below: type. cannot prove `b ≡ true`
val bad : ∀b∈bool, b = take b; assume b; qed
