// A value that may be absent.

type option⟨a⟩ = [None; Some of a]

val none : ∀a, option⟨a⟩ = None
val some : ∀a, a ⇒ option⟨a⟩ = fun x { Some[x] }

val map_option : ∀a b, (a ⇒ b) ⇒ option⟨a⟩ ⇒ option⟨b⟩ =
  fun f o { case o { None → none | Some[x] → some (f x) } }
