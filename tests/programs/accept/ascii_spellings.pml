// Every symbol has an ASCII spelling.
type rec nat = [Z; S of nat]
type conat = nu x, [Z; S of x]
type sized<o> = mu_o x, [Z; S of x]
type cosized<o> = nu_(o+1) x, [Z; S of x]
def family : <value> -> <prop> = (v |-> v in nat)
def stack<v:<value>> : <stack> = v .: eps

check mu x, [Z; S of x] <: conat
check mu_inf+1 x, [Z; S of x] <: nat
check not conat <: nat
check ~ conat <: sized<<inf>>
check nat & nat <: nat * conat
check [.] <: {a : nat; ...}

val identity : forall a, a => a = \x.x
val constant : forall a b : <prop>, a ==> b ==> a = \x _.x
val reflexive : forall n m in nat, n == n = fun n m { qed }
val larger : forall n in nat, exists m in nat, m != n = fun n { (S[n], qed) }
val member : family<Z> = Z
val subset : {n in nat | n != Z} = S[Z]
val inner : (forall a, a => a) => nat = fun f { f Z }
val absurd : Z = S[Z] => [.] = fun _ { 8< }
val arm : nat => nat = fun n { case n { Z -> n | S[k] -> k } }
