// Values and types that mention each other.
type rec nat = [Z; S of nat]

type rec tree⟨a⟩ = [Node of a × forest⟨a⟩]
and forest⟨b⟩ = [None; More of tree⟨b⟩ × forest]
check forest⟨nat⟩ ⊂ μf, [None; More of tree⟨nat⟩ × f]
check tree⟨nat⟩ ⊂ [Node of nat × forest⟨nat⟩]
check [Node of nat × forest⟨nat⟩] ⊂ tree⟨nat⟩

// A member needs only the parameters that it rests on.
type rec expr⟨v⟩ = [Var of v; Op of op × expr⟨v⟩; Do of stmt⟨v⟩]
and stmt⟨v⟩ = [Skip; Eval of expr; Then of stmt × stmt]
and op = [Negate; Twice of op]
val statement : stmt⟨nat⟩ = Then[(Skip, Eval[Op[(Twice[Negate], Do[Skip])]])]

type corec ping = {} ⇒ [Ping of pong] and pong = {} ⇒ [Pong of ping]
val rec serve : ping = fun _ { Ping[return] } and return : pong = fun _ { Pong[serve] }

val rec map : ∀a b, (a ⇒ b) ⇒ tree⟨a⟩ ⇒ tree⟨b⟩ =
  fun f t { case t { Node[(x, r)] → Node[(f x, (map_all f r : forest⟨b⟩))] } }
and map_all : ∀a b, (a ⇒ b) ⇒ forest⟨a⟩ ⇒ forest⟨b⟩ =
  fun f r { case r { None → None | More[(t, r)] → More[(map f t, map_all f r)] } }
val mapped : map (fun n { S[n] }) Node[(Z, More[(Node[(Z, None)], None)])]
  ≡ Node[(S[Z], More[(Node[(S[Z], None)], None)])] = qed

val rec zero : nat ⇒ {} = fun n { case n { Z → print "0" | S[k] → two k } }
and one : nat ⇒ {} = fun n { case n { Z → print "1" | S[k] → zero k } }
and two : nat ⇒ {} = fun n { case n { Z → print "2" | S[k] → one k } }
and line : nat ⇒ {} = fun n { zero n; print "\n" }
val run : {} = line S[S[Z]]

// Local groups see the variables around them, and need no types.
val choose : ∀a, a ⇒ a ⇒ nat ⇒ a = fun yes no {
  let rec even : nat ⇒ a = fun n { case n { Z → yes | S[k] → odd k } }
  and odd : nat ⇒ a = fun n { case n { Z → no | S[k] → even k } };
  even
}
val is_odd : nat ⇒ bool = fun n {
  let rec even = fun n { case n { Z → true | S[k] → odd k } }
  and odd = fun n { case n { Z → false | S[k] → even k } };
  odd n
}
val three_is_odd : is_odd S[S[S[Z]]] ≡ choose false true S[S[S[Z]]] = qed
val run_local : {} = if is_odd S[Z] { print "odd\n" }
