// Each thing has the user's name for it, and no two things look alike.
include lib.nat_proofs
include lib.list
val one_ : ∀a b∈nat, add a b ≡ a = fun a b { {- -} }
val two_ : ∀p q∈nat, add p q ≡ p = fun p q { {- -} }
val t : ∀n m∈nat, add n m ≡ add m n = fun n m { {- -} }
type t = [A]
val x : t = A
type t = [B]
val y : t = x
type pack = ∃s, s × (s ⇒ bool)
val mix : pack × pack ⇒ bool = fun p { p.1.2 p.2.1 }
val l : list⟨nat⟩ = Cons[(Zero, Nil)]
type snat⟨o⟩ = μ_o n, [Zero; S of n]
val f : ∀o, snat⟨o⟩ ⇒ snat⟨o⟩ ⇒ snat⟨o⟩ = fun a b {
  case a { Zero → b | S[x] → case b { Zero → a | S[y] → S[S[y]] } } }
val old : nat ⇒ nat = add one
val add : nat ⇒ nat ⇒ nat = fun n m { case n { Zero → m | S[_] → n } }
val differ : ∀n∈nat, mul two n ≡ add n n = fun n { qed }
val renamed : ∀n∈nat, pred n ≡ n = fun k { {- -} }
