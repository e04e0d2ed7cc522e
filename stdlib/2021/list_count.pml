// How often an element is in a list, where two elements count as one if they are related both ways.

include lib.bool
include lib.order
include lib.list
include lib.nat

val rec count : ∀a, rel⟨a⟩ ⇒ a ⇒ list⟨a⟩ ⇒ nat =
  fun r e l {
    case l {
      [] → Zero
      x :: rest → if r.cmp e x && r.cmp x e { S[count r e rest] } else { count r e rest }
    }
  }

val rec count_append : ∀a, ∀r∈rel⟨a⟩, ∀e∈a, ∀k l∈list⟨a⟩,
    count r e (k @ l) ≡ count r e k + count r e l =
  fun r e k l {
    case k {
      [] → qed
      x :: rest → use count_append r e rest l; if r.cmp e x && r.cmp x e { qed } else { qed }
    }
  }
