// One of two things: a disjoint sum, or a disjunction.

type either⟨a, b⟩ = [InL of a; InR of b]

val inl : ∀a b, a ⇒ either⟨a, b⟩ = fun x { InL[x] }
val inr : ∀a b, b ⇒ either⟨a, b⟩ = fun y { InR[y] }

val gather : ∀a b c, (a ⇒ c) ⇒ (b ⇒ c) ⇒ either⟨a, b⟩ ⇒ c =
  fun f g e { case e { InL[x] → f x | InR[y] → g y } }

val map_either : ∀a b c d, (a ⇒ c) ⇒ (b ⇒ d) ⇒ either⟨a, b⟩ ⇒ either⟨c, d⟩ =
  fun f g e { case e { InL[x] → inl (f x) | InR[y] → inr (g y) } }
