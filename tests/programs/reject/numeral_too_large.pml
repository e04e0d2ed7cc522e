edition 2021
include lib.nat

val fits : ∀o, nat^(o+ₒ3) = 2

// Rejected below: type. no size is known to be below that of `nat^o`
val too_large : ∀o, nat^(o+ₒ3) = 3
