// Mistakes in the 2021 edition, with operators, mutual functions, patterns and arrows.
edition 2021
include lib.nat
include lib.list
include lib.bool
val rec comm : ∀n m∈nat, n + m ≡ m + n = fun n m { case n { 0 → qed | S[k] → comm k m } }
val rec dist : ∀n m p∈nat, (n + m) * p ≡ n * p + m * p = fun n m p { case n { 0 → qed | S[k] → dist k m p } }
val rec nrev : ∀a, list⟨a⟩ ⇒ list⟨a⟩ = fun l { case l { [] → [] | x :: r → nrev r @ (x :: []) } }
val rec rr : ∀a, ∀l∈list⟨a⟩, nrev (nrev l) ≡ l = fun l { case l { [] → qed | x :: r → rr r } }
val rec rl : ∀a, ∀l∈list⟨a⟩, length (nrev l) ≡ length l = fun l { case l { [] → qed | x :: r → use rl r; {- -} } }
val rec even : nat ⇒ bool = fun n { case n { 0 → true | S[k] → odd k } }
and odd : nat ⇒ bool = fun n { case n { 0 → false | S[k] → even k } }
val eo : ∀n∈nat, even S[n] ≡ not (even n) = fun n { qed }
val f : list⟨nat⟩ ⇒ nat = fun l { case l { [] → 0 | 0 :: _ → 1 | _ :: [] → 2 } }
val g : nat ⇒ nat = fun n { case (n, n < 3) { (0, true) → 0 | (S[_], false) → 1 } }
val h : ∀p∈nat × nat, p.1 ≡ p.2 = fun (a, _) { qed }
val i : ∀l∈list⟨nat⟩, l ≡ [] = fun l { case l { [] → qed | _ :: _ → qed } }
val j : nat = let id = fun x { x }; id id
val k : nat ⇒ nat = fun n { let rec go = fun m { case m { 0 → true | S[k] → go m } }; go n }
val l : (nat → nat) ⇒ nat ⇒ nat = fun f n { f n }
val m : (nat ⇒ nat) ⇒ nat = fun f { f 0 }
val n : (nat → nat) → nat = fun f { m f }
val o : ∀n∈nat, n ≤ n + 1 = fun n { qed }
val p : nat = map succ 3
val q : ∀n∈nat, ∃k∈nat, n ≡ k + k = fun n { (n, qed) }
