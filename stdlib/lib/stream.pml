// Endless streams, whose elements are computed when they are asked for.

type corec stream⟨a⟩ = {} ⇒ {hd : a; tl : stream}

val head : ∀a, stream⟨a⟩ ⇒ a = fun s { (s {}).hd }
val tail : ∀a, stream⟨a⟩ ⇒ stream⟨a⟩ = fun s { (s {}).tl }

val rec id : ∀a, stream⟨a⟩ ⇒ stream⟨a⟩ = fun s _ { let {hd; tl} = s {}; {hd; tl = id tl} }

val rec map : ∀a b, (a ⇒ b) ⇒ stream⟨a⟩ ⇒ stream⟨b⟩ =
  fun f s _ { let {hd; tl} = s {}; {hd = f hd; tl = map f tl} }

// From the includes on, `head`, `tail` and `map` are the list's, as existing programs expect.
val stream_head : ∀a, stream⟨a⟩ ⇒ a = head
val stream_tail : ∀a, stream⟨a⟩ ⇒ stream⟨a⟩ = tail
val stream_map : ∀a b, (a ⇒ b) ⇒ stream⟨a⟩ ⇒ stream⟨b⟩ = map

include lib.nat
include lib.list

val rec take : ∀a, nat ⇒ stream⟨a⟩ ⇒ list⟨a⟩ =
  fun n s { case n { Zero → [] | S[k] → let {hd; tl} = s {}; hd :: take k tl } }

val rec zeroes : stream⟨nat⟩ = fun _ { {hd = Zero; tl = zeroes} }

val rec naturals_from : nat ⇒ stream⟨nat⟩ = fun n _ { {hd = n; tl = naturals_from S[n]} }

val naturals : stream⟨nat⟩ = naturals_from Zero
