(** * The rules for runs of binders, and all the rules together *)

From PML Require Export Proof.Rules.Equivalence Proof.Rules.Subtyping Proof.SizeChange Check.Runs.

Lemma goal_sound a b c : sound (R.Goal a b c).
Proof. checked_by Rule.goal. intros _ Scope. now apply Scope, grants_nothing. Qed.

Lemma is_within_spec V found wanted x A : Rule.is_within found wanted = true ->
  typed x (as_mode (meaning V found)) A -> typed x (as_mode (meaning V wanted)) A.
Proof.
  unfold Rule.is_within. destruct (same found wanted) eqn:S; intros H; digest; [auto | apply typed_return].
Qed.

(** ** Delayed expressions *)

Definition stands (V : valuation) (d : delayed) : element := let (e, xs) := d in eval V (given V xs) e.

Definition aim_holds (V : valuation) (goal : aim) : Prop :=
  match goal with
  | Exactly e => holds V e
  | Running t m A => typed (as_class (stands V t)) (as_mode (meaning V m)) (as_type (stands V A))
  end.

Lemma given_nothing V : given V [] = unbound.
Proof. extensionality i. now destruct i. Qed.

Section Delayed.
  Variable E : setting.
  Notation closed n e s := (sorted (item E) n [] e s = true).

  (** The checker keeps this true, and never tests it. *)
  Definition delayed_sorted (n : N) (d : delayed) (s : sort) : Prop :=
    let (e, xs) := d in exists binders, Forall2 (fun x a => closed n x a) xs binders /\ sorted (item E) n binders e s = true.

  Definition aim_sorted (n : N) (goal : aim) : Prop :=
    match goal with
    | Exactly e => closed n e SFact
    | Running t m A => delayed_sorted n t STerm /\ closed n m SMode /\ delayed_sorted n A SType
    end.

  Lemma closed_later n n' binders e s : sorted (item E) n binders e s = true -> (n <= n')%N -> sorted (item E) n' binders e s = true.
  Proof. intros H L. revert H. now apply sorted_later. Qed.

  Lemma delayed_later n n' d s : delayed_sorted n d s -> (n <= n')%N -> delayed_sorted n' d s.
  Proof.
    destruct d. intros (binders & Given & Body) L. exists binders. split; [clear Body; induction Given|]; eauto using closed_later.
  Qed.

  Lemma aim_later n n' goal : aim_sorted n goal -> (n <= n')%N -> aim_sorted n' goal.
  Proof. destruct goal; simpl; intuition eauto using closed_later, delayed_later. Qed.

  Lemma delayed_unchanged n V V' d s : agree (item E) n V V' -> delayed_sorted n d s -> stands V' d = stands V d.
  Proof.
    destruct d as [e xs]. intros Agree (binders & Given & Body). simpl. rewrite (eval_agree _ _ _ _ Agree _ _ _ Body).
    f_equal. extensionality i. clear Body. revert i. induction Given as [|x a ? ? X _ IH]; intros [|i]; try reflexivity.
    - exact (eval_agree _ _ _ _ Agree _ _ _ X _).
    - apply IH.
  Qed.

  Lemma aim_unchanged n V V' goal : agree (item E) n V V' -> aim_sorted n goal -> aim_holds V' goal -> aim_holds V goal.
  Proof.
    intros Agree. destruct goal; cbn [aim_sorted aim_holds]; [intros S; now rewrite (eval_agree _ _ _ _ Agree _ _ _ S)|].
    intros (T & M & A). now rewrite (delayed_unchanged _ _ _ _ _ Agree T), (delayed_unchanged _ _ _ _ _ Agree A), (eval_agree _ _ _ _ Agree _ _ _ M).
  Qed.

  Lemma delayed_good n V d s : valid V -> delayed_sorted n d s -> good s (stands V d).
  Proof.
    destruct d as [e xs]. intros Valid (binders & Given & Body). split; [simpl; eauto using eval_fits, sorted_fits|].
    apply (eval_definable V _ _ Valid _ _ _ Body variable _ (fun _ => given V xs)).
    { intros γ <-. now rewrite compose_variable_left. }
    clear Body. induction Given as [|x a ? ? X _ IH]; intros [|i] b; try easy; [intros [= <-] | apply IH].
    assert (G : good a (meaning V x)) by (eapply meaning_good; eassumption).
    cbn [given nth_error]. rewrite (coerce_shaped _ _ (proj1 G)). apply G.
  Qed.

  Lemma delayed_parts n f parts xs s : delayed_sorted n (Delay (Op f parts) xs) s ->
    Forall2 (fun e s => delayed_sorted n (Delay e xs) s) parts (part_sorts f parts).
  Proof. intros (binders & Given & H%sorted_parts). induction H; constructor; simpl; eauto. Qed.

  Lemma delayed_closed n e s : closed n e s -> delayed_sorted n (Delay e []) s.
  Proof. now exists []. Qed.

  Lemma enter_spec n binder x a b d : Run.enter E n binder x b = Some d -> delayed_sorted n binder (SArrow a b) -> closed n x a ->
    delayed_sorted n d b /\ forall V, stands V d = call (stands V binder) (meaning V x).
  Proof.
    destruct binder as [f xs]. intros H (binders & Given & Sorted) X.
    assert (Forced : (do f <- substitute xs f; do e <- instantiate f x; ensure sorted (item E) n [] e b; Some (Delay e [])) = Some d ->
      delayed_sorted n d b /\ forall V, stands V d = call (stands V (Delay f xs)) (meaning V x)).
    { clear. intros H. succeeded. split; [now apply delayed_closed|]. intros V. simpl. rewrite given_nothing.
      erewrite instantiate_spec, substitute_spec by eassumption. reflexivity. }
    destruct f as [| |a' b' body| |]; try exact (Forced H). injection H as <-.
    destruct (fits_spec _ _ (sorted_fits _ _ _ _ _ Sorted)) as [[= -> ->] | [[=] _]]. cbn [sorted] in Sorted. apply lazy_and in Sorted as [_ Body].
    split; [exists (a :: binders); auto|]. intros V. unfold stands. rewrite call_abstraction by eauto using eval_fits, sorted_fits.
    f_equal. extensionality i. now destruct i.
  Qed.

  Lemma start_run_spec n goal : closed n goal SFact -> aim_sorted n (start_run goal) /\ forall V, aim_holds V (start_run goal) -> holds V goal.
  Proof.
    unfold start_run. destruct parts3 as [[[t m] A]|] eqn:Parts; [|easy]. apply parts3_spec in Parts as ->.
    intros (T & (M & (S & _)%Forall2_uncons)%Forall2_uncons)%sorted_parts%Forall2_uncons.
    split; [repeat split; auto using delayed_closed|]. intros V. cbn [aim_holds stands]. now rewrite given_nothing.
  Qed.
End Delayed.

Lemma meets_sound V fact goal : meets fact goal = true -> holds V fact -> aim_holds V goal.
Proof.
  destruct goal as [|[t xs] m [A ys]]; cbn [meets aim_holds stands]; [now intros ->%same_spec|].
  destruct (substitute xs t) eqn:T; [|easy]. destruct (substitute ys A) eqn:S; [|easy].
  rewrite <- (substitute_spec _ _ _ V T), <- (substitute_spec _ _ _ V S).
  destruct (same fact (has_type _ m _)) eqn:Same; intros H; digest; [auto | apply typed_return].
Qed.

(** ** Refining a goal *)

Section Refining.
  Variables (E : setting) (Γ : context) (V : valuation).
  Hypothesis T : true_of E Γ V.
  Notation now := (next Γ).
  Notation later := (N.succ (next Γ)).

  (** The step adds one variable, and the new goal gives the old. *)
  Definition refines (goal : aim) (result : option (extension * aim)) : Prop :=
    forall more inner, result = Some (more, inner) -> aim_sorted E now goal ->
      length (new_sorts more) = 1 /\ aim_sorted E later inner /\
      ((forall V', grants E Γ V more V' -> aim_holds V' inner) -> aim_holds V goal).

  Lemma new_variable s d : good s d -> exists V', valid V' /\ agree (item E) now V V' /\ meaning V' (fresh Γ s) = d.
  Proof.
    intros D. destruct (fresh_variables (item E) s [d] ltac:(auto) now V (is_valid _ _ _ T)) as (V' & ? & ? & M).
    exists V'. generalize (f_equal (hd nothing) M). auto.
  Qed.

  Lemma under_new_spec binder s b d : Run.enter E later binder (fresh Γ s) b = Some d -> delayed_sorted E now binder (SArrow s b) ->
    delayed_sorted E later d b /\ forall V', agree (item E) now V V' -> stands V' d = call (stands V binder) (meaning V' (fresh Γ s)).
  Proof.
    intros H Sorted. apply (enter_spec _ _ _ _ s) in H as [? Means]; [|apply (delayed_later _ _ _ _ _ Sorted); lia|].
    - split; [assumption|]. intros V' Agree. now rewrite Means, (delayed_unchanged _ _ _ _ _ _ Agree Sorted).
    - cbn [fresh sorted sort_of]. replace (fits s s) with true by (generalize (same_sort_refl s); now destruct s). apply N.ltb_lt. lia.
  Qed.

  Ltac delayed_apart :=
    repeat match goal with
    | H : delayed_sorted _ _ (Delay (Op _ _) _) _ |- _ => apply delayed_parts in H; cbn [part_sorts] in H
    | H : Forall2 _ (_ :: _) (_ :: _) |- _ => apply Forall2_uncons in H; destruct H as [? H]
    | H : Forall2 _ [] [] |- _ => clear H
    end.

  Lemma call_fun binder xs v : delayed_sorted E now (Delay binder xs) body_sort ->
    apply (as_class (stands V (Delay (Op F.Function [binder]) xs))) ⌈v⌉ = as_body (stands V (Delay binder xs)) ⌈v⌉.
  Proof. intros [c C%codes_body]%(delayed_good _ _ V _ _ (is_valid _ _ _ T))%good_codes. exact (apply_function _ _ _ C). Qed.

  Lemma function_body_spec f xs s binder : Run.function_body E Γ f xs = Some binder -> delayed_sorted E now (Delay f xs) s ->
    delayed_sorted E now binder body_sort /\ forall v, apply (as_class (stands V (Delay f xs))) ⌈v⌉ = as_body (stands V binder) ⌈v⌉.
  Proof.
    unfold Run.function_body. destruct (parts1 F.Function f) eqn:Function; intros H Sorted; succeeded; digest; delayed_apart.
    { auto using call_fun. }
    match goal with B : delayed_sorted _ _ _ _, S : substitute _ _ = Some _ |- _ =>
      destruct (enter_spec _ _ _ _ _ _ _ H B ltac:(eassumption)) as [? Means];
      destruct (good_codes _ _ (delayed_good _ _ V _ _ (is_valid _ _ _ T) B)) as [c C%codes_rec_body];
      rewrite Means, (substitute_spec _ _ _ V S) end.
    split; [assumption|]. intros v. exact (apply_recursive _ _ _ C).
  Qed.

  (** The body of a function has a type on each argument of the type [A]. *)
  Lemma on_each_argument binder A t m B (domain : type) :
    Run.enter E later binder (fresh Γ SValue) STerm = Some t -> delayed_sorted E now binder body_sort ->
    has_sort E Γ m SMode = true -> delayed_sorted E now B SType ->
    (forall V', agree (item E) now V V' -> as_type (meaning V' A) = domain) ->
    aim_sorted E later (Running t m B) /\
    ((forall V', grants E Γ V (Extend [SValue] None (Some (realizes (fresh Γ SValue) A))) V' -> aim_holds V' (Running t m B)) ->
     forall v, domain ⌈v⌉ -> typed (as_body (stands V binder) ⌈v⌉) (as_mode (meaning V m)) (as_type (stands V B))).
  Proof.
    intros Enter Binder Mode Result Domain. destruct (under_new_spec _ _ _ _ Enter Binder) as [? Means]. split.
    { repeat split; [assumption | apply (closed_later _ _ _ _ _ _ Mode) | apply (delayed_later _ _ _ _ _ Result)]; lia. }
    intros Scope v Has. destruct (new_variable _ _ (good_value v)) as (V' & Valid & Agree & X).
    rewrite <- (delayed_unchanged _ _ _ _ _ _ Agree Result), <- (agree_unchanged _ _ _ _ Agree _ _ Mode).
    unfold as_body. rewrite <- X, <- (Means _ Agree). apply Scope. split; [assumption|]. split; [assumption|]. split; [exact I|].
    unfold_meaning. rewrite X, (Domain _ Agree). now split; [apply value_is_value|].
  Qed.

  Lemma intro_sound goal : refines goal (Run.intro E Γ goal).
  Proof.
    destruct goal as [|[f xs] m [U ys]]; [easy|]. intros more inner H (Term & _ & Type_). cbn [Run.intro] in H.
    destruct is_value_sort eqn:Value; [|easy].
    assert (IsValue : is_value (as_class (stands V (Delay f xs)))).
    { apply good_is_value, (delayed_good E now); [apply T|]. destruct Term as (binders & ? & S). exists binders. split; [assumption|].
      apply (sorted_refit _ _ _ _ _ _ S). now rewrite (same_sort_spec _ _ Value). }
    destruct (parts1 F.Forall U) as [family|] eqn:Quantifier; succeeded; digest; delayed_apart; (split; [reflexivity|]).
    - edestruct under_new_spec as [? Means]; [eassumption ..|]. split.
      { repeat split; [apply (delayed_later _ _ _ _ _ Term); lia | assumption]. }
      intros Scope. apply typed_return. split; [assumption|]. intros x Good. cbn [map nth] in Good. rewrite eval_domain in Good.
      destruct (new_variable _ _ Good) as (V' & Valid & Agree & X). destruct (Scope V') as [_ Has]; [exact (conj Valid (conj Agree (conj I I)))|].
      now rewrite (Means _ Agree), X, (delayed_unchanged _ _ _ _ _ _ Agree Term) in Has.
    - edestruct function_body_spec as [Binder Calls]; [eassumption ..|].
      match goal with |- context [realizes _ ?A] => match goal with
      | Enter : Run.enter _ _ _ _ _ = _, S : substitute _ ?D = Some A, Mode : has_sort _ _ ?n SMode = true,
        Sorted : delayed_sorted _ _ (Delay ?D _) _ |- context [Running _ _ ?B] =>
          destruct (on_each_argument _ A _ n B (as_type (stands V (Delay D ys))) Enter Binder Mode) as [? Each];
          [assumption | intros V' Agree; now rewrite (substitute_spec _ _ _ V' S), <- (delayed_unchanged _ _ _ _ _ _ Agree Sorted)|]
      end end.
      split; [assumption|]. intros Scope. apply typed_return. split; [assumption|]. intros v Has. rewrite Calls.
      specialize (Each Scope v Has). erewrite substitute_spec in Each by eassumption. exact Each.
  Qed.

  Lemma let_sound step goal : refines goal (Run.let_in E Γ step goal).
  Proof.
    destruct goal as [|[redex xs] m B]; [easy|]. intros more inner H (Term & Mode & Type_). cbn [Run.let_in] in H.
    succeeded. digest. take_apart. delayed_apart. split; [reflexivity|].
    match goal with Enter : Run.enter _ _ _ _ _ = _ |- context [realizes _ ?A] =>
      destruct (on_each_argument _ A _ m B (as_type (meaning V A)) Enter) as [? Each]; try assumption end.
    { intros V' Agree. now erewrite (agree_unchanged _ _ _ _ Agree) by eassumption. }
    split; [assumption|]. intros Scope. eapply typed_argument.
    - cbn [map nth]. erewrite <- substitute_spec by eassumption. eapply is_within_spec; [eassumption|].
      match goal with Typed : holds V (has_type _ _ _) |- _ => exact Typed end.
    - intros v Has. specialize (Each Scope v Has). now rewrite <- call_fun in Each.
  Qed.
End Refining.

(** ** Spines, and all the other rules together *)

Lemma spine_from_sound E Γ V outcome : true_of E Γ V -> forall arguments t m A,
  Rule.spine_from E Γ t m A arguments = Some outcome -> holds V (has_type t m A) -> justified E Γ V outcome.
Proof.
  intros T. induction arguments as [|[witness|step] rest IH]; intros t m A H Typed; cbn [Rule.spine_from] in H; succeeded.
  - now intros _.
  - apply (IH _ _ _ H). digest. eapply forall_instance; eassumption.
  - apply (IH _ _ _ H). digest. unfold_meaning. eapply typed_apply; (eapply is_within_spec; [|eassumption]; assumption).
Qed.

Lemma spine_sound a b : sound (R.Spine a b).
Proof. checked_by Rule.spine. digest. eapply spine_from_sound; eassumption. Qed.

Theorem every_rule_sound step E Γ V outcome : lenient E = false -> true_of E Γ V ->
  Rule.any E Γ step = Some outcome -> justified E Γ V outcome.
Proof.
  intros Strict T H.
  assert (Hole : forall a, Rule.hole E Γ a <> Some outcome) by (unfold Rule.hole; now rewrite Strict).
  enough (Sound : sound step) by exact (Sound _ _ _ _ T H).
  destruct step; try discriminate H; try destruct (Hole _ H); clear;
    first [ simple apply absurd_sound | simple apply rewrite_sound | simple apply convert_sound
          | simple apply constant_sound | simple apply unfold_sound
          | simple apply return_sound | simple apply value_sound | simple apply result_sound
          | simple apply function_sound | simple apply apply_sound | simple apply save_sound
          | simple apply restore_sound | simple apply unchecked_sound | simple apply push_sound
          | simple apply frame_sound | simple apply print_sound | simple apply output_sound
          | simple apply variant_sound | simple apply payload_sound | simple apply branch_sound
          | simple apply cases_sound | simple apply record_sound | simple apply fields_sound
          | simple apply any_record_sound | simple apply open_record_sound | simple apply project_sound
          | simple apply subtype_sound | simple apply subsume_sound | simple apply forall_intro_sound
          | simple apply forall_elim_sound | simple apply exists_intro_sound | simple apply exists_elim_sound
          | simple apply member_intro_sound | simple apply member_elim_sound | simple apply member_equation_sound
          | simple apply restrict_intro_sound | simple apply restrict_elim_sound
          | simple apply restrict_condition_sound | simple apply implies_intro_sound
          | simple apply implies_elim_sound | simple apply mu_intro_sound | simple apply mu_elim_sound
          | simple apply nu_intro_sound | simple apply nu_elim_sound
          | simple apply refl_sound | simple apply sym_sound | simple apply trans_sound
          | simple apply congruence_sound | simple apply reduce_sound | simple apply extensionality_sound
          | simple apply inject_sound | simple apply clash_sound | simple apply occurs_sound
          | simple apply differ_sound | simple apply contradiction_sound
          | simple apply goal_sound | simple apply spine_sound ].
Qed.
