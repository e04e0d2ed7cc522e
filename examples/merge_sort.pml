// Merge sort on numbers, proved to return a sorted list with the same elements.

include lib.sort

// Whether `low :: l` is sorted.
def above⟨low:τ, l:τ⟩ : ο = sorted_from nat_order low l ≡ true

val rec merge : list⟨nat⟩ ⇒ list⟨nat⟩ ⇒ list⟨nat⟩ =
  fun l m {
    case l {
      [] → m
      x :: r → case m { [] → l | y :: s → if leq x y { x :: merge r m } else { y :: merge l s } }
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

// Every function here returns.

val rec merge_total : ∀l m∈list⟨nat⟩, ∃v:ι, merge l m ≡ v =
  fun l m {
    case l {
      [] → qed
      x :: r → case m {
        [] → qed
        y :: s → use leq_total x y; if leq x y { use merge_total r m; qed } else { use merge_total l s; qed }
      }
    }
  }

val rec push_total : ∀x∈nat, ∀t∈tree, ∃v:ι, push x t ≡ v =
  fun x t { case t { Leaf → qed | Node[n] → use push_total x n.right; qed } }

val rec split_total : ∀l∈list⟨nat⟩, ∃v:ι, split l ≡ v =
  fun l { case l { [] → qed | x :: r → use split_total r; push_total x (split r) } }

val rec gather_total : ∀t∈tree, ∃v:ι, gather t ≡ v =
  fun t {
    case t {
      Leaf → qed
      Node[{item; left; right}] →
        use gather_total left;
        use gather_total right;
        use merge_total (gather left) (gather right);
        merge_total (item :: []) (merge (gather left) (gather right))
    }
  }

// The result is sorted.

val rec merge_above : ∀low∈nat, ∀l m∈list⟨nat⟩, above⟨low, l⟩ ⇒ above⟨low, m⟩ ⇒ above⟨low, merge l m⟩ =
  fun low l m _ _ {
    case l {
      [] → qed
      x :: r → case m {
        [] → qed
        y :: s →
          use leq_total low x;
          use leq_total low y;
          use leq_total x y;
          if leq low x {
            if leq low y {
              if leq x y {
                use merge_total r m;
                merge_above x r m {} {}
              } else {
                use leq_connex x y {};
                use merge_total l s;
                merge_above y l s {} {}
              }
            } else { ✂ }
          } else { ✂ }
      }
    }
  }

val zero_leq : ∀n∈nat, leq Zero n ≡ true = fun n { case n { Zero → qed | S[_] → qed } }

val rec gather_above : ∀t∈tree, above⟨Zero, gather t⟩ =
  fun t {
    case t {
      Leaf → qed
      Node[{item; left; right}] →
        use gather_total left;
        use gather_total right;
        use gather_above left;
        use gather_above right;
        use merge_total (gather left) (gather right);
        use merge_above Zero (gather left) (gather right) {} {};
        use zero_leq item;
        merge_above Zero (item :: []) (merge (gather left) (gather right)) {} {}
    }
  }

val merge_sort_sorted : ∀l∈list⟨nat⟩, sorted nat_order (merge_sort l) ≡ true =
  fun l {
    use split_total l;
    use gather_total (split l);
    use gather_above (split l);
    case merge_sort l { [] → qed | x :: _ → zero_leq x }
  }

// The result is a permutation: no test finds more elements in it than in the input, or fewer.

val rec count_total : ∀p∈(nat ⇒ bool), total⟨p, nat⟩ ⇒ ∀l∈list⟨nat⟩, ∃v:ι, count p l ≡ v =
  fun p tp l {
    case l { [] → qed | x :: r → use tp x; use count_total p tp r; if p x { qed } else { qed } }
  }

val rec count_merge : ∀p∈(nat ⇒ bool), total⟨p, nat⟩ ⇒
    ∀l m∈list⟨nat⟩, count p (merge l m) ≡ add (count p l) (count p m) =
  fun p tp l m {
    use count_total p tp l;
    use count_total p tp m;
    case l {
      [] → qed
      x :: r → case m {
        [] → add_n_zero (count p l)
        y :: s →
          use leq_total x y;
          if leq x y {
            use tp x;
            use merge_total r m;
            use count_total p tp r;
            use count_merge p tp r m;
            if p x { qed } else { qed }
          } else {
            use tp y;
            use merge_total l s;
            use count_total p tp s;
            use count_merge p tp l s;
            if p y { add_n_succ (count p l) (count p s) } else { qed }
          }
      }
    }
  }

def counted⟨p:τ, t:τ⟩ : τ = count p (gather t)

val count_node : ∀p∈(nat ⇒ bool), total⟨p, nat⟩ ⇒ ∀item∈nat, ∀left right∈tree,
    counted⟨p, Node[{item; left; right}]⟩ ≡
      add (count p (item :: [])) (add counted⟨p, left⟩ counted⟨p, right⟩) =
  fun p tp item left right {
    use gather_total left;
    use gather_total right;
    use merge_total (gather left) (gather right);
    use count_merge p tp (gather left) (gather right);
    count_merge p tp (item :: []) (merge (gather left) (gather right))
  }

val rec count_push : ∀p∈(nat ⇒ bool), total⟨p, nat⟩ ⇒ ∀x∈nat, ∀t∈tree,
    counted⟨p, push x t⟩ ≡ add (count p (x :: [])) counted⟨p, t⟩ =
  fun p tp x t {
    use count_total p tp (x :: []);
    case t {
      Leaf → count_node p tp x Leaf Leaf
      Node[{item; left; right}] →
        use push_total x right;
        use count_push p tp x right;
        use count_node p tp item left right;
        use count_node p tp item (push x right) left;
        use gather_total left;
        use gather_total right;
        use count_total p tp (item :: []);
        use count_total p tp (gather left);
        use count_total p tp (gather right);
        let (new, old) = (count p (x :: []), count p (item :: []));
        let (l, r) = (counted⟨p, left⟩, counted⟨p, right⟩);
        use add_total l r;
        use add_comm l r;
        use add_assoc new r l;
        add_swap old new (add l r)
    }
  }

val rec merge_sort_permutes : ∀l∈list⟨nat⟩, permutation⟨nat, merge_sort l, l⟩ =
  fun l p tp {
    case l {
      [] → qed
      x :: r →
        use split_total r;
        use count_push p tp x (split r);
        use merge_sort_permutes r p tp;
        use count_total p tp r;
        use tp x;
        if p x { qed } else { qed }
    }
  }

val rec print_all : list⟨nat⟩ ⇒ {} = fun l { case l { [] → {} | x :: r → println_nat x; print_all r } }

val main : {} = print_all (merge_sort (u3 :: u1 :: u4 :: u1 :: u0 :: u2 :: []))
