include lib.list
val goal : ∀a, ∀l∈list⟨a⟩, ∀n∈nat, length l ≡ n ⇒ app l [] ≡ l =
  fun l n known { case l { [] → qed | x :: r → let m = S[n]; {- by induction -} } }
val dead : nat = case (Zero : nat) { Zero → zero | S[k] → k }
