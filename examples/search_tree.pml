// Binary search trees, whose type carries their invariant.

include lib.bool
include lib.option
include lib.nat_proofs

type rec tree = [Leaf; Node of {left : tree; key : nat; right : tree}]

// A bound may be absent.
val over : option⟨nat⟩ ⇒ nat ⇒ bool = fun low x { case low { None → true | Some[b] → gt x b } }
val under : option⟨nat⟩ ⇒ nat ⇒ bool = fun high x { case high { None → true | Some[b] → lt x b } }

// The invariant: keys increase strictly from left to right, between the bounds.
val rec ordered : option⟨nat⟩ ⇒ option⟨nat⟩ ⇒ tree ⇒ bool =
  fun low high t {
    case t {
      Leaf → true
      Node[{left; key; right}] →
        land⟨over low key, land⟨under high key,
          land⟨ordered low Some[key] left, ordered Some[key] high right⟩⟩⟩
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

val over_total : ∀b∈option⟨nat⟩, ∀x∈nat, ∃v:ι, over b x ≡ v =
  fun b x { case b { None → qed | Some[y] → gt_total x y } }

val under_total : ∀b∈option⟨nat⟩, ∀x∈nat, ∃v:ι, under b x ≡ v =
  fun b x { case b { None → qed | Some[y] → lt_total x y } }

val rec ordered_total : ∀low high∈option⟨nat⟩, ∀t∈tree, ∃v:ι, ordered low high t ≡ v =
  fun low high t {
    case t {
      Leaf → qed
      Node[{left; key; right}] →
        use over_total low key;
        use under_total high key;
        use ordered_total low Some[key] left;
        use ordered_total Some[key] high right;
        if over low key { if under high key { if ordered low Some[key] left { qed } } }
    }
  }

val rec insert_total : ∀x∈nat, ∀t∈tree, ∃v:ι, insert x t ≡ v =
  fun x t {
    case t {
      Leaf → qed
      Node[{left; key; right}] →
        use compare_total x key;
        case compare x key { Ls → use insert_total x left; qed | Eq → qed | Gr → use insert_total x right; qed }
    }
  }

val rec insert_ordered : ∀low high∈option⟨nat⟩, ∀x∈nat, ∀t∈tree,
    over low x ≡ true ⇒ under high x ≡ true ⇒ ordered low high t ≡ true ⇒
    ordered low high (insert x t) ≡ true =
  fun low high x t _ _ _ {
    case t {
      Leaf → qed
      Node[{left; key; right}] →
        use over_total low key;
        use under_total high key;
        use ordered_total low Some[key] left;
        show over low key ≡ true using cond⟨over low key, qed, ✂⟩;
        show under high key ≡ true using cond⟨under high key, qed, ✂⟩;
        show ordered low Some[key] left ≡ true using cond⟨ordered low Some[key] left, qed, ✂⟩;
        use compare_total x key;
        case compare x key {
          Ls → use insert_total x left; insert_ordered low Some[key] x left {} {} {}
          Eq → qed
          Gr → use insert_total x right; insert_ordered Some[key] high x right {} {} {}
        }
    }
  }

val rec member_insert : ∀x∈nat, ∀t∈tree, member x (insert x t) ≡ true =
  fun x t {
    case t {
      Leaf → compare_refl x
      Node[{left; key; right}] →
        use compare_total x key;
        case compare x key {
          Ls → use insert_total x left; member_insert x left
          Eq → qed
          Gr → use insert_total x right; member_insert x right
        }
    }
  }

// Only trees with the invariant have this type, and nothing checks it at run time.
type set = {t∈tree | ordered None None t ≡ true}

val empty : set = Leaf

val with : nat ⇒ set ⇒ set =
  fun x s { use insert_total x s; use insert_ordered None None x s {} {} {}; insert x s }

val main : {} =
  let s = with u2 (with u5 (with u1 empty));
  let answer = fun (b : bool) { if b { print "yes\n" } else { print "no\n" } };
  answer (member u5 s);
  answer (member u3 s)
