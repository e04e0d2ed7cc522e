edition 2021
type rec nat = [Zero; S of nat]
val no_numerals : nat = 2
infix (<) = less priority 5 non associative
infix (=>) = implies priority 8 right associative
infix (≡) = same priority 5 non associative
infix (%) = modulo priority 0 left associative
val modulo : nat ⇒ nat ⇒ nat = fun n m { n }
val still_declared : nat ⇒ nat = fun n { n % n }
val undeclared : nat ⇒ nat = fun n { n @ n }
val made_of_tokens : bool = true || false
val undefined : nat ⇒ bool = fun n { n < n }
val chained : nat ⇒ bool = fun n { n < n < n }
val implies : bool ⇒ bool ⇒ bool = fun a b { b }
val arrow : nat => nat = fun n { n }
val product : nat ⇒ nat = fun n { n * n }
val unsized : ∀o, bool ⇒ nats^o = fun b { Zero }
val numeral_pattern : nat ⇒ nat = fun n { case n { 1 → n } }
val take : nat = Zero
val late : nat = Zero
edition 2021
