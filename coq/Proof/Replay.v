(** * An accepted proof proves its goal *)

From PML Require Export Proof.Cycles Proof.Rules.Runs.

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

  Lemma meets_sound V is_run fact goal : meets is_run fact goal = true -> holds V fact -> holds V goal.
  Proof.
    unfold meets. destruct (same fact goal) eqn:Same; intros H; succeeded; digest; [auto | apply typed_return].
  Qed.

  Section Scope.
    Variable continue : context -> bool -> expr -> step_id -> list R.step -> verdict ending.
    Hypothesis continue_proves : forall Γ is_run goal here steps, proves E Γ goal (continue Γ is_run goal here steps).

    Lemma after_rule_proves Γ (is_run : bool) goal here steps opens_run step :
      proves E Γ goal (after_rule E continue Γ is_run goal here steps opens_run
        (Rule.any E Γ (if is_run then Some goal else None) step)).
    Proof.
      destruct Rule.any as [outcome|] eqn:Checked; [|easy]. intros r H lower now V Orders I Sorted.
      apply (every_rule_sound _ _ _ V _ _ _ strict (is_true _ _ _ _ _ I)) in Checked.
      unfold after_rule, enter_scope in H. destruct outcome as [fact|more|more inner conclusion|more inner].
      - destruct (has_sort E Γ fact SFact) eqn:S; [|discriminate].
        apply (continue_proves _ _ _ _ _ _ H lower now V Orders); [now apply with_fact, Checked | now destruct Γ].
      - destruct extended as [Γ'|] eqn:X; [|discriminate]. destruct Checked as [V' G].
        rewrite <- (agree_unchanged _ _ _ _ (proj1 (proj2 G)) _ _ Sorted).
        apply (continue_proves _ _ _ _ _ _ H lower now V' Orders); eauto using extended_invariant, has_sort_later, extended_next.
      - destruct (has_sort E Γ conclusion SFact) eqn:S; [|discriminate].
        destruct extended as [Γ'|] eqn:X; [|discriminate]. destruct (has_sort E Γ' inner SFact) eqn:S'; [|discriminate].
        destruct (continue Γ' opens_run inner _ steps) as [closed|] eqn:Inner; [|discriminate].
        apply with_calls_accepted in H as (r' & H & Calls). rewrite Calls in Orders. apply orders_app in Orders as [O1 O2].
        apply (continue_proves _ _ _ _ _ _ H lower now V O2).
        + apply skipped, with_fact, Checked; try assumption. intros V' G.
          apply (continue_proves _ _ _ _ _ _ Inner lower now V' O1); eauto using extended_invariant.
        + apply (has_sort_later _ _ _ _ _ Sorted). destruct Γ. simpl. lia.
      - destruct extended as [Γ'|] eqn:X; [|discriminate]. destruct (has_sort E Γ' inner SFact) eqn:S'; [|discriminate].
        apply (Checked Sorted). intros V' G.
        apply (continue_proves _ _ _ _ _ _ H lower now V' Orders); eauto using extended_invariant.
    Qed.

    Lemma one_proves Γ is_run goal here step steps : proves E Γ goal (one E continue Γ is_run goal here step steps).
    Proof.
      destruct step; cbv beta iota delta [one]; try simple apply after_rule_proves.
      - destruct (fact Γ proof) as [e|] eqn:Fact; [|easy]. destruct meets eqn:Meets; [|easy]. intros r _ lower now V _ I _.
        apply (meets_sound _ _ _ _ Meets), (fact_known _ _ _ (is_true _ _ _ _ _ I) _ _ Fact).
      - destruct supplied eqn:Supplied; [|easy]. apply (siblings_proves _ _ continue_proves).
        intros id e' [[= _ <-]|[]]. eauto using supplied_sorted.
      - destruct call_cycle as [[fact edges]|] eqn:Call; [|easy].
        intros r (r' & H & ->)%with_calls_accepted lower now V [O1 O2]%orders_app I Sorted.
        destruct (call_cycle_sound _ _ _ _ _ _ _ _ _ Call O1 I).
        apply (continue_proves _ _ _ _ _ _ H lower now V O2); [now apply with_fact | now destruct Γ].
      - destruct announcements as [[[|first announced] stop] rest] eqn:Announced; [easy|].
        apply (siblings_proves _ _ continue_proves). eapply announcements_sorted, Announced.
    Qed.
  End Scope.

  Lemma scope_proves fuel : forall Γ is_run goal here steps, proves E Γ goal (scope E fuel Γ is_run goal here steps).
  Proof. induction fuel as [|? fuel IH]; intros Γ is_run goal here [|step steps]; try easy. now apply one_proves. Qed.

  Theorem check_item_sound c proof : check_item E c proof = Accepted tt ->
    is_closed E c = true /\
    forall V, valid V -> (forall V', agree (item E) 0 V V' -> everywhere (states V') (earlier E)) -> holds V (goal_of c).
  Proof.
    unfold check_item. cbv zeta. destruct (is_closed E c) eqn:Closed; [|discriminate].
    destruct scope as [[? [|] ? [|]]|] eqn:Scope; try discriminate. split; [reflexivity|]. intros V Valid Earlier.
    apply (scope_proves _ _ _ _ _ _ _ Scope (fun _ _ => False) (0%N, fun _ => Zero)).
    - split; [easy | now intros s; constructor | now intros a b (e & [] & _)].
    - split; [split|..]; try easy. constructor.
    - unfold is_closed in Closed. now apply lazy_and in Closed.
  Qed.
End Replay.
