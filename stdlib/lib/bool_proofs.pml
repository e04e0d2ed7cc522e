// The laws of the connectives, each by its truth table.

include lib.bool

def table1⟨a:τ⟩ : τ = if a { {} } else { {} }
def table2⟨a:τ, b:τ⟩ : τ = if a { table1⟨b⟩ } else { table1⟨b⟩ }
def table3⟨a:τ, b:τ, c:τ⟩ : τ = if a { table2⟨b, c⟩ } else { table2⟨b, c⟩ }

val not_total : ∀a∈bool, ∃v:ι, not a ≡ v = fun a { table1⟨a⟩ }
val and_total : ∀a b∈bool, ∃v:ι, and a b ≡ v = fun a b { table1⟨a⟩ }
val or_total : ∀a b∈bool, ∃v:ι, or a b ≡ v = fun a b { table1⟨a⟩ }
val imp_total : ∀a b∈bool, ∃v:ι, imp a b ≡ v = fun a b { table1⟨a⟩ }
val xor_total : ∀a b∈bool, ∃v:ι, xor a b ≡ v = fun a b { table2⟨a, b⟩ }
val eq_total : ∀a b∈bool, ∃v:ι, eq a b ≡ v = fun a b { table2⟨a, b⟩ }

val not_not : ∀a∈bool, not (not a) ≡ a = fun a { table1⟨a⟩ }
val excluded_middle : ∀a∈bool, or a (not a) ≡ true = fun a { table1⟨a⟩ }
val non_contradiction : ∀a∈bool, and a (not a) ≡ false = fun a { table1⟨a⟩ }

val and_idem : ∀a∈bool, and a a ≡ a = fun a { table1⟨a⟩ }
val and_comm : ∀a b∈bool, and a b ≡ and b a = fun a b { table2⟨a, b⟩ }
val and_assoc : ∀a b c∈bool, and a (and b c) ≡ and (and a b) c = fun a b c { table2⟨a, b⟩ }
val and_left : ∀a b∈bool, and a b ≡ true ⇒ a ≡ true = fun a b _ { if a { {} } else { ✂ } }
val and_right : ∀a b∈bool, and a b ≡ true ⇒ b ≡ true = fun a b h { and_left a b h }

val or_idem : ∀a∈bool, or a a ≡ a = fun a { table1⟨a⟩ }
val or_comm : ∀a b∈bool, or a b ≡ or b a = fun a b { table2⟨a, b⟩ }
val or_assoc : ∀a b c∈bool, or a (or b c) ≡ or (or a b) c = fun a b c { table2⟨a, b⟩ }

val and_or : ∀a b c∈bool, and a (or b c) ≡ or (and a b) (and a c) = fun a b c { table2⟨a, b⟩ }
val or_and : ∀a b c∈bool, or a (and b c) ≡ and (or a b) (or a c) = fun a b c { table2⟨a, b⟩ }
val not_and : ∀a b∈bool, not (and a b) ≡ or (not a) (not b) = fun a b { table2⟨a, b⟩ }
val not_or : ∀a b∈bool, not (or a b) ≡ and (not a) (not b) = fun a b { table2⟨a, b⟩ }

val imp_as_or : ∀a b∈bool, imp a b ≡ or (not a) b = fun a b { table1⟨a⟩ }
val contraposition : ∀a b∈bool, imp a b ≡ imp (not b) (not a) = fun a b { table2⟨a, b⟩ }

val xor_comm : ∀a b∈bool, xor a b ≡ xor b a = fun a b { table2⟨a, b⟩ }
val xor_assoc : ∀a b c∈bool, xor a (xor b c) ≡ xor (xor a b) c = fun a b c { table3⟨a, b, c⟩ }

val eq_refl : ∀a∈bool, eq a a ≡ true = fun a { table1⟨a⟩ }
val eq_comm : ∀a b∈bool, eq a b ≡ eq b a = fun a b { table2⟨a, b⟩ }
val eq_assoc : ∀a b c∈bool, eq a (eq b c) ≡ eq (eq a b) c = fun a b c { table3⟨a, b, c⟩ }
val eq_sound : ∀a b∈bool, eq a b ≡ true ⇒ a ≡ b = fun a b _ { table2⟨a, b⟩ }
