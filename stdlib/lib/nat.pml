// Unary natural numbers. Proofs unfold these functions, so the shape of each is part of its
// interface.

type rec nat = [Zero; S of nat]

val zero : nat = Zero
val succ : nat ⇒ nat = fun n { S[n] }
val one : nat = succ zero
val two : nat = succ one

val pred : [S of nat] ⇒ nat = fun n { case n { S[k] → k } }
val full_pred : nat ⇒ nat = fun n { case n { Zero → zero | S[k] → k } }
val is_zero : nat ⇒ bool = fun n { case n { Zero → true | S[_] → false } }

val rec add : nat ⇒ nat ⇒ nat = fun n m { case n { Zero → m | S[k] → succ (add k m) } }

val rec mul : nat ⇒ nat ⇒ nat = fun n m { case n { Zero → zero | S[k] → add m (mul k m) } }

val rec exp : nat ⇒ nat ⇒ nat = fun n m { case m { Zero → one | S[k] → mul n (exp n k) } }

// The difference, or zero when `m` is the larger.
val rec minus : nat ⇒ nat ⇒ nat =
  fun n m {
    case n {
      Zero → zero
      S[j] → case m { Zero → n | S[k] → minus j k }
    }
  }

val rec ack : nat ⇒ nat ⇒ nat =
  fun m n {
    case m {
      Zero → succ n
      S[j] → case n { Zero → ack j one | S[k] → ack j (ack m k) }
    }
  }

val rec fact : nat ⇒ nat = fun n { case n { Zero → one | S[k] → mul n (fact k) } }

val rec compare : nat ⇒ nat ⇒ [Ls; Eq; Gr] =
  fun n m {
    case n {
      Zero → case m { Zero → Eq | S[_] → Ls }
      S[j] → case m { Zero → Gr | S[k] → compare j k }
    }
  }

val eq : nat ⇒ nat ⇒ bool = fun n m { case compare n m { Ls → false | Eq → true | Gr → false } }
val neq : nat ⇒ nat ⇒ bool = fun n m { case compare n m { Ls → true | Eq → false | Gr → true } }
val leq : nat ⇒ nat ⇒ bool = fun n m { case compare n m { Ls → true | Eq → true | Gr → false } }
val lt : nat ⇒ nat ⇒ bool = fun n m { case compare n m { Ls → true | Eq → false | Gr → false } }
val geq : nat ⇒ nat ⇒ bool = fun n m { case compare n m { Ls → false | Eq → true | Gr → true } }
val gt : nat ⇒ nat ⇒ bool = fun n m { case compare n m { Ls → false | Eq → false | Gr → true } }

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
val u10 : nat = succ u9
val u11 : nat = succ u10
val u90 : nat = mul u9 u10
val u91 : nat = succ u90
val u100 : nat = add u10 u90
val u101 : nat = succ u100

// Two is printed as `SS0`.
val rec print_nat : nat ⇒ {} = fun n { case n { Zero → print "0" | S[k] → print "S"; print_nat k } }

val println_nat : nat ⇒ {} = fun n { print_nat n; print "\n" }
