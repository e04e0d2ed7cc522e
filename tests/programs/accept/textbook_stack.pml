// A compiler to a stack machine is correct.
edition 2021
include lib.nat
include lib.list

type rec exp = [Const of nat; Plus of exp × exp; Times of exp × exp]
type instr = [Push of nat; Add; Mul]
val rec eval : exp ⇒ nat = fun e { case e { Const[n] → n | Plus[a, b] → eval a + eval b | Times[a, b] → eval a * eval b } }
val step : instr ⇒ list⟨nat⟩ ⇒ list⟨nat⟩ = fun i s {
  case (i, s) {
    (Push[n], _) → n :: s
    (Add, y :: x :: r) → x + y :: r
    (Mul, y :: x :: r) → x * y :: r
    _ → s } }
val rec run : list⟨instr⟩ ⇒ list⟨nat⟩ ⇒ list⟨nat⟩ = fun p s { case p { [] → s | i :: r → run r (step i s) } }
val rec compile : exp ⇒ list⟨instr⟩ = fun e {
  case e { Const[n] → Push[n] :: [] | Plus[a, b] → compile a @ compile b @ (Add :: []) | Times[a, b] → compile a @ compile b @ (Mul :: []) } }
val rec run_app : ∀p q∈list⟨instr⟩, ∀s∈list⟨nat⟩, run (p @ q) s ≡ run q (run p s) =
  fun p q s { case p { [] → qed | i :: r → run_app r q (step i s) } }
val rec correct : ∀e∈exp, ∀s∈list⟨nat⟩, run (compile e) s ≡ eval e :: s = fun e s {
  case e {
    Const[_] → qed
    Plus[a, b] | Times[a, b] →
      use run_app (compile a @ compile b) (Add :: []) s;
      use run_app (compile a @ compile b) (Mul :: []) s;
      use run_app (compile a) (compile b) s;
      use correct a s; correct b (eval a :: s) } }
