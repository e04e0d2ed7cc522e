edition 2021
// A Boolean fact is taken apart, whatever its connectives are called.
include lib.bool
include lib.nat
include lib.nat_proofs

val chained : ∀x y z∈nat, (x < y && y < z) ⇒ x < z = fun x y z _ { lt_trans x y z {} {} }
val nested : ∀a b c∈bool, ((a && b) && c) ⇒ b = fun a b c _ { qed }
val by_function : ∀a b∈bool, and a b ⇒ and b a = fun a b _ { qed }
val neither : ∀a b∈bool, (a || b) ≡ false ⇒ b ≡ false = fun a b _ { qed }
val the_other : ∀a b∈bool, (a || b) ⇒ not a ⇒ b = fun a b _ _ { qed }
val by_cases : ∀a b∈bool, xor a b ≡ false ⇒ a ≡ b = fun a b _ { qed }
val not_true : ∀a∈bool, a ≠ true ⇒ a ≡ false = fun a _ { qed }
val differs : ∀a b∈bool, b ≡ false ⇒ (a && b) ≠ true = fun a b _ { qed }

// A test gives what the type of its comparison says.
val equal : ∀x y z∈nat, (eq x y && eq y z) ⇒ x + z ≡ z + x = fun x y z _ { qed }
val not_different : ∀x y∈nat, neq x y ≡ false ⇒ x ≡ y = fun x y _ { qed }
val absurd : ∀x y∈nat, x ≠ y ⇒ eq x y ⇒ ∅ = fun x y _ _ { ✂ }
val tested : nat ⇒ nat ⇒ nat = fun x y { if eq x y && x < 3 { deduce y < 3; x } else { y } }

// Subtyping and arms use them too.
val positive : ∀n∈nat, (not (is_zero n) && true) ⇒ nat = fun n _ { pred n }
val transported : ∀p:ι→ο, ∀x y∈nat, eq x y ⇒ p⟨x⟩ ⇒ p⟨y⟩ = fun x y _ h { h }
val one_arm : ∀a b∈bool, (a && b) ⇒ nat = fun a b _ { case b { true → 0 } }
