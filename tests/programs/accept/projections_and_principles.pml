// Projections, the variables of signatures, induction principles and empty types.
include lib.list
include lib.nat_proofs
type counter = ∃s, {start : s; step : s ⇒ s; read : s ⇒ nat}
val c0 : counter = {start = Zero; step = succ; read = succ}
val p1 : nat = c0.read (c0.step c0.start)
val p2 : {a : {b : counter}} ⇒ nat = fun t { t.a.b.read (t.a.b.step t.a.b.start) }
val p3 : counter ⇒ nat = fun c { let s = c.start; let f = c.read; f (c.step s) }
val p4 : {c : counter} ⇒ nat = fun t { let s = t.c.start; t.c.read s }
val p5 : {c : counter} ⇒ nat = fun t { let d = t.c; d.read d.start }
val p6 : {c : counter} ⇒ nat = fun t { let d = t.c; d.read t.c.start }
val p7 : counter × bool ⇒ nat = fun (c, b) { if b { c.read c.start } else { c.read (c.step c.start) } }
type corec obj = ∃s, {state : s; clone : s ⇒ obj; inner : counter}
val o1 : obj ⇒ nat = fun o { o.inner.read o.inner.start }
val o2 : obj ⇒ obj = fun o { let p = o.clone o.state; p.clone p.state }
val o3 : obj ⇒ obj = fun o { let {state; clone} = o; clone state }
type corec cell = {v : nat; next : {} ⇒ cell}
val v1 : ∀x∈cell, ∃w:ι, x.v ≡ w = fun x { qed }
val v2 : ∀x∈cell, add Zero x.v ≡ x.v = fun x { qed }
val v3 : ∀x∈cell, {r∈nat | r ≡ x.v} = fun x { x.v }
val v4 : ∀x∈cell, is_zero x.v ≡ true ⇒ x.v ≡ Zero = fun x _ { case x.v { Zero → qed | S[_] → ✂ } }
val v5 : ∀x∈(∀a, {n : nat; id : a ⇒ a}), add x.n Zero ≡ x.n = fun x { add_n_zero x.n }
val v6 : ∀x∈(∃a, {n : nat; s : a}), add Zero x.n ≡ x.n = fun x { qed }
val v7 : ∀x∈{c : cell}, add x.c.v Zero ≡ x.c.v = fun x { add_n_zero x.c.v }
val ops : ∀a, {empty : list⟨a⟩; push : a ⇒ list⟨a⟩ ⇒ list⟨a⟩; sub : {id : a ⇒ a}} = {empty = []; push = cons; sub = {id = fun x { x }}}
val k1 : ∀a, a ⇒ list⟨a⟩ ⇒ list⟨a⟩ = ops.push
val k2 : ∀a, a ⇒ a = ops.sub.id
val k3 : list⟨nat⟩ × list⟨bool⟩ = let p = ops.push; (p Zero [], p true [])
val k4 : list⟨nat⟩ × list⟨bool⟩ = let {empty; push} = ops; (push Zero empty, push true empty)
val k5 : {e : ∀a, list⟨a⟩} = {e = ops.empty}
val k6 : (∀a, a ⇒ a) ⇒ nat = fun f { f Zero }
val k7 : nat = k6 ops.sub.id
val k8 : (nat ⇒ nat) ⇒ ∀a, a ⇒ a = fun _ { ops.sub.id }
// signature variables
val s1 : ∀a b, (a ⇒ b) ⇒ list⟨a⟩ ⇒ list⟨b⟩ = fun f l { let rec go : list⟨a⟩ ⇒ list⟨b⟩ = fun m { case m { [] → [] | x :: r → f x :: go r } }; go l }
val rec s2 : ∀a, list⟨a⟩ ⇒ nat = fun (l : list⟨a⟩) { case l { [] → Zero | (x : a) :: r → s2 (r : list⟨a⟩) } }
val s3 : ∀n:ι, n∈nat ⇒ add n Zero ≡ n = fun m { show add n Zero ≡ n using add_n_zero m }
val s4 : nat ⇒ ∀a, a ⇒ a = fun _ x { (x : a) }
val s5 : ∀a, list⟨a⟩ ⇒ list⟨a⟩ = let f : list⟨a⟩ ⇒ list⟨a⟩ = fun l { l }; f
val s6 : ∀p:τ→ο, p⟨Zero⟩ ⇒ p⟨Zero⟩ = fun h { (h : p⟨Zero⟩) }
val s7 : ∀a, list⟨a⟩ = ([] : list⟨a⟩)
// principles
val rec lind : ∀a, ∀p:τ→ο, p⟨Nil⟩ ⇒ (∀x∈a, ∀l∈list⟨a⟩, p⟨l⟩ ⇒ p⟨x :: l⟩) ⇒ ∀l∈list⟨a⟩, p⟨l⟩ =
  fun z s l { case l { [] → z | x :: r → s x r (lind z s r) } }
val an : ∀a, ∀l∈list⟨a⟩, app l [] ≡ l = lind {} (fun x l h { {} })
val rec ind : ∀p:ι→ο, p⟨Zero⟩ ⇒ (∀n∈nat, p⟨n⟩ ⇒ p⟨S[n]⟩) ⇒ ∀n∈nat, p⟨n⟩ =
  fun z s n { case n { Zero → z | S[k] → s k (ind z s k) } }
val as : ∀n m∈nat, add n S[m] ≡ S[add n m] = ind (fun m { {} }) (fun n h m { h m })
val as2 : ∀m n∈nat, add n S[m] ≡ S[add n m] = fun m { ind {} (fun n h { {} }) }
val as3 : ∀n∈nat, add n Zero ≡ n = fun n { ind {} (fun n h { {} }) n }
// empty
val e1 : ∀p, (nat ⇒ ∅) ⇒ p = fun h { h Zero }
val e2 : (nat ⇒ ∅) ⇒ Zero ≡ one = fun h { use h Zero; qed }
val e3 : nat × ∅ ⇒ true ≡ false = fun p { qed }
val e4 : [A of nat; B of ∅] ⇒ nat = fun v { case v { A[n] → n } }
val e5 : (∀x, x) ⇒ ∅ = fun x { ✂ }
val e6 : ∅ ⇒ nat = fun x { case x { } }
val e7 : (μx, [S of x]) ⇒ nat ⇒ nat = fun x n { n }
check ∅ ⊂ ∀x, x
check ∅ × nat ⊂ bool
check [A of ∅; B] ⊂ [B]
