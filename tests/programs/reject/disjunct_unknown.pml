edition 2021
include lib.bool

val both : ∀a b∈bool, (a && b) ⇒ b = fun a b _ { qed }

// Rejected below: type. cannot prove `b ≡ true`
val either : ∀a b∈bool, (a || b) ⇒ b = fun a b _ { qed }
