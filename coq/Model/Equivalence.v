(** * Observational equivalence

    The model's programs are the machine's. It only gives a meaning to three stack variables, the
    exits, which no closed program can name. A run ends properly when it hands an exit a value that
    the exit takes. The third exit takes a pair of values that are not equivalent, which is
    circular; levels break the circle. *)

From Coq Require Export Setoid Morphisms.
From PML Require Export Model.Substitution.

Definition field (l : label) (v : value) : value :=
  match v with
  | Record fields => match lookup l fields with Some w => w | None => Scissors end
  | _ => Scissors
  end.

Definition takes (alike : value -> value -> Prop) (exit : nat) (v : value) : Prop :=
  match exit with
  | 0 => True
  | 1 => outline (field "1"%string v) <> outline (field "2"%string v)
  | 2 => ~ alike (field "1"%string v) (field "2"%string v)
  | _ => False
  end.

Inductive ends_with (alike : value -> value -> Prop) : process -> Prop :=
| ends_now exit v : takes alike exit v -> ends_with alike (Val v, StackVar exit)
| ends_later p q : step p = Some q -> ends_with alike q -> ends_with alike p.

(** No stack tells the values apart at a lower level. *)
Fixpoint alike (level : nat) (v w : value) : Prop :=
  match level with
  | 0 => True
  | S i => alike i v w /\ forall k, ends_with (alike i) (Val v, k) <-> ends_with (alike i) (Val w, k)
  end.

Notation ends level := (ends_with (alike level)).

Definition equivalent (t u : term) : Prop := forall i k, ends i (t, k) <-> ends i (u, k).
Infix "≡" := equivalent (at level 70).

Definition same_stack (k k' : stack) : Prop := forall i t, ends i (t, k) <-> ends i (t, k').
Infix "≈" := same_stack (at level 70).

Global Instance alike_equivalence i : Equivalence (alike i).
Proof.
  induction i as [|i IH]; [now split|]. split.
  - now split.
  - intros v w [H1 H2]. split; now symmetry.
  - intros u v w [H1 H2] [H3 H4]. split; [|intros k]; etransitivity; eauto.
Qed.

Global Instance equivalent_equivalence : Equivalence equivalent.
Proof. split; repeat intro; [reflexivity | now symmetry | etransitivity; eauto]. Qed.

Global Instance same_stack_equivalence : Equivalence same_stack.
Proof. split; repeat intro; [reflexivity | now symmetry | etransitivity; eauto]. Qed.

Lemma step_exit v exit : step (Val v, StackVar exit) = None.
Proof. now destruct v. Qed.

Lemma ends_step E p q : step p = Some q -> ends_with E p <-> ends_with E q.
Proof.
  intros H. split; [|now apply ends_later].
  destruct 1; [rewrite step_exit in H|]; congruence.
Qed.

Lemma ends_stopped E p :
  ends_with E p -> step p = None -> exists v exit, p = (Val v, StackVar exit) /\ takes E exit v.
Proof. destruct 1; [eauto | congruence]. Qed.

Lemma ends_exit E v exit : ends_with E (Val v, StackVar exit) <-> takes E exit v.
Proof.
  split; [|apply ends_now]. intros H.
  now destruct (ends_stopped _ _ H (step_exit _ _)) as (? & ? & [= <- <-] & ?).
Qed.

Lemma ends_frame E v t k : ends_with E (Val v, Frame t k) <-> ends_with E (t, Push v k).
Proof. apply ends_step, step_frame. Qed.

Lemma ends_app E t u k : ends_with E (App t u, k) <-> ends_with E (u, Frame t k).
Proof. now apply ends_step. Qed.

Lemma ends_call E t v k : ends_with E (App t (Val v), k) <-> ends_with E (t, Push v k).
Proof. now rewrite ends_app, ends_frame. Qed.

Lemma reduces t u : (forall k, step (t, k) = Some (u, k)) -> t ≡ u.
Proof. intros H i k. apply ends_step, H. Qed.

Lemma beta t v : App (Val (Fun t)) (Val v) ≡ subst_term (of_value v .: variable) t.
Proof. intros i k. rewrite ends_call. now apply ends_step. Qed.

Lemma unroll t v :
  App (Val (Rec t)) (Val v) ≡ subst_term (of_value v .: of_value (Rec t) .: variable) t.
Proof. intros i k. rewrite ends_call. now apply ends_step. Qed.

Lemma is_stuck t : (forall k, step (t, k) = None) -> t ≡ stuck.
Proof.
  intros H i k. unfold stuck. rewrite ends_call. split; intros E.
  - destruct (ends_stopped _ _ E (H k)) as (v & n & [= -> ->] & _).
    specialize (H (Frame stuck Empty)). now rewrite step_frame in H.
  - now destruct (ends_stopped _ _ E eq_refl) as (v & n & ? & _).
Qed.

(** Pairs the value that it meets with [w], and hands the pair to an exit. *)
Definition compare_with (exit : nat) (w : value) : stack :=
  Frame (Val (Fun (Val (Record [("1"%string, Var 0); ("2"%string, subst_value shift w)])))) (StackVar exit).

Lemma ends_compare E exit v w :
  ends_with E (Val v, compare_with exit w) <-> takes E exit (Record [("1"%string, v); ("2"%string, w)]).
Proof.
  unfold compare_with. rewrite ends_frame, <- ends_exit. apply ends_step.
  simpl. now autorewrite with subst.
Qed.

Lemma ends_outline E v w : ends_with E (Val v, compare_with 1 w) <-> outline v <> outline w.
Proof. apply ends_compare. Qed.

Lemma ends_unlike E v w : ends_with E (Val v, compare_with 2 w) <-> ~ E v w.
Proof. apply ends_compare. Qed.
