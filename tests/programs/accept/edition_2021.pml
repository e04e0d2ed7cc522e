// Each form that the 2021 edition adds, at least once.
edition 2021
set log "tu"

type rec nat = [Zero; S of nat]
type rec list⟨a⟩ = [Nil; Cons of {hd : a; tl : list}]
val zero : nat = Zero
val succ : nat ⇒ nat = fun n { S[n] }
val rec dble : nat ⇒ nat = fun n { case n { 0 → 0 S[k] → S[S[dble k]] } }

infix (**) = power priority 1 right associative
infix (*) = mul priority 2 left associative
infix (+) = add priority 3 left associative
infix (-) = minus priority 3 left associative
infix (<) = less priority 5 non associative
infix (>) = greater priority 5 non associative
infix (&&) = land⟨⟩ priority 6 right associative

val rec (+) : nat ⇒ nat ⇒ nat = fun n m { case n { 0 → m | S[k] → S[k+m] } }
val (*) : nat ⇒ nat ⇒ nat = fix mul { fun n m { case n { 0 → 0 | S[k] → m + k *m } } }
val power : nat ⇒ nat ⇒ nat =
  fun n { fix (up : nat ⇒ nat) { fun m { case m { 0 → 1 | S[k] → n * up k } } } }
val rec (-) : ∀o, nat^o ⇒ nat ⇒ nat^o =
  fun n m { case (n, m) { (S[j], S[k]) → j - k | _ → n } }
val (<) : nat ⇒ nat ⇒ bool = fun n m { case m - n { 0 → false | _ → true } }
val (>) : nat ⇒ nat ⇒ bool = fun n m { m<n }
def (&&)⟨a, b⟩ = if a { b } else { false }

val expansion : 6 ≡ dble (succ (dble (succ (dble zero)))) = qed
val priorities : 1 + 2 * 3 ** 2 ≡ 19 = qed
val to_the_left : 5 - 2 - 1 ≡ 2 = qed
val to_the_right : 2 ** 1 ** 2 ≡ 2 = qed
val as_a_name : (+) 1 2 == add 2 1 = qed
val rebound : (let add = mul; 2 + 3) ≡ 6 = qed
val comparisons : 8<9 && 1<2 && 3>2 && 3 > 2 = qed
val angles : list<nat> ==> list<list<nat>> & {} = fun l { (l::[], {}) }

type monoid⟨a⟩ = ∃(+):ι, {(+) : (+)∈(a ⇒ a ⇒ a); unit : a}
val twice : ∀a, monoid⟨a⟩ ⇒ a ⇒ a = fun m x { x +_m m.(+) x m.unit }
val six : twice {(+) = add; unit = 0} 3 ≡ 6 = qed

// Arrows, sizes, and Boolean terms as types.
assert nat ⇒ nat ⊂ nat → nat
assert nat -> nat <: nat ~> nat
assert ¬ nat ↝ nat ⊂ nat → nat
assert nat^∞ ⊂ nat
assert ∀o, list^o⟨nat⟩ ⇒ list^o⟨nat⟩ ⊂ ∀o, list^o⟨nat⟩ ⇒ list^(o+ₒ2)⟨nat⟩
val jump : bool → bool = fun b { save k { restore k b } }
val rec spin : {} ↝ ∅ = fun u { spin u }
val shrink : ∀o, nat^(o + 1) ⇒ [None; Some of nat^o] = fun n { case n { 0 → None | S[k] → Some[k] } }
val positive : {n∈nat | 0 < n} = 1
val vacuous : nat if 1 < 0 = true
val given : ∀b∈bool, b ⇒ (nat if b) ⇒ nat = fun b h n { n }
def unit = {}
val by_use : unit = unit

// A recursive record, and a condition with payloads.
val rec parity : {even : nat ⇒ bool; odd : nat ⇒ bool} = {
  even = fun n { case n { 0 → true | S[k] → parity.odd k } };
  odd = fun n { case n { 0 → false | S[k] → parity.even k } }
}
val learnt : ∀n∈nat, [true of n ≡ 0; false of n ≠ 0] ⇒ nat =
  fun n d { if d { deduce n ≡ 0; n } else { 1 } }

// Proofs.
val rec add_zero : ∀n∈nat, n + 0 ≡ n =
  take n;
  case n {
    0    → eqns n + 0
    S[k] → eqns n + 0 ≡ S[k + 0] ≡ S[k] by add_zero k == n using { {}; qed }
  }
val all_steps : ∀n m∈nat, n + 0 ≡ m ⇒ n ≡ m =
  take (n : nat) m; suppose n + 0 ≡ m;
  eqns n + 0 ≡ n by add_zero n ≡ m;
  show n ≡ m using { deduce n + 0 ≡ n; qed }
val assumed : ∀b∈bool, (if b { b } else { true }) = take b; assume b; showing b; qed
val known : ∀a b∈bool, (a && b) ⇒ a = take a b _; know a; qed
val split : ∀b∈bool, (if b { 1 } else { 1 }) ≡ 1 = take b; set auto 1 0; qed
val checked : ∀n∈nat, nat = take n; check { n } for { n + 0 } because { add_zero n }
val unexplained : nat = succ check { 0 } for { 0 + 0 }
set auto 2 0
val splits : ∀a b∈bool, (a && b) ≡ (b && a) = take a b; qed

// `::` is built in until it is declared.
val built_in : ∃v:ι, 0 :: [] ≡ v = qed
val cons : ∀a, a ⇒ list⟨a⟩ ⇒ list⟨a⟩ = fun hd tl { Cons[{hd; tl}] }
infix (::) = cons priority 5 right associative
val rec show_all : list⟨nat⟩ ⇒ {} =
  fun l { case l { [] → print "\n" 0::r → print "0"; show_all r _::r → print "+"; show_all r } }
val run : {} = show_all (0 :: 1 + 1 :: [])
