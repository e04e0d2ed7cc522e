include lib.nat
include lib.list
val wrong : add one one ≡ one = {}
val no_induction : ∀l∈list⟨nat⟩, app l [] ≡ l = fun l { case l { [] → {} | x :: r → {} } }
val no_totality : ∀n m∈nat, add Zero (add n m) ≡ add n m = fun n m { {} }
val dependent : ∀n∈nat, n ≡ n = fun _ { {} }
val not_a_value : nat ⇒ {} = fun n { dependent (add n n) }
val reachable : nat ⇒ nat = fun n { case n { Zero → ✂ | S[n] → n } }
def grow = fix fun grow n { grow S[n] }
val endless : grow Zero ≡ Zero = {}
val jumps : [A] = save k { check A for B because restore k A }
