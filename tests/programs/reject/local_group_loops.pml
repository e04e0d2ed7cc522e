// The calls of a local group have to end, too.
// Rejected below: termination. this recursion may not end
val bad : {} ⇒ ∅ = let rec f : {} ⇒ ∅ = fun u { g u } and g : {} ⇒ ∅ = fun u { f u }; f
