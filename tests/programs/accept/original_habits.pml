// Proofs in the style of existing developments.
include lib.bool
include lib.list
include lib.nat_proofs
include lib.either

type ord<a:ο> = ∃cmp:ι,
  { cmp : cmp ∈ (a ⇒ a ⇒ bool)
  ; termi : ∀x y∈a, ∃v:ι, cmp x y ≡ v
  ; trans : ∀x y z∈a, cmp x y ≡ true ⇒ cmp y z ≡ true ⇒ cmp x z ≡ true
  ; total : ∀x y∈a, or (cmp x y) (cmp y x) ≡ true }

val rec below : ∀a, ord<a> ⇒ a ⇒ list<a> ⇒ bool =
  fun o x l { case l { [] → true | y::l → land<o.cmp x y, below o x l> } }

val rec below_trans : ∀a, ∀o∈ord<a>, ∀x y∈a, ∀l∈list<a>,
    o.cmp x y = true ⇒ below o y l = true ⇒ below o x l = true =
  fun o x y l _ _ {
    case l {
      []   → {}
      z::l →
        let _ = o.termi y z;
        if o.cmp y z { o.trans x y z {} {}; below_trans o x y l {} {} } else { ✂ }
    }
  }

def true_that<b:τ> = b ≡ true
type dec<p> = either<p, p ⇒ ∀x,x>

val rec eq_dec : ∀n m∈nat, dec<n ≡ m> =
  fun n m {
    case n {
      Zero → case m { Zero → InL | S[_] → InR[fun _ { ✂ }] }
      S[p] → case m {
        Zero → InR[fun _ { ✂ }]
        S[q] → case eq_dec p q { InL[e] → InL[{}] | InR[f] → InR[fun e { f {} }] }
      }
    }
  }

val rec half : ∀n∈nat, ∃k∈nat, either<n ≡ add k k, n ≡ S[add k k]> =
  fun n {
    case n {
      Zero → (Zero, InL)
      S[p] →
        let (k, h) = half p;
        use add_total k k;
        case h { InL → (k, InR) | InR → use add_n_succ k k; (S[k], InL) }
    }
  }

val rec length_app : ∀a, ∀l m∈list<a>, (∀l∈list<a>, ∃v:ι, length l ≡ v) ⇒
    (∀l m∈list<a>, ∃v:ι, app l m ≡ v) ⇒ length (app l m) ≡ add (length l) (length m) =
  fun l m lt at {
    lt m;
    case l { Nil → {} | Cons[c] → at c.tl m; lt c.tl; length_app c.tl m lt at }
  }

val drinker : ∀p:ι→ο, {} ⇒ ∃x:ι, (p<x> ⇒ p<Zero>) = fun _ h { h }

val contraposition : ∀a b, ((b ⇒ ∀x,x) ⇒ (a ⇒ ∀x,x)) ⇒ a ⇒ b =
  fun f x { save k { f (fun y { restore k y }) x } }

val de_morgan : ∀a b, (a × b ⇒ ∅) ⇒ either<a ⇒ ∅, b ⇒ ∅> =
  fun f { save k { InL[fun x { restore k InR[fun y { f (x, y) }] }] } }

type church = ∀a, (a ⇒ a) ⇒ a ⇒ a
val csucc : church ⇒ church = fun n f x { f (n f x) }
val cadd : church ⇒ church ⇒ church = fun n m { n csucc m }
val cmul : church ⇒ church ⇒ church = fun n m f { n (m f) }
val cpred : church ⇒ church =
  fun n { (n (fun (p : church × church) { (p.2, csucc p.2) }) ((fun f x { x }, fun f x { x }) : church × church)).1 }

type rec scott = ∀a, (scott ⇒ a) ⇒ a ⇒ a
val szero : scott = fun f x { x }
val ssucc : scott ⇒ scott = fun n f x { f n }
val spred : scott ⇒ scott = fun n { n (fun p { p }) szero }

val dependent_on_a_call : (nat ⇒ nat) ⇒ nat ⇒ {} = fun f n { let m = f n; add_n_zero m; {} }
val checked : nat ⇒ nat = fun n { check n for add n zero because add_n_zero n }
val run_first : (∀n∈nat, add n zero ≡ n) ⇒ nat ⇒ nat = fun p n { use p n; check n for add n zero because {} }
