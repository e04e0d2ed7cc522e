(** * Each item of an accepted certificate follows from those before it *)

From PML Require Export Proof.Replay Check.Certificate.

Notation number_after claims := (N.of_nat (length claims)).

(** The claim mentions no variable, and only constants below [number]. *)
Definition closed (number : N) (c : claim) : Prop :=
  match c with
  | Value A t _ => sorted number 0 [] A SType = true /\ sorted number 0 [] t STerm = true
  | Inclusion A B => sorted number 0 [] A SType = true /\ sorted number 0 [] B SType = true
  end.

(** The goal of each item is true under every valuation of which the earlier items are. *)
Fixpoint certified (claims : list claim) : Prop :=
  match claims with
  | [] => True
  | c :: earlier =>
      certified earlier /\ closed (number_after earlier) c /\
      forall V, valid V -> satisfies V earlier -> holds V (goal_of c)
  end.

Definition same_constants (count : N) (V V' : valuation) : Prop := forall c, (c < count)%N -> constants V' c = constants V c.

Lemma closed_meaning count V V' b e s : same_constants count V V' -> sorted count 0 [] e s = true ->
  meaning (with_mode b V') e = meaning (with_mode b V) e.
Proof. intros C S. refine (eval_agree _ _ _ _ _ _ _ _ S _). repeat split; [lia | exact C]. Qed.

Lemma satisfies_same V V' claims :
  certified claims -> same_constants (number_after claims) V V' -> satisfies V claims -> satisfies V' claims.
Proof.
  induction claims as [|c earlier IH]; [easy|]. intros (Certified & Closed & _) Same [Earlier States]. cbn [length] in Same.
  assert (Same' : same_constants (number_after earlier) V V') by (intros x X; apply Same; lia).
  split; [auto|]. intros b. specialize (States b).
  destruct c, Closed as [S1 S2]; cbv zeta in *; rewrite (closed_meaning _ _ _ _ _ _ Same' S1), (closed_meaning _ _ _ _ _ _ Same' S2);
    [cbn [constants with_mode]; rewrite Same by lia|]; exact States.
Qed.

Definition proved (P : progress) : list claim := without (not_whole P) (claim_count (linked P)) (claims (linked P)).

Record well_linked (P : progress) : Prop := {
  proved_certified : certified (proved P);
  proved_count : claim_count (linked P) = number_after (proved P);
  gaps_earlier : Forall (fun gap => gap < claim_count (linked P))%N (not_whole P);
  whole_stated : forall V, satisfies V (proved P) -> everywhere (states V) (whole P) }.

Lemma without_newest gaps count c claims : Forall (fun gap => gap < count)%N gaps ->
  without gaps (N.succ count) (c :: claims) = c :: without gaps count claims.
Proof.
  destruct 1 as [|gap others Earlier _]; [now destruct claims|]. cbn [without]. rewrite N.pred_succ.
  destruct (N.eqb_spec gap count); [lia | reflexivity].
Qed.

Lemma whole_item_sound known P c proof : well_linked P ->
  check_item (Build_setting false (claim_count (linked P)) (whole P) known) c proof = Accepted tt ->
  well_linked (Build_progress (add_claim (linked P) c) (set (whole P) (claim_count (linked P)) c) (not_whole P)).
Proof.
  intros [Certified Count Gaps Table] [Closed Holds]%check_item_sound; [|reflexivity].
  split; unfold proved at 1 || idtac; cbn [linked whole not_whole add_claim claims claim_count];
    rewrite ?without_newest by assumption; fold (proved P).
  - split; [assumption|]. rewrite <- Count. split.
    + unfold is_closed in Closed. destruct c; cbv zeta in Closed; now succeeded.
    + intros V Valid Satisfies. apply (Holds V Valid). intros V' (_ & Same & _).
      apply Table, (satisfies_same V); [assumption | now rewrite <- Count | assumption].
  - cbn [length]. lia.
  - revert Gaps. apply Forall_impl. lia.
  - intros V [Earlier States]. apply everywhere_set; [auto | now rewrite Count].
Qed.

Lemma omitted_item_sound P c : well_linked P ->
  well_linked (Build_progress (add_claim (linked P) c) (whole P) (claim_count (linked P) :: not_whole P)).
Proof.
  intros [Certified Count Gaps Table].
  split; unfold proved at 1 || idtac; cbn [linked whole not_whole add_claim claims claim_count without];
    rewrite ?N.pred_succ, ?N.eqb_refl; fold (proved P).
  - split; [assumption|]. split; [now split|]. now intros V _ _ v.
  - cbn [length]. lia.
  - constructor; [|revert Gaps; apply Forall_impl]; lia.
  - intros V [Earlier _]. auto.
Qed.

Lemma check_items_sound known items : forall P P', well_linked P -> check_items known P items = Yes P' ->
  well_linked P' /\ linked P' = add_items known items (linked P).
Proof.
  induction items as [|it items IH]; intros P P' Linked H; [now injection H as <-|]. cbn [check_items] in H.
  destruct check_item as [[]|] eqn:Item.
  - exact (IH _ _ (whole_item_sound _ _ _ _ Linked Item) H).
  - clear Item. destruct check_item; [|discriminate]. exact (IH _ _ (omitted_item_sound _ _ Linked) H).
Qed.

Theorem accepted_certified modules gaps : accepted modules gaps -> certified (claims_of modules gaps).
Proof.
  unfold accepted, check, claims_of. set (P := Build_progress _ _ _). change empty_library with (linked P).
  assert (Linked : well_linked P) by now split; try constructor.
  clearbody P. revert P Linked. induction modules as [|m modules IH]; intros P Linked H; [injection H as <-; apply Linked|].
  cbn [check_modules] in H. destruct is_linkable; [|discriminate]. destruct check_items as [P'| |] eqn:Items; try discriminate.
  apply check_items_sound in Items as [Linked' Same]; [|now destruct Linked].
  specialize (IH _ Linked' H). now rewrite Same in IH.
Qed.

Lemma claim_at_newest claims c number found : claim_at (c :: claims) number = Some found ->
  number = number_after claims /\ found = c \/ (number < number_after claims)%N /\ claim_at claims number = Some found.
Proof.
  unfold claim_at. rewrite <- !rev_alt. cbn [rev]. destruct (PeanoNat.Nat.lt_ge_cases (N.to_nat number) (length (rev claims))) as [L|L].
  - rewrite nth_error_app1 by assumption. rewrite rev_length in L. right. split; [lia | assumption].
  - rewrite nth_error_app2 by assumption. rewrite rev_length in *.
    destruct (N.to_nat number - length claims) as [|[|]] eqn:D; intros [= <-]. left. split; [lia | reflexivity].
Qed.

Lemma claim_at_states V claims number c :
  claim_at claims number = Some c -> (number < number_after claims)%N /\ (satisfies V claims -> states V number c).
Proof.
  induction claims as [|newest claims IH]; [unfold claim_at; now destruct (N.to_nat number)|].
  intros [[-> ->] | [L [_ H]%IH]]%claim_at_newest; (split; [cbn [length]; lia | intros []; auto]).
Qed.

Lemma claim_at_closed claims number c : certified claims -> claim_at claims number = Some c -> closed number c.
Proof.
  induction claims as [|newest claims IH]; [unfold claim_at; now destruct (N.to_nat number)|].
  intros (? & ? & _) [[-> ->] | []]%claim_at_newest; auto.
Qed.

Lemma certified_earlier later claims : certified (later ++ claims) -> certified claims.
Proof. induction later; [auto | intros []; auto]. Qed.
