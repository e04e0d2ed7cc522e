edition 2021
include lib.nat
val before : nat ⇒ bool = fun n { n + n }
include lib.int
val double : nat ⇒ nat = fun n { n + n }
val unrelated : nat = true
