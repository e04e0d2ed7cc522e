// The decision trees of these matches are exponential, so their arms are tried in turn.
type rec nat = [Z; S of nat]
type side = [L of nat; R of nat]

val some_pair : bool × bool × bool × bool × bool × bool × bool × bool × bool × bool × bool × bool × bool × bool × bool × bool × bool × bool × bool × bool × bool × bool × bool × bool × bool × bool × bool × bool ⇒ bool = fun p {
  case p {
    (true, true, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _) → true
  | (_, _, true, true, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _) → true
  | (_, _, _, _, true, true, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _) → true
  | (_, _, _, _, _, _, true, true, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _) → true
  | (_, _, _, _, _, _, _, _, true, true, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _) → true
  | (_, _, _, _, _, _, _, _, _, _, true, true, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _) → true
  | (_, _, _, _, _, _, _, _, _, _, _, _, true, true, _, _, _, _, _, _, _, _, _, _, _, _, _, _) → true
  | (_, _, _, _, _, _, _, _, _, _, _, _, _, _, true, true, _, _, _, _, _, _, _, _, _, _, _, _) → true
  | (_, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, true, true, _, _, _, _, _, _, _, _, _, _) → true
  | (_, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, true, true, _, _, _, _, _, _, _, _) → true
  | (_, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, true, true, _, _, _, _, _, _) → true
  | (_, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, true, true, _, _, _, _) → true
  | (_, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, true, true, _, _) → true
  | (_, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, true, true) → true
  | _ → false
  }
}
val last_pair : some_pair (true, false, true, false, true, false, true, false, true, false, true, false, true, false, true, false, true, false, true, false, true, false, true, false, true, false, true, true) ≡ true = qed
val no_pair : some_pair (true, false, true, false, true, false, true, false, true, false, true, false, true, false, true, false, true, false, true, false, true, false, true, false, true, false, true, false) ≡ false = qed

val last : side × side × side × side × side × side × side × side × side × side × side × side × side × side ⇒ nat = fun p {
  case p {
    (L[_] | R[_], L[_] | R[_], L[_] | R[_], L[_] | R[_], L[_] | R[_], L[_] | R[_], L[_] | R[_], L[_] | R[_], L[_] | R[_], L[_] | R[_], L[_] | R[_], L[_] | R[_], L[_] | R[_], L[S[k]] | R[k]) → k
  | _ → Z
  }
}
val on_the_left : last (R[Z], R[Z], R[Z], R[Z], R[Z], R[Z], R[Z], R[Z], R[Z], R[Z], R[Z], R[Z], R[Z], L[S[S[Z]]]) ≡ S[Z] = qed

// Each catch-all would be copied twice, inside all the copies of the one around it.
val chain : nat ⇒ nat ⇒ nat ⇒ nat ⇒ nat ⇒ nat ⇒ nat ⇒ nat ⇒ nat ⇒ nat ⇒ nat ⇒ nat ⇒ nat ⇒ nat ⇒ nat ⇒ nat ⇒ nat ⇒ nat ⇒ nat ⇒ nat ⇒ nat = fun x0 x1 x2 x3 x4 x5 x6 x7 x8 x9 x10 x11 x12 x13 x14 x15 x16 x17 x18 x19 {
  case x0 { S[Z] → Z | y →
  case x1 { S[Z] → Z | y →
  case x2 { S[Z] → Z | y →
  case x3 { S[Z] → Z | y →
  case x4 { S[Z] → Z | y →
  case x5 { S[Z] → Z | y →
  case x6 { S[Z] → Z | y →
  case x7 { S[Z] → Z | y →
  case x8 { S[Z] → Z | y →
  case x9 { S[Z] → Z | y →
  case x10 { S[Z] → Z | y →
  case x11 { S[Z] → Z | y →
  case x12 { S[Z] → Z | y →
  case x13 { S[Z] → Z | y →
  case x14 { S[Z] → Z | y →
  case x15 { S[Z] → Z | y →
  case x16 { S[Z] → Z | y →
  case x17 { S[Z] → Z | y →
  case x18 { S[Z] → Z | y →
  case x19 { S[Z] → Z | y →
  y }}}}}}}}}}}}}}}}}}}}
}
val falls_through : chain Z Z Z Z Z Z Z Z Z Z Z Z Z Z Z Z Z Z Z S[S[Z]] ≡ S[S[Z]] = qed
