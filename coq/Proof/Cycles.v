(** * Calls and the proofs of cycles

    The size-change test makes the calls of a group a well-founded order on states. Each cycle then
    holds at each state by induction: its proof calls the others only at lower ones. *)

From Coq Require Import PeanoNat Relations Wellfounded.
From PML Require Export Proof.Invariant Proof.Rules.Runs.

Record orders (lower : state -> state -> Prop) (calls : list edge) : Prop := {
  lower_transitive : forall a b c, lower a b -> lower b c -> lower a c;
  lower_well_founded : well_founded lower;
  calls_lower : forall a b, some_call calls a b -> lower a b }.

Lemma orders_app lower first second : orders lower (first ++ second) -> orders lower first /\ orders lower second.
Proof.
  intros [? ? H]. split; (split; [assumption ..|]); intros a b (e & ? & ?); apply H; exists e; auto using in_or_app.
Qed.

Lemma descends_orders oldest calls :
  descends (pruned oldest calls) = true -> orders (clos_trans _ (some_call calls)) calls.
Proof.
  intros H%descends_well_founded. split; [apply t_trans | | apply t_step].
  apply wf_clos_trans. revert H. apply wf_incl. intros a b. apply pruned_follows.
Qed.

Lemma with_calls_accepted more v r :
  with_calls more v = Accepted r -> exists r', v = Accepted r' /\ calls r = more ++ calls r'.
Proof. destruct v; intros [= <-]. eauto. Qed.

Lemma instantiate_all_spec V arguments : forall f e,
  instantiate_all f arguments = Some e -> meaning V e = fold_left call (map (meaning V) arguments) (meaning V f).
Proof.
  induction arguments as [|x arguments IH]; intros f e H; simpl in H; succeeded; [reflexivity|].
  simpl. now erewrite (IH _ _ H), instantiate_spec by eassumption.
Qed.

Lemma slots_spec V m sizes around s e : map (meaning V) sizes = map EOrdinal (own m (length sizes)) -> keeps V around m ->
  In (s, e) (slots sizes around) -> m s = ordinal_of V e /\ (In e sizes \/ exists x, In x around /\ e = Free x SOrdinal).
Proof.
  intros Own K [H|(x & [= <- <-] & X)%in_map_iff]%in_app_or; [|eauto 6]. split; [|left; eapply in_combine_r, H].
  unfold own in Own. revert Own H. generalize 0. induction sizes as [|size sizes IH]; [easy|].
  intros n [= First Own] [[= <- <-]|H]; [now rewrite First | eauto].
Qed.

Lemma fresh_list_spec s count : forall from, length (fresh_list from s count) = count /\
  forall e, In e (fresh_list from s count) -> exists x, e = Free x s /\ (x < from + N.of_nat count)%N.
Proof.
  induction count as [|count IH]; intros from; [easy|]. destruct (IH (N.succ from)) as [L H]. split; [simpl; congruence|].
  intros e [<-|(x & -> & X)%H]; eexists; (split; [reflexivity | lia]).
Qed.

Section Cycles.
  Variable E : setting.

  Lemma call_cycle_sound lower now Γ V id sizes fact edges :
    call_cycle E Γ id sizes = Some (fact, edges) -> orders lower edges -> invariant E (fun s => lower s now) now Γ V ->
    has_sort E Γ fact SFact = true /\ holds V fact.
  Proof.
    unfold call_cycle. intros H Orders [T _ Now Columns Cycles].
    destruct (map_option _ sizes) as [arguments|] eqn:Arguments; [|discriminate].
    destruct (get (cycles Γ) id) as [c|] eqn:C; [|discriminate].
    destruct (Nat.eqb_spec (length arguments) (arity (sort_of (statement c)))) as [Arity|]; succeeded.
    split; [assumption|].
    pose (m s := match s with
                 | Own i => as_ordinal (nth i (map (meaning V) arguments) nothing)
                 | Around x => ordinal_of V (Free x SOrdinal)
                 end).
    assert (K : keeps V (around c) m) by easy.
    assert (Own : map (meaning V) arguments = map EOrdinal (own m (length arguments))).
    { unfold own, m. rewrite map_map. apply map_option_spec in Arguments. clear - Arguments T.
      induction Arguments as [|size o sizes os H _ IH]; [reflexivity|]. cbn [length seq map nth]. f_equal.
      - unfold supplied_ordinal in H. succeeded. digest.
        now edestruct (sorted_good _ _ _ T o SOrdinal) as [[x ->] _]; [eapply has_sort_refit; eassumption|].
      - now rewrite <- seq_shift, map_map. }
    erewrite instantiate_all_spec, Own, Arity by eassumption. apply (Cycles _ _ C); [|exact K].
    intros Pending. rewrite Pending in Orders. apply Orders. eexists. split; [now left|]. repeat split; [assumption|].
    intros a ([to small] & Small & ([from large] & [_ Large]%Columns & A)%in_flat_map)%in_flat_map.
    destruct (is_below Γ small 0 large) eqn:AtMost; [|easy]. destruct A as [<-|[]]. cbn [strict source target snd].
    rewrite Large, (proj1 (slots_spec _ _ _ _ _ _ Own K Small)).
    destruct (is_below Γ small 1 large) eqn:Less;
      [exact (is_below_sound _ _ _ _ _ _ T Less) | exact (is_below_sound _ _ _ _ _ _ T AtMost)].
  Qed.

  Lemma enter_cycle_sound allowed now Γ V id statement Γ' goal m :
    enter_cycle E Γ id statement = Some (Γ', goal) -> invariant E allowed now Γ V ->
    has_sort E Γ statement (sort_of statement) = true ->
    (forall V', invariant E allowed (id, m) Γ' V' -> has_sort E Γ' goal SFact = true -> holds V' goal) ->
    cycle_holds V statement (ordinals Γ) m.
  Proof.
    unfold enter_cycle, cycle_holds. generalize (arity (sort_of statement)). intros count H I Sorted Body K.
    cbv zeta in H. succeeded.
    destruct (fresh_variables (item E) SOrdinal (map EOrdinal (own m count))) with (from := next Γ) (V := V)
      as (V' & Valid & Agree & Own); [apply Forall_map, Forall_forall; auto using good_ordinal | apply I|].
    unfold own in Own at 1. rewrite !map_length, seq_length in Own.
    assert (U := agree_unchanged _ _ _ _ Agree). assert (Older := ordinals_older _ _ _ _ _ I).
    rewrite <- Own, <- (U _ _ Sorted). erewrite <- instantiate_all_spec by eassumption. apply Body; [|assumption].
    apply revalued with (V' := V') in I; [|assumption ..]. apply (with_variables _ _ _ _ (repeat SOrdinal count)) in I.
    generalize (next_variables (repeat SOrdinal count) Γ). rewrite repeat_length.
    destruct (fresh_list_spec SOrdinal count (next Γ)) as [Length Parameters]. rewrite <- Length in Own at 2.
    apply (keeps_unchanged _ _ _ _ _ _ U Older) in K. unfold older in Older. rewrite Forall_forall in Older.
    destruct (fold_left _ _ Γ), I as [[] ]. intros Next. split; [split|..]; try easy.
    intros s e [Value Which]%(slots_spec _ _ _ _ _ _ Own K). split; [|assumption].
    destruct Which as [(x & -> & X)%Parameters | (x & X%Older & ->)]; apply ordinal_sorted; simpl in *; lia.
  Qed.

  (** What a checker of scopes must guarantee when it accepts. *)
  Definition proves (Γ : context) (goal : aim) (result : verdict ending) : Prop :=
    forall r, result = Accepted r -> forall lower now V, orders lower (calls r) ->
      invariant E (fun s => lower s now) now Γ V -> aim_sorted E (next Γ) goal -> aim_holds V goal.

  Variable continue : context -> aim -> step_id -> list R.step -> verdict ending.
  Hypothesis continue_proves : forall Γ goal here steps, proves Γ goal (continue Γ goal here steps).

  Lemma proofs_sound lower now Γ V id statement m :
    invariant E (fun s => lower s (id, m)) now Γ V -> has_sort E Γ statement (sort_of statement) = true ->
    forall due used here steps r, proofs E continue Γ due used here steps = Accepted r -> orders lower (calls r) ->
    In (id, statement) due -> cycle_holds V statement (ordinals Γ) m.
  Proof.
    intros I Sorted. induction due as [|[id' statement'] due IH]; [easy|]. intros used here steps r H Orders Due.
    cbn [proofs] in H. destruct steps as [|step steps]; [discriminate|]. destruct step; try discriminate H.
    destruct N.eqb; [|discriminate]. destruct enter_cycle as [[Γ' goal]|] eqn:Enter; [|discriminate].
    destruct (continue Γ' (Exactly goal) _ steps) as [inner|] eqn:Inner; [|discriminate].
    apply with_calls_accepted in H as (r' & H & Calls). rewrite Calls in Orders. apply orders_app in Orders as [O1 O2].
    destruct Due as [[= -> ->]|]; [|eauto]. replace (ordinals Γ) with (ordinals (skip_to Γ used)) by now destruct Γ.
    apply (enter_cycle_sound _ _ _ _ _ _ _ _ _ Enter (skipped _ _ _ _ _ used I)).
    - apply (has_sort_later _ _ _ _ _ Sorted). destruct Γ. simpl. lia.
    - intros V'. exact (continue_proves _ _ _ _ _ Inner _ _ _ O1).
  Qed.

  Section Group.
    Variables (Γ : context) (announced : list (step_id * expr)).
    Hypothesis statements_sorted : forall id e, In (id, e) announced -> has_sort E Γ e (sort_of e) = true.

    Lemma group_sound lower now V used here steps r :
      proofs E continue (declare Γ announced true) announced used here steps = Accepted r -> orders lower (calls r) ->
      forall (s : state) statement, In (fst s, statement) announced -> invariant E (fun s' => lower s' s) now Γ V ->
        cycle_holds V statement (ordinals Γ) (snd s).
    Proof.
      intros H Orders. induction s as [[id m] IH] using (well_founded_ind (lower_well_founded _ _ Orders)).
      intros statement Due I. replace (ordinals Γ) with (ordinals (declare Γ announced true)) by now destruct Γ.
      refine (proofs_sound lower now _ V id statement m _ _ _ _ _ _ _ H Orders Due).
      - apply (declared _ _ _ _ _ _ _ I). intros id' e Due'. split; [eauto|]. intros m' Lower. specialize (Lower eq_refl).
        apply (IH _ Lower _ Due'), (allowing _ _ _ _ _ _ I). intros s _ L. exact (lower_transitive _ _ Orders _ _ _ L Lower).
      - apply statements_sorted in Due. now destruct Γ.
    Qed.

    Lemma siblings_proves goal here steps : proves Γ goal (siblings E continue Γ goal announced here steps).
    Proof.
      unfold siblings. destruct proofs as [group|] eqn:Group; [|easy]. cbv zeta. intros r H lower now V Orders I Sorted.
      assert (Later : forall pending, aim_sorted E (next (skip_to (declare Γ announced pending) (used group))) goal).
      { intros pending. apply (aim_later _ _ _ _ Sorted). destruct Γ. simpl. lia. }
      destruct existsb eqn:Outside; [|destruct descends eqn:Descends; [|discriminate]].
      - apply with_calls_accepted in H as (r' & H & Calls). rewrite Calls in Orders. apply orders_app in Orders as [O1 O2].
        apply (continue_proves _ _ _ _ _ H lower now V O2); [|apply Later].
        apply skipped, (declared _ _ _ _ _ _ _ I). intros id e Due. split; [eauto|]. intros m Lower.
        apply (group_sound _ now _ _ _ _ _ Group O1 (id, m) _ Due), (allowing _ _ _ _ _ _ I).
        intros s _ L. exact (lower_transitive _ _ O1 _ _ _ L (Lower eq_refl)).
      - apply (continue_proves _ _ _ _ _ H lower now V Orders); [|apply Later].
        apply skipped, (declared _ _ _ _ _ _ _ I). intros id e Due. split; [eauto|]. intros m _.
        apply (group_sound _ now _ _ _ _ _ Group (descends_orders _ _ Descends) (id, m) _ Due), (allowing _ _ _ _ _ _ I).
        intros s Pending Path. enough (existsb (fun e => is_pending Γ (callee e)) (calls group) = true) by congruence.
        apply existsb_exists. clear - Pending Path.
        induction Path as [s s' (call & Call & _ & To & _)|]; [exists call; now rewrite <- To | auto].
    Qed.
  End Group.
End Cycles.
