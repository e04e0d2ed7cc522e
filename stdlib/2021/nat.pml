// Unary natural numbers. Proofs unfold these functions, so the shape of each is part of its
// interface.

include lib.comparison
include lib.either

infix (**) = exp priority 1 right associative
infix (*) = mul priority 2 left associative
infix (/) = div priority 2 left associative
infix (%) = mod priority 2 left associative
infix (+) = add priority 3 left associative
infix (-) = minus priority 3 left associative
infix (<) = lt priority 5 non associative
infix (≤) = leq priority 5 non associative
infix (>) = gt priority 5 non associative
infix (≥) = geq priority 5 non associative

type rec nat = [Zero; S of nat]

// Numerals are made of these three.
val zero : nat = Zero
val succ : nat ⇒ nat = fun n { S[n] }
val rec dble : nat ⇒ nat = fun n { case n { Zero → Zero | S[k] → S[S[dble k]] } }

val one : nat = succ zero
val two : nat = succ one

val pred : [S of nat] ⇒ nat = fun n { case n { S[k] → k } }
val full_pred : nat ⇒ nat = fun n { case n { Zero → zero | S[k] → k } }
val is_zero : nat ⇒ bool = fun n { case n { Zero → true | S[_] → false } }

val rec add : nat ⇒ nat ⇒ nat = fun n m { case n { Zero → m | S[k] → succ (k + m) } }
val rec mul : nat ⇒ nat ⇒ nat = fun n m { case n { Zero → zero | S[k] → m + k * m } }
val rec exp : nat ⇒ nat ⇒ nat = fun n m { case m { Zero → one | S[k] → n * n ** k } }

// The difference, or zero when `m` is the larger. Its size is at most that of `n`.
val rec minus : ∀s, nat^s ⇒ nat ⇒ nat^s =
  fun n m {
    case n {
      Zero → Zero
      S[j] → case m { Zero → n | S[k] → j - k }
    }
  }

val rec compare : ∀n m∈nat, dcmp⟨n, m⟩ =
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

val min : nat ⇒ nat ⇒ nat = fun n m { if n ≤ m { n } else { m } }
val max : nat ⇒ nat ⇒ nat = fun n m { if n ≤ m { m } else { n } }

val rec ack : nat ⇒ nat ⇒ nat =
  fun m n {
    case m {
      Zero → succ n
      S[j] → case n { Zero → ack j one | S[k] → ack j (ack m k) }
    }
  }

// The factorial, except that `fact 0` is 0 in this edition.
val rec fact : nat ⇒ nat =
  fun n {
    case n {
      Zero → zero
      S[k] → case k { Zero → one | S[_] → n * fact k }
    }
  }

// Either `n` is below `m`, and has the size of `pred m`; or it is `m + d`, for a smaller `d`.
// Those sizes are what the termination of `mod`, `div` and `gcd` rests on.
val sub_size : ∀o p, ∀n∈nat^(o+ₒ1), ∀m∈[S of nat^p],
    either⟨n∈nat^p | n < m, {d∈nat^o | n ≡ m + d}⟩ =
  fun n m {
    case m {
      S[last] →
        let rec descend : ∀o p, ∀n∈nat^(o+ₒ1), ∀k∈nat^p,
            either⟨n∈nat^p | n < S[k], {d∈nat^o | n ≡ S[k] + d}⟩ =
          fun n k {
            case n {
              Zero → InL[Zero]
              S[j] →
                case k {
                  Zero → InR[j]
                  S[i] → case descend j i { InL[r] → InL[S[r]] | InR[d] → InR[d] }
                }
            }
          };
        descend n last
    }
  }

val rec mod : ∀o, nat ⇒ [S of nat^o] ⇒ nat^o =
  fun n m {
    case sub_size n m {
      InL[r] → r
      InR[d] →
        case d {
          Zero → case m { S[k] → Zero }
          S[_] → d % m
        }
    }
  }

val rec div : nat ⇒ [S of nat] ⇒ nat =
  fun n m {
    case sub_size n m {
      InL[_] → zero
      InR[d] → case d { Zero → one | S[_] → succ (d / m) }
    }
  }

val rec gcd : nat ⇒ nat ⇒ nat =
  fun n m {
    case n {
      Zero → m
      S[k] → case m { Zero → n | S[_] → gcd (m % S[k]) n }
    }
  }

// Two is printed as `SS0`.
val rec print_nat : nat ⇒ {} = fun n { case n { Zero → print "0" | S[k] → print "S"; print_nat k } }

val println_nat : nat ⇒ {} = fun n { print_nat n; print "\n" }
