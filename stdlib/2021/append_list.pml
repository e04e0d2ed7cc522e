// Lists with a constructor for concatenation, which then takes constant time.

include lib.list

type rec alist⟨a⟩ = [Nil; Cons of {hd : a; tl : alist}; Append of {l : alist; r : alist}]

val alist_app : ∀a, alist⟨a⟩ ⇒ alist⟨a⟩ ⇒ alist⟨a⟩ = fun l r { Append[{l; r}] }

// Every list is one already.
val list_to_alist : ∀a, list⟨a⟩ ⇒ alist⟨a⟩ = fun l { l }

val rec alist_to_list : ∀a, alist⟨a⟩ ⇒ list⟨a⟩ =
  fun whole {
    case whole {
      [] → []
      x :: rest → x :: alist_to_list rest
      Append[{l; r}] → alist_to_list l @ alist_to_list r
    }
  }
