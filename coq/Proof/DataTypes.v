(** * On first-order types, the model has just the values that one expects *)

From PML Require Export Proof.Running DataTypes.

(** Made of variants and records alone. *)
Fixpoint is_data (v : value) : bool :=
  match v with
  | Variant _ w => is_data w
  | Record fields => forallb (fun field => is_data (snd field)) fields
  | _ => false
  end.

Lemma data_closed γ : forall v, is_data v = true -> subst_value γ v = v.
Proof.
  fix self 1. destruct v as [| | |l w|fields|]; try discriminate; simpl; intros H; f_equal; [now apply self|].
  induction fields as [|[l w] fields IH]; [reflexivity|]. apply andb_prop in H as [W H]. simpl. now rewrite (self w W), IH.
Qed.

Lemma data_outline : forall v, is_data (outline v) = true -> outline v = v.
Proof.
  fix self 1. destruct v as [| | |l w|fields|]; try discriminate; simpl; intros H; f_equal; [now apply self|].
  induction fields as [|[l w] fields IH]; [reflexivity|]. apply andb_prop in H as [W H]. simpl. now rewrite (self w W), IH.
Qed.

Lemma outline_data : forall v, is_data v = true -> outline v = v.
Proof.
  fix self 1. destruct v as [| | |l w|fields|]; try discriminate; simpl; intros H; f_equal; [now apply self|].
  induction fields as [|[l w] fields IH]; [reflexivity|]. apply andb_prop in H as [W H]. simpl. now rewrite (self w W), IH.
Qed.

Notation mu_type parts body := (Op F.Mu [Op F.Infinity parts; Abstraction SType SType body]).

Lemma data_type_induction (P : expr -> Prop) :
  (forall T, is_data_type T = false -> (forall outer v, ~ values_within outer T v) -> P T) ->
  (forall i, P (Bound i SType)) ->
  (forall row parts, Forall P parts -> P (Op (F.VariantType row) parts)) ->
  (forall row parts, Forall P parts -> P (Op (F.RecordType row) parts)) ->
  (forall parts body, P body -> P (mu_type parts body)) -> forall T, P T.
Proof.
  intros Other B V R M. fix self 1.
  destruct T as [i s| | | |f parts]; try solve [apply Other; [reflexivity | intros ? ? []]].
  - destruct s; try solve [apply Other; [reflexivity | intros ? ? []]]. apply B.
  - assert (All : Forall P parts) by (induction parts; constructor; [apply self | assumption]).
    destruct f; try solve [apply Other; [reflexivity | intros ? ? []]]; [now apply R | now apply V | clear All].
    destruct parts as [|[| | | |f ?] parts]; try solve [apply Other; [reflexivity | intros ? ? []]].
    destruct f; try solve [apply Other; [reflexivity | intros ? ? []]].
    destruct parts as [|[| |[] [] body| |] [|]]; try solve [apply Other; [reflexivity | intros ? ? []]]. apply M, self.
Qed.

Lemma lookup_parts {A} (f : expr -> A) l row parts a :
  lookup l (combine row (map f parts)) = Some a -> exists T, lookup l (combine row parts) = Some T /\ In T parts /\ a = f T.
Proof.
  rewrite combine_map, lookup_map. destruct (lookup l (combine row parts)) as [T|] eqn:L; intros [= <-].
  exists T. repeat split. exact (in_combine_r _ _ _ _ (lookup_in _ _ _ L)).
Qed.

Lemma values_are_data T : forall (outer : nat -> value -> Prop) v,
  (forall i w, outer i w -> is_data w = true) -> values_within outer T v -> is_data v = true.
Proof.
  induction T as [T _ N|i|row parts IH|row parts IH|? body IH] using data_type_induction; intros outer v Outer.
  - now intros H%N.
  - apply Outer.
  - rewrite Forall_forall in IH. intros (l & w & P & -> & (T & _ & Part & ->)%lookup_parts & H). exact (IH _ Part _ _ Outer H).
  - intros (ws & -> & H). revert row ws H. induction IH as [|T parts First _ IH]; intros [|l row]; inversion_clear 1; try easy.
    simpl. erewrite First by eassumption. now apply IH.
  - intros H. apply H. intros w. apply IH. intros [|i]; [easy | apply Outer].
Qed.

Lemma values_are_typed V T : forall (outer : nat -> value -> Prop) bound v,
  (forall i w, outer i w -> as_type (bound i) ⌈w⌉) -> values_within outer T v -> as_type (eval V bound T) ⌈v⌉.
Proof.
  induction T as [T _ N|i|row parts IH|row parts IH|? body IH] using data_type_induction; intros outer bound v Outer.
  - now intros H%N.
  - apply Outer.
  - rewrite Forall_forall in IH. intros (l & w & P & -> & (T & L & Part & ->)%lookup_parts & H).
    exists l, (as_type (eval V bound T)), ⌈w⌉. rewrite lookup_meaning, L, variant_cls. simpl. eauto 6.
  - intros (ws & -> & H). exists (map (fun w => ⌈w⌉) ws). rewrite record_cls. split; [reflexivity|].
    revert ws H. induction IH; inversion_clear 1; constructor; simpl; eauto.
  - intros H. apply H. intros w Has. apply (mu_intro _ _ infinity); [now right|].
    revert Has. apply IH. intros [|i]; [easy | apply Outer].
Qed.

Lemma typed_are_values V T : forall (outer : nat -> value -> Prop) bound x, is_data_type T = true ->
  (forall i y, as_type (bound i) y -> outer i (outline_of y)) -> as_type (eval V bound T) x -> values_within outer T (outline_of x).
Proof.
  induction T as [T N _|i|row parts IH|row parts IH|? body IH] using data_type_induction; intros outer bound x Data Outer.
  - congruence.
  - apply Outer.
  - cbn [is_data_type] in Data. rewrite Forall_forall in IH. rewrite forallb_forall in Data. unfold_meaning. rewrite map_map.
    intros (l & A & y & (T & L & Part & ->)%lookup_parts & -> & _ & Has). exists l, (outline_of y), (values_within outer T).
    rewrite outline_variant, combine_map, lookup_map, L. eauto 6.
  - intros (xs & -> & H). exists (map outline_of xs). split; [apply outline_record|]. cbn [is_data_type] in Data. revert xs H.
    induction IH as [|T parts First _ IH]; inversion_clear 1 as [|? ? ? ? [_ ?]]; constructor;
      apply andb_prop in Data as []; eauto.
  - intros H X Closed. cbn [eval map interpret nth as_type as_ordinal] in H. revert x H. generalize infinity.
    induction o as [o Lower] using (well_founded_ind less_well_founded). intros x (p & P & Has)%mu_unfold.
    apply Closed. revert Has. apply IH; [exact Data|]. intros [|i]; [exact (Lower p P) | apply Outer].
Qed.

Lemma is_value_of_data T v : is_value_of T v -> is_data v = true.
Proof. now apply values_are_data. Qed.

Lemma is_value_of_typed V bound T v : is_value_of T v -> as_type (eval V bound T) ⌈v⌉.
Proof. now apply values_are_typed. Qed.

Lemma typed_is_value_of V T x : is_data_type T = true -> as_type (meaning V T) x -> is_value_of T (outline_of x).
Proof. intros Data. now apply typed_are_values. Qed.

(** ** Calls *)

Lemma constant_names V claims γ number : names V claims γ -> (number < number_after claims)%N ->
  subst_term γ (constant claims number) = Val (constants V number).
Proof. intros [_ H] L. simpl. now rewrite H. Qed.

Lemma applied_typed V γ T arguments B : gives T arguments B -> forall t,
  typed (cls (subst_term γ t)) Classical (as_type (meaning V T)) ->
  typed (cls (subst_term γ (applied t arguments))) Classical (as_type (meaning V B)).
Proof.
  induction 1 as [|m A T v vs B Mode Has _ IH]; intros t H; [exact H|]. apply IH. cbn [map_term].
  rewrite <- apply_cls, (data_closed _ _ (is_value_of_data _ _ Has)). apply (typed_apply _ _ _ (as_type (meaning V A))).
  - apply (typed_subsume _ _ _ _ H). intros f Arrow w W. specialize (Arrow w W). revert Arrow.
    destruct Mode as [<-|[<-|[<-|[]]]]; unfold_meaning; try destruct (is_classical V); auto using typed_return.
  - apply typed_return. split; [auto | now apply is_value_of_typed].
Qed.

Theorem call_returns claims number T t p arguments B :
  certified claims -> claim_at claims number = Some (Value T t p) ->
  gives T arguments B -> is_data_type B = true ->
  exists v, returns (program claims (applied (constant claims number) arguments)) v /\ is_value_of B v.
Proof.
  intros Certified Claim Arguments Data.
  destruct (program_returns claims (applied (constant claims number) arguments) (is_value_of B) Certified) as (v & Returns & Has).
  - intros V γ _ Satisfies Names. destruct (claim_at_states V _ _ _ Claim) as [Earlier States].
    eapply typed_subsume; [|intros w; now apply (typed_is_value_of (with_mode true V))].
    apply (applied_typed (with_mode true V) γ _ _ _ Arguments), typed_return. rewrite (constant_names V) by assumption.
    split; [auto | apply (States Satisfies true); now right].
  - exists v. now rewrite data_outline in Has by eapply is_value_of_data, Has.
Qed.

Theorem equals_return_alike claims number A t u proof p : certified claims -> all_transparent claims ->
  claim_at claims number = Some (Value (Op F.Restrict [A; Op F.Equal [t; u]]) proof p) ->
  forall v, returns (program claims (compiled claims t)) v ->
  exists w, returns (program claims (compiled claims u)) w /\ outline w = outline v.
Proof.
  intros Certified Transparent Claim v Returns.
  destruct (program_transparent _ Certified Transparent) as (V & γ & _ & Satisfies & Names & Program).
  destruct (claim_at_states V _ _ _ Claim) as [Earlier States], (States Satisfies true) as [[_ Equal] _]; [now right|].
  destruct (claim_at_closed _ _ _ Certified Claim) as [Sorted _].
  apply (sorted_later _ _ (number_after claims) 0), sorted_parts in Sorted; [|lia ..].
  apply Forall2_uncons in Sorted as (_ & ((St & (Su & _)%Forall2_uncons)%sorted_parts%Forall2_uncons & _)%Forall2_uncons).
  unfold_meaning. rewrite (meaning_compile (with_mode true V) _ _ _ _ St Names), (meaning_compile (with_mode true V) _ _ _ _ Su Names) in Equal.
  apply (typed_returns _ _ (fun o => o = outline v)). unfold compiled. rewrite Program, <- Equal, <- Program.
  apply typed_returns. eauto.
Qed.
