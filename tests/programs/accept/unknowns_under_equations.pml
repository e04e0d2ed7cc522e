// Witnesses are found from the known equations.
include lib.nat_proofs
include lib.vec

val predecessor : ∀n∈nat, is_zero n ≡ false ⇒ ∃k:ι, n ≡ S[k] =
  fun n _ { case n { Zero → ✂ | S[_] → qed } }

val some_argument : ∀f x:ι, f x ≡ true ⇒ ∃y:ι, f y ≡ true = fun _ { qed }

val left_zero : ∀n:ι, add Zero n ≡ n = qed
val turned_round : ∀k:ι, k ≡ add Zero k = left_zero

val symmetry : ∀x y:τ, x ≡ y ⇒ y ≡ x = fun _ { qed }
val by_symmetry : ∀n∈nat, n ≡ add n zero = fun n { symmetry (add_n_zero n) }

val nested : vec⟨bool, S[S[Zero]]⟩ = vcons true (vcons false vnil)
val second : ∀a, ∀n:ι, vec⟨a, S[S[n]]⟩ ⇒ a = fun v { vhead (vtail v) }

val transport : ∀p:ι→ο, ∀x y:ι, x ≡ y ⇒ p⟨S[x]⟩ ⇒ p⟨S[y]⟩ = fun _ h { h }
val transport_terms : ∀p:τ→ο, ∀n∈nat, p⟨add n zero⟩ ⇒ p⟨n⟩ = fun n h { use add_n_zero n; h }

val rec induction : ∀p:ι→ο, p⟨Zero⟩ ⇒ (∀k∈nat, p⟨k⟩ ⇒ p⟨S[k]⟩) ⇒ ∀n∈nat, p⟨n⟩ =
  fun base step n { case n { Zero → base | S[k] → step k (induction base step k) } }
val by_induction : ∀n∈nat, add n zero ≡ n = fun n { induction {} (fun k ih { qed }) n }

val under_a_binder : ∀c:ι, ∀m n∈nat,
    (if c { add m n } else { zero }) ≡ (if c { add n m } else { zero }) =
  fun m n { add_comm m n }
