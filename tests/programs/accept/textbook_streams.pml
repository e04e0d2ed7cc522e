// Streams.
edition 2021
include lib.nat
include lib.list

type corec stream⟨a⟩ = {} ⇒ {hd : a; tl : stream⟨a⟩}
val rec from : nat ⇒ stream⟨nat⟩ = fun n _ { {hd = n; tl = from S[n]} }
val rec smap : ∀a b, (a ⇒ b) ⇒ stream⟨a⟩ ⇒ stream⟨b⟩ = fun f s _ { let {hd; tl} = s {}; {hd = f hd; tl = smap f tl} }
val rec nth : ∀a, nat ⇒ stream⟨a⟩ ⇒ a = fun n s { case n { 0 → (s {}).hd | S[k] → nth k (s {}).tl } }
val rec evens : ∀a, stream⟨a⟩ ⇒ stream⟨a⟩ = fun s _ { {hd = (s {}).hd; tl = odds (s {}).tl} }
and odds : ∀a, stream⟨a⟩ ⇒ stream⟨a⟩ = fun s { evens (s {}).tl }
val rec nth_map : ∀a b, ∀f∈(a ⇒ b), ∀n∈nat, ∀s∈stream⟨a⟩, nth n (smap f s) ≡ f (nth n s) =
  fun f n s { case n { 0 → qed | S[k] → nth_map f k (s {}).tl } }
val rec add_s : ∀n m∈nat, n + S[m] ≡ S[n + m] = fun n m { case n { 0 → qed | S[k] → add_s k m } }
val rec nth_from : ∀n m∈nat, nth n (from m) ≡ n + m =
  fun n m { case n { 0 → qed | S[k] → use add_s k m; nth_from k S[m] } }
val sixth : nth 3 (evens (from 0)) ≡ 6 = qed
type corec counter = {value : nat; next : {} ⇒ counter}
val rec count_from : nat ⇒ counter = fun n { {value = n; next = fun _ { count_from (n + 1) }} }
val rec zeros : counter = {value = 0; next = fun _ { zeros }}
val z : (zeros.next {}).value ≡ 0 = qed
