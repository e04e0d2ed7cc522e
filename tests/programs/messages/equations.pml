include lib.nat
include lib.list
val wrong : add one one ≡ one = {}
val no_induction : ∀l∈list⟨nat⟩, app l [] ≡ l = fun l { case l { [] → {} | x :: r → {} } }
val may_jump : ∀f∈(nat ⇒ nat), add Zero (f Zero) ≡ f Zero = fun f { {} }
val any_term : ∀n, add Zero n ≡ n = qed
val needs_a_split : ∀n∈nat, is_zero (pred n) ≡ is_zero (pred S[pred n]) ⇒ is_zero n ≡ true = fun n _ { qed }
val dependent : ∀n∈nat, n ≡ n = fun _ { {} }
val not_a_value : (nat ⇒ nat) ⇒ {} = fun f { dependent (add (f one) one) }
val reachable : nat ⇒ nat = fun n { case n { Zero → ✂ | S[n] → n } }
def grow = fix fun grow n { grow S[n] }
val endless : grow Zero ≡ Zero = {}
val jumps : [A] = save k { check A for B because restore k A }
