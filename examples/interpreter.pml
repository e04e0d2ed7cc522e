// An interpreter for a language with `while`. It may loop, so its type has the partial arrow, `↝`.
// Nothing follows from that type, but equations about the interpreter are theorems like any other.
edition 2021

include lib.nat
include lib.nat_proofs

// Programs work on two counters, x and y.
type state = nat × nat

type rec program = [
  Take; // x := x - 1
  Give; // y := y + 1
  Then of program × program;
  While of program // as long as x is not 0
]

val rec run : program ⇒ state ↝ state =
  fun p s {
    case (p, s) {
      (Take, (x, y)) → (full_pred x, y)
      (Give, (x, y)) → (x, S[y])
      (Then[(first, second)], _) → run second (run first s)
      (While[_], (0, _)) → s
      (While[body], _) → run p (run body s)
    }
  }

// A law for all programs, even those that never end: one turn of a loop can be taken out of it.
val unroll : ∀body∈program, ∀x y∈nat,
    run While[body] (S[x], y) ≡ run Then[(body, While[body])] (S[x], y) =
  fun body x y { qed }

// This program ends on every state, and adds x to y.
val pour : program = While[Then[(Take, Give)]]

val rec pour_adds : ∀x y∈nat, run pour (x, y) ≡ (0, x + y) =
  fun x y {
    case x {
      0 → qed
      S[k] →
        eqns run pour (x, y)
          ≡ run pour (k, S[y])
          ≡ (0, k + S[y]) by pour_adds k S[y]
          ≡ (0, x + y) by add_n_succ k y
    }
  }

// So it can be given a total type. What runs is the interpreter.
val poured : nat ⇒ nat ⇒ state =
  fun x y { check { (0, x + y) } for { run pour (x, y) } because { pour_adds x y } }

val main : {} = println_nat (poured 3 4).2
