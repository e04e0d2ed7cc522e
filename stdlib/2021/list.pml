// Finite lists. `[]` is `Nil`, and the pattern `x :: l` is `Cons[{hd = x; tl = l}]`.

include lib.option
include lib.nat

infix (::) = ucons priority 5 right associative
infix (@) = app priority 3 left associative

type rec list⟨a⟩ = [Nil; Cons of {hd : a; tl : list}]

val nil : ∀a, list⟨a⟩ = []
val cons : ∀a, a ⇒ list⟨a⟩ ⇒ list⟨a⟩ = fun hd tl { Cons[{hd; tl}] }

// The tail keeps its own type, and so its size.
val ucons : ∀a b, a ⇒ b ⇒ [Cons of {hd : a; tl : b}] = fun hd tl { Cons[{hd; tl}] }

val head : ∀a, list⟨a⟩ ⇒ option⟨a⟩ = fun l { case l { [] → none | x :: _ → some x } }
val tail : ∀a, list⟨a⟩ ⇒ option⟨list⟨a⟩⟩ = fun l { case l { [] → none | _ :: r → some r } }

val rec length : ∀a, list⟨a⟩ ⇒ nat = fun l { case l { [] → zero | _ :: r → succ (length r) } }

val rec map : ∀a b, (a ⇒ b) ⇒ list⟨a⟩ ⇒ list⟨b⟩ =
  fun f l { case l { [] → [] | x :: r → f x :: map f r } }

val rec iter : ∀a, (a ⇒ {}) ⇒ list⟨a⟩ ⇒ {} = fun f l { case l { [] → {} | x :: r → f x; iter f r } }

val rec fold_left : ∀a b, (a ⇒ b ⇒ a) ⇒ a ⇒ list⟨b⟩ ⇒ a =
  fun f start l { case l { [] → start | x :: r → fold_left f (f start x) r } }

val rec fold_right : ∀a b, (b ⇒ a ⇒ a) ⇒ list⟨b⟩ ⇒ a ⇒ a =
  fun f l last { case l { [] → last | x :: r → f x (fold_right f r last) } }

val sum : list⟨nat⟩ ⇒ nat = fold_left add zero

val rec app : ∀a, list⟨a⟩ ⇒ list⟨a⟩ ⇒ list⟨a⟩ =
  fun front back { case front { [] → back | x :: r → cons x (r @ back) } }

// The first list backwards, then the second.
val rec rev_app : ∀a, list⟨a⟩ ⇒ list⟨a⟩ ⇒ list⟨a⟩ =
  fun front back { case front { [] → back | x :: r → rev_app r (x :: back) } }

val rev : ∀a, list⟨a⟩ ⇒ list⟨a⟩ = fun l { rev_app l [] }

// As in `[x;y;]`.
val print_list : ∀a, (a ⇒ {}) ⇒ list⟨a⟩ ⇒ {} =
  fun print_one l { print "["; iter (fun x { print_one x; print ";" }) l; print "]" }

val println_list : ∀a, (a ⇒ {}) ⇒ list⟨a⟩ ⇒ {} =
  fun print_one l { print_list print_one l; print "\n" }
