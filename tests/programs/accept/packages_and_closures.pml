edition 2021
include lib.nat
include lib.list
include lib.list_proofs
include lib.order

// A law of a package speaks of the package's own field.
type identity = ∃f:ι, {f : f∈(nat ⇒ nat); law : ∀n∈nat, f n ≡ n}
val rec copy : nat ⇒ nat = fun n { case n { 0 → 0 | S[k] → S[copy k] } }
val rec copy_same : ∀n∈nat, copy n ≡ n = fun n { case n { 0 → qed | S[k] → copy_same k } }
val package : identity = {f = copy; law = copy_same}
val own_law : ∀n∈nat, package.f n ≡ n = fun n { package.law n }
val library_law : ∀n∈nat, nat_order.cmp n n = fun n { nat_order.refl n }

// Equal functions stand between a lemma and the goal.
val twice : ∀l∈list⟨nat⟩, map succ (map succ l) ≡ map (fun x { S[S[x]] }) l =
  fun l { map_map succ succ l }

// A numeral has the size of its value.
val small : ∀o, nat^(o+ₒ3) = 2
val at_most_one : ∀o, nat^o ⇒ nat^o = fun n { case n { S[S[_]] → 1 | _ → n } }

val sum : {x : nat; y : nat} ⇒ nat ⇒ nat = fun {x; y} z { x + y + z }
