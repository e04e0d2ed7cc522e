// Finite lists. `[]` is `Nil`, and `x :: l` is `Cons[{hd = x; tl = l}]`.

include lib.option
include lib.nat

type rec list⟨a⟩ = [Nil; Cons of {hd : a; tl : list}]

val nil : ∀a, list⟨a⟩ = []
val cons : ∀a, a ⇒ list⟨a⟩ ⇒ list⟨a⟩ = fun x l { x :: l }

val head : ∀a, list⟨a⟩ ⇒ option⟨a⟩ = fun l { case l { [] → none | x :: _ → some x } }
val tail : ∀a, list⟨a⟩ ⇒ option⟨list⟨a⟩⟩ = fun l { case l { [] → none | _ :: r → some r } }

val rec length : ∀a, list⟨a⟩ ⇒ nat = fun l { case l { [] → zero | _ :: r → succ (length r) } }

val rec map : ∀a b, (a ⇒ b) ⇒ list⟨a⟩ ⇒ list⟨b⟩ =
  fun f l { case l { [] → [] | x :: r → f x :: map f r } }

val rec fold_left : ∀a b, (a ⇒ b ⇒ a) ⇒ a ⇒ list⟨b⟩ ⇒ a =
  fun f start l { case l { [] → start | x :: r → fold_left f (f start x) r } }

val sum : list⟨nat⟩ ⇒ nat = fun l { fold_left add zero l }

val rec app : ∀a, list⟨a⟩ ⇒ list⟨a⟩ ⇒ list⟨a⟩ =
  fun front back { case front { [] → back | x :: r → cons x (app r back) } }

// The first list backwards, then the second.
val rec rev_app : ∀a, list⟨a⟩ ⇒ list⟨a⟩ ⇒ list⟨a⟩ =
  fun front back { case front { [] → back | x :: r → rev_app r (x :: back) } }

val rev : ∀a, list⟨a⟩ ⇒ list⟨a⟩ = fun l { rev_app l [] }
