// Pure calls are values, in pure, higher-order and classical items.
include lib.list
include lib.nat_proofs
include lib.list_proofs
include lib.stream
val twice : (nat ⇒ nat) ⇒ nat ⇒ nat = fun f n { f (f n) }
val t1 : ∀n∈nat, ∃v:ι, twice (add n) n ≡ v = fun n { qed }
val t2 : ∀n∈nat, ∃v:ι, twice (twice (fun x { mul x x })) n ≡ v = fun n { qed }
val t3 : ∀l∈list⟨nat⟩, add (fold_left add Zero l) Zero ≡ fold_left add Zero l = fun l { add_n_zero (fold_left add Zero l) }
val t4 : ∀l∈list⟨list⟨nat⟩⟩, (fun _ { Zero }) (map (map succ) l) ≡ Zero = fun l { qed }
val t5 : ∀n∈nat, ∃v:ι, take n naturals ≡ v = fun n { qed }
val t6 : ∀n m∈nat, ∃v:ι, (add n m, S[mul n m]) ≡ v = fun n m { qed }
val t7 : ∀n m∈nat, ∃v w:ι, (add n m, mul n m) ≡ (v, w) = fun n m { qed }
val t8 : ∀n m∈nat, S[add n m] ≠ Zero = fun n m { qed }
val t9 : ∀n m∈nat, S[add n m] ≡ S[mul n m] ⇒ add n m ≡ mul n m = fun n m _ { qed }
val t10 : ∀n m∈nat, (add n m)∈nat = fun n m { add n m }
val t11 : ∀n∈nat, ∃v:ι, (if is_zero n { n } else { add n n }) ≡ v = fun n { qed }
val before : [S of nat] ⇒ nat = fun n { case n { S[k] → k } }
val t12 : ∀n∈nat, ∃v:ι, before S[add n n] ≡ v = fun n { qed }
val rec sub : ∀n m∈nat, leq m n ≡ true ⇒ nat = fun n m _ { case m { Zero → n | S[k] → case n { S[j] → sub j k qed } } }
val t13 : ∀n m∈nat, leq m n ≡ true ⇒ ∃v:ι, sub n m {} ≡ v = fun n m _ { qed }
type pos = {n∈nat | is_zero n ≡ false}
val pre : pos ⇒ nat = fun n { case n { S[k] → k } }
val t14 : ∀n∈nat, is_zero n ≡ false ⇒ ∃v:ι, pre n ≡ v = fun n _ { qed }
val t15 : ∀a, ∀l∈list⟨a⟩, rev (rev (app l l)) ≡ app l l = fun l { rev_rev (app l l) }
val t16 : ∀f∈(nat ⇒ nat), ∀n∈nat, (fun _ { f }) (add n n) ≡ f = fun f n { qed }
val t17 : ∀f∈(nat ⇒ nat), ∀l∈list⟨nat⟩, ∃v:ι, length (cons f []) ≡ v = fun f l { qed }
val t18 : ∀l∈list⟨nat ⇒ nat⟩, ∃v:ι, length l ≡ v = fun l { qed }
val t19 : ∀l∈list⟨nat ⇒ nat⟩, add (length l) Zero ≡ length l = fun l { add_n_zero (length l) }
val t20 : ∀n∈nat, {} = fun n { print "a"; case compare n n { Eq → deduce compare n n ≡ Eq | _ → {} } }
val t21 : ∀n∈nat, {r∈nat | r ≡ twice succ (add n n)} = fun n { print "a"; twice succ (add n n) }
val t22 : ∀n∈nat, {} = fun n { print "a"; let rec go : nat ⇒ nat = fun m { case m { Zero → Zero | S[k] → go k } }; add_n_zero (go n); {} }
val rec filter : ∀a, (a ⇒ bool) ⇒ list⟨a⟩ ⇒ list⟨a⟩ = fun p l { case l { [] → [] | x :: r → if p x { x :: filter p r } else { filter p r } } }
val rec iter : (nat ⇒ nat) ⇒ nat ⇒ nat = fun f n { case n { Zero → Zero | S[k] → use add_n_zero (iter succ k); f (iter f k) } }
type queue = {front : list⟨nat⟩; back : list⟨nat⟩}
val mk : nat ⇒ queue = fun n { case n { Zero → {front = []; back = []} | S[k] → {front = k :: []; back = []} } }
val t23 : ∀n∈nat, app (mk n).front [] ≡ (mk n).front = fun n { app_nil (mk n).front }
val t24 : ∀n∈nat, mk n ≡ {front = (mk n).front; back = (mk n).back} = fun n { qed }
val t25 : ∀n∈nat, mul u3 n ≡ add n (add n (add n Zero)) = fun n { qed }
val t26 : ∀v:ι, v∈nat ⇒ ∃w:ι, add v v ≡ w = fun _ { qed }
val t27 : ∀n∈nat, ∀m:ι, m ≡ add n n ⇒ ∃w:ι, mul m m ≡ w = fun n _ { qed }
val big : nat = mul u9 u9
val t28 : ∀n∈nat, ∃v:ι, add n big ≡ v = fun n { qed }
val rec expo : nat ⇒ nat = fun n { case n { Zero → one | S[k] → add (expo k) (expo k) } }
val t29 : ∃v:ι, expo big ≡ v = qed
val t30 : {} ⇒ add (expo big) Zero ≡ expo big = fun _ { add_n_zero (expo big) }
val rec foldr : ∀a b, (a ⇒ b ⇒ b) ⇒ b ⇒ list⟨a⟩ ⇒ b = fun f z l { case l { [] → z | x :: r → f x (foldr f z r) } }
val cps : list⟨nat⟩ ⇒ nat ⇒ nat = foldr (fun x k acc { k (add x acc) }) (fun acc { acc })
val rec cps2 : list⟨nat⟩ ⇒ nat ⇒ nat = fun l { foldr (fun x k acc { k (add x acc) }) (fun acc { acc }) l }
