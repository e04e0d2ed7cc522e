// Insertion sort, proved to return a sorted list with the elements that it was given.

include lib.bool
include lib.order
include lib.nat
include lib.list
include lib.list_sorted
include lib.list_count

val rec insert : ∀a, total_order⟨a⟩ ⇒ a ⇒ list⟨a⟩ ⇒ list⟨a⟩ =
  fun o e l {
    case l { [] → e :: [] | x :: rest → if o.cmp e x { e :: l } else { x :: insert o e rest } }
  }

val rec isort : ∀a, total_order⟨a⟩ ⇒ list⟨a⟩ ⇒ list⟨a⟩ =
  fun o l { case l { [] → [] | x :: rest → insert o x (isort o rest) } }

val rec insert_sorted : ∀a, ∀o∈total_order⟨a⟩, ∀e∈a, ∀l∈slist⟨a, o⟩, sorted o (insert o e l) =
  fun o e l {
    case l {
      [] → qed
      x :: rest →
        if o.cmp e x {
          qed
        } else {
          use o.total e x;
          case rest {
            [] → qed
            y :: _ → know o.cmp x y; if o.cmp e y { qed } else { insert_sorted o e rest }
          }
        }
    }
  }

val rec isort_sorts : ∀a, ∀o∈total_order⟨a⟩, ∀l∈list⟨a⟩, sorted o (isort o l) =
  fun o l {
    case l { [] → qed | x :: rest → use isort_sorts o rest; insert_sorted o x (isort o rest) }
  }

// The same function, with that proof in its type.
val other_isort : ∀a, ∀o∈total_order⟨a⟩, list⟨a⟩ ⇒ slist⟨a, o⟩ =
  fun o l { use isort_sorts o l; isort o l }

val rec insert_count_eq : ∀a, ∀o∈total_order⟨a⟩, ∀x e∈a, ∀l∈list⟨a⟩,
    o.cmp x e && o.cmp e x ⇒ S[count o x l] ≡ count o x (insert o e l) =
  fun o x e l _ {
    case l {
      [] → qed
      y :: rest →
        if o.cmp e y {
          qed
        } else {
          use insert_count_eq o x e rest {};
          if o.cmp x y && o.cmp y x { qed } else { qed }
        }
    }
  }

val rec insert_count_ne : ∀a, ∀o∈total_order⟨a⟩, ∀x e∈a, ∀l∈list⟨a⟩,
    (o.cmp x e && o.cmp e x ⇒ ∀x, x) ⇒ count o x l ≡ count o x (insert o e l) =
  fun o x e l unrelated {
    if o.cmp x e && o.cmp e x {
      unrelated {}
    } else {
      case l {
        [] → qed
        y :: rest →
          if o.cmp e y {
            qed
          } else {
            use insert_count_ne o x e rest unrelated;
            if o.cmp x y && o.cmp y x { qed } else { qed }
          }
      }
    }
  }

val rec isort_count : ∀a, ∀o∈total_order⟨a⟩, ∀e∈a, ∀l∈list⟨a⟩, count o e l ≡ count o e (isort o l) =
  fun o e l {
    case l {
      [] → qed
      x :: rest →
        use isort_count o e rest;
        if o.cmp e x && o.cmp x e {
          insert_count_eq o e x (isort o rest) {}
        } else {
          insert_count_ne o e x (isort o rest) (fun _ { ✂ })
        }
    }
  }

val u0 : nat = zero
val u1 : nat = succ u0
val u2 : nat = succ u1
val u3 : nat = succ u2
val u4 : nat = succ u3
val u5 : nat = succ u4
val u6 : nat = succ u5
val u7 : nat = succ u6
val u8 : nat = succ u7
val u9 : nat = succ u8
