// Lists with a constructor for concatenation, which then takes constant time.

include lib.list

type rec append_list⟨a⟩ =
  [Nil; Cons of {hd : a; tl : append_list}; Append of append_list × append_list]

// Every list is one already.
val of_list : ∀a, list⟨a⟩ ⇒ append_list⟨a⟩ = fun l { l }

val append : ∀a, append_list⟨a⟩ ⇒ append_list⟨a⟩ ⇒ append_list⟨a⟩ =
  fun front back { Append[(front, back)] }

// The elements of `l`, then those of `rest`, in time linear in `l`.
val rec flatten_onto : ∀a, append_list⟨a⟩ ⇒ list⟨a⟩ ⇒ list⟨a⟩ =
  fun l rest {
    case l {
      [] → rest
      x :: r → x :: flatten_onto r rest
      Append[(front, back)] → flatten_onto front (flatten_onto back rest)
    }
  }

val to_list : ∀a, append_list⟨a⟩ ⇒ list⟨a⟩ = fun l { flatten_onto l [] }

val rec to_list_id : ∀a, ∀l∈list⟨a⟩, to_list l ≡ l =
  fun l { case l { [] → qed | _ :: r → to_list_id r } }
