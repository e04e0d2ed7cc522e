// A call that may jump may return again at another type.
edition 2021
assert (∀a, {} ⇒ a ⇒ a) ⊂ ({} ⇒ ∀a, a ⇒ a)
// Rejected below: type. expected `{} → ∀a, a ⇒ a`, found `∀a, {} → a ⇒ a`
val bad : (∀a, {} → a ⇒ a) ⇒ {} → ∀a, a ⇒ a = fun g { g }
