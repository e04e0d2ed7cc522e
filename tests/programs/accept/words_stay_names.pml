// The words that spell symbols, and the keywords of 2021, are names wherever they are bound.
type rec nat = [Z; S of nat]

val parameters : nat ⇒ nat ⇒ nat ⇒ nat = fun a in b { (fun x y { x }) in b }
val between : (nat ⇒ nat ⇒ nat) ⇒ nat = fun f { let in = Z; f in in }
val types : ∀a in out, (in ⇒ out) ⇒ in ⇒ out = fun f { f }
val binders : ∀in exists:ι, ∀a in b:ι, in ≡ in = qed
val paired : (nat ⇒ nat) ⇒ nat ⇒ nat × nat = fun forall x { (forall x, x) }
val sizes : (nat ⇒ nat) ⇒ nat ⇒ nat × nat = fun mu_o nu { (mu_o nu, nu) }

val exists : nat ⇒ nat ⇒ bool = fun a b { true }
val in_a_tuple : nat ⇒ bool × nat = fun n { (exists n n, n) }
val as_a_member : ∀n:ι, n∈nat ⇒ exists n n ∈ bool = fun n { true }
val still_a_quantifier : exists a, a = Z
val with_a_range : (exists n in nat, exists n n ≡ true) = (Z, qed)

val not : bool ⇒ bool = fun b { if b { false } else { true } }
check not true ≡ false ⊂ {}

val and : bool ⇒ bool ⇒ bool = fun a b { if a { b } else { false } }
val rec all : nat ⇒ bool = fun n { case n { Z → true | S[k] → and (all k) true } }
val local : bool = let rec f : nat ⇒ bool = fun n { and true true }; f Z
type rec even = [Z; S of [S of even]] | (fun f { true }) and = true

val eps : nat = Z
val inf : nat = eps
val edition : nat = inf
type set = nat
val take : set ⇒ set = fun by { let assume = by; let know = assume; know }
val unsafe : set = take edition
