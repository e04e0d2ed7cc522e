// A compiler from arithmetic expressions to a stack machine, proved against an interpreter.

include lib.list
include lib.nat_proofs

type rec expr = [Number of nat; Input; Plus of expr × expr; Times of expr × expr]

val rec eval : nat ⇒ expr ⇒ nat =
  fun input e {
    case e {
      Number[n] → n
      Input → input
      Plus[(a, b)] → add (eval input a) (eval input b)
      Times[(a, b)] → mul (eval input a) (eval input b)
    }
  }

type instruction = [Push of nat; Load; Add; Mul]

// The machine fails if an operation finds too few numbers on the stack.
val rec execute : nat ⇒ list⟨instruction⟩ ⇒ list⟨nat⟩ ⇒ option⟨list⟨nat⟩⟩ =
  fun input code stack {
    case code {
      [] → Some[stack]
      first :: rest →
        let combine : (nat ⇒ nat ⇒ nat) ⇒ option⟨list⟨nat⟩⟩ =
          fun operation {
            case stack {
              [] → None
              y :: deeper → case deeper {
                [] → None
                x :: others → execute input rest (operation x y :: others)
              }
            }
          };
        case first {
          Push[n] → execute input rest (n :: stack)
          Load → execute input rest (input :: stack)
          Add → combine add
          Mul → combine mul
        }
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

val rec eval_total : ∀input∈nat, ∀e∈expr, ∃v:ι, eval input e ≡ v =
  fun input e {
    case e {
      Number[_] → qed
      Input → qed
      Plus[(a, b)] → use eval_total input a; use eval_total input b; add_total (eval input a) (eval input b)
      Times[(a, b)] → use eval_total input a; use eval_total input b; mul_total (eval input a) (eval input b)
    }
  }

val rec compile_total : ∀e∈expr, ∀rest∈list⟨instruction⟩, ∃v:ι, compile_before e rest ≡ v =
  fun e rest {
    case e {
      Number[_] → qed
      Input → qed
      Plus[(a, b)] → use compile_total b (Add :: rest); compile_total a (compile_before b (Add :: rest))
      Times[(a, b)] → use compile_total b (Mul :: rest); compile_total a (compile_before b (Mul :: rest))
    }
  }

// Running the code for `e` pushes the value of `e`, and changes nothing else.
val rec compile_pushes : ∀input∈nat, ∀e∈expr, ∀rest∈list⟨instruction⟩, ∀stack∈list⟨nat⟩,
    execute input (compile_before e rest) stack ≡ execute input rest (eval input e :: stack) =
  fun input e rest stack {
    case e {
      Number[_] → qed
      Input → qed
      Plus[(a, b)] →
        use eval_total input a;
        use eval_total input b;
        use compile_total b (Add :: rest);
        use compile_pushes input a (compile_before b (Add :: rest)) stack;
        compile_pushes input b (Add :: rest) (eval input a :: stack)
      Times[(a, b)] →
        use eval_total input a;
        use eval_total input b;
        use compile_total b (Mul :: rest);
        use compile_pushes input a (compile_before b (Mul :: rest)) stack;
        compile_pushes input b (Mul :: rest) (eval input a :: stack)
    }
  }

val compile_correct : ∀input∈nat, ∀e∈expr, execute input (compile e) [] ≡ Some[eval input e :: []] =
  fun input e { use eval_total input e; compile_pushes input e [] [] }

// (input + 1) × 2, at 3. The proof rules out every other outcome.
val main : {} =
  let e : expr = Times[(Plus[(Input, Number[u1])], Number[u2])];
  use compile_correct u3 e;
  case execute u3 (compile e) [] {
    None → ✂
    Some[stack] → case stack { [] → ✂ | result :: _ → println_nat result }
  }
