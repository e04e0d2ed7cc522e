// The style of the 2021 edition.
edition 2021

include lib.nat

infix (<+>) = join priority 4 right associative

set auto 1 3
assert nat^∞ ⊂ nat

type rec tree = [Leaf; Node of forest]
and forest = [Nil; Cons of {hd : tree; tl : forest}]

val rec even : nat ⇒ bool = fun n { case n { 0 → true | S[k] → odd k } }
and odd : nat ⇒ bool = fun n { case n { 0 → false | S[k] → even k } }

val (<+>) : ∀o, nat^(o+ₒ1) ⇒ nat ⇒ nat = fun a b { a + b * 2 }

val sign : nat × nat ⇒ nat =
  fun p {
    case p {
      (0, _) | (_, 0) → 0
      // Neither is zero.
      (a, b) →
        if a < b {
          1 // less
        } else if b < a {
          2
        } else {
          3
        }
    }
  }

val steps : ∀n∈nat, 0 + (0 + n) ≡ n =
  take n;
  eqns 0 + (0 + n)
    ≡ 0 + n by qed
    ≡ n using { deduce n ≡ n; qed }

val local : nat =
  let rec ping = fun n { pong n }
  and pong = fun n { n };
  ping 0

val checked : nat = check { 1 } for { 0 + 1 } because { qed }

val passed : nat =
  (fun f { f 0 }) (fun an_argument_with_a_long_name {
    an_argument_with_a_long_name + an_argument_with_a_long_name * an_argument_with_a_long_name +
      an_argument_with_a_long_name
  })
