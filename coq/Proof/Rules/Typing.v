(** * The rules for functions and control *)

From PML Require Export Proof.Rules.Structure.

Global Hint Resolve sorted_is_value : core.

Lemma return_sound a b : sound (R.Return a b).
Proof. checked_by Rule.return_at. premises. now apply typed_return. Qed.

Lemma value_sound a : sound (R.Value a).
Proof.
  checked_by Rule.value. premises. eapply typed_value; [|eauto | eassumption].
  edestruct (proper_mode V) as [[|] ->]; [eassumption | easy ..].
Qed.

Lemma result_sound a : sound (R.Result a).
Proof.
  checked_by Rule.result. premises. match goal with H : _ ⊨ _ |- _ => destruct H as [[v ?] _] end.
  now with_variable (good_value v).
Qed.

Lemma function_sound a b : sound (R.Function a b).
Proof.
  checked_by Rule.function. premises. split; [eauto|]. intros v A.
  with_variable (good_value v). now repeat split.
Qed.

Lemma apply_sound a b : sound (R.Apply a b).
Proof. checked_by Rule.apply. premises. eapply typed_apply; eassumption. Qed.

Lemma save_sound a b : sound (R.Save a b).
Proof.
  checked_by Rule.save. premises.
  match goal with H : has_sort _ _ _ (SArrow SStack STerm) = true |- _ =>
    destruct (good_codes _ _ (sorted_good _ _ _ T _ _ H)) as [c C%codes_save_body] end.
  apply (typed_save _ _ _ C). intros k K. now with_variable (good_stack k).
Qed.

Lemma restore_sound a b c : sound (R.Restore a b c).
Proof. checked_by Rule.restore. premises. eapply typed_restore; eassumption. Qed.

Lemma unchecked_sound a : sound (R.Unchecked a).
Proof.
  checked_by Rule.unchecked. destruct (same _ partial) eqn:?; succeeded; premises; [exact I|].
  split; [eauto | now intros v _].
Qed.

Lemma print_typed text m : typed (cls (Print text)) m (record_type [] []).
Proof. apply typed_return. rewrite print_cls. split; [apply value_is_value | now exists []]. Qed.

Lemma print_justified E Γ V term m result : Rule.print E Γ term m = Some result -> justified E Γ V result.
Proof. unfold Rule.print. destruct supplied as [[| | | |[] ?]|]; intros [= <-] _. apply print_typed. Qed.

Lemma print_sound a : sound (R.Print a).
Proof. intros E Γ V result _. apply print_justified. Qed.

Lemma output_sound a : sound (R.Output a).
Proof. intros E Γ V result _. apply print_justified. Qed.

Lemma push_sound a b : sound (R.Push a b).
Proof. checked_by Rule.push. premises. now apply typed_push. Qed.

Lemma frame_sound a b : sound (R.Frame a b).
Proof. checked_by Rule.frame. premises. eapply typed_frame; eassumption. Qed.
