(** * An accepted proof proves its goal *)

From PML Require Export Proof.Cycles.

Section Replay.
  Variable E : setting.
  Hypothesis strict : lenient E = false.

  Lemma announcements_sorted Γ steps : forall here announced stop rest,
    announcements E Γ here steps = (announced, stop, rest) ->
    forall id e, In (id, e) announced -> has_sort E Γ e (sort_of e) = true.
  Proof.
    induction steps as [|step steps IH]; intros here announced stop rest; [now intros [= <- _ _]|].
    destruct step; try (now intros [= <- _ _]). cbn [announcements].
    destruct supplied eqn:Supplied; [|now intros [= <- _ _]].
    destruct (announcements E Γ (N.succ here) steps) as [[]] eqn:More.
    intros [= <- _ _] id e' [[= _ <-]|]; eauto using supplied_sorted.
  Qed.

  Section Scope.
    Variable continue : context -> aim -> step_id -> list R.step -> verdict ending.
    Hypothesis continue_proves : forall Γ goal here steps, proves E Γ goal (continue Γ goal here steps).

    Lemma after_rule_proves Γ goal here steps opens_run step :
      proves E Γ goal (after_rule E continue Γ goal here steps opens_run
        (Rule.any E Γ step)).
    Proof.
      destruct Rule.any as [outcome|] eqn:Checked; [|easy]. intros r H lower now V Orders I Sorted.
      apply (every_rule_sound _ _ _ V _ strict (is_true _ _ _ _ _ I)) in Checked.
      unfold after_rule, enter_scope in H. destruct outcome as [fact|more|more inner conclusion].
      - destruct (has_sort E Γ fact SFact) eqn:S; [|discriminate].
        apply (continue_proves _ _ _ _ _ H lower now V Orders); [now apply with_fact, Checked | now destruct Γ].
      - destruct extended as [Γ'|] eqn:X; [|discriminate]. destruct Checked as [V' G].
        apply (aim_unchanged _ _ _ _ _ (proj1 (proj2 G)) Sorted).
        apply (continue_proves _ _ _ _ _ H lower now V' Orders); eauto using extended_invariant, aim_later, extended_next.
      - destruct (has_sort E Γ conclusion SFact) eqn:S; [|discriminate].
        destruct extended as [Γ'|] eqn:X; [|discriminate]. destruct (has_sort E Γ' inner SFact) eqn:S'; [|discriminate].
        destruct (continue Γ' _ _ steps) as [closed|] eqn:Inner; [|discriminate].
        apply with_calls_accepted in H as (r' & H & Calls). rewrite Calls in Orders. apply orders_app in Orders as [O1 O2].
        apply (continue_proves _ _ _ _ _ H lower now V O2).
        + apply skipped, with_fact, Checked; try assumption. intros V' G.
          destruct (start_run_spec _ _ _ S') as [? Starts].
          destruct opens_run; [apply Starts|]; apply (continue_proves _ _ _ _ _ Inner lower now V' O1); eauto using extended_invariant.
        + apply (aim_later _ _ _ _ Sorted). destruct Γ. simpl. lia.
    Qed.

    Lemma refined_proves Γ goal here steps result :
      (forall V, true_of E Γ V -> refines E Γ V goal result) -> proves E Γ goal (refined E continue Γ here steps result).
    Proof.
      unfold refined. destruct result as [[more inner]|]; [|easy]. destruct extended as [Γ'|] eqn:X; [|easy].
      intros Refines r H lower now V Orders I Sorted. destruct (Refines V (is_true _ _ _ _ _ I) _ _ eq_refl Sorted) as (One & Inner & Gives).
      apply Gives. intros V' G. apply (continue_proves _ _ _ _ _ H lower now V' Orders); [eauto using extended_invariant|].
      apply (aim_later _ _ _ _ Inner). rewrite (extended_count _ _ _ _ _ X), One. lia.
    Qed.

    Lemma one_proves Γ goal here step steps : proves E Γ goal (one E continue Γ goal here step steps).
    Proof.
      destruct step; cbv beta iota delta [one]; try simple apply after_rule_proves.
      - destruct (fact Γ proof) as [e|] eqn:Fact; [|easy]. destruct meets eqn:Meets; [|easy]. intros r _ lower now V _ I _.
        apply (meets_sound _ _ _ Meets), (fact_known _ _ _ (is_true _ _ _ _ _ I) _ _ Fact).
      - destruct supplied eqn:Supplied; [|easy]. apply (siblings_proves _ _ continue_proves).
        intros id e' [[= _ <-]|[]]. eauto using supplied_sorted.
      - destruct call_cycle as [[fact edges]|] eqn:Call; [|easy].
        intros r (r' & H & ->)%with_calls_accepted lower now V [O1 O2]%orders_app I Sorted.
        destruct (call_cycle_sound _ _ _ _ _ _ _ _ _ Call O1 I).
        apply (continue_proves _ _ _ _ _ H lower now V O2); [now apply with_fact | now destruct Γ].
      - apply refined_proves. intros V T. now apply intro_sound.
      - apply refined_proves. intros V T. now apply let_sound.
      - destruct announcements as [[[|first announced] stop] rest] eqn:Announced; [easy|].
        apply (siblings_proves _ _ continue_proves). eapply announcements_sorted, Announced.
    Qed.
  End Scope.

  Lemma scope_proves fuel : forall Γ goal here steps, proves E Γ goal (scope E fuel Γ goal here steps).
  Proof. induction fuel as [|? fuel IH]; intros Γ goal here [|step steps]; try easy. now apply one_proves. Qed.

  Theorem check_item_sound c proof : check_item E c proof = Accepted tt ->
    is_closed E c = true /\
    forall V, valid V -> (forall V', agree (item E) 0 V V' -> everywhere (states V') (earlier E)) -> holds V (goal_of c).
  Proof.
    unfold check_item. cbv zeta. destruct (is_closed E c) eqn:Closed; [|discriminate].
    destruct scope as [[? [|] ? [|]]|] eqn:Scope; try discriminate. split; [reflexivity|]. intros V Valid Earlier.
    apply (scope_proves _ _ _ _ _ _ Scope (fun _ _ => False) (0%N, fun _ => Zero)).
    - split; [easy | now intros s; constructor | now intros a b (e & [] & _)].
    - split; [split|..]; try easy. constructor.
    - unfold is_closed in Closed. now apply lazy_and in Closed.
  Qed.
End Replay.
