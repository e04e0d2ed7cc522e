(** * When a context is true of a valuation, and what a rule must establish *)

From PML Require Export Proof.Definable Check.Rules.

Notation ordinal_of V e := (as_ordinal (meaning V e)).

Record true_of (E : setting) (Γ : context) (V : valuation) : Prop := {
  is_valid : valid V;
  earlier_hold : forall V', agree (item E) 0 V V' -> everywhere (states V') (earlier E);
  facts_hold : everywhere (fun _ e => has_sort E Γ e SFact = true /\ holds V e) (facts Γ);
  bounds_hold : everywhere (fun x o =>
    (x < next Γ)%N /\ has_sort E Γ o SOrdinal = true /\ ordinal_of V (Free x SOrdinal) ≺ ordinal_of V o) (bounds Γ) }.

(** ** Ordinals *)

Definition plus (n : nat) (o : ordinal) : ordinal := Nat.iter n successor o.

Lemma plus_successor n o : plus n (successor o) = plus (S n) o.
Proof. induction n as [|n IH]; [reflexivity|]. change (successor (plus n (successor o)) = successor (plus (S n) o)). now rewrite IH. Qed.

Lemma plus_monotone n a b : a ≼ b -> plus n a ≼ plus n b.
Proof. intros H. induction n as [|n IH]; [assumption | exact (proj2 (less_successor _ _) IH)]. Qed.

Lemma plus_at_most o n slack k large : plus n o ≼ large -> k <= slack + n -> plus k o ≼ plus slack large.
Proof.
  intros H L. transitivity (plus (slack + n) o).
  - induction L as [|m _ IH]; [reflexivity | rewrite IH; apply at_most_successor].
  - replace (plus (slack + n) o) with (plus slack (plus n o)); [now apply plus_monotone|].
    clear. unfold plus. induction slack; simpl; congruence.
Qed.

Lemma leaves_spec V o : forall n,
  Forall (fun '(b, k) => plus k (ordinal_of V b) ≼ plus n (ordinal_of V o)) (leaves o n) /\
  exists b k, In (b, k) (leaves o n) /\ plus k (ordinal_of V b) = plus n (ordinal_of V o).
Proof.
  assert (Leaf : forall o n, Forall (fun '(b, k) => plus k (ordinal_of V b) ≼ plus n (ordinal_of V o)) [(o, n)] /\
    exists b k, In (b, k) [(o, n)] /\ plus k (ordinal_of V b) = plus n (ordinal_of V o)).
  { intros e n. split; [now repeat constructor | exists e, n; split; [now left | reflexivity]]. }
  induction o as [| | | |f parts IH]; intros n; try apply Leaf. destruct f; try apply Leaf.
  - destruct IH as [|p ? P [|]]; try apply Leaf. cbn [leaves eval map interpret nth as_ordinal].
    rewrite plus_successor. apply P.
  - destruct IH as [|p ? P [|q ? Q [|]]]; try apply Leaf. cbn [leaves eval map interpret nth as_ordinal].
    destruct (P n) as (P1 & b & k & ? & ?), (Q n) as (Q1 & b' & k' & ? & ?). split.
    + apply Forall_app. split; [revert P1 | revert Q1]; apply Forall_impl; intros [? ?] ->;
        apply plus_monotone, maximum_above.
    + apply maximum_cases; eauto 6 using in_or_app.
Qed.

Lemma is_below_sound E Γ V small gap large : true_of E Γ V ->
  is_below Γ small gap large = true -> plus gap (ordinal_of V small) ≼ ordinal_of V large.
Proof.
  intros T. unfold is_below. change (ordinal_of V large) with (plus 0 (ordinal_of V large)).
  destruct (leaves_spec V large 0) as [Large _]. rewrite Forall_forall in Large. revert Large.
  generalize (leaves large 0). intros ends Large. revert small gap. generalize 0 at 1 2.
  induction (ordinals Γ) as [|? fuel IH]; intros slack small gap H;
    destruct (leaves_spec V small gap) as (_ & base & excess & Base & <-);
    cbn [climb] in H; rewrite forallb_forall in H; specialize (H _ Base); cbv beta iota in H;
    (destruct existsb eqn:Enough;
      [apply existsb_exists in Enough as ([b n] & B & Enough); succeeded;
       apply same_spec in Heqb0 as ->; apply PeanoNat.Nat.leb_le in Enough; exact (plus_at_most _ _ _ _ _ (Large _ B) Enough)|]).
  - discriminate.
  - destruct base as [|x []| | |]; try discriminate. destruct (get (bounds Γ) x) as [bound|] eqn:B; [|discriminate].
    apply (bounds_hold _ _ _ T) in B as (_ & _ & B). apply IH in H.
    apply (plus_monotone excess) in B. rewrite plus_successor, H in B. exact (proj1 (less_successor _ _) B).
Qed.

(** ** New variables *)

Lemma agree_refl item next V : agree item next V V.
Proof. now repeat split. Qed.

Lemma agree_trans item next next' V1 V2 V3 :
  agree item next V1 V2 -> agree item next' V2 V3 -> (next <= next')%N -> agree item next V1 V3.
Proof. intros (X & C & M) (X' & C' & M') L. repeat split; intros; rewrite ?X', ?C', ?M'; auto; lia. Qed.

Lemma fresh_variables item s ds : Forall (good s) ds -> forall from V, valid V ->
  exists V', valid V' /\ agree item from V V' /\ map (meaning V') (fresh_list from s (length ds)) = ds.
Proof.
  induction 1 as [|d ds D _ IH]; intros from V Valid; [exists V; auto using agree_refl|].
  pose (V1 := {| variables x a := if N.eqb x from &&& same_sort a s then d else variables V x a;
                 constants := constants V; is_classical := is_classical V |}).
  destruct (IH (N.succ from) V1) as (V' & Valid' & A & M).
  { intros x a. simpl. destruct N.eqb; [destruct same_sort eqn:S; [now apply same_sort_spec in S as ->|]|]; apply Valid. }
  exists V'. split; [assumption|]. split.
  - apply (agree_trans _ _ (N.succ from) _ V1); [|assumption | lia].
    repeat split. intros x a L. simpl. destruct (N.eqb_spec x from); [lia | reflexivity].
  - cbn [length fresh_list map]. f_equal; [|assumption]. simpl. rewrite (proj1 A) by lia. simpl.
    rewrite N.eqb_refl, same_sort_refl. apply coerce_shaped, D.
Qed.

Section Rules.
  Variables (E : setting) (Γ : context) (V : valuation).

  Definition meets_conditions (more : extension) (V' : valuation) : Prop :=
    match new_bound more with Some o => ordinal_of V' (fresh Γ SOrdinal) ≺ ordinal_of V o | None => True end /\
    match new_fact more with Some e => holds V' e | None => True end.

  (** [V'] gives values to the new variables that make the new assumptions true. *)
  Definition grants (more : extension) (V' : valuation) : Prop :=
    valid V' /\ agree (item E) (next Γ) V V' /\ meets_conditions more V'.

  Definition justified (result : outcome) : Prop :=
    match result with
    | Derive e => has_sort E Γ e SFact = true -> holds V e
    | Obtain more => exists V', grants more V'
    | Open more inner conclusion =>
        has_sort E Γ conclusion SFact = true -> (forall V', grants more V' -> holds V' inner) -> holds V conclusion
    end.

  Definition unchanged (V' : valuation) : Prop := forall e s, has_sort E Γ e s = true -> meaning V' e = meaning V e.

  Lemma agree_unchanged V' : agree (item E) (next Γ) V V' -> unchanged V'.
  Proof. intros A e s S. exact (eval_agree _ _ _ _ A _ _ _ S _). Qed.

  Hypothesis T : true_of E Γ V.

  Lemma grants_nothing more : meets_conditions more V -> grants more V.
  Proof. split; [apply T | auto using agree_refl]. Qed.

  Lemma choosing s d more (P : Prop) : good s d ->
    (forall V', unchanged V' -> meaning V' (fresh Γ s) = d -> (meets_conditions more V' -> grants more V') -> P) -> P.
  Proof.
    intros D H. destruct (fresh_variables (item E) s [d] ltac:(auto) (next Γ) V (is_valid _ _ _ T)) as (V' & ? & A & M).
    apply (H V'); [now apply agree_unchanged | exact (f_equal (hd nothing) M) | now split].
  Qed.

  Lemma obtain_with s d more : good s d ->
    (forall V', unchanged V' -> meaning V' (fresh Γ s) = d -> meets_conditions more V') -> exists V', grants more V'.
  Proof. intros D H. apply (choosing s d more _ D). eauto. Qed.

  Lemma open_with s d more (inner : valuation -> Prop) (P : Prop) : (forall V', grants more V' -> inner V') -> good s d ->
    (forall V', unchanged V' -> meaning V' (fresh Γ s) = d -> meets_conditions more V' /\ (inner V' -> P)) -> P.
  Proof. intros Scope D H. apply (choosing s d more _ D). intros V' U X G. destruct (H V' U X). auto. Qed.

  (** ** What the lookups of a rule give *)

  Definition known (e : expr) : Prop := has_sort E Γ e SFact = true /\ holds V e.

  Lemma parts1_spec f e a : parts1 f e = Some a -> e = Op f [a].
  Proof. destruct e as [| | | |g [|? [|]]]; simpl; intros; succeeded. now rewrite (same_former_spec f g). Qed.
  Lemma parts2_spec f e a b : parts2 f e = Some (a, b) -> e = Op f [a; b].
  Proof. destruct e as [| | | |g [|? [|? [|]]]]; simpl; intros; succeeded. now rewrite (same_former_spec f g). Qed.
  Lemma parts3_spec f e a b c : parts3 f e = Some (a, b, c) -> e = Op f [a; b; c].
  Proof. destruct e as [| | | |g [|? [|? [|? [|]]]]]; simpl; intros; succeeded. now rewrite (same_former_spec f g). Qed.

  Lemma fact_known i e : fact Γ i = Some e -> known e.
  Proof. apply (facts_hold _ _ _ T). Qed.
  Lemma premise_known f i a b : premise Γ f i = Some (a, b) -> known (Op f [a; b]).
  Proof. unfold premise. intros H. succeeded. apply parts2_spec in H as <-. eauto using fact_known. Qed.
  Lemma typing_known i t m A : typing Γ i = Some (t, m, A) -> known (has_type t m A).
  Proof. unfold typing. intros H. succeeded. apply parts3_spec in H as <-. eauto using fact_known. Qed.
  Lemma typing_at_known m i t A : typing_at Γ m i = Some (t, A) -> known (has_type t m A).
  Proof.
    unfold typing_at. destruct (typing Γ i) as [[[? m'] ?]|] eqn:H; [|easy].
    destruct (same m' m) eqn:S; intros [= <- <-]. apply same_spec in S as <-. eauto using typing_known.
  Qed.
  Lemma states_that_known i e : states_that Γ i e = true -> known e.
  Proof. unfold states_that. intros H. succeeded. apply same_spec in H as <-. eauto using fact_known. Qed.
  Lemma supplied_sorted i e : supplied E Γ i = Some e -> has_sort E Γ e (sort_of e) = true.
  Proof. unfold supplied. intros. now succeeded. Qed.

  Lemma has_sort_refit e s s' : has_sort E Γ e s = true -> same_sort (sort_of e) s' = true -> has_sort E Γ e s' = true.
  Proof.
    intros H <-%same_sort_spec. apply (sorted_refit _ _ _ _ _ _ H).
    generalize (same_sort_refl (sort_of e)). now destruct (sort_of e).
  Qed.

  Lemma sorted_good e s : has_sort E Γ e s = true -> good s (meaning V e).
  Proof. apply meaning_good, T. Qed.

  Lemma sorted_value e : has_sort E Γ e SValue = true -> exists v, meaning V e = EClass ⌈v⌉.
  Proof.
    intros G%sorted_good. destruct (good_is_value _ G) as [v H], G as [[x X] _].
    exists v. rewrite X in *. now rewrite <- H.
  Qed.

  Lemma sorted_is_value e : has_sort E Γ e SValue = true -> is_value (as_class (meaning V e)).
  Proof. intros [v ->]%sorted_value. now exists v. Qed.

  Lemma equal_meaning t u : has_sort E Γ t STerm = true -> has_sort E Γ u STerm = true ->
    as_class (meaning V t) = as_class (meaning V u) -> meaning V t = meaning V u.
  Proof. intros [[x ->] _]%sorted_good [[y ->] _]%sorted_good. simpl. congruence. Qed.
End Rules.

(** ** Tactics for the proofs of the rules *)

Lemma has_sort_parts E Γ f parts s : has_sort E Γ (Op f parts) s = true ->
  Forall2 (fun e s => has_sort E Γ e s = true) parts (part_sorts f parts).
Proof. apply sorted_parts. Qed.

Lemma Forall2_uncons {A B} (R : A -> B -> Prop) x xs y ys : Forall2 R (x :: xs) (y :: ys) -> R x y /\ Forall2 R xs ys.
Proof. now inversion 1. Qed.

(** Turns successful lookups into what they say of the valuation. *)
Ltac digest :=
  repeat match goal with
  | H : parts1 _ _ = Some _ |- _ => apply parts1_spec in H; subst
  | H : parts2 _ _ = Some _ |- _ => apply parts2_spec in H; subst
  | H : parts3 _ _ = Some _ |- _ => apply parts3_spec in H; subst
  | H : context [part_at _ _ _] |- _ => rewrite part_at_spec in H
  | H : same _ _ = true |- _ => apply same_spec in H; subst
  | H : supplied _ _ _ = Some _ |- _ => apply supplied_sorted in H
  | H : known _ _ _ _ |- _ => destruct H
  | T : true_of _ _ _, H : fact _ _ = Some _ |- _ => apply (fact_known _ _ _ T) in H
  | T : true_of _ _ _, H : premise _ _ _ = Some _ |- _ => apply (premise_known _ _ _ T) in H
  | T : true_of _ _ _, H : typing _ _ = Some _ |- _ => apply (typing_known _ _ _ T) in H
  | T : true_of _ _ _, H : typing_at _ _ _ = Some _ |- _ => apply (typing_at_known _ _ _ T) in H
  | T : true_of _ _ _, H : states_that _ _ _ = true |- _ => apply (states_that_known _ _ _ T) in H
  end.

(** Gives each part of a sorted expression its own sort. *)
Ltac take_apart :=
  repeat match goal with
  | S : has_sort _ _ ?e _ = true, H : is_value_sort ?e = true |- _ => apply (has_sort_refit _ _ _ _ _ S) in H
  | H : has_sort _ _ (Op _ _) _ = true |- _ => apply has_sort_parts in H; cbn [part_sorts] in H
  | H : Forall2 _ (_ :: _) (_ :: _) |- _ => apply Forall2_uncons in H; destruct H as [? H]
  | H : Forall2 _ [] [] |- _ => clear H
  end.

Ltac unfold_meaning :=
  cbn [eval map interpret nth tl as_class as_stack as_type as_ordinal as_mode as_fact
       justified meets_conditions new_bound new_fact] in *.

(** Works out meanings, in terms of the valuation before any variable was added. *)
Ltac work_out :=
  repeat (unfold meets_conditions; unfold_meaning; match goal with
  | H : instantiate _ _ = Some ?e |- context [eval _ _ ?e] => rewrite !(instantiate_spec _ _ _ H)
  | H : meaning ?V (fresh _ _) = _ |- context [eval ?V _ (fresh _ _)] => rewrite !H
  | U : unchanged _ _ _ ?V, S : has_sort _ _ ?e _ = true |- context [eval ?V _ ?e] => rewrite !(U _ _ S)
  end); unfold meets_conditions; unfold_meaning; rewrite ?eval_domain in *.

Definition sound (step : R.step) : Prop := forall E Γ V result,
  true_of E Γ V -> Rule.any E Γ step = Some result -> justified E Γ V result.

(** Starts the proof that a step is [sound], where [rule] checks it. *)
Tactic Notation "checked_by" reference(rule) :=
  let Checked := fresh "Checked" in let T := fresh "T" in let E := fresh "E" in let Γ := fresh "Γ" in
  let V := fresh "V" in
  intros E Γ V ? T Checked; cbv beta iota zeta delta [Rule.any] in Checked;
  unfold rule in Checked; succeeded.
Ltac premises := digest; cbn [justified]; intros; take_apart; work_out.

(** Chooses the value of a rule's new variable. *)
Ltac with_variable G :=
  match goal with
  | T : true_of _ _ _ |- exists _, grants _ _ _ _ _ => apply (obtain_with _ _ _ T _ _ _ G)
  | T : true_of _ _ _, Scope : forall V', grants _ _ _ _ V' -> _ |- _ => refine (open_with _ _ _ T _ _ _ _ _ Scope G _)
  end; intros ? ? ?; cbv beta; work_out.
