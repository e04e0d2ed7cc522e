// Lists in which each element is related to the next.

include lib.bool
include lib.order
include lib.list

val rec sorted : ∀a, rel⟨a⟩ ⇒ list⟨a⟩ ⇒ bool =
  fun r l {
    case l {
      [] → true
      x :: rest → case rest { [] → true | y :: _ → r.cmp x y && sorted r rest }
    }
  }

type slist⟨a:ο, r:τ⟩ = {l∈list⟨a⟩ | sorted r l}

val sorted_ineq : ∀a, ∀r∈rel⟨a⟩, ∀x y∈a, ∀l∈list⟨a⟩, sorted r (x :: y :: l) ⇒ r.cmp x y =
  fun r x y l _ { know r.cmp x y; qed }

val sorted_tail : ∀a, ∀r∈rel⟨a⟩, ∀x∈a, ∀l∈list⟨a⟩, sorted r (x :: l) ⇒ sorted r l =
  fun r x l _ { case l { [] → qed | y :: _ → know r.cmp x y; qed } }

val rec sorted_prefix : ∀a, ∀r∈rel⟨a⟩, ∀k l∈list⟨a⟩, sorted r (k @ l) ⇒ sorted r k =
  fun r k l _ {
    case k {
      [] → qed
      x :: rest → case rest { [] → qed | y :: _ → know r.cmp x y; sorted_prefix r rest l {} }
    }
  }

val rec sorted_suffix : ∀a, ∀r∈rel⟨a⟩, ∀k l∈list⟨a⟩, sorted r (k @ l) ⇒ sorted r l =
  fun r k l _ {
    case k { [] → qed | x :: rest → sorted_suffix r rest l (sorted_tail r x (rest @ l) {}) }
  }
