// `delim` hides jumps, and no call that may loop.
edition 2021
val rec spin : {} ↝ ∅ = fun u { spin u }
// Rejected below: type. this may loop, in code that must end
val bad : {} ⇒ ∅ = fun u { delim { spin u } }
