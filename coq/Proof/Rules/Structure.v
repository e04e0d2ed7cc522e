(** * The rules about proofs themselves, and about constants *)

From PML Require Export Proof.Context.

Lemma absurd_sound a b : sound (R.Absurd a b).
Proof. checked_by Rule.absurd. premises. contradiction. Qed.

Lemma rewrite_sound a b c : sound (R.Rewrite a b c).
Proof.
  checked_by Rule.rewrite. premises.
  match goal with H : as_class (meaning V ?t) = _ |- _ =>
    rewrite <- (equal_meaning _ _ _ T t _ ltac:(eassumption) ltac:(eassumption) H) ||
    (apply (equal_meaning _ _ _ T) in H; [rewrite <- H | assumption ..]) end.
  erewrite <- instantiate_spec by eassumption. assumption.
Qed.

Lemma convert_sound a b : sound (R.Convert a b).
Proof. checked_by Rule.convert. premises. congruence. Qed.

Lemma declaration_states E Γ V c A t p : true_of E Γ V -> Rule.declaration E c = Some (A, t, p) ->
  exists number, meaning V c = EClass ⌈constants V number⌉ /\ states V number (Value A t p).
Proof.
  intros T H. destruct c as [| | | |[] ?];
    try discriminate. simpl in H.
  destruct (get (earlier E) item) as [[]|] eqn:G; succeeded. exists item. split; [reflexivity|].
  exact (earlier_hold _ _ _ T V (agree_refl _ _ _) _ _ G).
Qed.

Lemma proper_mode V m : Rule.is_proper_mode m = true ->
  exists b : bool, forall bound, eval V bound m = EMode (if b then Classical else Total).
Proof.
  unfold Rule.is_proper_mode. destruct (is F.Total m) eqn:A; [apply is_spec in A as [? ->]; now exists false|].
  destruct (is F.Classical m) eqn:B; [apply is_spec in B as [? ->]; now exists true|].
  intros [? ->]%is_spec. now exists (is_classical V).
Qed.

Lemma constant_sound a b : sound (R.Constant a b).
Proof.
  checked_by Rule.constant. intros _. unfold_meaning.
  match goal with H : Rule.declaration _ _ = Some (_, _, ?p), M : _ = true |- context [at_mode ?m] =>
    destruct (declaration_states _ _ _ _ _ _ _ T H) as (number & -> & States);
    assert (exists b : bool, (p = Pure \/ b = true) /\ forall bound, eval V bound m = EMode (if b then Classical else Total))
      as (mode & Allowed & Mode)
      by (destruct p; [destruct (proper_mode V _ M) | apply is_spec in M as [? ->]; exists true]; eauto)
  end.
  rewrite (eval_at_mode _ _ _ Mode). split; [apply value_is_value | now apply States].
Qed.

Lemma unfold_sound a : sound (R.Unfold a).
Proof.
  checked_by Rule.unfold. intros _. unfold_meaning.
  edestruct (declaration_states _ _ _ _ _ _ _ T ltac:(eassumption)) as (number & -> & States).
  specialize (States (is_classical V)). destruct V. now apply States.
Qed.
