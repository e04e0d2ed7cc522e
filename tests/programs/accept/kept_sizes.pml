// Sizes through annotations, named constructors, rebuilt arguments and nested fixed points.
include lib.list
type snat⟨o⟩ = μ_o n, [Zero; S of n]
type slist⟨o, a⟩ = μ_o l, [Nil; Cons of {hd : a; tl : l}]
val a1 : ∀o, snat⟨o⟩ ⇒ snat⟨o⟩ = fun n { let j : nat = n; j }
val rec a2 : list⟨nat⟩ ⇒ nat = fun l { case l { [] → Zero | _ :: r → (fun (m : list⟨nat⟩) { a2 m }) r } }
val rec a3 : list⟨nat⟩ ⇒ nat = fun l { case l { [] → Zero | _ :: r → let p : nat × list⟨nat⟩ = (Zero, r); a3 p.2 } }
val rec a4 : nat ⇒ nat = fun n { case n { Zero → Zero | S[(k : nat)] → a4 k } }
val rec a5 : nat ⇒ nat = fun n { let p : option⟨nat⟩ = case n { Zero → None | S[k] → Some[k] }; case p { None → Zero | Some[k] → a5 k } }
val rec a6 : nat ⇒ nat = fun n { case n { Zero → Zero | S[k] → let same : nat ⇒ nat = fun x { x }; a6 (same k) } }
val rec a7 : ∀n∈nat, add n Zero ≡ n = fun n { case n { Zero → qed | S[k] → let j : nat = k; a7 j } }
val rec n1 : ∀o a, (a ⇒ bool) ⇒ slist⟨o, a⟩ ⇒ slist⟨o, a⟩ = fun p l { case l { [] → nil | x :: r → if p x { cons x (n1 p r) } else { n1 p r } } }
val rec n2 : ∀o, snat⟨o⟩ ⇒ snat⟨o⟩ = fun n { case n { Zero → zero | S[k] → succ (n2 k) } }
val n3 : ∀o, snat⟨o+1+1⟩ = one
val rec qs : list⟨nat⟩ ⇒ list⟨nat⟩ = fun l { case l { [] → nil | x :: r → app (qs (n1 (geq x) r)) (cons x (qs (n1 (lt x) r))) } }
val rec mx : ∀o, snat⟨o⟩ ⇒ snat⟨o⟩ ⇒ snat⟨o⟩ = fun a b { case (a, b) { (Zero, _) → b | (_, Zero) → a | (S[x], S[y]) → S[mx x y] } }
val rec mx3 : ∀o, snat⟨o⟩ ⇒ snat⟨o⟩ ⇒ snat⟨o⟩ ⇒ snat⟨o⟩ = fun a b c { case (a, b, c) { (S[x], S[y], S[z]) → S[mx3 y z x] | _ → a } }
val rec zipw : ∀o a, (a ⇒ a ⇒ a) ⇒ slist⟨o, a⟩ ⇒ slist⟨o, a⟩ ⇒ slist⟨o, a⟩ = fun f l m { case (l, m) { (x :: r, y :: s) → f x y :: zipw f r s | _ → [] } }
val pick : ∀o, bool ⇒ snat⟨o+1⟩ ⇒ snat⟨o⟩ ⇒ snat⟨o+1⟩ = fun c a b { case a { Zero → S[b] | S[x] → let m = if c { x } else { b }; S[m] } }
val rec both : ∀o, snat⟨o⟩ × snat⟨o⟩ ⇒ bool = fun p { case p { (S[x], S[y]) → both (y, x) | _ → true } }
type rec tree = [L; N of tree × tree]
val rec leaves : tree ⇒ nat = fun t { case t { L → one | N[L, r] → S[leaves r] | N[N[a, b], r] → add (leaves N[a, b]) (leaves r) } }
type rec rose = [Node of nat × list⟨rose⟩]
val rec rsum : rose ⇒ nat = fun t { case t { Node[v, []] → v | Node[v, x :: r] → add (rsum x) (rsum Node[v, r]) } }
val rec rsum_ok : ∀t∈rose, add (rsum t) Zero ≡ add (rsum t) Zero = fun t { case t { Node[v, []] → qed | Node[v, x :: r] → use rsum_ok x; rsum_ok Node[v, r]; qed } }
type rec form = [Var; Not of form; And of form × form; Or of form × form]
val rec nnf : form ⇒ form = fun f { case f { Var → f | And[a, b] → And[nnf a, nnf b] | Or[a, b] → Or[nnf a, nnf b]
  | Not[Var] → f | Not[Not[a]] → nnf a | Not[And[a, b]] → Or[nnf Not[a], nnf Not[b]] | Not[Or[a, b]] → And[nnf Not[a], nnf Not[b]] } }
val rec concat : ∀a, list⟨list⟨a⟩⟩ ⇒ list⟨a⟩ = fun ll { case ll { [] → [] | [] :: r → concat r | (x :: l) :: r → x :: concat (l :: r) } }
type rec w3 = [A of w3; B of w3; C of w3; E]
val rec st : w3 ⇒ nat = fun w { case w { A[x] → st B[x] | B[x] → st C[x] | C[x] → st x | E → Zero } }
type corec stream = {} ⇒ nat × stream
type often = νx, μy, {} ⇒ [Skip of y; Emit of nat × x]
val rec squeeze : often ⇒ stream = fun p _ { case p {} { Skip[q] → squeeze q {} | Emit[n, r] → (n, squeeze r) } }
type sp = νx, μy, [Get of nat ⇒ y; Put of nat × ({} ⇒ x)]
val rec eat : sp ⇒ stream ⇒ stream = fun p s { case p { Get[f] → let (h, t) = s {}; eat (f h) t | Put[n, k] → fun _ { (n, eat (k {}) s) } } }
val rec ones : stream = fun _ { let t : stream = ones; (one, t) }
val rec nth : nat ⇒ often ⇒ nat = fun n p { case p {} { Skip[q] → nth n q | Emit[v, r] → case n { Zero → v | S[k] → nth k r } } }
val rec w2 : ∀a, list⟨a⟩ ⇒ nat = fun l { let o such that l : slist⟨o+1, a⟩; case l { [] → Zero | _ :: r → w2 (r : slist⟨o, a⟩) } }
def f⟨a, b, c, d, e, g⟩ = [A of a; B of b; C of c; D of d; E of e; G of g; Z]
val c6 : (μu, μv, μw, μx, μy, μz, f⟨u, v, w, x, y, z⟩) ⇒ μz, μy, μx, μw, μv, μu, f⟨u, v, w, x, y, z⟩ = fun v { v }
def g⟨a, b, c, d⟩ = {a : {} ⇒ a; b : {} ⇒ b; c : {} ⇒ c; d : {} ⇒ d}
check νw, νx, νy, νz, g⟨w, x, y, z⟩ ⊂ νz, νy, νx, νw, g⟨w, x, y, z⟩
check μw, μx, μy, μz, [A of w; B of x; C of y; D of z; E of ∀a, a ⇒ a] ⊂ μz, μy, μx, μw, [A of w; B of x; C of y; D of z; E of ∀a, a ⇒ a]
