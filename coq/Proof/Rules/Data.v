(** * The rules for variants and records *)

From PML Require Export Proof.Rules.Typing.

Lemma variant_row_spec e row types : Rule.variant_row e = Some (row, types) -> e = Op (F.VariantType row) types.
Proof. destruct e as [| | | |[] ?]; now intros [= <- <-]. Qed.
Lemma exact_row_spec e row types : Rule.exact_row e = Some (row, types) -> e = Op (F.RecordType row) types.
Proof. destruct e as [| | | |[] ?]; now intros [= <- <-]. Qed.
Lemma open_row_spec e row types : Rule.open_row e = Some (row, types) -> e = Op (F.OpenRecordType row) types.
Proof. destruct e as [| | | |[] ?]; now intros [= <- <-]. Qed.
Lemma record_row_spec e row types : Rule.record_row e = Some (row, types) ->
  e = Op (F.RecordType row) types \/ e = Op (F.OpenRecordType row) types.
Proof. destruct e as [| | | |[] ?]; intros [= <- <-]; auto. Qed.
Lemma tagged_spec e l v : Rule.tagged e = Some (l, v) -> e = Op (F.Variant l) [v].
Proof. destruct e as [| | | |[] parts]; try discriminate. destruct parts as [|? [|]]; now intros [= <- <-]. Qed.
Lemma record_parts_spec e row values : Rule.record_parts e = Some (row, values) -> e = Op (F.Record row) values.
Proof. destruct e as [| | | |[] ?]; now intros [= <- <-]. Qed.

Lemma column_spec row parts position l e :
  Rule.column row parts position = Some (l, e) -> entry row position = Some l /\ lookup l (combine row parts) = Some e.
Proof. unfold Rule.column. intros. succeeded. now rewrite <- part_at_spec. Qed.

Ltac rows :=
  repeat match goal with
  | H : Rule.variant_row _ = Some _ |- _ => apply variant_row_spec in H; subst
  | H : Rule.exact_row _ = Some _ |- _ => apply exact_row_spec in H; subst
  | H : Rule.open_row _ = Some _ |- _ => apply open_row_spec in H; subst
  | H : Rule.tagged _ = Some _ |- _ => apply tagged_spec in H; subst
  | H : Rule.record_parts _ = Some ?p |- _ => try (is_var p; destruct p); apply record_parts_spec in H; subst
  | H : Rule.column _ _ _ = Some _ |- _ => apply column_spec in H; destruct H
  end.

Lemma lookup_meaning {A B C} (f : A -> B) (g : B -> C) l row parts :
  lookup l (combine row (map g (map f parts))) = option_map (fun e => g (f e)) (lookup l (combine row parts)).
Proof. now rewrite map_map, combine_map, (lookup_map (fun e => g (f e))). Qed.

Lemma lookup_in {A} l (row : list (label * A)) a : lookup l row = Some a -> In (l, a) row.
Proof.
  induction row as [|[l' b] row IH]; [easy|]. simpl. destruct (String.eqb_spec l l') as [->|]; [intros [= ->]|]; auto.
Qed.

Lemma lookup_related {A B} (R : A -> B -> Prop) l xs ys : Forall2 R xs ys -> forall row y,
  lookup l (combine row ys) = Some y -> exists x, lookup l (combine row xs) = Some x /\ R x y.
Proof.
  induction 1; intros [|tag row] y'; try easy. simpl. destruct (String.eqb l tag); [intros [= <-]|]; eauto.
Qed.

Lemma Forall2_in {A B} (R : A -> B -> Prop) xs ys x : Forall2 R xs ys -> In x xs -> exists y, R x y.
Proof. induction 1; simpl; [easy | intros [<-|]; eauto]. Qed.

Lemma variant_sound a b c : sound (R.Variant a b c).
Proof.
  checked_by Rule.variant. rows. premises. split; [apply value_is_value|].
  do 3 eexists. rewrite lookup_meaning. split; [|split; [reflexivity | eassumption]].
  match goal with H : lookup _ _ = _ |- _ => now rewrite H end.
Qed.

Lemma payload_sound a b : sound (R.Payload a b).
Proof.
  checked_by Rule.payload. rows. premises.
  match goal with H : _ ⊨ variant_type _, Equal : _ = variant _ _, L : lookup _ _ = _ |- _ =>
    destruct H as (_ & tag & A & y & Found & Y & Typed); rewrite Y in Equal;
    apply variant_inject in Equal as [-> ->]; [|apply Typed | eauto]; rewrite lookup_meaning, L in Found end.
  now injection Found as <-.
Qed.

Lemma branch_sound a b c : sound (R.Branch a b c).
Proof. checked_by Rule.branch. premises. intros v Equal. now with_variable (good_value v). Qed.

Lemma cases_sound a b c : sound (R.Cases a b c).
Proof.
  checked_by Rule.cases. rows. premises.
  match goal with H : _ ⊨ variant_type _, All : all2 _ _ _ = true |- _ =>
    destruct H as (_ & tag & A & y & Found%lookup_in%in_combine_l & Y & [v ->] & _);
    destruct (Forall2_in _ _ _ _ (proj1 (all2_spec _ _ _) All) Found) as [proof Branch] end.
  digest. unfold_meaning. eauto.
Qed.

Lemma terms_of_fields_spec E Γ V : true_of E Γ V -> forall fields types vs,
  Rule.terms_of_fields Γ fields types = Some vs ->
  Forall2 (fun y A => y ⊨ A) (map as_class (map (meaning V) vs)) (map as_type (map (meaning V) types)).
Proof.
  intros T. induction fields; intros [|A types] vs H; simpl in H; succeeded; constructor; [now digest | auto].
Qed.

Lemma record_sound a b : sound (R.Record a b).
Proof.
  checked_by Rule.record. rows. premises. split; [apply value_is_value|].
  eexists. split; [reflexivity | eapply terms_of_fields_spec; eassumption].
Qed.

Lemma fields_good xs As : Forall2 (fun y A => y ⊨ A) xs As ->
  length (map EClass xs) = length As /\ Forall (good SValue) (map EClass xs).
Proof. induction 1 as [|? ? ? ? [[v ->] _] _ []]; simpl; auto using good_value. Qed.

Lemma fields_sound a : sound (R.Fields a).
Proof.
  checked_by Rule.fields. rows. premises.
  match goal with H : _ ⊨ record_type _ _ |- _ => destruct H as (_ & xs & X & [Length Good]%fields_good) end.
  rewrite !(map_length _ (map _ _)), (map_length (meaning V)) in Length. rewrite <- Length.
  destruct (fresh_variables (item E) _ _ Good (next Γ) V (is_valid _ _ _ T)) as (V' & Valid & Agree & Values).
  exists V'. split; [assumption|]. split; [assumption|]. apply agree_unchanged in Agree. work_out.
  now rewrite Values, map_map, map_id.
Qed.

Lemma record_is_record ls xs : is_record (record ls xs).
Proof. eexists. apply outline_record. Qed.

Lemma any_record_sound a : sound (R.AnyRecord a).
Proof.
  checked_by Rule.any_record. rows. premises.
  split; [apply value_is_value | split; [apply record_is_record | constructor]].
Qed.

Lemma record_row_meaning V T row types x : Rule.record_row T = Some (row, types) -> as_type (meaning V T) x ->
  is_record x /\ forall l A, lookup l (combine row types) = Some A -> project x l ⊨ as_type (meaning V A).
Proof.
  assert (Found : forall l A, lookup l (combine row types) = Some A ->
    lookup l (combine row (map as_type (map (meaning V) types))) = Some (as_type (meaning V A)))
    by (intros l A L; now rewrite lookup_meaning, L).
  intros [-> | ->]%record_row_spec; unfold_meaning.
  - intros (xs & -> & Typed). split; [apply record_is_record|]. intros l A L%Found.
    destruct (lookup_related _ _ _ _ Typed _ _ L) as (y & Y & Has). now rewrite (project_record _ _ _ _ Y (proj1 Has)).
  - intros [R All]. split; [assumption|]. intros l A L%Found%lookup_in. rewrite Forall_forall in All. apply (All _ L).
Qed.

Lemma open_record_sound a b c : sound (R.OpenRecord a b c).
Proof.
  checked_by Rule.open_record. rows. premises. split; [eauto|]. split.
  - match goal with H : _ ⊨ _, R : Rule.record_row _ = Some ?p |- _ =>
      destruct p; apply (record_row_meaning _ _ _ _ _ R (proj2 H)) end.
  - rewrite map_map, combine_map, Forall_map, Forall_forall. intros field Field.
    match goal with All : all2 _ _ _ = true |- _ =>
      destruct (Forall2_in _ _ _ _ (proj1 (all2_spec _ _ _) All) Field) as [proof Proof] end.
    now digest.
Qed.

Lemma project_sound a b : sound (R.Project a b).
Proof.
  checked_by Rule.project. rows. premises.
  match goal with H : _ ⊨ _, R : Rule.record_row _ = _ |- _ => now apply (record_row_meaning _ _ _ _ _ R (proj2 H)) end.
Qed.
