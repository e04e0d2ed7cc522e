// Proofs with no totality lemma, and local functions with no annotation.
include lib.list
include lib.nat_proofs
include lib.list_proofs
include lib.bool
val rec len_app : ∀a, ∀l m∈list⟨a⟩, length (app l m) ≡ add (length l) (length m) =
  fun l m { case l { [] → qed | _ :: r → len_app r m } }
val rec len_map : ∀l∈list⟨nat⟩, length (map succ l) ≡ length l =
  fun l { case l { [] → qed | _ :: r → len_map r } }
val rec len_map2 : ∀n∈nat, ∀l∈list⟨nat⟩, length (map (fun x { add x n }) l) ≡ length l =
  fun n l { case l { [] → qed | _ :: r → len_map2 n r } }
val rec len_map3 : ∀n∈nat, ∀l∈list⟨nat⟩, length (map (add n) l) ≡ length l =
  fun n l { case l { [] → qed | _ :: r → len_map3 n r } }
val rec nrev : ∀a, list⟨a⟩ ⇒ list⟨a⟩ = fun l { case l { [] → [] | x :: r → app (nrev r) (x :: []) } }
val rec nrev_app : ∀a, ∀l m∈list⟨a⟩, nrev (app l m) ≡ app (nrev m) (nrev l) =
  fun l m { case l { [] → app_nil (nrev m) | x :: r → use nrev_app r m; app_asso (nrev m) (nrev r) (x :: []) } }
val rec nrev_nrev : ∀a, ∀l∈list⟨a⟩, nrev (nrev l) ≡ l =
  fun l { case l { [] → qed | x :: r → use nrev_app (nrev r) (x :: []); nrev_nrev r } }
val rec filter : ∀a, (a ⇒ bool) ⇒ list⟨a⟩ ⇒ list⟨a⟩ = fun p l { case l { [] → [] | x :: r → if p x { x :: filter p r } else { filter p r } } }
val rec filter_idem : ∀l∈list⟨nat⟩, filter is_zero (filter is_zero l) ≡ filter is_zero l =
  fun l { case l { [] → qed | x :: r → if is_zero x { filter_idem r } else { filter_idem r } } }
// in a higher-order item
val ho : ∀f∈(nat ⇒ nat), ∀n m∈nat, ∀l∈list⟨nat⟩, add (add n m) Zero ≡ add n m = fun f n m l {
  use len_app (map succ l) l; case map succ l { [] → add_n_zero (add n m) | _ :: _ → add_n_zero (add n m) } }
val ho2 : (nat ⇒ nat) ⇒ ∀n∈nat, {r∈nat | r ≡ add n n} = fun f n {
  let rec go : nat ⇒ nat = fun m { case m { Zero → Zero | S[k] → go k } };
  use add_n_zero (go n); let d = fun x { add x x }; d n }
val cl : ∀n m∈nat, add S[add n m] Zero ≡ S[add n m] = fun n m { print "x"; add_n_zero S[add n m] }
// own calls
val rec half : ∀n∈nat, {h∈nat | leq h n ≡ leq h n} = fun n { case n { Zero → Zero | S[k] → use add_n_zero (half k); half k } }
val rec ev : nat ⇒ bool = fun n { case n { Zero → true | S[k] → if ev k { deduce ev k ≡ true; false } else { true } } }
val rec sum_to : nat ⇒ nat = fun n { case n { Zero → Zero | S[k] → add n (sum_to k) } }
val rec gauss : ∀n∈nat, add (sum_to n) (sum_to n) ≡ mul n S[n] = fun n { case n { Zero → qed | S[k] →
  let s = sum_to k;
  use gauss k; use mul_n_succ k n;
  use add_assoc n s (add n s); use add_assoc s n s; use add_comm s n; use add_assoc n s s;
  use add_n_succ k (add n (add s s)); use add_n_succ k (add k (add s s)); use add_assoc k k (add s s); qed } }
// inference
val i1 : list⟨nat⟩ ⇒ list⟨nat⟩ = fun l { let rec go = fun m acc { case m { [] → acc | x :: r → go r (x :: acc) } }; go l [] }
val i2 : nat × bool = let rec len = fun m { case m { [] → Zero | _ :: r → S[len r] } }; (len (true :: []), is_zero (len (Zero :: [])))
val i3 : nat = let swap = fun (a, b) { (b, a) }; let p = swap (Zero, true); let q = swap p; q.1
type point = {x : nat; y : nat}
val norm : point ⇒ nat = fun p { add p.x p.y }
val i5 : point ⇒ nat = fun q { let f = fun p { add p.x (norm p) }; f q }
val i6 : point ⇒ point = fun q { let f = fun p { if is_zero p.x { p } else { {x = p.y; y = p.x} } }; f (f q) }
val i8 : list⟨nat⟩ ⇒ nat = fun l { let rec go = fun m { case m { [] → Zero | x :: r → add x (go r) } }; go (map (fun x { S[x] }) l) }
val i9 : nat ⇒ list⟨nat⟩ = fun n { let rec up = fun k { case k { Zero → [] | S[j] → j :: up j } }; up n }
val i10 : list⟨nat × nat⟩ ⇒ list⟨nat⟩ = fun l { map (fun (a, b) { add a b }) l }
val i11 : (μx, [A; B of x]) ⇒ nat = fun v { let rec go = fun m { case m { A → Zero | B[k] → S[go k] } }; go v }
val i12 : nat = let e = []; let k = fun x y { x }; k (length (Zero :: e)) (k true e)
val i13 : list⟨nat⟩ ⇒ list⟨nat⟩ = fun l { fold_left (fun acc x { x :: acc }) [] l }
// sizes
val rec s1 : list⟨nat⟩ ⇒ nat = fun l { case l { [] → Zero | x :: r → case r { [] → x | y :: t → s1 (cons (add x y) t) } } }
val rec s2 : nat ⇒ nat = fun n { case n { Zero → Zero | S[j] → case j { Zero → Zero | S[k] → s2 (succ k) } } }
val rec s3 : nat ⇒ nat = fun n { case n { Zero → Zero | S[j] → s3 (j : nat) } }
type rec tree = [L; N of tree × nat × tree]
val rec flat : tree ⇒ list⟨nat⟩ = fun t { case t { L → [] | N[(l, x, r)] → case l { L → x :: flat r | N[(a, y, b)] → app (flat l) (x :: flat r) } } }
val rec merge : list⟨nat⟩ ⇒ list⟨nat⟩ ⇒ list⟨nat⟩ = fun a b { case a { [] → b | x :: r → case b { [] → a | y :: s → if leq x y { x :: merge r (y :: s) } else { y :: merge (x :: r) s } } } }
// functions
val comp : ∀a b c, (b ⇒ c) ⇒ (a ⇒ b) ⇒ a ⇒ c = fun f g x { f (g x) }
val id : ∀a, a ⇒ a = fun x { x }
val f1 : ∀l:ι, map (comp id id) l ≡ map id l = qed
val f2 : (fun x y { id x }) ≡ (fun x y { x }) = qed
val f3 : (fun x { add Zero x }) ≡ id = qed
