// Each syntactic form, at least once.
sort predicate = ι → ο
sort ascii = <value> -> (<term> -> <stack>) -> <ordinal> -> <prop>

type rec nat = [Z; S of nat;]
type rec list<a> = [Nil; Cons of {hd : a; tl : list;}]
def sized<o:κ> : ο = μ_o n, [Z; S of n]
def holds⟨p:predicate, v⟩ = p⟨v⟩
def nothing = ε
def pushed<v:ι, t> : σ = v·[t]ε
def twice<f, x> = f (f x)

check sized<<inf>> ⊂ nat
check nat ⊆ µx, [Z; S of x]
check ∀o, sized<o> ⇒ sized<o> ⊂ ∀o, sized<o> ⇒ sized<o+1>
check μ_∞+1 n, [Z; S of n] ⊂ nat
check ¬ nat ⊂ sized<∞> × nat
check ∅ ⊂ [.]
check {a : nat; b : bool} ⊂ {a : nat; ⋯}
check {a : nat; ...} ⊂ {⋯}

val lambda : nat ⇒ nat ⇒ nat = λx y.S[x]
val annotated : nat ⇒ nat ⇒ nat = fun (x : nat) _ { x }
val pairs : nat × bool × {} ⇒ bool = fun (n, b, _) { b }
val nested : (nat × nat) × {l : nat} ⇒ nat = fun p { let ((a, b), {l = c}) = p; c }
val typed_payload : nat ⇒ nat = fun n { case n { | Z → n | S[k : nat] → k } }
val chain : bool ⇒ bool ⇒ nat = fun a b { if a { Z } else if b { S[Z] } else { S[S[Z]] } }
val booleans : bool ⇒ nat = fun b { case b { true → Z false → S[Z] } }
val abstraction : holds⟨(v:ι ↦ v∈nat), Z⟩ = Z
val doubled : nat = twice<fun n { S[n] }, Z>
val local : nat ⇒ nat =
  let rec copy : nat ⇒ nat = fun n { case n { Z → Z | S[k] → S[copy k] } }; copy
val witness : ∃n m∈nat, n ≡ S[m] = (S[Z], Z, {})
val subset : {n∈nat | n ≠ Z} = S[Z]
val tactics : ∀n∈nat, n ≡ n =
  fun n { deduce n = n; show Z ≠ S[n] using qed; use (qed : Z ≡ Z); showing n ≡ n; qed }
val from_goal : ∀a, a ⇒ list<a> = fun x { let b such that _ : list<b>; ((x : b) :: [] : list<b>) }
val escapes : {} = print "tab\t quote\" backslash\\ é\n"
val stacks : nat = save k { restore (Z·k) (fun n { S[n] }) }
val frames : nat = save k { restore [fun n { (S[n] : nat) }]k Z }
