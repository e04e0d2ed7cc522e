(** * The steps of a proof

    One constructor for each variant of [Step] in [certificate/src/step.rs], with its fields in the
    same order. A step cites another by its position in the proof, and an expression by its position
    in the module's table. *)

From Coq Require Export NArith List.

Definition step_id := N.
Definition expr_id := N.

Module R.
  Inductive argument := Witness (witness : expr_id) | Argument (typing : step_id).

  Inductive step :=
  | Close (proof : step_id)
  | Absurd (contradiction : step_id) (goal : expr_id)
  | Rewrite (context : expr_id) (equation premise : step_id)
  | Convert (equation typing : step_id)
  | Constant (constant mode : expr_id)
  | Hole (goal : expr_id)
  | Return (typing : step_id) (mode : expr_id)
  | Value (typing : step_id)
  | Result (typing : step_id)
  | Function (value ty : expr_id)
  | Apply (function argument : step_id)
  | Save (term ty : expr_id)
  | Restore (stack typing : step_id) (ty : expr_id)
  | Print (term : expr_id)
  | Push (typing stack : step_id)
  | Frame (typing stack : step_id)
  | Variant (payload : step_id) (ty : expr_id) (position : N)
  | Payload (typing equation : step_id)
  | Branch (typing : step_id) (position : N) (goal : expr_id)
  | Cases (typing : step_id) (branches : list step_id) (goal : expr_id)
  | Record (fields : list step_id) (ty : expr_id)
  | Fields (typing : step_id)
  | AnyRecord (value : expr_id)
  | OpenRecord (record : step_id) (fields : list step_id) (ty : expr_id)
  | Project (typing : step_id) (position : N)
  | Subtype (left right : expr_id)
  | Subsume (typing subtyping : step_id)
  | ForallIntro (term ty : expr_id)
  | ForallElim (typing : step_id) (witness : expr_id)
  | ExistsIntro (typing : step_id) (ty witness : expr_id)
  | ExistsElim (typing : step_id)
  | MemberIntro (typing equation : step_id)
  | MemberElim (typing : step_id)
  | MemberEquation (typing : step_id)
  | RestrictIntro (typing condition : step_id)
  | RestrictElim (typing : step_id)
  | RestrictCondition (typing : step_id)
  | MuIntro (typing : step_id) (ty size : expr_id)
  | MuElim (typing : step_id)
  | NuIntro (value ty : expr_id)
  | NuElim (typing : step_id) (size : expr_id)
  | Cycle (statement : expr_id)
  | Call (cycle : step_id) (sizes : list expr_id)
  | Refl (term : expr_id)
  | Sym (equation : step_id)
  | Trans (first second : step_id)
  | Congruence (chain : step_id) (position : N) (equation : step_id)
  | Reduce (chain : step_id) (head : option step_id)
  | Unfold (constant : expr_id)
  | Inject (equation : step_id) (position : N)
  | Clash (equation : step_id)
  | Occurs (equation : step_id) (path : list N)
  | Differ (left right : expr_id)
  | Contradiction (equation disequation : step_id)
  | Extensionality (left right : expr_id)
  | ImpliesIntro (value ty : expr_id)
  | ImpliesElim (typing condition : step_id)
  | Unchecked (goal : expr_id)
  | Assume (goal : expr_id)
  | Output (term : expr_id)
  | Goal (term mode ty : expr_id)
  | Intro
  | Let (typing : step_id)
  | Spine (typing : step_id) (arguments : list argument)
  | Announce (statement : expr_id)
  | Prove (cycle : step_id).
End R.
