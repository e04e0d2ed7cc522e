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

Record well_linked (L : library) : Prop := {
  library_certified : certified (claims L);
  library_count : claim_count L = number_after (claims L);
  library_table : forall V, satisfies V (claims L) -> everywhere (states V) (claim_table L) }.

Lemma check_items_sound known items : forall L,
  well_linked L -> check_items false known L items = Yes -> well_linked (add_items known items L).
Proof.
  induction items as [|[stored proof] items IH]; intros L Linked H; [assumption|]. cbn [check_items] in H.
  destruct check_item as [[]|] eqn:Item; [|discriminate]. apply IH; [|exact H]. clear IH H. cbn [fst].
  apply check_item_sound in Item as [Closed Holds]; [|reflexivity]. destruct Linked as [Certified Count Table]. split.
  - split; [assumption|]. rewrite <- Count. split.
    + unfold is_closed in Closed. destruct (read_claim known stored); cbv zeta in Closed; now succeeded.
    + intros V Valid Satisfies. apply (Holds V Valid). intros V' (_ & Same & _).
      apply Table, (satisfies_same V); [assumption | now rewrite <- Count | assumption].
  - cbn [add_claim claim_count claims length]. lia.
  - intros V [Earlier States]. apply everywhere_set; [auto | now rewrite Count].
Qed.

Theorem accepted_certified modules : accepted modules -> certified (claims_of modules).
Proof.
  unfold accepted, claims_of. assert (Linked : well_linked empty_library) by now split. revert Linked.
  generalize empty_library. induction modules as [|m modules IH]; intros L Linked H; [apply Linked|].
  cbn [check_modules] in H. destruct is_linkable; [|discriminate]. cbv zeta in H.
  destruct check_items eqn:Items; try discriminate. apply IH; [|exact H].
  apply check_items_sound; [now destruct Linked | assumption].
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
