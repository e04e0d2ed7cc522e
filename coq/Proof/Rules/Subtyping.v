(** * The rules for the types that have no term of their own *)

From PML Require Export Proof.Rules.Typing.

(** The rule holds at any mode, since it goes from a set of values to a larger one. *)
Ltac inclusion := eapply typed_subsume; [eassumption|]; intros ?; cbv beta.

Lemma subtype_sound a b : sound (R.Subtype a b).
Proof.
  checked_by Rule.subtype. premises. intros v A. with_variable (good_value v). split; [now repeat split | now intros []].
Qed.

Lemma subsume_sound a b : sound (R.Subsume a b).
Proof. checked_by Rule.subsume. premises. eapply typed_subsume; eassumption. Qed.

(** No sort is empty, so an instance shows that the term has a value. *)
Lemma for_every s x (A : element -> type) :
  (forall d, good s d -> x ⊨ A d) -> x ⊨ (fun x => forall d, good s d -> A d x).
Proof. intros H. split; [apply (H _ (good_default s)) | apply H]. Qed.

Lemma forall_intro_sound a b : sound (R.ForallIntro a b).
Proof.
  checked_by Rule.forall_intro. premises. apply (for_every _ _ (fun d => as_type (call _ d))).
  intros d D. now with_variable D.
Qed.

Lemma at_witness_spec E Γ V family witness A : true_of E Γ V -> Rule.at_witness E Γ family witness = Some A ->
  exists d, good (domain_of (meaning V family)) d /\ meaning V A = call (meaning V family) d.
Proof.
  unfold Rule.at_witness. intros T H. succeeded. digest. rewrite eval_domain.
  eexists. split; [|now apply instantiate_spec, H]. eapply sorted_good, sorted_refit; eassumption.
Qed.

Lemma forall_instance E Γ V x m family witness A : true_of E Γ V -> Rule.at_witness E Γ family witness = Some A ->
  typed x m (as_type (meaning V (Op F.Forall [family]))) -> typed x m (as_type (meaning V A)).
Proof.
  intros T (d & D & ->)%(at_witness_spec _ _ _ _ _ _ T) H. inclusion. intros All. now apply All.
Qed.

Lemma forall_elim_sound a b : sound (R.ForallElim a b).
Proof. checked_by Rule.forall_elim. digest. intros _. eapply forall_instance; eassumption. Qed.

Lemma exists_intro_sound a b c : sound (R.ExistsIntro a b c).
Proof.
  checked_by Rule.exists_intro. digest. intros _. unfold_meaning. inclusion.
  edestruct (at_witness_spec _ _ _ _ _ _ T ltac:(eassumption)) as (d & D & ->). eauto.
Qed.

Lemma exists_elim_sound a : sound (R.ExistsElim a).
Proof.
  checked_by Rule.exists_elim. premises. match goal with H : _ ⊨ _ |- _ => destruct H as (? & d & D & ?) end.
  now with_variable D.
Qed.

Lemma member_intro_sound a b : sound (R.MemberIntro a b).
Proof. checked_by Rule.member_intro. premises. cbn [typed] in *. tauto. Qed.

Lemma member_elim_sound a : sound (R.MemberElim a).
Proof. checked_by Rule.member_elim. premises. inclusion. tauto. Qed.

Lemma member_equation_sound a : sound (R.MemberEquation a).
Proof. checked_by Rule.member_equation. premises. cbn [typed] in *. tauto. Qed.

Lemma restrict_intro_sound a b : sound (R.RestrictIntro a b).
Proof. checked_by Rule.restrict_intro. premises. inclusion. tauto. Qed.

Lemma restrict_elim_sound a : sound (R.RestrictElim a).
Proof. checked_by Rule.restrict_elim. premises. inclusion. tauto. Qed.

Lemma restrict_condition_sound a : sound (R.RestrictCondition a).
Proof. checked_by Rule.restrict_condition. premises. cbn [typed] in *. tauto. Qed.

Lemma implies_intro_sound a b : sound (R.ImpliesIntro a b).
Proof.
  checked_by Rule.implies_intro. premises. split; [eauto|]. intros Condition.
  match goal with Scope : forall V', grants _ _ _ _ V' -> _ |- _ => now apply (Scope V), grants_nothing end.
Qed.

Lemma implies_elim_sound a b : sound (R.ImpliesElim a b).
Proof. checked_by Rule.implies_elim. premises. inclusion. tauto. Qed.

Lemma earlier_stage_spec E Γ V o size p : true_of E Γ V -> Rule.earlier_stage E Γ o size = Some p ->
  ordinal_of V p ≺ ordinal_of V o \/ infinity ≼ ordinal_of V o.
Proof.
  unfold Rule.earlier_stage. intros T H. succeeded. destruct (is_below Γ (Op F.Infinity []) 0 o) eqn:B.
  - right. exact (is_below_sound _ _ _ _ _ _ T B).
  - left. eapply (is_below_sound _ _ _ _ 1 _ T). eassumption.
Qed.

Lemma mu_intro_sound a b c : sound (R.MuIntro a b c).
Proof.
  checked_by Rule.mu_intro. unfold Rule.unfolding in *. premises. inclusion. work_out.
  eapply (mu_intro (as_functor _)), earlier_stage_spec; eassumption.
Qed.

Lemma mu_elim_sound a : sound (R.MuElim a).
Proof.
  checked_by Rule.mu_elim. unfold Rule.unfolding in *. premises.
  match goal with H : _ ⊨ _ |- _ => destruct H as (? & (stage & ? & ?)%mu_unfold) end.
  now with_variable (good_ordinal stage).
Qed.

Lemma nu_intro_sound a b : sound (R.NuIntro a b).
Proof.
  checked_by Rule.nu_intro. unfold Rule.unfolding in *. premises. split; [eauto|].
  apply nu_unfold. intros stage Below. with_variable (good_ordinal stage). split; [easy | now intros []].
Qed.

Lemma nu_elim_sound a b : sound (R.NuElim a b).
Proof.
  checked_by Rule.nu_elim. unfold Rule.unfolding in *. premises. inclusion.
  eapply (nu_elim (as_functor _)), earlier_stage_spec; eassumption.
Qed.
