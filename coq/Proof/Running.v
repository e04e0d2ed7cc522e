(** * From the model back to the machine

    The items after a [val] are the continuation of its term, which receives only values of its type.
    So whatever is true under every valuation that satisfies the items is true of the whole run. *)

From PML Require Export Proof.Items.

Definition with_constant (number : N) (v : value) (V : valuation) : valuation :=
  {| variables := variables V; constants c := if N.eqb c number then v else constants V c; is_classical := is_classical V |}.

Definition initial : valuation :=
  {| variables _ s := wrap s (default s); constants _ := Scissors; is_classical := true |}.

Definition item_term (depth : nat) (c : claim) : term :=
  match c with Value _ t _ => term_of (compile depth t) | Inclusion _ _ => Val Scissors end.

Notation names V claims γ := (names_constants V (number_after claims) (length claims) γ).

Lemma with_constant_same number v V : same_constants number V (with_constant number v V).
Proof. intros c C. simpl. destruct (N.eqb_spec c number); [lia | reflexivity]. Qed.

Lemma names_next V (claims : list claim) c γ v :
  names V claims γ -> names (with_constant (number_after claims) v V) (c :: claims) (of_value v .: γ).
Proof.
  intros H. apply (names_under _ _ _ _ (of_value v)) in H as [_ H]. cbn [length]. split; [lia|]. intros x X.
  cbn [constants with_constant]. destruct (N.eqb_spec x (number_after claims)); [|apply H; lia].
  now replace (_ - _) with 0 by lia.
Qed.

(** The term of an item hands on only values for which the item's statement is true. *)
Lemma item_returns V c earlier γ : certified (c :: earlier) -> valid V -> satisfies V earlier -> names V earlier γ ->
  typed (cls (subst_term γ (item_term (length earlier) c)))
    match c with Value _ t p => if is_transparent t p then Total else Classical | _ => Total end
    (fun x => forall v, x = ⌈v⌉ -> satisfies (with_constant (number_after earlier) v V) (c :: earlier)).
Proof.
  intros (Certified & Closed & Goal) Valid Satisfies Names.
  assert (Holds : forall b, holds (with_mode b V) (goal_of c)) by (intros b; now apply Goal, (satisfies_same V)).
  assert (Earlier : forall v, satisfies (with_constant (number_after earlier) v V) earlier)
    by (intros v; now apply (satisfies_same V _ _ Certified (with_constant_same _ _ _))).
  assert (Meaning := fun v b e s => closed_meaning _ _ _ b e s (with_constant_same (number_after earlier) v V)).
  destruct c as [A t p|A B], Closed as [S1 S2].
  2:{ split; [apply value_is_value|]. intros v _. split; [auto|]. intros b. cbv zeta.
      rewrite (Meaning _ _ _ _ S1), (Meaning _ _ _ _ S2). apply Holds. }
  assert (Term : forall b, as_class (meaning (with_mode b V) t) = cls (subst_term γ (item_term (length earlier) (Value A t p))))
    by (intros b; now apply (meaning_compile _ _ _ _ _ S2)).
  revert Term. generalize (cls (subst_term γ (item_term (length earlier) (Value A t p)))). intros x Term.
  assert (Typed : forall b, p = Pure \/ b = true -> typed x (if b then Classical else Total) (as_type (meaning (with_mode b V) A))).
  { intros b Allowed. specialize (Holds b). destruct p; cbn [goal_of] in Holds; unfold_meaning; rewrite Term in Holds; [exact Holds|].
    destruct Allowed as [| ->]; [discriminate|]. now rewrite (eval_at_mode _ _ true) in Holds. }
  assert (States : forall v, (forall b, p = Pure \/ b = true -> as_type (meaning (with_mode b V) A) ⌈v⌉) ->
    (is_transparent t p = true -> ⌈v⌉ = x) -> satisfies (with_constant (number_after earlier) v V) (Value A t p :: earlier)).
  { intros v Has Equal. split; [auto|]. intros b. cbv zeta. rewrite (Meaning _ _ _ _ S1), (Meaning _ _ _ _ S2), Term.
    cbn [constants with_mode with_constant]. rewrite N.eqb_refl. auto. }
  destruct (is_transparent t p) eqn:Transparent.
  - assert (Value : is_value x).
    { destruct p; [now apply (Typed false); left|]. rewrite <- (Term true).
      apply good_is_value, (meaning_good _ (number_after earlier) 0); [exact Valid|].
      apply (sorted_refit _ _ _ _ _ _ S2). unfold is_transparent in Transparent. now destruct (sort_of t). }
    split; [assumption|]. intros v ->. apply States; [|easy]. intros b Allowed.
    eapply typed_value; [|assumption | exact (Typed b Allowed)]. now destruct b.
  - apply (typed_subsume _ _ _ _ (Typed true (or_intror eq_refl))). intros w W v Equal. rewrite Equal in W.
    apply States; [|easy]. now intros b [-> | ->].
Qed.

Lemma after_cons c earlier body :
  after (c :: earlier) body = after earlier (App (Val (Fun body)) (item_term (length earlier) c)).
Proof. reflexivity. Qed.

Lemma bind_beta γ body v :
  apply (cls (subst_term γ (Val (Fun body)))) ⌈v⌉ = cls (subst_term (of_value v .: γ) body).
Proof. rewrite apply_cls. apply cls_equal. simpl. rewrite beta. now autorewrite with subst. Qed.

Lemma names_nothing γ : names initial (@nil claim) γ.
Proof. split; simpl; lia. Qed.

Theorem program_typed claims A : certified claims -> forall body,
  (forall V γ, valid V -> satisfies V claims -> names V claims γ -> typed (cls (subst_term γ body)) Classical A) ->
  typed (cls (program claims body)) Classical A.
Proof.
  induction claims as [|c earlier IH]; intros Certified body H.
  { apply (H initial); [intros x s; apply good_default | exact I | apply names_nothing]. }
  unfold program. rewrite after_cons. apply (IH (proj1 Certified)). intros V γ Valid Satisfies Names.
  cbn [map_term]. rewrite <- apply_cls. eapply typed_argument.
  - generalize (item_returns _ _ _ _ Certified Valid Satisfies Names).
    destruct c as [? t p|]; [destruct (is_transparent t p); [|exact (fun H => H)]|]; apply typed_return.
  - intros v Has. rewrite (bind_beta γ body). exact (H (with_constant _ v V) _ Valid (Has v eq_refl) (names_next _ _ _ _ _ Names)).
Qed.

Definition all_transparent : list claim -> Prop :=
  Forall (fun c => match c with Value _ t p => is_transparent t p = true | Inclusion _ _ => True end).

(** With no opaque item, the run gives each constant one value. *)
Lemma program_transparent claims : certified claims -> all_transparent claims ->
  exists V γ, valid V /\ satisfies V claims /\ names V claims γ /\ forall body, cls (program claims body) = cls (subst_term γ body).
Proof.
  intros Certified. induction 1 as [|c earlier Transparent _ IH].
  { exists initial, (fun _ => (Scissors, Empty)). split; [intros x s; apply good_default | auto using names_nothing]. }
  destruct (IH (proj1 Certified)) as (V & γ & Valid & Satisfies & Names & Program).
  assert (Returns := item_returns _ _ _ _ Certified Valid Satisfies Names).
  replace (match c with Value _ _ _ => _ | _ => _ end) with Total in Returns by (destruct c; now rewrite ?Transparent).
  destruct Returns as [[v Value] Has]. exists (with_constant (number_after earlier) v V), (of_value v .: γ).
  split; [exact Valid|]. split; [auto|]. split; [now apply names_next|]. intros body.
  unfold program in *. rewrite after_cons, Program. cbn [map_term]. rewrite <- apply_cls, Value. apply (bind_beta γ body).
Qed.

(** ** Closed terms *)

Definition with_outline (P : value -> Prop) : type := fun x => P (outline_of x).

Lemma steps_ends E p q : steps p q -> ends_with E p <-> ends_with E q.
Proof. induction 1 as [|p q r S _ IH]; [reflexivity | now rewrite (ends_step _ _ _ S)]. Qed.

Section Closed.
  Variables (claims : list claim) (body : term).
  Let t := program claims body.

  Lemma runs_anywhere v exit k : steps (t, top) (Val v, StackVar exit) ->
    exists w, steps (t, k) (Val w, k) /\ outline w = outline v.
  Proof.
    intros H%(steps_subst (fun _ => of_stack k)). unfold subst_process, t, program in H. cbn [fst snd] in H.
    rewrite term_compose in H. eexists. split; [exact H|]. rewrite <- (value_identity v) at 2. now apply outline_subst.
  Qed.

  Theorem typed_returns P : typed (cls t) Classical (with_outline P) <-> exists v, returns t v /\ P (outline v).
  Proof.
    rewrite classical_cls. unfold with_outline. split.
    - intros H. assert (exists v, returns t v) as [v Returns].
      { destruct (H top) as [i Ends]; [exists 0; now apply ends_now|].
        assert (exists v exit, steps (t, top) (Val v, StackVar exit)) as (v & exit & Steps).
        { induction Ends as [|p q S _ (v & exit & ?)]; do 2 eexists; [apply no_step | eapply one_step; eassumption]. }
        destruct (runs_anywhere _ _ top Steps) as (w & ? & _). eauto. }
      exists v. split; [assumption|]. apply NNPP. intros N. destruct (H (compare_with 1 v)) as [i Ends].
      + intros w W. rewrite outline_cls in W. exists 0. apply ends_outline. congruence.
      + destruct (runs_anywhere _ _ (compare_with 1 v) Returns) as (w & Steps & Same).
        now apply (steps_ends _ _ _ Steps), ends_outline in Ends.
    - intros (v & Returns & Has) k K. destruct (runs_anywhere _ _ k Returns) as (w & Steps & Same).
      apply (proper_iff _ _ (fun i => steps_ends _ _ _ Steps)), K. now rewrite outline_cls, Same.
  Qed.
End Closed.

(** The main step from the model to the machine. *)
Theorem program_returns claims body (P : value -> Prop) : certified claims ->
  (forall V γ, valid V -> satisfies V claims -> names V claims γ -> typed (cls (subst_term γ body)) Classical (with_outline P)) ->
  exists v, returns (program claims body) v /\ P (outline v).
Proof. intros Certified H. now apply typed_returns, program_typed. Qed.

(** Without this, all that follows an opaque item could be vacuous. *)
Theorem model_exists claims : certified claims -> exists V, valid V /\ satisfies V claims.
Proof.
  intros Certified. apply NNPP. intros N.
  destruct (program_returns claims stuck (fun _ => False) Certified) as (_ & _ & []). intros V γ ? ?. destruct N. eauto.
Qed.
