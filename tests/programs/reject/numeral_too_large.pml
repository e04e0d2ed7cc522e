edition 2021
include lib.nat

val fits : ∀o, nat^(o+ₒ3) = 2

// Rejected below: type. expected `nat^(o+ₒ1+ₒ1+ₒ1)`, found `nat`
val too_large : ∀o, nat^(o+ₒ3) = 3
