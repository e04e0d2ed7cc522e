// A compiler from arithmetic expressions to a stack machine, proved against an interpreter.
edition 2021

include lib.nat
include lib.list
include lib.option

type rec expr = [Number of nat; Input; Plus of expr × expr; Times of expr × expr]

val rec eval : nat ⇒ expr ⇒ nat =
  fun input e {
    case e {
      Number[n] → n
      Input → input
      Plus[(a, b)] → eval input a + eval input b
      Times[(a, b)] → eval input a * eval input b
    }
  }

type instruction = [Push of nat; Load; Add; Mul]

// The machine fails if an operation finds too few numbers on the stack.
val rec execute : nat ⇒ list⟨instruction⟩ ⇒ list⟨nat⟩ ⇒ option⟨list⟨nat⟩⟩ =
  fun input code stack {
    case (code, stack) {
      ([], _) → Some[stack]
      (Push[n] :: rest, _) → execute input rest (n :: stack)
      (Load :: rest, _) → execute input rest (input :: stack)
      (Add :: rest, y :: x :: others) → execute input rest (x + y :: others)
      (Mul :: rest, y :: x :: others) → execute input rest (x * y :: others)
      _ → None
    }
  }

// The code for `e`, followed by `rest`.
val rec compile_before : expr ⇒ list⟨instruction⟩ ⇒ list⟨instruction⟩ =
  fun e rest {
    case e {
      Number[n] → Push[n] :: rest
      Input → Load :: rest
      Plus[(a, b)] → compile_before a (compile_before b (Add :: rest))
      Times[(a, b)] → compile_before a (compile_before b (Mul :: rest))
    }
  }

val compile : expr ⇒ list⟨instruction⟩ = fun e { compile_before e [] }

// Running the code for `e` pushes the value of `e`, and changes nothing else.
val rec compile_pushes : ∀input∈nat, ∀e∈expr, ∀rest∈list⟨instruction⟩, ∀stack∈list⟨nat⟩,
    execute input (compile_before e rest) stack ≡ execute input rest (eval input e :: stack) =
  fun input e rest stack {
    case e {
      Number[_] → qed
      Input → qed
      Plus[(a, b)] →
        use compile_pushes input a (compile_before b (Add :: rest)) stack;
        compile_pushes input b (Add :: rest) (eval input a :: stack)
      Times[(a, b)] →
        use compile_pushes input a (compile_before b (Mul :: rest)) stack;
        compile_pushes input b (Mul :: rest) (eval input a :: stack)
    }
  }

val compile_correct : ∀input∈nat, ∀e∈expr, execute input (compile e) [] ≡ Some[eval input e :: []] =
  fun input e { compile_pushes input e [] [] }

// (input + 1) × 2, at 3. The proof rules out every other outcome.
val main : {} =
  let e : expr = Times[(Plus[(Input, Number[1])], Number[2])];
  use compile_correct 3 e;
  case execute 3 (compile e) [] { Some[result :: _] → println_nat result | _ → ✂ }
