// The style of the 2017 edition, in both spellings.

sort predicate = ι → ο

type rec nat = [Zero; S of nat]
type rec list<a> = [Nil; Cons of {hd : a; tl : list}]
type small⟨o:κ⟩ = μ_o n, [Zero; S of n]
type same = ∀x y:ι, x ≡ y
def twice⟨f : ι → ο, x:ι⟩ : ο = f⟨x⟩ × f⟨x⟩

type rec order = [
  Ascending;  // the least first
  Descending; // the greatest first

  // No promise.
  Unsorted of {seed : nat; ⋯}
]

check small⟨∞+1⟩ ⊂ nat
check ¬ nat ⊂ ∅

val rec add : nat ⇒ nat ⇒ nat = fun n m { case n { Zero → m | S[k] → S[add k m] } }

val rec add_zero : forall n in nat, add n Zero == n =
  fun n { case n { Zero -> qed | S[k] -> add_zero k } }

val rec a_statement_that_is_too_long_for_one_line : ∀first second∈nat, ∀third∈nat,
    add (add first second) third ≡ add first (add second third) =
  fun first second third {
    case first {
      Zero → qed
      S[k] →
        let total : ∃v:ι, add k second ≡ v = {- a hole -};
        show add (add k second) third ≡ add k (add second third)
          using a_statement_that_is_too_long_for_one_line k second third
    }
  }

val pair : {left : nat; right : nat ⇒ nat} = {left = Zero; right = λx.x}
val empty : {n∈nat | n ≠ n} ⇒ ∅ = fun n { ✂ }
val jump : nat = save k { restore k pair.left }
val main : {} = print "a // b"; (print "\n" : {})

// The end.
