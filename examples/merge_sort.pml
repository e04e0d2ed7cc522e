// Merge sort on numbers, proved to return a sorted list with the same elements.
edition 2021

include lib.bool
include lib.nat
include lib.nat_proofs
include lib.list

// What is to be proved.

// Whether `low :: l` is sorted.
val rec above : nat ⇒ list⟨nat⟩ ⇒ bool =
  fun low l { case l { [] → true | x :: r → low ≤ x && above x r } }

val sorted : list⟨nat⟩ ⇒ bool = fun l { above 0 l }

val rec count : (nat ⇒ bool) ⇒ list⟨nat⟩ ⇒ nat =
  fun p l { case l { [] → 0 | x :: r → if p x { S[count p r] } else { count p r } } }

// No test finds more elements in one list than in the other.
type permutation⟨l:τ, m:τ⟩ = ∀p∈(nat ⇒ bool), count p l ≡ count p m

// The program.

val rec merge : list⟨nat⟩ ⇒ list⟨nat⟩ ⇒ list⟨nat⟩ =
  fun l m {
    case (l, m) {
      ([], _) → m
      (_, []) → l
      (x :: r, y :: s) → if x ≤ y { x :: merge r m } else { y :: merge l s }
    }
  }

// A Braun tree splits the input evenly, and recursion on it is structural.
type rec tree = [Leaf; Node of {item : nat; left : tree; right : tree}]

val rec push : nat ⇒ tree ⇒ tree =
  fun x t {
    case t {
      Leaf → Node[{item = x; left = Leaf; right = Leaf}]
      Node[{item; left; right}] → Node[{item; left = push x right; right = left}]
    }
  }

val rec split : list⟨nat⟩ ⇒ tree = fun l { case l { [] → Leaf | x :: r → push x (split r) } }

val rec gather : tree ⇒ list⟨nat⟩ =
  fun t {
    case t {
      Leaf → []
      Node[{item; left; right}] → merge (item :: []) (merge (gather left) (gather right))
    }
  }

val merge_sort : list⟨nat⟩ ⇒ list⟨nat⟩ = fun l { gather (split l) }

// The result is sorted.

val rec merge_above : ∀low∈nat, ∀l m∈list⟨nat⟩, above low l ⇒ above low m ⇒ above low (merge l m) =
  fun low l m _ _ {
    case (l, m) {
      ([], _) → qed
      (_, []) → qed
      (x :: r, y :: s) →
        know low ≤ x;
        know low ≤ y;
        if x ≤ y { merge_above x r m {} {} } else { use leq_total x y; merge_above y l s {} {} }
    }
  }

val rec gather_sorted : ∀t∈tree, sorted (gather t) =
  fun t {
    case t {
      Leaf → qed
      Node[{item; left; right}] →
        use zero_leq item;
        use merge_above 0 (gather left) (gather right) (gather_sorted left) (gather_sorted right);
        merge_above 0 (item :: []) (merge (gather left) (gather right)) {} {}
    }
  }

val merge_sort_sorted : ∀l∈list⟨nat⟩, sorted (merge_sort l) = fun l { gather_sorted (split l) }

// The result is a permutation.

val rec count_merge : ∀p∈(nat ⇒ bool), ∀l m∈list⟨nat⟩, count p (merge l m) ≡ count p l + count p m =
  fun p l m {
    case (l, m) {
      ([], _) → qed
      (_, []) → add_n_zero (count p l)
      (x :: r, y :: s) →
        if x ≤ y {
          use count_merge p r m;
          if p x { qed } else { qed }
        } else {
          use count_merge p l s;
          if p y { add_n_succ (count p l) (count p s) } else { qed }
        }
    }
  }

val count_node : ∀p∈(nat ⇒ bool), ∀item∈nat, ∀left right∈tree,
    count p (gather Node[{item; left; right}]) ≡
      count p (item :: []) + (count p (gather left) + count p (gather right)) =
  fun p item left right {
    use count_merge p (gather left) (gather right);
    count_merge p (item :: []) (merge (gather left) (gather right))
  }

val rec count_push : ∀p∈(nat ⇒ bool), ∀x∈nat, ∀t∈tree,
    count p (gather (push x t)) ≡ count p (x :: []) + count p (gather t) =
  fun p x t {
    case t {
      Leaf → count_node p x Leaf Leaf
      Node[{item; left; right}] →
        let (new, old) = (count p (x :: []), count p (item :: []));
        let (l, r) = (count p (gather left), count p (gather right));
        eqns count p (gather (push x t))
          ≡ old + (count p (gather (push x right)) + l) by count_node p item (push x right) left
          ≡ old + (new + r + l) by count_push p x right
          ≡ old + (new + (l + r)) using { use add_assoc new r l; add_comm r l }
          ≡ new + old + (l + r) using { use add_assoc old new (l + r); add_comm old new }
          ≡ new + (old + (l + r)) by add_assoc new old (l + r)
          ≡ new + count p (gather t) by count_node p item left right
    }
  }

val rec merge_sort_permutes : ∀l∈list⟨nat⟩, permutation⟨merge_sort l, l⟩ =
  fun l p {
    case l {
      [] → qed
      x :: r →
        use count_push p x (split r);
        use merge_sort_permutes r p;
        if p x { qed } else { qed }
    }
  }

val main : {} = iter println_nat (merge_sort (3 :: 1 :: 4 :: 1 :: 0 :: 2 :: []))
