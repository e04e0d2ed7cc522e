// A variable of a signature is that variable, and no guess.
// Rejected below: type. expected `b`, found `a`
val bad : ∀a b, a ⇒ b ⇒ a = fun x y { (x : b) }
