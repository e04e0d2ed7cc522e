// Recursions that end for less obvious reasons.
include lib.list
include lib.stream

type slist⟨s, a⟩ = μ_s l, [Nil; Cons of {hd : a; tl : l}]
type snat⟨s⟩ = μ_s n, [Zero; S of n]

val rec keep : ∀s, ∀a, (a ⇒ bool) ⇒ slist⟨s, a⟩ ⇒ slist⟨s, a⟩ =
  fun p l { case l { [] → [] | x :: r → if p x { x :: keep p r } else { keep p r } } }

val rec quicksort : list⟨nat⟩ ⇒ list⟨nat⟩ =
  fun l {
    case l {
      [] → []
      x :: r → app (quicksort (keep (fun y { lt y x }) r)) (x :: quicksort (keep (fun y { geq y x }) r))
    }
  }

val rec partition : ∀s, ∀a, (a ⇒ bool) ⇒ slist⟨s, a⟩ ⇒ slist⟨s, a⟩ × slist⟨s, a⟩ =
  fun p l {
    case l {
      [] → ([], [])
      x :: r → let (yes, no) = partition p r; if p x { (x :: yes, no) } else { (yes, x :: no) }
    }
  }

val rec quicksort2 : list⟨nat⟩ ⇒ list⟨nat⟩ =
  fun l {
    case l {
      [] → []
      x :: r → let c = partition (fun y { lt y x }) r; app (quicksort2 c.1) (x :: quicksort2 c.2)
    }
  }

val rec insert : ∀s, nat ⇒ slist⟨s, nat⟩ ⇒ slist⟨s+1, nat⟩ =
  fun x l { case l { [] → x :: [] | y :: r → if leq x y { x :: l } else { y :: insert x r } } }

val rec isort : ∀s, slist⟨s, nat⟩ ⇒ slist⟨s, nat⟩ =
  fun l { case l { [] → [] | x :: r → insert x (isort r) } }

val rec merge : list⟨nat⟩ ⇒ list⟨nat⟩ ⇒ list⟨nat⟩ =
  fun l m {
    case l {
      [] → m
      x :: r → case m { [] → l | y :: s → if leq x y { x :: merge r m } else { y :: merge l s } }
    }
  }

val rec split : ∀s, ∀a, slist⟨s, a⟩ ⇒ slist⟨s, a⟩ × slist⟨s, a⟩ =
  fun l { case l { [] → ([], []) | x :: r → let (odd, even) = split r; (x :: even, odd) } }

val rec merge_sort : list⟨nat⟩ ⇒ list⟨nat⟩ =
  fun l {
    case l {
      [] → []
      x :: r → case r {
        [] → l
        y :: s → let (left, right) = split s; merge (merge_sort (x :: left)) (merge_sort (y :: right))
      }
    }
  }

val rec sub : ∀s, snat⟨s⟩ ⇒ nat ⇒ snat⟨s⟩ =
  fun n m { case n { Zero → n | S[j] → case m { Zero → n | S[k] → sub j k } } }
val rec div : nat ⇒ nat ⇒ nat = fun n m { case n { Zero → Zero | S[k] → S[div (sub k m) m] } }
val rec gcd : nat ⇒ nat ⇒ nat =
  fun n m {
    case n {
      Zero → m
      S[j] → case m { Zero → n | S[k] → if leq j k { gcd n (sub k j) } else { gcd (sub j k) m } }
    }
  }

type rec rose⟨a⟩ = [Node of a × list⟨rose⟩]
val rec count : ∀a, rose⟨a⟩ ⇒ nat = fun t { case t { Node[(_, kids)] → S[sum (map count kids)] } }

val rec drain : list⟨nat⟩ ⇒ nat =
  fun l { case l { [] → Zero | n :: r → case n { Zero → drain r | S[_] → S[drain r] } } }

val rec on_pair : nat × nat ⇒ nat = fun p { case p.1 { Zero → p.2 | S[k] → on_pair (k, S[p.2]) } }

type rec ordinal = [Z; Next of ordinal; Limit of nat ⇒ ordinal]
val rec plus : ordinal ⇒ ordinal ⇒ ordinal =
  fun a b { case b { Z → a | Next[c] → Next[plus a c] | Limit[f] → Limit[fun n { plus a (f n) }] } }

val rec interleave : ∀a, stream⟨a⟩ ⇒ stream⟨a⟩ ⇒ stream⟨a⟩ =
  fun s t _ { let {hd; tl} = s {}; {hd; tl = interleave t tl} }

val rec inner_calls_outer : nat ⇒ nat =
  fun n {
    let rec loop : nat ⇒ nat = fun m { case m { Zero → Zero | S[k] → loop k } };
    case n { Zero → Zero | S[k] → loop (inner_calls_outer k) }
  }
