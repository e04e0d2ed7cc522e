(** * What holds of a context all through a proof *)

From PML Require Export Proof.Context Proof.SizeChange Check.Replay.

Definition own (m : slot -> ordinal) (count : nat) : list ordinal := map (fun i => m (Own i)) (seq 0 count).

Definition keeps (V : valuation) (around : list N) (m : slot -> ordinal) : Prop :=
  forall x, In x around -> m (Around x) = ordinal_of V (Free x SOrdinal).

(** The statement of a cycle is true when its ordinals are [m]. *)
Definition cycle_holds (V : valuation) (statement : expr) (around : list N) (m : slot -> ordinal) : Prop :=
  keeps V around m -> as_fact (fold_left call (map EOrdinal (own m (arity (sort_of statement)))) (meaning V statement)).

Definition older (next : N) : list N -> Prop := Forall (fun x => x < next)%N.

(** [now] is the innermost open cycle. A pending cycle is known only at the states that are [allowed]. *)
Record invariant (E : setting) (allowed : state -> Prop) (now : state) (Γ : context) (V : valuation) : Prop := {
  is_true : true_of E Γ V;
  ordinals_older : older (next Γ) (ordinals Γ);
  now_current : fst now = current Γ;
  columns_hold : forall s e, In (s, e) (columns Γ) -> has_sort E Γ e SOrdinal = true /\ snd now s = ordinal_of V e;
  cycles_hold : everywhere (fun id c =>
    has_sort E Γ (statement c) (sort_of (statement c)) = true /\ older (next Γ) (around c) /\
    forall m, (pending c = true -> allowed (id, m)) -> cycle_holds V (statement c) (around c) m) (cycles Γ) }.

Lemma has_sort_later E Γ Γ' e s : has_sort E Γ e s = true -> (next Γ <= next Γ')%N -> has_sort E Γ' e s = true.
Proof. intros H L. revert H. now apply sorted_later. Qed.

Lemma older_later n n' xs : older n xs -> (n <= n')%N -> older n' xs.
Proof. intros H L. revert H. apply Forall_impl. lia. Qed.

Lemma ordinal_sorted E Γ x : (x < next Γ)%N -> has_sort E Γ (Free x SOrdinal) SOrdinal = true.
Proof. apply N.ltb_lt. Qed.

Lemma keeps_unchanged E Γ V V' around m :
  unchanged E Γ V V' -> older (next Γ) around -> keeps V' around m <-> keeps V around m.
Proof.
  intros U O. unfold older in O. rewrite Forall_forall in O.
  split; intros K x X; now rewrite (K x X), (U _ _ (ordinal_sorted _ _ _ (O x X))).
Qed.

Section Preserved.
  Variables (E : setting) (allowed : state -> Prop) (now : state).
  Notation invariant := (invariant E allowed now).

  Lemma revalued Γ V V' : invariant Γ V -> valid V' -> agree (item E) (next Γ) V V' -> invariant Γ V'.
  Proof.
    intros [[_ Earlier Facts Bounds] Older Now Columns Cycles] Valid Agree.
    assert (U := agree_unchanged _ _ _ _ Agree). split; [split|..]; try assumption.
    - intros V'' Agree'. apply Earlier, (agree_trans _ _ 0 _ V'); [|assumption | lia].
      apply (agree_trans _ _ (next Γ) _ V); [apply agree_refl | assumption | lia].
    - intros i e [S H]%Facts. now rewrite (U _ _ S).
    - intros x o (X & S & H)%Bounds. now rewrite (U _ _ S), (U _ _ (ordinal_sorted _ _ _ X)).
    - intros s e [S H]%Columns. now rewrite (U _ _ S).
    - intros id c (S & O & H)%Cycles. repeat split; try assumption. intros m A K.
      rewrite (U _ _ S). now apply (H m A), (keeps_unchanged _ _ _ _ _ _ U O).
  Qed.

  Lemma grown Γ V n scope ordinals : invariant Γ V -> (next Γ <= n)%N -> older n ordinals ->
    invariant (Build_context (facts Γ) n scope ordinals (bounds Γ) (cycles Γ) (current Γ) (columns Γ)) V.
  Proof.
    intros [[Valid Earlier Facts Bounds] Older Now Columns Cycles] L O. split; [split|..]; try assumption.
    - intros i e [S H]%Facts. split; [now apply (has_sort_later _ _ _ _ _ S) | assumption].
    - intros x o (X & S & H)%Bounds. split; [simpl; lia|]. split; [now apply (has_sort_later _ _ _ _ _ S) | assumption].
    - intros s e [S H]%Columns. split; [now apply (has_sort_later _ _ _ _ _ S) | assumption].
    - intros id c (S & O' & H)%Cycles. split; [now apply (has_sort_later _ _ _ _ _ S) | eauto using older_later].
  Qed.

  Lemma skipped Γ V used : invariant Γ V -> invariant (skip_to Γ used) V.
  Proof.
    intros I. assert (O := ordinals_older _ _ _ _ _ I).
    destruct Γ. apply (grown _ _ _ _ _ I); [|apply (older_later _ _ _ O)]; simpl; lia.
  Qed.

  Lemma with_variables V sorts : forall Γ, invariant Γ V -> invariant (fold_left add_variable sorts Γ) V.
  Proof.
    induction sorts as [|s sorts IH]; intros Γ I; [assumption|]. apply IH.
    assert (O := older_later _ (N.succ (next Γ)) _ (ordinals_older _ _ _ _ _ I) ltac:(lia)).
    destruct Γ. apply (grown _ _ _ _ _ I); simpl in *; [lia|]. destruct same_sort; [constructor; [lia|]|]; assumption.
  Qed.

  Lemma with_fact Γ V step e : invariant Γ V -> has_sort E Γ e SFact = true -> holds V e -> invariant (add_fact Γ step e) V.
  Proof. destruct Γ. intros [[] ] S H. split; [split|..]; try assumption. now apply everywhere_set. Qed.

  Lemma with_bound Γ V x o : invariant Γ V -> (x < next Γ)%N -> has_sort E Γ o SOrdinal = true ->
    ordinal_of V (Free x SOrdinal) ≺ ordinal_of V o -> invariant (add_bound Γ x o) V.
  Proof. destruct Γ. intros [[] ] X S H. split; [split|..]; try assumption. now apply everywhere_set. Qed.

  Lemma next_variables sorts : forall Γ, next (fold_left add_variable sorts Γ) = (next Γ + N.of_nat (length sorts))%N.
  Proof. induction sorts as [|s sorts IH]; intros []; cbn [fold_left length]; rewrite ?IH; cbn [Context.next add_variable]; lia. Qed.

  Lemma extended_count Γ step more Γ' : extended E Γ step more = Some Γ' -> (next Γ' = next Γ + N.of_nat (length (new_sorts more)))%N.
  Proof.
    unfold extended. generalize (next_variables (new_sorts more) Γ).
    destruct (fold_left _ _ _), (new_bound more), (new_fact more); intros; succeeded; simpl in *; lia.
  Qed.

  Lemma extended_next Γ step more Γ' : extended E Γ step more = Some Γ' -> (next Γ <= next Γ')%N.
  Proof. intros ->%extended_count. lia. Qed.

  Lemma extended_invariant Γ V step more Γ' V' :
    extended E Γ step more = Some Γ' -> invariant Γ V -> grants E Γ V more V' -> invariant Γ' V'.
  Proof.
    unfold extended. intros H I (Valid & Agree & Bound & Fact). apply revalued with (V' := V') in I; [|assumption ..].
    apply (with_variables _ (new_sorts more)) in I.
    match type of H with match ?bounded with _ => _ end = _ => destruct bounded as [Γ1|] eqn:B; [|discriminate] end.
    assert (invariant Γ1 V').
    { destruct (new_bound more) as [o|]; succeeded; [|assumption].
      apply with_bound; [assumption | now apply N.ltb_lt | |].
      - apply (has_sort_later _ Γ); [assumption | rewrite next_variables; lia].
      - now rewrite (agree_unchanged _ _ _ _ Agree o SOrdinal). }
    clear B. destruct (new_fact more); succeeded; auto using with_fact.
  Qed.

  Lemma declared Γ V announced pending : invariant Γ V ->
    (forall id e, In (id, e) announced -> has_sort E Γ e (sort_of e) = true /\
      forall m, (pending = true -> allowed (id, m)) -> cycle_holds V e (ordinals Γ) m) ->
    invariant (declare Γ announced pending) V.
  Proof.
    destruct Γ. intros [[] Older Now Columns Cycles] H. split; [split|..]; try assumption.
    induction announced as [|[id e] announced IH]; [assumption|].
    apply everywhere_set; [apply IH; auto using in_cons|]. now destruct (H id e (or_introl eq_refl)).
  Qed.
End Preserved.

Lemma allowing E (allowed allowed' : state -> Prop) now Γ V : invariant E allowed now Γ V ->
  (forall s, is_pending Γ (fst s) = true -> allowed' s -> allowed s) -> invariant E allowed' now Γ V.
Proof.
  intros [T Older Now Columns Cycles] H. split; try assumption. intros id c C.
  destruct (Cycles _ _ C) as (S & O & Holds). repeat split; try assumption. intros m A. apply Holds. intros P.
  apply H; [|auto]. unfold is_pending. simpl. now rewrite C.
Qed.
