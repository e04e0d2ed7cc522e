(** * Runs of binders, as in [verifier/src/kernel/runs.rs]

    Opening a binder rebuilds its body. So these steps keep the body with the list of its variables,
    and substitute only in the parts that they need. *)

From PML Require Export Check.Rules.

(** An expression from under some binders, and what their variables stand for, the innermost first. *)
Inductive delayed := Delay (body : expr) (arguments : list expr).

(** What a scope has yet to prove: a fact, or in the scope of a [Goal] step a typing. *)
Inductive aim := Exactly (goal : expr) | Running (term : delayed) (mode : expr) (type : delayed).

Definition start_run (goal : expr) : aim :=
  match parts3 F.Typing goal with Some (t, m, A) => Running (Delay t []) m (Delay A []) | None => Exactly goal end.

Definition meets (fact : expr) (goal : aim) : bool :=
  match goal with
  | Exactly goal => same fact goal
  | Running (Delay t xs) m (Delay A ys) =>
      match substitute xs t, substitute ys A with
      | Some t, Some A => same fact (has_type t m A) ||| same fact (realizes t A)
      | _, _ => false
      end
  end.

Module Run.
Section Runs.
  Variables (E : setting) (Γ : context).
  Notation x := (fresh Γ SValue).
  Notation assuming A := (Extend [SValue] None (Some (realizes x A))).

  (** [binder⟨argument⟩], which has the sort [s] and so many variables. *)
  Definition enter (variables : N) (binder : delayed) (argument : expr) (s : sort) : option delayed :=
    match binder with
    | Delay (Abstraction _ _ body) xs => Some (Delay body (argument :: xs))
    | Delay f xs =>
        do f <- substitute xs f; do e <- instantiate f argument; ensure sorted (item E) variables [] e s; Some (Delay e [])
    end.

  Notation under_new := (enter (N.succ (next Γ))).

  (** The [x ↦ t] of a [fun], or of a [rec] that is unrolled. *)
  Definition function_body (v : expr) (xs : list expr) : option delayed :=
    match parts1 F.Function v with
    | Some binder => Some (Delay binder xs)
    | None =>
        do binder <- parts1 F.Recursive v; do itself <- substitute xs v; ensure has_sort E Γ itself SValue;
        enter (next Γ) (Delay binder xs) itself body_sort
    end.

  Definition intro (goal : aim) : option (extension * aim) :=
    match goal with
    | Running (Delay v xs) _ (Delay T ys) =>
        ensure is_value_sort v;
        match parts1 F.Forall T with
        | Some family =>
            let s := domain (sort_of family) in
            do A <- under_new (Delay family ys) (fresh Γ s) SType; Some (Extend [s] None None, Running (Delay v xs) total A)
        | None =>
            do (n, A, B) <- parts3 F.Arrow T; do n <- substitute ys n; ensure has_sort E Γ n SMode; do A <- substitute ys A;
            do binder <- function_body v xs; do t <- under_new binder x STerm; Some (assuming A, Running t n (Delay B ys))
        end
    | Exactly _ => None
    end.

  Definition let_in (step : step_id) (goal : aim) : option (extension * aim) :=
    match goal with
    | Running (Delay redex xs) m B =>
        do (f, t) <- parts2 F.Apply redex; do binder <- parts1 F.Function f; do t <- substitute xs t;
        do (t', n, A) <- typing Γ step; ensure Rule.is_within n m &&& same t' t;
        do u <- under_new (Delay binder xs) x STerm; Some (assuming A, Running u m B)
    | Exactly _ => None
    end.
End Runs.
End Run.
