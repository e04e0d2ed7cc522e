// Insertion sort, proved to return a sorted permutation of its input.

include lib.list_proofs
include lib.order

val rec insert : ∀a, order⟨a⟩ ⇒ a ⇒ list⟨a⟩ ⇒ list⟨a⟩ =
  fun o x l {
    case l { [] → x :: [] | y :: r → if o.leq x y { x :: l } else { y :: insert o x r } }
  }

val rec isort : ∀a, order⟨a⟩ ⇒ list⟨a⟩ ⇒ list⟨a⟩ =
  fun o l { case l { [] → [] | x :: r → insert o x (isort o r) } }

// Whether `x :: l` is sorted.
val rec sorted_from : ∀a, order⟨a⟩ ⇒ a ⇒ list⟨a⟩ ⇒ bool =
  fun o x l { case l { [] → true | y :: r → if o.leq x y { sorted_from o y r } else { false } } }

val sorted : ∀a, order⟨a⟩ ⇒ list⟨a⟩ ⇒ bool =
  fun o l { case l { [] → true | x :: r → sorted_from o x r } }

val rec count : ∀a, (a ⇒ bool) ⇒ list⟨a⟩ ⇒ nat =
  fun p l { case l { [] → Zero | x :: r → if p x { S[count p r] } else { count p r } } }

// No test finds more elements in one list than in the other.
type permutation⟨a:ο, l:τ, m:τ⟩ = ∀p∈(a ⇒ bool), total⟨p, a⟩ ⇒ count p l ≡ count p m

val rec insert_total : ∀a, ∀o∈order⟨a⟩, ∀x∈a, ∀l∈list⟨a⟩, ∃v:ι, insert o x l ≡ v =
  fun o x l {
    case l {
      [] → qed
      y :: r → use o.total x y; if o.leq x y { qed } else { use insert_total o x r; qed }
    }
  }

val rec isort_total : ∀a, ∀o∈order⟨a⟩, ∀l∈list⟨a⟩, ∃v:ι, isort o l ≡ v =
  fun o l { case l { [] → qed | x :: r → use isort_total o r; insert_total o x (isort o r) } }

val rec insert_sorted_from : ∀a, ∀o∈order⟨a⟩, ∀low x∈a, ∀l∈list⟨a⟩,
    o.leq low x ≡ true ⇒ sorted_from o low l ≡ true ⇒ sorted_from o low (insert o x l) ≡ true =
  fun o low x l _ _ {
    case l {
      [] → qed
      y :: r →
        use o.total low y;
        use o.total x y;
        if o.leq low y {
          if o.leq x y {
            qed
          } else {
            use o.connex x y {};
            use insert_total o x r;
            insert_sorted_from o y x r {} {}
          }
        } else {
          ✂
        }
    }
  }

val insert_sorted : ∀a, ∀o∈order⟨a⟩, ∀x∈a, ∀l∈list⟨a⟩,
    sorted o l ≡ true ⇒ sorted o (insert o x l) ≡ true =
  fun o x l _ {
    case l {
      [] → qed
      y :: r →
        use o.total x y;
        if o.leq x y {
          qed
        } else {
          use o.connex x y {};
          use insert_total o x r;
          insert_sorted_from o y x r {} {}
        }
    }
  }

val rec isort_sorted : ∀a, ∀o∈order⟨a⟩, ∀l∈list⟨a⟩, sorted o (isort o l) ≡ true =
  fun o l {
    case l {
      [] → qed
      x :: r → use isort_total o r; use isort_sorted o r; insert_sorted o x (isort o r) {}
    }
  }

val rec insert_permutes : ∀a, ∀o∈order⟨a⟩, ∀x∈a, ∀l∈list⟨a⟩, permutation⟨a, insert o x l, x :: l⟩ =
  fun o x l p tp {
    case l {
      [] → qed
      y :: r →
        use o.total x y;
        if o.leq x y {
          qed
        } else {
          use insert_total o x r;
          use insert_permutes o x r p tp;
          use tp x;
          use tp y;
          if p x { if p y { qed } else { qed } } else { if p y { qed } else { qed } }
        }
    }
  }

val rec isort_permutes : ∀a, ∀o∈order⟨a⟩, ∀l∈list⟨a⟩, permutation⟨a, isort o l, l⟩ =
  fun o l p tp {
    case l {
      [] → qed
      x :: r →
        use isort_total o r;
        use isort_permutes o r p tp;
        use insert_permutes o x (isort o r) p tp;
        use tp x;
        if p x { qed } else { qed }
    }
  }

// The sorted list, with the proof that it is a permutation.
val verified_sort : ∀a, ∀o∈order⟨a⟩, ∀l∈list⟨a⟩, ∃s∈(list⟨a⟩ | sorted o s ≡ true),
    permutation⟨a, s, l⟩ =
  fun o l { use isort_total o l; use isort_sorted o l; (isort o l, isort_permutes o l) }
