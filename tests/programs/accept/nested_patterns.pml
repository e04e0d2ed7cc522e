// Nested patterns, catch-alls and alternatives. The first arm that fits is taken.
type rec nat = [Z; S of nat]
type rec list⟨a⟩ = [Nil; Cons of {hd : a; tl : list⟨a⟩}]
type colour = [Red; Green; Blue]

val rec half : nat ⇒ nat = fun n { case n { S[S[k]] → S[half k] | _ → Z } }
val half_of_three : half S[S[S[Z]]] ≡ S[Z] = qed

val rec equal : nat ⇒ nat ⇒ bool =
  fun n m { case (n, m) { (Z, Z) → true | (S[j], S[k]) → equal j k | _ → false } }
val rec equal_refl : ∀n∈nat, equal n n ≡ true = fun n { case n { Z → qed | S[k] → equal_refl k } }

// An arm knows what its pattern says, and that those before it have failed.
val rec equal_sound : ∀n m∈nat, equal n m ≡ true ⇒ n ≡ m =
  fun n m e { case (n, m) { (Z, Z) → qed | (S[j], S[k]) → equal_sound j k e | _ → ✂ } }

// The second part is tested first, because every arm needs it.
val second_first : nat ⇒ bool ⇒ nat =
  fun n b { case (n, b) { (Z, true) → Z | (_, false) → S[Z] | (S[k], true) → k } }
val needs_no_first : ∀n∈nat, second_first n false ≡ S[Z] = fun n { qed }

// With no bars.
val rec last : list⟨nat⟩ ⇒ nat = fun l {
  case l {
    []          → Z
    x :: []     → x
    _ :: r      → last r
  }
}
val third : list⟨nat⟩ ⇒ nat = fun l {
  case l {
    _ :: _ :: x :: _ → x
    other            → last other
  }
}
val is_warm : colour ⇒ bool = fun c {
  case c {
    Red          → true
    Green | Blue → false
  }
}
val third_of_two : third (Z :: S[Z] :: []) ≡ S[Z] = qed
val blue_is_cold : is_warm Blue ≡ false = qed

val either_side : [L of nat; R of nat; N] ⇒ nat = fun e { case e { L[n] | R[n] → n | N → Z } }
val inside : colour × nat ⇒ nat = fun p { case p { (Red | Green, S[k]) → k | (_, n) → n } }
val fields : {c : colour; n : nat} ⇒ nat = fun r { case r { {c = Red; n} → n | {n = S[k]} → k | _ → Z } }
val annotated : nat ⇒ nat = fun n { case n { S[(S[k : nat] : nat)] → k | (m : nat) → m } }
val whole : nat ⇒ nat ⇒ nat × nat = fun n m { case (half n, m) { (Z, _) → (m, m) | p → p } }
val whole_is_bound : whole S[S[Z]] Z ≡ (S[Z], Z) = qed

// Patterns that a type makes certain, in `let` and `fun`.
val predecessor : [S of nat] ⇒ nat = fun S[k] { k }
val unwrapped : [L of nat; R of nat] × [S of nat] ⇒ nat × nat =
  fun p { let (L[a] | R[a], S[b]) = p; (a, b) }
val head : [Cons of {hd : nat; tl : list⟨nat⟩}] ⇒ nat = fun l { let x :: _ = l; x }

// The parts of a subject run from left to right, once.
val say : nat ⇒ nat ⇒ {} = fun n m {
  case ((print "a"; n), (print "b"; m)) { (S[_], _) → print "wrong" | (_, S[Z]) → print "c\n" | _ → {} }
}
val run : {} = say Z S[Z]
