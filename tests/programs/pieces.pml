edition 2021

// Terms that each need some choice of the checker, which `composition.rs` puts together. It renames
// every name, takes one of a single letter to be local, and may interleave the lines of pieces.

type rec nat = [Zero; Succ of nat]
type rec list⟨a⟩ = [Empty; Cell of {head : a; tail : list⟨a⟩}]
type rec rose = [Rose of list⟨rose⟩]
type rec word = [Up of word; Down of word; End]
type early = [Tag of bool]
type late = [Tag of nat]
type positive = {n∈nat | n ≠ Zero}
type counter⟨t⟩ = {get : t ⇒ nat; new : t; next : t ⇒ t}

val zero : nat = Zero
val succ : nat ⇒ nat = fun n { Succ[n] }
val rec dble : nat ⇒ nat = fun n { case n { Zero → Zero | Succ[k] → Succ[Succ[dble k]] } }
val rec add : nat ⇒ nat ⇒ nat = fun n m { case n { Zero → m | Succ[k] → Succ[add k m] } }
val rec add_zero : ∀n∈nat, add n Zero ≡ n = fun n { case n { Zero → qed | Succ[k] → add_zero k } }
val is_zero : nat ⇒ bool = fun n { case n { Zero → true | Succ[_] → false } }
val grow : positive ⇒ positive = fun n { Succ[n] }
val view : ∀n∈nat, [None of n ≡ Zero; Pred of {k∈nat | n ≡ Succ[k]}] =
  fun n { case n { Zero → None | Succ[k] → Pred[k] } }
val nil : ∀a, list⟨a⟩ = Empty
val cons : ∀a, a ⇒ list⟨a⟩ ⇒ list⟨a⟩ = fun x l { Cell[{head = x; tail = l}] }
val rec length : ∀a, list⟨a⟩ ⇒ nat =
  fun l { case l { Empty → Zero | Cell[c] → Succ[length c.tail] } }
val id : ∀a, a ⇒ a = fun x { x }
val keep : ∀a, ∀x∈a, x∈a = fun x { x }
val both : ∀a b, a ⇒ b ⇒ {} = fun _ _ { {} }

// Pieces
val structural_value : early =
  let t = Tag[true];
  t
val structural_function : bool =
  let f = fun t { case t { Tag[b] → b } };
  f Tag[true]
val nominal_list : nat =
  let l = cons Zero nil;
  let m = cons Succ[Zero] l;
  length m
val nominal_argument : nat =
  length (cons Up[End] (cons Down[End] (cons End nil)))
val nominal_parameter : nat =
  let f = fun n { case n { Zero → Zero | Succ[_] → add n n } };
  f 3
val used_at_two_types : bool × nat =
  let t = fun f { (f true, f zero) };
  t id
val polymorphic : bool × nat =
  let f = fun x { x };
  (f true, f zero)
val second_attempts : {} =
  let _ = (keep (id nil), keep (id nil), keep (id nil));
  {}
val joined_arms : nat × nat ⇒ nat =
  fun p { let (x, y) = p; let z = if is_zero x { y } else { x }; add z z }
val witness_from_a_field : ∃t, counter⟨t⟩ =
  {get = succ; new = Succ[Zero]; next = grow}
val witness_from_a_record : ∃t, counter⟨t⟩ =
  let r = {get = succ; new = (Succ[Zero] : positive); next = grow};
  r
val conjunct : ∀a b∈bool, (if a { b } else { false }) ⇒ b =
  fun a b _ { qed }
val kept_size : ∀o, nat^o ⇒ nat^o =
  fun n { let m : nat = n; m }
val sized_numeral : ∀o, nat^(o+ₒ3) =
  2
val annotated_descent : nat ⇒ nat =
  let rec f : nat ⇒ nat = fun n { case n { Zero → Zero | Succ[k] → let j : nat = k; f j } };
  f
val rebuilt_argument : word ⇒ word =
  let rec f : word ⇒ word = fun w { case w { Up[x] → f Down[x] | Down[x] → f x | End → End } };
  f
val rebuilt_pair : bool × nat ⇒ nat =
  fix fun f p { case p { (true, n) → f (false, succ n) | (false, n) → n } }
val nested_size : list⟨rose⟩ ⇒ nat =
  fix fun f l { case l { Empty → zero | Cell[{head = Rose[k]; tail = r}] → add (f k) (f r) } }
val size_from_an_equation : nat ⇒ nat =
  fix fun f n { case view n { None → zero | Pred[k] → f k } }
val inferred_recursion : nat =
  let rec f = fun n { case n { Zero → zero | Succ[k] → f k } };
  f 2
