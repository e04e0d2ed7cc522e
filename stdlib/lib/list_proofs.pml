// The laws of the functions on lists. A totality lemma is needed only of a function that is received
// as an argument, since that may jump; the others are here because programs name them.

include lib.list

val rec length_total : ∀a, ∀l∈list⟨a⟩, ∃v:ι, v ≡ length l =
  fun l { case l { [] → qed | _ :: r → use length_total r; qed } }

val rec app_total : ∀a, ∀x y∈list⟨a⟩, ∃v:ι, app x y ≡ v =
  fun x y { case x { [] → qed | _ :: r → use app_total r y; qed } }

val rec rev_app_total : ∀a, ∀x y∈list⟨a⟩, ∃v:ι, rev_app x y ≡ v =
  fun x y { case x { [] → qed | e :: r → rev_app_total r (e :: y) } }

val rev_total : ∀a, ∀x∈list⟨a⟩, ∃v:ι, rev x ≡ v = fun x { rev_app_total x [] }

val rec app_nil : ∀a, ∀l∈list⟨a⟩, app l [] ≡ l = fun l { case l { [] → qed | _ :: r → app_nil r } }

val rec app_asso : ∀a, ∀x y z∈list⟨a⟩, app x (app y z) ≡ app (app x y) z =
  fun x y z { case x { [] → qed | _ :: r → app_asso r y z } }

val rec app_rev_rev1 : ∀a, ∀x y z∈list⟨a⟩, rev_app x (rev_app y z) ≡ rev_app (app y x) z =
  fun x y z { case y { [] → qed | e :: r → app_rev_rev1 x r (e :: z) } }

val rec app_rev_rev2 : ∀a, ∀x y z∈list⟨a⟩, rev_app (rev_app x y) z ≡ rev_app y (app x z) =
  fun x y z { case x { [] → qed | e :: r → app_rev_rev2 r (e :: y) z } }

val rev_rev : ∀a, ∀x∈list⟨a⟩, rev (rev x) ≡ x = fun x { use app_rev_rev2 x [] []; app_nil x }

// `f` gives a value on every value of `a`.
def total⟨f:τ, a:ο⟩ : ο = ∀x∈a, ∃v:ι, f x ≡ v

// First `f`, then `g`.
def cmp⟨f:τ, g:τ⟩ : ι = fun x { g (f x) }

val compose_total : ∀a b c, ∀f∈(a ⇒ b), ∀g∈(b ⇒ c),
    total⟨f, a⟩ ⇒ total⟨g, b⟩ ⇒ total⟨cmp⟨f, g⟩, a⟩ =
  fun f g tf tg x { use tf x; tg (f x) }

val rec map_total : ∀a b, ∀f∈(a ⇒ b), total⟨f, a⟩ ⇒ ∀l∈list⟨a⟩, ∃v:ι, map f l ≡ v =
  fun f tf l { case l { [] → qed | x :: r → use tf x; use map_total f tf r; qed } }

val rec map_map : ∀a b c, ∀f∈(a ⇒ b), ∀g∈(b ⇒ c),
    total⟨f, a⟩ ⇒ total⟨g, b⟩ ⇒ ∀l∈list⟨a⟩, map g (map f l) ≡ map cmp⟨f, g⟩ l =
  fun f g tf tg l {
    case l { [] → qed | x :: r → use tf x; use tg (f x); use map_total f tf r; map_map f g tf tg r }
  }
