// The order of fields, arguments and lemmas does not matter.
include lib.nat_proofs
include lib.list

type even = {n∈nat | is_zero n ≡ true}

val proof_first : ∃n:ι, {a : add n n ≡ two; z : n∈nat} = {a = {}; z = one}
val proof_before_value : ∀n:ι, is_zero n ≡ true ⇒ n∈nat ⇒ nat = fun _ n { n }
val use_it : nat = proof_before_value {} Zero

type stack = ∃t:ο→ο, {pop : ∀a, t⟨a⟩ ⇒ option⟨a⟩; push : ∀a, a ⇒ t⟨a⟩ ⇒ t⟨a⟩; zero : ∀a, t⟨a⟩}
val stack : stack = {pop = fun s { head s }; push = fun x s { x :: s }; zero = nil}

val narrow_then_wide : even ⇒ list⟨nat⟩ ⇒ nat = fun e l { let both = cons e l; length both }
val wide_goal : list⟨even⟩ ⇒ list⟨nat⟩ ⇒ list⟨nat⟩ = fun l m { app l m }

val rec filter : ∀a, (a ⇒ bool) ⇒ list⟨a⟩ ⇒ list⟨a⟩ =
  fun p l { case l { [] → [] | x :: r → if p x { x :: filter p r } else { filter p r } } }
val misleading_goal : (even ⇒ bool) ⇒ list⟨even⟩ ⇒ list⟨nat⟩ = fun p l { filter p l }

val lemma_last : ∀m n p∈nat, add m (add n p) ≡ add (add n p) m =
  fun m n p { use add_total n p; use add_comm m (add n p); qed }

val grouped : ∀x y:ι, x∈nat ⇒ y∈nat ⇒ ∃v:ι, add x y ≡ v = add_total
val ungrouped : ∀x y∈nat, ∃v:ι, add x y ≡ v = grouped
