// Unary integers: `Zero` under only `S`, or under only `P`. Every `nat` is one already.

infix (*) = mul priority 2 left associative
infix (+) = add priority 3 left associative
infix (-) = minus priority 3 left associative

type rec pos = [Zero; S of pos]
type rec neg = [Zero; P of neg]
type int = [Zero; S of pos; P of neg]

// Not in normal form: `S` and `P` may be mixed.
type rec nint = [Zero; S of nint; P of nint]

val suc : int ⇒ int = fun n { case n { Zero → S[Zero] | S[k] → S[S[k]] | P[k] → k } }
val pre : int ⇒ int = fun n { case n { Zero → P[Zero] | S[k] → k | P[k] → P[P[k]] } }

val p0 : int = Zero
val p1 : int = suc p0
val p2 : int = suc p1
val p3 : int = suc p2
val p4 : int = suc p3
val p5 : int = suc p4

val n1 : int = pre p0
val n2 : int = pre n1
val n3 : int = pre n2
val n4 : int = pre n3
val n5 : int = pre n4

val rec opp_pos : pos ⇒ neg = fun n { case n { Zero → Zero | S[k] → P[opp_pos k] } }
val rec opp_neg : neg ⇒ pos = fun n { case n { Zero → Zero | P[k] → S[opp_neg k] } }

val opp : int ⇒ int = fun n { case n { Zero → Zero | S[k] → P[opp_pos k] | P[k] → S[opp_neg k] } }

val rec dbl : int ⇒ int =
  fun n { case n { Zero → Zero | S[k] → suc (suc (dbl k)) | P[k] → pre (pre (dbl k)) } }

val rec add : int ⇒ int ⇒ int =
  fun n m { case n { Zero → m | S[k] → suc (k + m) | P[k] → pre (k + m) } }

val rec minus : int ⇒ int ⇒ int =
  fun n m { case m { Zero → n | S[k] → pre (n - k) | P[k] → suc (n - k) } }

val rec mul : int ⇒ int ⇒ int =
  fun n m { case m { Zero → Zero | S[k] → n * k + n | P[k] → n * k - n } }

val sgn : int ⇒ [P; Z; S] = fun n { case n { Zero → Z | S[_] → S | P[_] → P } }

val rec even : int ⇒ bool =
  fun n {
    case n {
      Zero → true
      S[k] → case k { Zero → false | S[j] → even j }
      P[k] → case k { Zero → false | P[j] → even j }
    }
  }

val le : int ⇒ int ⇒ bool = fun n m { case m - n { Zero → true | S[_] → true | P[_] → false } }
val lt : int ⇒ int ⇒ bool = fun n m { case m - n { Zero → false | S[_] → true | P[_] → false } }
val ge : int ⇒ int ⇒ bool = fun n m { le m n }
val gt : int ⇒ int ⇒ bool = fun n m { lt m n }

// Proofs by the first constructor of an `int`, a `pos` and a `neg`.
def icase⟨n:τ⟩ : τ = case n { Zero → {} | S[_] → {} | P[_] → {} }
def ncase⟨n:τ⟩ : τ = case n { Zero → {} | S[_] → {} }
def pcase⟨n:τ⟩ : τ = case n { Zero → {} | P[_] → {} }

val suc_pre : ∀n∈int, suc (pre n) ≡ n =
  fun n { case n { Zero → qed | S[k] → ncase⟨k⟩ | P[_] → qed } }
