// The variables of a signature can be named in the annotations of its body.
type rec nat = [Z; S of nat]
type rec list⟨a⟩ = [Nil; Cons of {hd : a; tl : list}]

val pair : ∀a, a ⇒ ∀b, b ⇒ a × b = fun (x : a) (y : b) { ((x, y) : a × b) }
val value : ∀n∈nat, n ≡ n = fun m { deduce n ≡ m }
val family : ∀f:ο→ο, ∀a, f⟨a⟩ ⇒ f⟨a⟩ = fun x { (x : f⟨a⟩) }
val nested : ∀a, a ⇒ list⟨a⟩ = fun x {
  let first : ∀b, b ⇒ a = fun (y : b) { (x : a) };
  let again : ∀a, a ⇒ list⟨a⟩ = fun y { (y :: [] : list⟨a⟩) };
  again (first Z)
}

// A name that is in scope keeps its meaning, unless it is a `val` where a type is wanted.
val typed : ∀pair, pair ⇒ pair = fun x { (x : pair) }
val hidden : ∀nat, nat ⇒ {} = fun x { (Z : nat); {} }
