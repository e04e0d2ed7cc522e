// Holes and arms that no proof meets.
include lib.nat
val f : nat ⇒ nat = fun n { case n { Zero → Zero | S[k] → k | Foo → add true } }
val law : ∀n∈nat, add n {- one side -} ≡ add n {- the other -} = fun n { {} }
val f : bool = check true for (fun x { true }) (fun _ { {- to do -} }) because {}
val f : true ≡ false ⇒ bool = fun e { {- to do -} }
def later = fun x { {- in a macro -} }
val g : ∀n∈nat, later n ≡ later n = fun n { qed }
