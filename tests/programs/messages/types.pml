include lib.list
val deep : list⟨{a : nat; b : bool}⟩ ⇒ list⟨{a : bool; b : bool}⟩ = fun l { l }
val no_field : {a : nat} ⇒ {a : nat; b : nat} = fun r { r }
val more_fields : {a : nat; ⋯} ⇒ {a : nat} = fun r { r }
val literal : {a : nat} = {a = zero; b = zero}
val constructor : nat = Succ[Zero]
val function : nat = fun x { x }
val applied : nat = zero zero
val matched : nat = case succ { Zero → zero }
val projected : nat = zero.hd
val arm : nat ⇒ nat = fun n { case n { S[k] → k } }
type sized⟨o⟩ = μ_o n, [Zero; S of n]
val size : ∀o, nat ⇒ sized⟨o⟩ = fun n { n }
check νx, [S of x] ⊂ μx, [S of x]
check ¬ [A] ⊂ [A; B]
val stack : nat = restore ε zero
