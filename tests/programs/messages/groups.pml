type rec nat = [Z; S of nat]
type rec nest⟨a⟩ = [Flat of a; Deep of nest⟨a × a⟩]
type rec outer⟨a⟩ = [Stop of a; Go of inner] and inner = [Back of outer]
val rec f : nat ⇒ nat = fun n { g n } and g : nat ⇒ nat = fun n { unknown }
val rec h : nat ⇒ nat = fun n { true } and i : nat ⇒ nat = fun n { n }
val rec j : nat ⇒ nat = fun n { n } and j : nat ⇒ nat = fun n { n }
val rec k : nat ⇒ nat = fun n { n ) and l : nat ⇒ nat = fun n { n }
val m : nat ⇒ nat = fun n { n } and o : nat ⇒ nat = fun n { n }
val uses_them : nat = f (g (h (i (k (l (o Z))))))
val runs : ∀n∈nat, nat = fun x { (x : n∈nat); n }
def in_a_macro = {- one -}
val in_a_statement : {- two -} ≡ Z ⇒ nat = fun _ { (Z : nat | {- three -} ≡ {- four -}) }
