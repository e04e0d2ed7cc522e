(** * The rules for runs of binders, and all the rules together *)

From PML Require Export Proof.Rules.Equivalence Proof.Rules.Subtyping.

Lemma goal_sound a b c : sound (R.Goal a b c).
Proof. checked_by Rule.goal. intros _ Scope. now apply Scope, grants_nothing. Qed.

Lemma is_within_spec V found wanted x A : Rule.is_within found wanted = true ->
  typed x (as_mode (meaning V found)) A -> typed x (as_mode (meaning V wanted)) A.
Proof.
  unfold Rule.is_within. destruct (same found wanted) eqn:S; intros H; digest; [auto | apply typed_return].
Qed.

Lemma intro_sound : sound R.Intro.
Proof.
  checked_by Rule.intro.
  destruct (parts1 F.Forall _) as [family|] eqn:?; succeeded; premises; apply typed_return.
  - apply (for_every _ _ (fun d => as_type (call _ d))). intros d D. now with_variable D.
  - split; [eauto|]. intros v A. with_variable (good_value v). split; [now repeat split|].
    match goal with H : Rule.contract _ ?f _ _ = Some _, S : has_sort _ _ ?f _ = true, U : unchanged _ _ _ _, X : _ = EClass _ |- _ =>
      now rewrite (call_meaning T _ _ _ _ _ _ _ _ S S eq_refl U X _ H) end.
Qed.

Lemma let_sound a : sound (R.Let a).
Proof.
  checked_by Rule.let_in. premises.
  eapply typed_argument; [eapply is_within_spec; eassumption|]. intros v A.
  match goal with B : has_sort _ _ _ (SArrow _ _) = true |- _ =>
    destruct (good_codes _ _ (sorted_good _ _ _ T _ _ B)) as [c C%codes_body] end.
  rewrite (apply_function _ _ _ C). with_variable (good_value v). now repeat split.
Qed.

Lemma spine_from_sound E Γ V goal outcome : true_of E Γ V -> forall arguments t m A,
  Rule.spine_from E Γ t m A arguments = Some outcome -> holds V (has_type t m A) -> justified E Γ V goal outcome.
Proof.
  intros T. induction arguments as [|[witness|step] rest IH]; intros t m A H Typed; cbn [Rule.spine_from] in H; succeeded.
  - now intros _.
  - apply (IH _ _ _ H). digest. eapply forall_instance; eassumption.
  - apply (IH _ _ _ H). digest. unfold_meaning. eapply typed_apply; (eapply is_within_spec; [|eassumption]; assumption).
Qed.

Lemma spine_sound a b : sound (R.Spine a b).
Proof. checked_by Rule.spine. digest. eapply spine_from_sound; eassumption. Qed.

Theorem every_rule_sound step E Γ V (is_run : bool) goal outcome : lenient E = false -> true_of E Γ V ->
  Rule.any E Γ (if is_run then Some goal else None) step = Some outcome -> justified E Γ V goal outcome.
Proof.
  intros Strict T H.
  assert (Hole : forall a, Rule.hole E Γ a <> Some outcome) by (unfold Rule.hole; now rewrite Strict).
  enough (Sound : sound step) by exact (Sound _ _ _ _ _ _ T H).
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
          | simple apply goal_sound | simple apply intro_sound | simple apply let_sound | simple apply spine_sound ].
Qed.
