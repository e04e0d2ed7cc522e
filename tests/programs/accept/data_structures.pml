// Signed numbers, balanced trees and modules, as a library would write them.
include lib.bool
include lib.list
include lib.nat_proofs

type rec pos = [Z; Up of pos]
type rec neg = [Z; Down of neg]
type int = [Z; Up of pos; Down of neg]

val suc : int ⇒ int = fun n { case n { Z → Up[Z] | Up[p] → Up[Up[p]] | Down[s] → s } }
val pre : int ⇒ int = fun n { case n { Z → Down[Z] | Up[p] → p | Down[s] → Down[Down[s]] } }
val rec plus : int ⇒ int ⇒ int =
  fun n m { case n { Z → m | Up[p] → suc (plus p m) | Down[p] → pre (plus p m) } }
val rec opp : int ⇒ int = fun n { case n { Z → Z | Up[p] → pre (opp p) | Down[p] → suc (opp p) } }
val suc_pre : ∀n∈int, suc (pre n) ≡ n =
  fun n { case n { Z → {} | Up[p] → (case p { Z → {} | Up[_] → {} }) | Down[_] → {} } }
val rec plus_z : ∀n∈int, plus n Z ≡ n =
  fun n {
    case n {
      Z → {}
      Up[p] → plus_z p; case p { Z → {} | Up[_] → {} }
      Down[p] → plus_z p; case p { Z → {} | Down[_] → {} }
    }
  }

type rec tree<a> = [Leaf; Node of {value : a; left : tree; right : tree; ⋯}]
type rec rb<a> = [Leaf; Node of {color : [R; B]; value : a; left : rb; right : rb}]
val rec size : ∀a, tree<a> ⇒ nat =
  fun t { case t { Leaf → zero | Node[n] → succ (add (size n.left) (size n.right)) } }
val rb_size : ∀a, rb<a> ⇒ nat = size
val rec mirror : ∀a, tree<a> ⇒ tree<a> =
  fun t { case t { Leaf → Leaf | Node[{value; left; right}] → Node[{value; left = mirror right; right = mirror left}] } }

type heap<o, a> = μ_o h, [Empty; Top of a × h × h]
val rec meld : ∀a, (a ⇒ a ⇒ bool) ⇒ heap<∞, a> ⇒ heap<∞, a> ⇒ heap<∞, a> =
  fun le h k {
    case h {
      Empty → k
      Top[(x, l, r)] → case k {
        Empty → h
        Top[(y, m, s)] → if le x y { Top[(x, meld le r k, l)] } else { Top[(y, meld le h s, m)] }
      }
    }
  }

type set_sig<a> = ∃t, {empty : t; add : a ⇒ t ⇒ t; mem : a ⇒ t ⇒ bool}
val make : ∀a, (a ⇒ a ⇒ bool) ⇒ set_sig<a> =
  fun same {
    let a such that same : a ⇒ a ⇒ bool;
    { empty = (nil : list<a>)
    ; add = cons
    ; mem = fun x { fix fun go l { case l { [] → false | y::l → lor<same x y, go l> } } } }
  }
val used : bool = let s = make eq; s.mem one (s.add one s.empty)

val rec rev_length : ∀a, ∀l m∈list<a>, (∀l∈list<a>, ∃v:ι, length l ≡ v) ⇒
    length (rev_app l m) ≡ add (length l) (length m) =
  fun l m total {
    total m;
    case l {
      [] → {}
      x::r → total r; rev_length r (x::m) total; add_n_succ (length r) (length m)
    }
  }

type bounded<n:τ> = {i∈nat | lt i n ≡ true}
val rec nth : ∀a, (∀l∈list<a>, ∃v:ι, length l ≡ v) ⇒ ∀l∈list<a>, bounded<length l> ⇒ a =
  fun total l i {
    case l {
      [] → case i { Zero → ✂ | S[_] → ✂ }
      x::r → total r; case i { Zero → x | S[j] → nth total r j }
    }
  }
