// The first arm that fits is taken, whichever part is tested first.
val f : bool ⇒ bool ⇒ bool = fun a b { case (a, b) { (_, true) → false | (true, _) → true | _ → false } }
val good : f true true ≡ false = qed
// Rejected below: type. cannot prove `f true true ≡ true`
val bad : f true true ≡ true = qed
