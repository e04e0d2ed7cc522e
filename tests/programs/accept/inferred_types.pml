// Types that are inferred, not given: joined over arms, and widened when they leave a scope.
include lib.list
include lib.nat_proofs

val joined : bool ⇒ [A; B of nat] = fun c { let x = if c { A } else { B[zero] }; x }
val joined_with_recursive : bool ⇒ list⟨nat⟩ ⇒ nat = fun c l { let m = if c { [] } else { l }; length m }
val statement : bool ⇒ nat ⇒ {} = fun c n { if c { add_n_zero n } else { add_comm n n }; {} }
val local_function : nat ⇒ nat = fun n { let double = fun m { add m m }; double (double n) }
val local_case : nat ⇒ bool = fun n { let test = fun m { case m { Zero → true | S[_] → false } }; test n }

val package : {} ⇒ ∃t, {make : t; read : t ⇒ nat} = fun _ { {make = zero; read = succ} }
val opened : nat = let p = package {}; p.read p.make
val leaves_scope : {} = let q = (let p = package {}; p.make); {}

val lemma_through_let : ∀p∈nat × nat, add p.1 p.2 ≡ add p.2 p.1 =
  fun p { let h = (let (a, b) = p; add_comm a b); qed }

val partial : ∀a, list⟨a⟩ ⇒ list⟨a⟩ = map (fun x { x })
val same_unknown : ∀a, a ⇒ a ⇒ a = fun x _ { x }
val two_constructors : nat = same_unknown Zero S[Zero]
val two_without_goal : {} = let n = same_unknown Zero S[Zero]; {}
val folded : list⟨nat⟩ ⇒ nat = fun l { let r = fold_left (fun a x { add a x }) Zero l; r }
val reversed : list⟨nat⟩ ⇒ nat = fun l { length (fold_left (fun a x { x :: a }) [] l) }
