// Booleans. Every connective looks at its first argument only.

// Macros, so that the second operand runs only if it is needed.
def land⟨a:τ, b:τ⟩ : τ = if a { b } else { false }
def lor⟨a:τ, b:τ⟩ : τ = if a { true } else { b }
def limp⟨a:τ, b:τ⟩ : τ = if a { b } else { true }

infix (&&) = land⟨⟩ priority 6 right associative
infix (||) = lor⟨⟩ priority 7 right associative
infix (=>) = limp⟨⟩ priority 8 right associative

val not : bool ⇒ bool = fun a { if a { false } else { true } }
val and : bool ⇒ bool ⇒ bool = fun a b { if a { b } else { false } }
val or : bool ⇒ bool ⇒ bool = fun a b { if a { true } else { b } }
val xor : bool ⇒ bool ⇒ bool = fun a b { if a { not b } else { b } }
val imp : bool ⇒ bool ⇒ bool = fun a b { if a { b } else { true } }
val eq : bool ⇒ bool ⇒ bool = fun a b { if a { b } else { not b } }

// Both words take five columns.
val print_bool : bool ⇒ {} = fun a { if a { print "true " } else { print "false" } }
val println_bool : bool ⇒ {} = fun a { print_bool a; print "\n" }
