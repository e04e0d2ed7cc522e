// Booleans. Every connective looks at its first argument only.

val tru : bool = true
val fls : bool = false

// Macros, so that only the operand that is needed runs.
def cond⟨c:τ, t:τ, e:τ⟩ : τ = if c { t } else { e }
def land⟨a:τ, b:τ⟩ : τ = if a { b } else { false }
def lor⟨a:τ, b:τ⟩ : τ = if a { true } else { b }

val not : bool ⇒ bool = fun a { if a { false } else { true } }
val and : bool ⇒ bool ⇒ bool = fun a b { if a { b } else { false } }
val or : bool ⇒ bool ⇒ bool = fun a b { if a { true } else { b } }
val xor : bool ⇒ bool ⇒ bool = fun a b { if a { not b } else { b } }
val imp : bool ⇒ bool ⇒ bool = fun a b { if a { b } else { true } }
val eq : bool ⇒ bool ⇒ bool = fun a b { if a { b } else { not b } }
