// A monoid as a record with its laws, and an abstract stack.
edition 2021
include lib.nat
include lib.nat_proofs
include lib.option
include lib.list

type monoid⟨a⟩ = ∃e op:ι, {
  unit : e∈a; op : op∈(a ⇒ a ⇒ a);
  left : ∀x∈a, op e x ≡ x;
  assoc : ∀x y z∈a, op x (op y z) ≡ op (op x y) z }
val sum_monoid : monoid⟨nat⟩ = {unit = 0; op = add; left = fun x { qed }; assoc = add_assoc}
val rec concat : ∀a, monoid⟨a⟩ ⇒ list⟨a⟩ ⇒ a = fun m l { case l { [] → m.unit | x :: r → m.op x (concat m r) } }
val rec concat_app : ∀a, ∀m∈monoid⟨a⟩, ∀l k∈list⟨a⟩, concat m (l @ k) ≡ m.op (concat m l) (concat m k) =
  fun m l k { case l { [] → m.left (concat m k) | x :: r → use concat_app m r k; m.assoc x (concat m r) (concat m k) } }
val six : concat sum_monoid (1 :: 2 :: 3 :: []) ≡ 6 = qed
type stack = ∃t:ο→ο, {empty : ∀a, t⟨a⟩; push : ∀a, a ⇒ t⟨a⟩ ⇒ t⟨a⟩; pop : ∀a, t⟨a⟩ ⇒ option⟨a × t⟨a⟩⟩}
val lists : stack = {empty = nil; push = cons; pop = fun l { case l { [] → None | x :: r → Some[x, r] } }}
val top : stack ⇒ nat = fun s { case s.pop (s.push 1 (s.push 2 s.empty)) { Some[n, _] → n | None → 0 } }
val top2 : stack ⇒ nat = fun s { let e = s.empty; let p = s.push; case (s.pop (p 1 e), s.pop (p true e)) { (Some[n, _], _) → n | _ → 0 } }
val rec spin : nat ↝ nat = fun n { spin (n + 1) }
val rec collatz : nat ⇒ nat ↝ nat = fun n c { if n ≤ 1 { c } else { collatz (if eq (n % 2) 0 { n / 2 } else { 3 * n + 1 }) (c + 1) } }
val steps : collatz 6 0 ≡ 8 = qed
val find : ∀a, (a ⇒ bool) ⇒ list⟨a⟩ → option⟨a⟩ = fun p l {
  save k { let rec go : list⟨a⟩ → option⟨a⟩ = fun m { case m { [] → None | x :: r → if p x { restore k Some[x] } else { go r } } }; go l } }
val guard : ∀n∈nat, (nat if n > 0) = fun n { n }
val unguard : ∀n∈nat, n > 0 ⇒ (bool if n > 0) ⇒ bool = fun n _ b { b }
