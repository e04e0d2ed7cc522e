// Statements that hold, but for the wrong reason. The last ones make sense, and get no warning.
edition 2021
include lib.bool
include lib.nat
include lib.list
include lib.option

val first : ∀a, list⟨a⟩ ⇒ option⟨a⟩ = fun l { case l { [] → None | x :: _ → Some[x] } }

val misspelt : first [] ≠ Non = qed

val misspelt_inside : first (0 :: []) ≠ Some[Zeor] = qed

val misspelt_argument : ∀n∈nat, add Sero n ≡ 1 ⇒ n ≡ n = fun _ _ { qed }

val missing_argument : ∀n∈nat, add n ≠ 0 = fun _ { qed }

val missing_inside : ∀n∈nat, succ (add n) ≡ 0 ⇒ n ≡ n = fun _ _ { qed }

val missing_in_a_condition : ∀n∈nat, is_zero && true ⇒ n ≡ n = fun _ _ { qed }

val one_too_many : ∀n∈nat, succ n n ≡ 0 ⇒ n ≡ n = fun _ _ { qed }

val other_type : is_zero 0 ≠ 0 = qed

val other_element : first (true :: []) ≠ Some[0] = qed

val other_tuple : ∀p∈nat × nat, p ≡ (0, 0, 0) ⇒ p ≡ p = fun _ _ { qed }

val other_field : ∀r∈{size : nat}, r.sise ≡ 0 ⇒ r ≡ r = fun _ _ { qed }

type filled⟨l⟩ = first l ≠ Nome

val in_a_definition : filled⟨[]⟩ = qed

val two_constructors : ∀n∈nat, n :: [] ≠ [] = fun _ { qed }

val no_type : A ≠ B = qed

val only_a_sort : ∀t:τ, t ≡ Non ⇒ t ≠ None = fun _ { qed }

val at_two_types : ∀f∈(∀a, a ⇒ a), (f 0, f true) ≡ (f 0, f true) = fun _ { qed }

val functions : add 0 ≡ add 0 = qed
