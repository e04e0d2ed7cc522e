(** * The rules for observational equivalence *)

From Coq Require Import PeanoNat.
From PML Require Export Proof.Rules.Data.

Lemma refl_sound a : sound (R.Refl a).
Proof. checked_by Rule.refl. now premises. Qed.

Lemma sym_sound a : sound (R.Sym a).
Proof. checked_by Rule.sym. now premises. Qed.

Lemma trans_sound a b : sound (R.Trans a b).
Proof. checked_by Rule.trans. premises. congruence. Qed.

Lemma swap_spec V old new : meaning V old = meaning V new -> forall parts position parts',
  Rule.swap parts position old new = Some parts' -> map (meaning V) parts' = map (meaning V) parts.
Proof.
  intros Equal. induction parts; intros [|position] parts' H; cbn [Rule.swap] in H; succeeded; digest; simpl; f_equal; eauto.
Qed.

Lemma congruence_sound a b c : sound (R.Congruence a b c).
Proof.
  checked_by Rule.congruence.
  match goal with _ : premise _ _ a = Some (_, ?whole), H : premise _ _ c = Some (?old, ?new) |- _ =>
    assert (Equal : meaning V old = meaning V new)
      by (apply (premise_known _ _ _ T) in H as []; take_apart; now apply (equal_meaning _ _ _ T));
    clear H; destruct whole end; succeeded; digest; intros _; cbn [eval map] in *.
  - now rewrite <- Equal.
  - now erewrite swap_spec by eassumption.
Qed.

Lemma row_sorted E Γ s last l : forall row parts e,
  Forall2 (fun e s => has_sort E Γ e s = true) parts (map (fun _ => s) row ++ last) ->
  lookup l (combine row parts) = Some e -> has_sort E Γ e s = true.
Proof.
  induction row as [|l' row IH]; [easy|]. intros parts e. inversion_clear 1. simpl.
  destruct (String.eqb l l'); [now intros [= <-] | eauto].
Qed.

Section Values.
  Context {E Γ V} (T : true_of E Γ V).
  Notation class_of e := (as_class (meaning V e)).

  Lemma field_meaning row values s l e : has_sort E Γ (Op (F.Record row) values) s = true ->
    lookup l (combine row values) = Some e ->
    has_sort E Γ e SValue = true /\ project (class_of (Op (F.Record row) values)) l = class_of e.
  Proof.
    intros S L. take_apart. rewrite <- (app_nil_r (map _ row)) in S. assert (Sorted := row_sorted _ _ _ _ _ _ _ _ S L).
    split; [assumption|]. apply project_record; [now rewrite lookup_meaning, L | eauto].
  Qed.

  Lemma arm_meaning row others known l v s otherwise :
    has_sort E Γ known s = true -> Rule.tagged known = Some (l, v) ->
    case (class_of known) (combine row (map as_body (map (meaning V) others))) otherwise =
    match lookup l (combine row others) with Some arm => as_class (call (meaning V arm) (meaning V v)) | None => otherwise end.
  Proof.
    intros S H. rows. take_apart. unfold_meaning. edestruct (sorted_value _ _ _ T v) as [w ->]; [assumption|].
    unfold_meaning. rewrite variant_cls, case_cls. cbn [select]. rewrite lookup_meaning.
    now destruct (lookup l (combine row others)).
  Qed.

  (** The argument may be a new variable, so it is read in another valuation. *)
  Lemma call_meaning written known argument u V' v s s' :
    has_sort E Γ written s = true -> has_sort E Γ known s' = true -> class_of written = class_of known ->
    unchanged E Γ V V' -> meaning V' argument = EClass ⌈v⌉ ->
    forall others, Rule.contract F.Apply written (argument :: others) known = Some u ->
    apply (class_of known) ⌈v⌉ = as_class (meaning V' u).
  Proof.
    intros W K Equal U X others H. cbn [Rule.contract hd_error] in H. destruct is_value_sort; [|discriminate].
    destruct (parts1 F.Function known) as [body|] eqn:F; succeeded; digest; take_apart; work_out; rewrite X;
      match goal with B : has_sort _ _ _ (SArrow _ _) = true |- _ =>
        destruct (good_codes _ _ (sorted_good _ _ _ T _ _ B)) as [c C] end.
    - exact (apply_function _ _ _ (codes_body _ _ _ C)).
    - rewrite (apply_recursive _ _ _ (codes_rec_body _ _ _ C)), <- Equal.
      now destruct (sorted_value _ _ _ T written) as [w ->].
  Qed.

  Lemma contract_sound f written others known u s :
    has_sort E Γ (Op f (written :: others)) STerm = true -> has_sort E Γ known s = true ->
    class_of written = class_of known -> Rule.contract f written others known = Some u ->
    class_of (Op f (written :: others)) = class_of u.
  Proof.
    intros S K Equal H. destruct f; try discriminate H; unfold_meaning; rewrite Equal.
    - destruct others as [|argument others]; [discriminate|]. take_apart.
      destruct (is_value_sort argument) eqn:Value; [|simpl in H; now rewrite Value in H]. take_apart.
      destruct (sorted_value _ _ _ T _ Value) as [v X]. unfold_meaning. rewrite X.
      now eapply (call_meaning written known argument u V v); try eassumption.
    - cbn [Rule.contract] in H. succeeded. digest. rows. eapply field_meaning; eassumption.
    - cbn [Rule.contract] in H. succeeded. digest. erewrite arm_meaning by eassumption.
      match goal with L : lookup _ _ = _ |- _ => rewrite L end. now work_out.
    - cbn [Rule.contract] in H. destruct (Rule.tagged known) as [[l v]|] eqn:Tagged; [|discriminate].
      rewrite part_at_spec in H. erewrite arm_meaning by eassumption. destruct (lookup l (combine row others)); [now work_out|].
      now rewrite (nth_error_nth _ _ _ (map_nth_error (meaning V) _ _ H)).
  Qed.

  (** ** Telling values apart *)

  Fixpoint size (v : value) : nat :=
    match v with
    | Variant _ v => S (size v)
    | Record fields => S (list_sum (map (fun field => size (snd field)) fields))
    | _ => 0
    end.

  Lemma data_part_spec v s position part : has_sort E Γ v s = true -> Rule.data_part v position = Some part ->
    has_sort E Γ part SValue = true /\ size (outline_of (class_of part)) < size (outline_of (class_of v)).
  Proof.
    unfold Rule.data_part. intros S H. destruct (Rule.tagged v) as [[l w]|] eqn:Tagged; succeeded; rows.
    - take_apart. unfold_meaning. rewrite outline_variant. auto.
    - split; [eapply field_meaning; eassumption|]. unfold_meaning. rewrite outline_record, !map_map, combine_map.
      match goal with L : lookup _ _ = _ |- _ => apply lookup_in, in_split in L as (before & later & ->) end.
      cbn [size]. rewrite !map_app, list_sum_app. simpl. lia.
  Qed.

  Lemma follow_spec path : forall v s reached, has_sort E Γ v s = true -> Rule.follow v path = Some reached ->
    length path + size (outline_of (class_of reached)) <= size (outline_of (class_of v)).
  Proof.
    induction path as [|position path IH]; intros v s reached S H; simpl in H; succeeded; [reflexivity|].
    edestruct (data_part_spec v) as [S' ?]; [eassumption ..|]. specialize (IH _ _ _ S' H). cbn [length]. lia.
  Qed.

  Definition shape_of (v : value) : former :=
    match v with
    | Variant l _ => F.Variant l
    | Record fields => F.Record (map fst fields)
    | _ => F.Function
    end.

  Lemma shape_spec v s f : has_sort E Γ v s = true -> Rule.shape v = Some f -> f = shape_of (outline_of (class_of v)).
  Proof.
    destruct v as [| | | |[] parts]; intros S [= <-]; unfold_meaning.
    - unfold function. now rewrite outline_cls.
    - unfold recursive. now rewrite outline_cls.
    - now rewrite outline_variant.
    - rewrite outline_record. take_apart. simpl. f_equal. revert parts S.
      induction row; inversion_clear 1; simpl; f_equal; auto.
  Qed.
End Values.

Lemma reduce_sound a b : sound (R.Reduce a b).
Proof.
  checked_by Rule.reduce.
  match goal with H : premise _ _ _ = Some (_, ?redex) |- _ =>
    destruct redex as [| | | |f [|written others]]; succeeded;
    apply (premise_known _ _ _ T) in H as [(_ & (Redex & _)%Forall2_uncons)%has_sort_parts%Forall2_uncons Equal] end.
  intros _. refine (eq_trans Equal _).
  match goal with H : Rule.head_value _ _ _ = Some ?known |- _ =>
    assert (exists s, has_sort E Γ known s = true /\ as_class (meaning V written) = as_class (meaning V known))
      as (s & ? & ?); [destruct b; simpl in H; succeeded|] end.
  - digest. take_apart. eauto.
  - apply has_sort_parts in Redex. inversion Redex. eauto.
  - eapply (contract_sound T); eassumption.
Qed.

Lemma lambda_meaning V e : Rule.is_lambda e = true ->
  is_value (as_class (meaning V e)) /\ outline_of (as_class (meaning V e)) = Fun stuck.
Proof.
  unfold Rule.is_lambda. destruct (is F.Function e) eqn:F; [apply is_spec in F as [? ->] | intros [? ->]%is_spec];
    (split; [apply value_is_value | apply outline_cls]).
Qed.

Lemma extensionality_sound a b : sound (R.Extensionality a b).
Proof.
  checked_by Rule.extensionality. premises. apply class_extensionality; try now apply lambda_meaning.
  intros v. now with_variable (good_value v).
Qed.

Lemma inject_sound a b : sound (R.Inject a b).
Proof.
  checked_by Rule.inject. match goal with H : same_former _ _ = true |- _ => apply same_former_spec in H as -> end.
  match goal with H : premise _ _ _ = Some (?v, ?w) |- _ =>
    apply (premise_known _ _ _ T) in H as [(First & (Second & _)%Forall2_uncons)%has_sort_parts%Forall2_uncons Equal];
    change (as_class (meaning V v) = as_class (meaning V w)) in Equal;
    unfold Rule.data_part in *; destruct (Rule.tagged v) as [[]|] eqn:?, (Rule.tagged w) as [[]|] eqn:? end;
    succeeded; rows; cbn [Rule.shape] in *; try congruence; succeeded; intros _.
  - take_apart. unfold_meaning. apply variant_inject in Equal; [easy | eauto ..].
  - match goal with |- holds V (equal ?v ?w) => change (as_class (meaning V v) = as_class (meaning V w)) end.
    edestruct (field_meaning T _ _ _ _ _ First ltac:(eassumption)) as [_ <-].
    edestruct (field_meaning T _ _ _ _ _ Second ltac:(eassumption)) as [_ <-]. congruence.
Qed.

Lemma clash_sound a : sound (R.Clash a).
Proof.
  checked_by Rule.clash. premises.
  repeat match goal with H : Rule.shape _ = Some _ |- _ => eapply (shape_spec (V := V)) in H; [subst | eassumption] end.
  match goal with H : negb _ = true, Equal : as_class _ = as_class _ |- _ => rewrite Equal in H; revert H end.
  destruct outline_of as [| | | |fields|]; simpl; rewrite ?String.eqb_refl; try easy.
  induction fields; simpl; now rewrite ?String.eqb_refl.
Qed.

Lemma occurs_sound a b : sound (R.Occurs a b).
Proof.
  checked_by Rule.occurs. premises.
  match goal with H : Rule.follow _ _ = _, Equal : as_class _ = as_class _ |- _ =>
    eapply (follow_spec T) in H; [rewrite Equal in H | eassumption] end.
  destruct b; [discriminate | cbn [length] in *; lia].
Qed.

Lemma differ_sound a b : sound (R.Differ a b).
Proof.
  checked_by Rule.differ. premises. intros Equal.
  match goal with Scope : forall V', grants _ _ _ _ V' -> _ |- _ => now apply (Scope V), grants_nothing end.
Qed.

Lemma contradiction_sound a b : sound (R.Contradiction a b).
Proof. checked_by Rule.contradiction. now premises. Qed.
