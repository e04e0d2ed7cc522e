type rec nat = [Z; S of nat]
val after_a_catch_all : nat ⇒ nat = fun n { case n { m → m | Z → Z } }
val twice : nat ⇒ nat = fun n { case n { Z → Z | S[k] → k | Z → n } }
val alternative : nat ⇒ nat = fun n { case n { S[_] → Z | Z | S[Z] → n } }
val still_resolved : nat ⇒ nat = fun n { case n { _ → Z | S[k] → j } }
val uneven : nat ⇒ nat = fun n { case n { Z | S[k] → k } }
val repeated : nat ⇒ nat = fun n { case (n, n) { (S[k], k) → k | _ → n } }
val missing : nat × nat ⇒ nat = fun p { case p { (Z, _) → Z | (_, S[k]) → k } }
val uncertain : nat ⇒ nat = fun n { let S[k] = n; k }
