edition 2021
// What is known of a term is known of a name for it.
include lib.nat

type rec tree = [Leaf; Node of tree × nat]
val top : tree ⇒ nat = fun x { case x { Leaf → 0 | Node[(_, q)] → q } }
val rec named : ∀n q∈nat, {p∈tree | top p ≡ q} =
  fun n q { case n { 0 → Node[(Leaf, q)] | S[k] → let d = Node[(named k q, q)]; d } }
val rec in_an_arm : ∀n q∈nat, ∀c∈bool, {p∈tree | top p ≡ q} =
  fun n q c {
    case n {
      0 → Node[(Leaf, q)]
      S[k] →
        let d = if c { Node[(in_an_arm k q c, q)] } else { Node[(Leaf, q)] };
        if c { d } else { d }
    }
  }

val iff : ∀n∈nat, (is_zero n ⇒ n ≡ 0) × (n ≡ 0 ⇒ is_zero n) =
  fun n { (fun _ { case n { 0 → qed } }, fun _ { qed }) }
val projected : ∀a b∈nat, is_zero (a + b) ⇒ a + b ≡ 0 = fun a b h { (iff (a + b)).1 h }
val out_of_scope : ∀a b∈nat, is_zero (a + b) ⇒ a + b ≡ 0 = fun a b h { (let y = a + b; iff y).1 h }

// Arms are joined at the type that their values share.
type positive = {n∈nat | n ≠ 0}
val larger : positive × nat ⇒ nat = fun p { let (x, y) = p; let z = if x ≤ y { y } else { x }; z + z }
val either_one : positive × positive ⇒ bool ⇒ positive =
  fun p c { let (x, y) = p; let z = if c { x } else { y }; z }
val swapped : nat × nat ⇒ bool ⇒ nat =
  fun p c { let (x, y) = p; let z = if c { (x, y) } else { (y, x) }; z.1 + z.2 }

// Each hidden type is found by the field that says most of it.
val next : positive ⇒ positive = fun n { S[n] }
val package : ∃t u, {a : t ⇒ nat; b : u ⇒ nat; c : t ⇒ t; d : u ⇒ u; e : t; f : u} =
  {a = succ; b = succ; c = next; d = next; e = 1; f = 2}
