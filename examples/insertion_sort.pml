// Insertion sort, specified and proved with `auto` alone. `pml check --explain` prints the proofs,
// with the lemmas that were needed: that `leq` is total, that `insert` keeps a list sorted, and more.

edition 2021

type rec nat = [Zero; S of nat]
type rec list⟨a⟩ = [Nil; Cons of {hd : a; tl : list}]

val rec leq : nat ⇒ nat ⇒ bool =
  fun n m {
    case n {
      Zero → true
      S[j] → case m { Zero → false | S[k] → leq j k }
    }
  }

val rec insert : nat ⇒ list⟨nat⟩ ⇒ list⟨nat⟩ =
  fun n l { case l { [] → n :: [] | m :: r → if leq n m { n :: l } else { m :: insert n r } } }

val rec isort : list⟨nat⟩ ⇒ list⟨nat⟩ = fun l { case l { [] → [] | n :: r → insert n (isort r) } }

// The specification: the result is in order, and has as many elements of each kind as the argument.

val rec sorted : list⟨nat⟩ ⇒ bool =
  fun l {
    case l {
      [] → true
      n :: r → case r { [] → true | m :: _ → if leq n m { sorted r } else { false } }
    }
  }

val rec count : ∀a, (a ⇒ bool) ⇒ list⟨a⟩ ⇒ nat =
  fun kind l { case l { [] → Zero | x :: r → if kind x { S[count kind r] } else { count kind r } } }

val isort_sorts : ∀l∈list⟨nat⟩, sorted (isort l) = auto

val isort_permutes : ∀kind∈(nat ⇒ bool), ∀l∈list⟨nat⟩, count kind (isort l) ≡ count kind l = auto

// Each `auto` may use the theorems before it.

val isort_keeps_sorted : ∀l∈list⟨nat⟩, sorted l ⇒ isort l ≡ l = auto

val isort_twice : ∀l∈list⟨nat⟩, isort (isort l) ≡ isort l = auto
