(** * The checker's operations on expressions preserve their meaning *)

From Coq Require Export Lia.
From PML Require Export Model.Meaning Check.Expressions.

(** Splits the hypotheses that say that a chain of tests and lookups succeeded. *)
Ltac succeeded :=
  repeat match goal with
  | H : Some _ = Some _ |- _ => injection H; clear H; intros; subst
  | H : None = Some _ |- _ => discriminate H
  | H : false = true |- _ => discriminate H
  | H : (if ?a then _ else false) = true |- _ => destruct a eqn:?; [|discriminate H]
  | H : (if ?a then _ else None) = Some _ |- _ => destruct a eqn:?; [|discriminate H]
  | H : match ?a with Some _ => _ | None => _ end = _ |- _ => destruct a eqn:?; [|discriminate H]
  | H : (let (_, _) := ?a in _) = _ |- _ => destruct a
  end.

Lemma all2_spec {A B} (test : A -> B -> bool) xs ys :
  all2 test xs ys = true <-> Forall2 (fun x y => test x y = true) xs ys.
Proof.
  split; [revert ys; induction xs; intros [|]; simpl; intros; succeeded; auto|].
  induction 1 as [|? ? ? ? H]; simpl; now rewrite ?H.
Qed.

Lemma all2_equal {A} (test : A -> A -> bool) xs :
  Forall (fun x => forall y, test x y = true -> x = y) xs -> forall ys, all2 test xs ys = true -> xs = ys.
Proof. induction 1; intros [|]; simpl; intros; succeeded; f_equal; auto. Qed.

Lemma map_option_spec {A B} (f : A -> option B) xs : forall ys,
  map_option f xs = Some ys -> Forall2 (fun x y => f x = Some y) xs ys.
Proof. induction xs; simpl; intros; succeeded; auto. Qed.

Lemma part_at_spec l row : forall parts, part_at l row parts = lookup l (combine row parts).
Proof. induction row as [|m row IH]; intros [|]; simpl; now rewrite ?IH. Qed.

Lemma same_sort_spec a : forall b, same_sort a b = true -> a = b.
Proof. induction a; intros []; simpl; intros; succeeded; f_equal; auto. Qed.

Lemma same_sort_refl a : same_sort a a = true.
Proof. induction a; simpl; now rewrite ?IHa1. Qed.

Lemma fits_spec a b : fits a b = true -> a = b \/ a = SValue /\ b = STerm.
Proof. destruct a; try (left; now apply same_sort_spec). destruct b; now auto. Qed.

Lemma same_row_spec r s : all2 String.eqb r s = true -> r = s.
Proof. apply all2_equal, Forall_forall. intros x _ y. apply String.eqb_eq. Qed.

Lemma same_former_spec f g : same_former f g = true -> f = g.
Proof.
  destruct f, g; intros H; try discriminate H; try reflexivity; cbn [same_former] in H;
    first [apply N.eqb_eq in H | apply String.eqb_eq in H | apply same_row_spec in H]; now rewrite H.
Qed.

Lemma same_spec a : forall b, same a b = true -> a = b.
Proof.
  induction a; intros []; simpl; intros; succeeded; f_equal;
    auto using same_sort_spec, same_former_spec; [now apply PeanoNat.Nat.eqb_eq | now apply N.eqb_eq|].
  eapply all2_equal; eauto.
Qed.

Lemma is_spec f e : is f e = true -> exists parts, e = Op f parts.
Proof. destruct e; try easy. intros ->%same_former_spec. eauto. Qed.

(** ** Shapes *)

Lemma eval_shaped V e : forall bound, shaped (sort_of e) (eval V bound e).
Proof.
  induction e as [| | |f x IH _|f]; intros bound; try apply wrap_shaped.
  - simpl. destruct (IH bound) as [g ->]. destruct (sort_of f); now eexists.
  - destruct f; now eexists.
Qed.

Lemma eval_fits V bound e s : fits (sort_of e) s = true -> shaped s (eval V bound e).
Proof. generalize (eval_shaped V e bound). now intros H [<- | [E ->]]%fits_spec; rewrite ?E in H. Qed.

Lemma eval_domain V bound e : domain_of (eval V bound e) = domain (sort_of e).
Proof. destruct (eval_shaped V e bound) as [x ->]. now destruct (sort_of e). Qed.

Lemma call_abstraction V bound a b body d : fits (sort_of body) b = true -> shaped a d ->
  call (eval V bound (Abstraction a b body)) d = eval V (d .: bound) body.
Proof.
  intros B D. simpl. fold (coerce a d). rewrite (coerce_shaped _ _ D). now apply coerce_shaped, eval_fits.
Qed.

(** ** Substitution *)

Lemma eval_raise V amount e : forall depth bound,
  eval V bound (raise amount depth e) = eval V (fun i => bound (if Nat.ltb i depth then i else amount + i)) e.
Proof.
  induction e as [i| |a b e IH|f x IH IH'|f parts IH]; intros depth bound; simpl.
  - now destruct (Nat.ltb i depth).
  - reflexivity.
  - f_equal. extensionality x. rewrite IH. do 2 f_equal. extensionality i. destruct i; [reflexivity|].
    change (Nat.ltb (S i) (S depth)) with (Nat.ltb i depth). simpl.
    destruct (Nat.ltb i depth); now rewrite <- ?plus_n_Sm.
  - now rewrite IH, IH'.
  - f_equal. rewrite map_map. apply map_ext_Forall. revert IH. apply Forall_impl. auto.
Qed.

Definition applies (apply : expr -> expr -> option expr) : Prop :=
  forall f x e, apply f x = Some e -> forall V bound, eval V bound e = call (eval V bound f) (eval V bound x).

Definition insert (depth : nat) (ds : list element) (bound : nat -> element) (i : nat) : element :=
  if Nat.ltb i depth then bound i else match nth_error ds (i - depth) with Some d => d | None => bound (i - length ds) end.

Lemma eval_replace apply arguments V : applies apply -> forall e depth r bound,
  replace apply arguments depth e = Some r ->
  eval V bound r = eval V (insert depth (map (eval V (fun i => bound (depth + i))) arguments) bound) e.
Proof.
  intros A. induction e as [i| |a b e IH|f x IH IH'|f parts IH]; intros depth r bound H; simpl in H.
  - simpl. unfold insert. rewrite nth_error_map, map_length. destruct (Nat.ltb i depth); [now succeeded|].
    destruct nth_error; succeeded; [|reflexivity]. rewrite eval_raise. symmetry. now apply coerce_shaped, eval_fits.
  - now succeeded.
  - succeeded. simpl. f_equal. extensionality x. erewrite IH by eassumption. do 2 f_equal.
    extensionality i. destruct i; [reflexivity|]. unfold insert. change (Nat.ltb (S i) (S depth)) with (Nat.ltb i depth).
    cbn [extend plus]. destruct (PeanoNat.Nat.ltb_spec i depth); [reflexivity|]. change (S i - S depth) with (i - depth).
    destruct nth_error eqn:Found; [reflexivity|]. apply nth_error_None in Found. now rewrite PeanoNat.Nat.sub_succ_l by lia.
  - succeeded. simpl. rewrite (A _ _ _ H). f_equal; auto.
  - destruct (map_option _ parts) as [parts'|] eqn:M; succeeded. simpl. f_equal.
    apply map_option_spec in M. induction M; inversion_clear IH; simpl; f_equal; auto.
Qed.

Lemma instantiate_spec : applies instantiate.
Proof.
  enough (H : forall fuel, applies (instantiate_within fuel)) by (intros f; apply H).
  induction fuel as [|fuel IH]; intros [| |a b body| |] x e H V bound; simpl in H; succeeded; try reflexivity.
  rewrite call_abstraction, (eval_replace _ _ _ IH _ _ _ _ H) by auto using eval_fits.
  f_equal. extensionality i. now destruct i as [|[|]].
Qed.

Definition given (V : valuation) (arguments : list expr) (i : nat) : element :=
  match nth_error arguments i with Some x => meaning V x | None => nothing end.

Lemma substitute_spec arguments e r V : substitute arguments e = Some r -> meaning V r = eval V (given V arguments) e.
Proof.
  intros H. rewrite (eval_replace _ _ V instantiate_spec _ _ _ _ H). f_equal. extensionality i. unfold insert, given.
  rewrite nth_error_map, PeanoNat.Nat.sub_0_r. now destruct nth_error.
Qed.

Lemma eval_at_mode V m b : (forall bound, eval V bound m = EMode (if b : bool then Classical else Total)) ->
  forall e bound, eval V bound (at_mode m e) = eval (with_mode b V) bound e.
Proof.
  intros M. induction e as [| |a c e IH|f x IH IH'|f parts IH]; intros bound; try reflexivity.
  - simpl. f_equal. extensionality x. now rewrite IH.
  - simpl. now rewrite IH, IH'.
  - cbn [eval]. replace (map (eval (with_mode b V) bound) parts) with (map (eval V bound) (map (at_mode m) parts)).
    + destruct f; try reflexivity. apply M.
    + rewrite map_map. apply map_ext_Forall. revert IH. apply Forall_impl. auto.
Qed.

(** ** Sorted expressions *)

Section Sorted.
  Variables item next : N.
  Notation sorted binders e s := (sorted item next binders e s = true).

  Lemma sorted_fits binders e s : sorted binders e s -> fits (sort_of e) s = true.
  Proof. destruct e; cbn [Expressions.sorted]; intros; now destruct fits. Qed.

  Lemma sorted_parts binders f parts s :
    sorted binders (Op f parts) s -> Forall2 (fun e s => sorted binders e s) parts (part_sorts f parts).
  Proof. cbn [Expressions.sorted]. intros. succeeded. now apply all2_spec. Qed.

  Lemma sorted_refit binders e s s' : sorted binders e s -> fits (sort_of e) s' = true -> sorted binders e s'.
  Proof. destruct e; cbn [Expressions.sorted]; intros H ->; now destruct fits. Qed.

  (** Induction on the derivation that [sorted] follows. *)
  Lemma sorted_induction (P : list sort -> expr -> sort -> Prop) :
    (forall binders e, P binders e SValue -> P binders e STerm) ->
    (forall binders i s, nth_error binders i = Some s -> P binders (Bound i s) s) ->
    (forall binders x s, (x < next)%N -> P binders (Free x s) s) ->
    (forall binders a b e, fits (sort_of e) b = true -> P (a :: binders) e b ->
      P binders (Abstraction a b e) (SArrow a b)) ->
    (forall binders a b f x, is_abstraction f = false -> fits (sort_of x) a = true ->
      P binders f (SArrow a b) -> P binders x a -> P binders (Instance f x) b) ->
    (forall binders f parts, side_condition item f parts = true -> Forall2 (P binders) parts (part_sorts f parts) ->
      P binders (Op f parts) (result_sort f)) ->
    forall e binders s, sorted binders e s -> P binders e s.
  Proof.
    intros Widen B V A I O.
    assert (W : forall binders e a s, fits a s = true -> P binders e a -> P binders e s)
      by (intros ? ? ? ? [-> | [-> ->]]%fits_spec; auto).
    induction e as [i a|x a|a b e IH|f x IH IH'|f parts IH]; intros binders s H;
      apply (W _ _ _ _ (sorted_fits _ _ _ H)); cbn [Expressions.sorted] in H;
      (destruct fits; [|discriminate]); simpl.
    - succeeded. apply same_sort_spec in H as ->. auto.
    - now apply V, N.ltb_lt.
    - eauto using sorted_fits.
    - destruct (sort_of f); succeeded. apply (I _ s0_1); eauto using sorted_fits. now destruct is_abstraction.
    - succeeded. apply O; [assumption|]. apply all2_spec in H. revert H IH. generalize (part_sorts f parts). clear.
      induction 1; inversion_clear 1; auto.
  Qed.

  Definition agree (V V' : valuation) : Prop :=
    (forall x s, (x < next)%N -> variables V' x s = variables V x s) /\
    (forall c, (c < item)%N -> constants V' c = constants V c) /\ is_classical V' = is_classical V.

  Lemma eval_agree V V' : agree V V' ->
    forall e binders s, sorted binders e s -> forall bound, eval V' bound e = eval V bound e.
  Proof.
    intros (X & C & M). apply (sorted_induction (fun _ e _ => forall bound, eval V' bound e = eval V bound e)); auto.
    - intros _ x s L bound. simpl. now rewrite X.
    - intros _ a b e _ IH bound. simpl. f_equal. extensionality x. now rewrite IH.
    - intros _ _ _ f x _ _ IH IH' bound. simpl. now rewrite IH, IH'.
    - intros _ f parts S IH bound. cbn [eval].
      replace (map (eval V' bound) parts) with (map (eval V bound) parts)
        by (clear S; induction IH; simpl; f_equal; auto).
      destruct f; try reflexivity; simpl; [rewrite C; [|apply N.ltb_lt] | rewrite M]; easy.
  Qed.
End Sorted.

Lemma sorted_later item next item' next' : (item <= item')%N -> (next <= next')%N ->
  forall e binders s, sorted item next binders e s = true -> sorted item' next' binders e s = true.
Proof.
  intros I X. induction e as [| | |f x IH IH'|f parts IH]; intros binders s'; cbn [sorted];
    destruct fits; auto.
  - rewrite !N.ltb_lt. lia.
  - destruct (sort_of f); auto. destruct negb; auto. intros. succeeded. now rewrite IH, IH'.
  - intros H. succeeded. replace (side_condition item' f parts) with true.
    + rewrite all2_spec in *. revert H IH. generalize (part_sorts f parts). clear.
      induction 1; inversion_clear 1; auto.
    + symmetry. destruct f; auto. simpl in *. rewrite N.ltb_lt in *. lia.
Qed.
