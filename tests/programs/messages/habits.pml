// Each slip gets one error, which names pml's spelling, and spoils nothing after it.
(* a comment, which does not include anything *)
include lib.list
-- another
val matching : nat ⇒ nat = fun n { match n with Zero -> n | S k -> k }
val case_of : nat ⇒ nat = fun n { case n of Zero -> n }
val local : nat ⇒ nat = fun n { let m = n in m }
val payload : nat ⇒ nat = fun n { S n }
val payload_pattern : nat ⇒ nat = fun n { case n { Zero → n | S k → k } }
val arm_arrow : nat ⇒ nat = fun n { case n { Zero => n | S[k] => k } }
val guard : nat ⇒ nat = fun n { case n { k when is_zero k → n } }
val constructors : list⟨nat⟩ = [Zero; Zero]
val names : list⟨nat⟩ = [zero; one]
val commas : list⟨nat⟩ = [zero, one]
val assignment : nat := zero
val arrow : nat → nat = succ
val forgotten : nat ⇒ nat = fun n { forgotten n }
val function : nat ⇒ nat = fun n -> n
val conditional : bool ⇒ nat = fun b { if b then zero else one }
val parameters (n : nat) : nat = n
val nothing : {} = ()
val fields : {a : nat; b : nat} = {a = zero, b = one}
val postfix : nat list = []
val capital : Nat = zero
val ended : nat = zero;;
val unproved : zero ≡ zero = sorry
val numeral : nat = succ 1
val boolean : is_zero zero = qed
type Tree = [Leaf]
type colour = Red | Green
type 'a box = [Box of 'a]
type tree = [Leaf; Node of tree × tree]
val fine : nat = zero
let twice f x = f (f x)
val uses_them : colour ⇒ nat = fun c { twice function (local fine) }
