edition 2021
include lib.nat

val fits : ∀o, nat^(o+ₒ3) = 2

// Rejected below
val too_large : ∀o, nat^(o+ₒ3) = 3
