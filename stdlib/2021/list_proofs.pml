// The laws of the functions on lists.

include lib.list

val rec app_nil : ∀a, ∀l∈list⟨a⟩, l @ [] ≡ l = fun l { case l { [] → qed | _ :: r → app_nil r } }

val rec app_asso : ∀a, ∀x y z∈list⟨a⟩, x @ (y @ z) ≡ x @ y @ z =
  fun x y z { case x { [] → qed | _ :: r → app_asso r y z } }

val rec app_rev_rev1 : ∀a, ∀x y z∈list⟨a⟩, rev_app x (rev_app y z) ≡ rev_app (y @ x) z =
  fun x y z { case y { [] → qed | e :: r → app_rev_rev1 x r (e :: z) } }

val rec app_rev_rev2 : ∀a, ∀x y z∈list⟨a⟩, rev_app (rev_app x y) z ≡ rev_app y (x @ z) =
  fun x y z { case x { [] → qed | e :: r → app_rev_rev2 r (e :: y) z } }

val rev_rev : ∀a, ∀x∈list⟨a⟩, rev (rev x) ≡ x = fun x { use app_rev_rev2 x [] []; app_nil x }

// First `f`, then `g`.
def cmp⟨f:ι, g:ι⟩ : ι = fun x { g (f x) }

val map_def : ∀a b, ∀f∈(a ⇒ b), ∀x∈a, ∀l∈list⟨a⟩, map f (x :: l) ≡ f x :: map f l =
  fun f x l { qed }

val rec map_map : ∀a b c, ∀f∈(a ⇒ b), ∀g∈(b ⇒ c), ∀l∈list⟨a⟩, map g (map f l) ≡ map cmp⟨f, g⟩ l =
  fun f g l { case l { [] → qed | _ :: r → map_map f g r } }
