// Expressions, statements and declarations that mention each other.
include lib.list
include lib.nat_proofs

type rec expr = [Num of nat; Add of expr × expr; Block of list⟨stmt⟩ × expr]
and stmt = [Eval of expr; Declare of decl; While of expr × stmt]
and decl = [Var of expr; Proc of stmt]

val rec expr_size : expr ⇒ nat = fun e {
  case e { Num[_] → one | Add[a, b] → add (expr_size a) (expr_size b) | Block[ss, r] → add (stmts_size ss) (expr_size r) } }
and stmts_size : list⟨stmt⟩ ⇒ nat = fun l { case l { [] → Zero | s :: r → add (stmt_size s) (stmts_size r) } }
and stmt_size : stmt ⇒ nat = fun s {
  case s { Eval[e] → expr_size e | Declare[d] → decl_size d | While[c, b] → add (expr_size c) (stmt_size b) } }
and decl_size : decl ⇒ nat = fun d { case d { Var[e] → expr_size e | Proc[s] → stmt_size s } }

val rec swap_expr : expr ⇒ expr = fun e {
  case e { Num[_] → e | Add[a, b] → Add[swap_expr b, swap_expr a] | Block[ss, r] → Block[swap_stmts ss, swap_expr r] } }
and swap_stmts : list⟨stmt⟩ ⇒ list⟨stmt⟩ = fun l { case l { [] → [] | s :: r → swap_stmt s :: swap_stmts r } }
and swap_stmt : stmt ⇒ stmt = fun s {
  case s { Eval[e] → Eval[swap_expr e] | Declare[d] → Declare[swap_decl d] | While[c, b] → While[swap_expr c, swap_stmt b] } }
and swap_decl : decl ⇒ decl = fun d { case d { Var[e] → Var[swap_expr e] | Proc[s] → Proc[swap_stmt s] } }

val rec expr_ok : ∀e∈expr, expr_size (swap_expr e) ≡ expr_size e = fun e {
  case e {
    Num[_] → qed
    Add[a, b] → use expr_ok a; use expr_ok b; add_comm (expr_size a) (expr_size b)
    Block[ss, r] → use stmts_ok ss; expr_ok r } }
and stmts_ok : ∀l∈list⟨stmt⟩, stmts_size (swap_stmts l) ≡ stmts_size l =
  fun l { case l { [] → qed | s :: r → use stmt_ok s; stmts_ok r } }
and stmt_ok : ∀s∈stmt, stmt_size (swap_stmt s) ≡ stmt_size s = fun s {
  case s { Eval[e] → expr_ok e | Declare[d] → decl_ok d | While[c, b] → use expr_ok c; stmt_ok b } }
and decl_ok : ∀d∈decl, decl_size (swap_decl d) ≡ decl_size d =
  fun d { case d { Var[e] → expr_ok e | Proc[s] → stmt_ok s } }

val rec count : list⟨expr⟩ ⇒ nat = fun l { fold_left (fun n e { add n (expr_size e) }) Zero l }
val rec depth : expr ⇒ nat = fun e {
  case e { Block[ss, r] → S[fold_left (fun n s { add n (stmt_depth s) }) (depth r) ss] | Add[a, _] → depth a | _ → Zero } }
and stmt_depth : stmt ⇒ nat = fun s { case s { Eval[e] | While[e, _] | Declare[Var[e]] → depth e | Declare[Proc[b]] → stmt_depth b } }

val parity : nat ⇒ bool = fun n {
  let rec even = fun k { case k { Zero → true | S[j] → odd j } }
  and odd = fun k { case k { Zero → false | S[j] → even j } };
  even n }
val parity2 : parity u4 ≡ true = qed
val rec parity_ss : ∀n∈nat, parity S[S[n]] ≡ parity n = fun n { qed }
