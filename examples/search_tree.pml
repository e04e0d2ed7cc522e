// Binary search trees, whose type carries their invariant.
edition 2021

include lib.bool
include lib.option
include lib.nat
include lib.nat_proofs

type rec tree = [Leaf; Node of {left : tree; key : nat; right : tree}]

// A bound may be absent.
val over : option⟨nat⟩ ⇒ nat ⇒ bool = fun low x { case low { None → true | Some[b] → x > b } }
val under : option⟨nat⟩ ⇒ nat ⇒ bool = fun high x { case high { None → true | Some[b] → x < b } }

// The invariant: keys increase strictly from left to right, between the bounds.
val rec ordered : option⟨nat⟩ ⇒ option⟨nat⟩ ⇒ tree ⇒ bool =
  fun low high t {
    case t {
      Leaf → true
      Node[{left; key; right}] →
        over low key && under high key && ordered low Some[key] left && ordered Some[key] high right
    }
  }

val rec insert : nat ⇒ tree ⇒ tree =
  fun x t {
    case t {
      Leaf → Node[{left = Leaf; key = x; right = Leaf}]
      Node[{left; key; right}] →
        case compare x key {
          Ls → Node[{left = insert x left; key; right}]
          Eq → t
          Gr → Node[{left; key; right = insert x right}]
        }
    }
  }

val rec member : nat ⇒ tree ⇒ bool =
  fun x t {
    case t {
      Leaf → false
      Node[{left; key; right}] →
        case compare x key { Ls → member x left | Eq → true | Gr → member x right }
    }
  }

val rec insert_ordered : ∀low high∈option⟨nat⟩, ∀x∈nat, ∀t∈tree,
    over low x ⇒ under high x ⇒ ordered low high t ⇒ ordered low high (insert x t) =
  fun low high x t _ _ _ {
    case t {
      Leaf → qed
      Node[{left; key; right}] →
        know over low key;
        know under high key;
        know ordered low Some[key] left;
        case compare x key {
          Ls → insert_ordered low Some[key] x left {} {} {}
          Eq → qed
          Gr → insert_ordered Some[key] high x right {} {} {}
        }
    }
  }

val rec member_insert : ∀x∈nat, ∀t∈tree, member x (insert x t) =
  fun x t {
    case t {
      Leaf → compare_refl x
      Node[{left; key; right}] →
        case compare x key { Ls → member_insert x left | Eq → qed | Gr → member_insert x right }
    }
  }

// Only trees with the invariant have this type, and nothing checks it at run time.
type keys = {t∈tree | ordered None None t}

val empty : keys = Leaf

val with : nat ⇒ keys ⇒ keys = fun x s { use insert_ordered None None x s {} {} {}; insert x s }

val main : {} =
  let s = with 2 (with 5 (with 1 empty));
  let answer = fun (b : bool) { if b { print "yes\n" } else { print "no\n" } };
  answer (member 5 s);
  answer (member 3 s)
