// Endless streams, whose elements are computed when they are asked for. A size says how many can
// be asked for, which lets a corecursive definition go through these functions.

include lib.nat
include lib.list

type corec stream⟨a⟩ = {} ⇒ {hd : a; tl : stream}

val head : ∀a, stream⟨a⟩ ⇒ a = fun s { (s {}).hd }
val tail : ∀a s, stream^(s+ₒ1)⟨a⟩ ⇒ stream^s⟨a⟩ = fun s { (s {}).tl }

val get : ∀a s, stream^(s+ₒ1)⟨a⟩ ⇒ a × stream^s⟨a⟩ = fun s { let {hd; tl} = s {}; (hd, tl) }
val cons : ∀a s, a ⇒ stream^s⟨a⟩ ⇒ stream^(s+ₒ1)⟨a⟩ = fun hd tl _ { {hd; tl} }

val rec id : ∀a s, stream^s⟨a⟩ ⇒ stream^s⟨a⟩ = fun s _ { let {hd; tl} = s {}; {hd; tl = id tl} }

val rec map : ∀a b s, (a ⇒ b) ⇒ stream^s⟨a⟩ ⇒ stream^s⟨b⟩ =
  fun f s _ { let {hd; tl} = s {}; {hd = f hd; tl = map f tl} }

val rec repeat : ∀a, a ⇒ stream⟨a⟩ = fun x _ { {hd = x; tl = repeat x} }

// Counted from zero.
val rec nth : ∀a, nat ⇒ stream⟨a⟩ ⇒ a =
  fun n s { case n { Zero → (s {}).hd | S[k] → nth k (s {}).tl } }

val rec takes : ∀a, nat ⇒ stream⟨a⟩ ⇒ list⟨a⟩ =
  fun n s { case n { Zero → [] | S[k] → let {hd; tl} = s {}; hd :: takes k tl } }

val rec zeroes : stream⟨nat⟩ = fun _ { {hd = Zero; tl = zeroes} }

val rec naturals_from : nat ⇒ stream⟨nat⟩ = fun n _ { {hd = n; tl = naturals_from S[n]} }

val naturals : stream⟨nat⟩ = naturals_from Zero
