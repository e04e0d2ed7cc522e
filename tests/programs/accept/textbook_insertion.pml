// Insertion sort returns a sorted list of the same length.
edition 2021
include lib.bool
include lib.nat
include lib.list

val rec le : nat ⇒ nat ⇒ bool =
  fun n m { case (n, m) { (0, _) → true | (_, 0) → false | (S[j], S[k]) → le j k } }
val rec insert : nat ⇒ list⟨nat⟩ ⇒ list⟨nat⟩ =
  fun x l { case l { [] → x :: [] | y :: r → if le x y { x :: l } else { y :: insert x r } } }
val isort : list⟨nat⟩ ⇒ list⟨nat⟩ = fun l { fold_right insert l [] }
val rec sorted : list⟨nat⟩ ⇒ bool =
  fun l { case l { x :: y :: r → le x y && sorted (y :: r) | _ → true } }

val rec le_flip : ∀n m∈nat, le n m ≡ false ⇒ le m n =
  fun n m _ { case (n, m) { (S[j], S[k]) → le_flip j k qed | _ → qed } }
val rec insert_sorted : ∀x∈nat, ∀l∈list⟨nat⟩, sorted l ⇒ sorted (insert x l) =
  fun x l _ {
    case l {
      [] → qed
      y :: r →
        if le x y { qed } else {
          use le_flip x y qed;
          case r {
            [] → qed
            z :: _ → know le y z; use insert_sorted x r qed; if le x z { qed } else { qed }
          }
        }
    }
  }
val rec isort_sorted : ∀l∈list⟨nat⟩, sorted (isort l) =
  fun l { case l { [] → qed | x :: r → insert_sorted x (isort r) (isort_sorted r) } }
val rec insert_length : ∀x∈nat, ∀l∈list⟨nat⟩, length (insert x l) ≡ S[length l] =
  fun x l { case l { [] → qed | y :: r → use insert_length x r; set auto 1 1; qed } }
