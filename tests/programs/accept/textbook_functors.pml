// Laws of map, fold, filter and the option monad.
edition 2021
include lib.bool
include lib.nat
include lib.option
include lib.list

val id : ∀a, a ⇒ a = fun x { x }
val compose : ∀a b c, (b ⇒ c) ⇒ (a ⇒ b) ⇒ a ⇒ c = fun g f x { g (f x) }
val rec filter : ∀a, (a ⇒ bool) ⇒ list⟨a⟩ ⇒ list⟨a⟩ =
  fun p l { case l { [] → [] | x :: r → if p x { x :: filter p r } else { filter p r } } }
val rec all : ∀a, (a ⇒ bool) ⇒ list⟨a⟩ ⇒ bool = fun p l { case l { [] → true | x :: r → p x && all p r } }
val bind : ∀a b, option⟨a⟩ ⇒ (a ⇒ option⟨b⟩) ⇒ option⟨b⟩ = fun o f { case o { None → None | Some[x] → f x } }
val rec map_id : ∀a, ∀l∈list⟨a⟩, map id l ≡ l = fun l { case l { [] → qed | _ :: r → map_id r } }
val rec map_compose : ∀a b c, ∀f∈(a ⇒ b), ∀g∈(b ⇒ c), ∀l∈list⟨a⟩, map (compose g f) l ≡ map g (map f l) =
  fun f g l { case l { [] → qed | _ :: r → map_compose f g r } }
val rec map_ext : ∀a b, ∀f g∈(a ⇒ b), (∀x∈a, f x ≡ g x) ⇒ ∀l∈list⟨a⟩, map f l ≡ map g l =
  fun f g h l { case l { [] → qed | x :: r → use h x; map_ext f g h r } }
val rec all_filter : ∀a, ∀p∈(a ⇒ bool), ∀l∈list⟨a⟩, all p (filter p l) =
  fun p l { case l { [] → qed | x :: r → use all_filter p r; if p x { qed } else { qed } } }
val rec filter_map : ∀a b, ∀f∈(a ⇒ b), ∀p∈(b ⇒ bool), ∀l∈list⟨a⟩, filter p (map f l) ≡ map f (filter (compose p f) l) =
  fun f p l { case l { [] → qed | x :: r → use filter_map f p r; if p (f x) { qed } else { qed } } }
val rec fold_map : ∀a b, ∀f∈(a ⇒ b), ∀l∈list⟨a⟩, fold_right (fun x r { f x :: r }) l [] ≡ map f l =
  fun f l { case l { [] → qed | _ :: r → fold_map f r } }
val rec fold_app : ∀a b, ∀f∈(b ⇒ a ⇒ b), ∀z∈b, ∀l m∈list⟨a⟩, fold_left f z (l @ m) ≡ fold_left f (fold_left f z l) m =
  fun f z l m { case l { [] → qed | x :: r → fold_app f (f z x) r m } }
val bind_assoc : ∀a b c, ∀o∈option⟨a⟩, ∀f∈(a ⇒ option⟨b⟩), ∀g∈(b ⇒ option⟨c⟩),
    bind (bind o f) g ≡ bind o (fun x { bind (f x) g }) =
  fun o f g { case o { None → qed | Some[_] → qed } }
val bind_some : ∀a, ∀o∈option⟨a⟩, bind o some ≡ o = fun o { set auto 1 0; qed }
val compose_assoc : ∀a b c d, ∀f∈(a ⇒ b), ∀g∈(b ⇒ c), ∀h∈(c ⇒ d), ∀x∈a, compose h (compose g f) x ≡ compose (compose h g) f x =
  fun f g h x { qed }
