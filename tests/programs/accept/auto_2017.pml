// `auto` in the 2017 edition, on the library's functions and in every place where a goal can stand.

include lib.nat
include lib.list

val add_comm : ∀n m∈nat, add n m ≡ add m n = auto
val rev_rev : ∀a, ∀l∈list⟨a⟩, rev (rev l) ≡ l = auto
val leq_total : ∀n m∈nat, leq n m ≡ false ⇒ leq m n ≡ true = auto
val closed : add two two ≡ mul two two = auto
val differs : ∀n m∈nat, add n S[m] ≠ Zero = auto
val absurd : ∀n∈nat, lt n n ≡ true ⇒ ∅ = auto
val cited : ∀n∈nat, add n one ≡ add one n = auto using add_comm

val rec in_arms : ∀a, ∀l∈list⟨a⟩, length (app l l) ≡ add (length l) (length l) =
  fun l { case l { [] → auto | x :: r → in_arms r; auto } }

val unnamed_field : ∀n m∈nat, minus (add n m) n ≡ m =
  fun n m { case n { Zero → auto | S[_] → auto } }

val in_steps : ∀n∈nat, mul n one ≡ add n zero =
  fun n {
    show mul n one ≡ n using auto;
    let right : ∀k∈nat, add k zero ≡ k = auto;
    show add n zero ≡ n using auto using right
  }

val in_a_program : ∀n∈nat, {half∈nat | add half Zero ≡ n} =
  fun n { show add n Zero ≡ n using auto; n }

val never_reached : ∀b∈bool, b ≡ true ⇒ b ≡ true = fun b _ { case b { true → {} | false → auto } }

// A lemma speaks of a function whose name has been taken since.
val twice : nat ⇒ nat = fun n { add n n }
val add : bool = true
val hidden : twice one ≡ two = auto

// It is still a name.
val auto : nat = zero
val by_name : auto ≡ Zero = show Zero ≡ auto using qed
