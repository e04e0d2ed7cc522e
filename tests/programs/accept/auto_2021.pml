// `auto` in the 2021 edition, on functions of many shapes.

edition 2021

include lib.bool
include lib.nat
include lib.list

val distributes : ∀a b c∈nat, (a + b) * c ≡ a * c + b * c = auto
val numerals : ∀n∈nat, 2 * n ≡ n + n = auto
val boolean : ∀n m∈nat, n ≤ n + m = auto
val with_cons : ∀a, ∀x∈a, ∀l∈list⟨a⟩, rev (l @ (x :: [])) ≡ x :: rev l = auto

val fusion : ∀a b c, ∀f∈(a ⇒ b), ∀g∈(b ⇒ c), ∀l∈list⟨a⟩, map g (map f l) ≡ map (fun x { g (f x) }) l =
  auto

val under_hypothesis : ∀a b, ∀f g∈(a ⇒ b), (∀x∈a, f x ≡ g x) ⇒ ∀l∈list⟨a⟩, map f l ≡ map g l = auto

type nonzero = {n∈nat | 0 < n}
val refined : ∀n∈nonzero, S[full_pred n] ≡ n = auto

type rec tree⟨a⟩ = [Leaf; Node of tree × a × tree]

val rec mirror : ∀a, tree⟨a⟩ ⇒ tree⟨a⟩ =
  fun t { case t { Leaf → Leaf | Node[(l, x, r)] → Node[(mirror r, x, mirror l)] } }

val rec flatten : ∀a, tree⟨a⟩ ⇒ list⟨a⟩ =
  fun t { case t { Leaf → [] | Node[(l, x, r)] → flatten l @ (x :: flatten r) } }

val rec flatten_onto : ∀a, tree⟨a⟩ ⇒ list⟨a⟩ ⇒ list⟨a⟩ =
  fun t rest { case t { Leaf → rest | Node[(l, x, r)] → flatten_onto l (x :: flatten_onto r rest) } }

val rotate : ∀a, tree⟨a⟩ ⇒ tree⟨a⟩ =
  fun t { case t { Node[(l, x, Node[(m, y, r)])] → Node[(Node[(l, x, m)], y, r)] | _ → t } }

val mirror_reverses : ∀a, ∀t∈tree⟨a⟩, flatten (mirror t) ≡ rev (flatten t) = auto
val accumulates : ∀a, ∀t∈tree⟨a⟩, flatten_onto t [] ≡ flatten t = auto
val rotation : ∀a, ∀t∈tree⟨a⟩, flatten (rotate t) ≡ flatten t = auto

val rec even : nat ⇒ bool = fun n { case n { 0 → true | S[k] → odd k } }
and odd : nat ⇒ bool = fun n { case n { 0 → false | S[k] → even k } }

val parity : ∀n∈nat, odd n ≡ not (even n) = auto
val rec by_cases : ∀n∈nat, even n ≡ not (odd n) = fun n { case n { 0 → auto | S[k] → its_twin k; auto } }
and its_twin : ∀n∈nat, odd n ≡ not (even n) = fun n { case n { 0 → auto | S[k] → by_cases k; auto } }

val wildcard : ∀n m∈nat, n + m ≡ m + n = fun n m { case (n, m) { (0, 0) → qed | _ → auto } }

val even_double : ∀n∈nat, even (n + n) = auto

val rec unzip : ∀a b, list⟨a × b⟩ ⇒ list⟨a⟩ × list⟨b⟩ =
  fun l { case l { [] → ([], []) | (x, y) :: r → let (xs, ys) = unzip r; (x :: xs, y :: ys) } }

val records : ∀a b, ∀l∈list⟨a × b⟩, length (unzip l).1 ≡ length (unzip l).2 = auto

val size : ∀a, list⟨a⟩ ⇒ nat =
  fun l {
    let rec go : list⟨a⟩ ⇒ nat ⇒ nat = fun l n { case l { [] → n | _ :: r → go r S[n] } };
    go l 0
  }

val local_recursion : ∀a, ∀l∈list⟨a⟩, size l ≡ length l = auto

type rec rose = [Rose of list⟨rose⟩]

val children : rose ⇒ list⟨rose⟩ = fun t { case t { Rose[l] → l } }
val nested : ∀t∈rose, Rose[children t @ []] ≡ t = auto
