// Each shape that `--to coq-model` gives a plain form, under names that Coq has uses for.
edition 2021

include lib.either
include lib.int
include lib.list
include lib.nat
include lib.option

type rec json = [Null; Flag of bool; Number of int; Array of list⟨json⟩; Object of list⟨nat × json⟩]
type rec rose⟨a⟩ = [Rose of a × (μf, [Stop; More of rose × f])]
type point = {x : int; y : int}
type shape =
  [Dot of point; Box of {corner : point; size : nat × nat × nat}; Maybe of option⟨[A; B]⟩]
type value⟨a, b⟩ = [Variant of b; Record of either⟨a, b⟩; Type; Set; Z; Some of a × a]
type rec chain = {next : option⟨chain⟩}
type nothing = []

val encode : json ⇒ option⟨int⟩ = fun j { case j { Number[n] → Some[n] | _ → None } }
val encode_number : ∀n∈int, encode Number[n] ≡ Some[n] = fun n { qed }
val encode_literal : encode Number[P[Zero]] ≠ Some[0] = qed
val encode_other : ∀l∈list⟨json⟩, None ≡ encode Array[l] = fun l { qed }

val top : ∀a, rose⟨a⟩ ⇒ a = fun r { case r { Rose[(a, _)] → a } }
val top_rose : ∀a, ∀x∈a, top Rose[(x, Stop)] ≡ x = fun x { qed }
val top_any : top Rose[(true, Stop)] ≡ true = qed

val origin : point = {x = 0; y = 0}
val anchor : shape ⇒ point = fun s { case s { Dot[p] → p | Box[b] → b.corner | Maybe[_] → origin } }
val anchor_dot : ∀p∈point, p ≡ origin ⇒ anchor Dot[p] ≡ {x = 0; y = 0} = fun p _ { qed }
val anchor_twice : ∀s∈shape, anchor Dot[anchor s] ≡ anchor s = fun s { use anchor s; qed }

val run : ∀a b, value⟨a, b⟩ ⇒ bool = fun v { case v { Z → true | _ → false } }
val run_z : run Z = qed
val never : ∀b∈bool, b ≡ true ⇒ b ≡ false ⇒ ∅ = fun b _ _ { ✂ }
val last : chain = {next = None}
val unreachable : nothing ⇒ nat = fun n { ✂ }

val shorter : ∀a, ∀s:κ, list^s⟨a⟩ ⇒ list^s⟨a⟩ = fun l { l }
val counted : length (shorter (1 :: [])) + 1 ≡ 2 = qed
val in : nat = 3
val in : nat = S[in]
val do : in ≡ 4 = qed

// These have none.
val opaque : bool = save k { true }
val unsure : bool = opaque
val twice : (nat ⇒ nat) ⇒ nat ⇒ nat = fun f n { f (f n) }
val widened : ∀n∈nat, encode Number[n] ≡ Some[n] = fun n { qed }
