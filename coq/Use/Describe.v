(** * The values of a first-order type, from one step of its definition

    Values are finite, so a set that unfolds as a recursive type does is that type. An instance of
    [Data] then needs no induction to find its values. *)

From PML Require Export Use.Evaluation.

Notation values := (value -> Prop).
Notation variant_of row parts := (Op (F.VariantType row) parts).
Notation record_of row parts := (Op (F.RecordType row) parts).
Notation recursive_type body := (Op F.Mu [Op F.Infinity []; Abstraction SType SType body]).
Notation type_variable index := (Bound index SType).

Definition image {A} (encode : A -> value) : values := fun v => exists a, v = encode a.
Definition describes (outer : nat -> values) (T : expr) (P : values) : Prop := forall v, values_within outer T v <-> P v.

Fixpoint one_of (row : list label) (payloads : list values) (v : value) : Prop :=
  match row, payloads with
  | l :: row, P :: payloads => (exists w, P w /\ v = Variant l w) \/ one_of row payloads v
  | _, _ => False
  end.

Fixpoint some_values (fields : list values) (such_that : list value -> Prop) : Prop :=
  match fields with
  | [] => such_that []
  | P :: fields => exists w, P w /\ some_values fields (fun ws => such_that (w :: ws))
  end.

Definition all_of (row : list label) (fields : list values) : values :=
  fun v => some_values fields (fun ws => v = Record (combine row ws)).

(** What an encoding gives, in terms of what the encodings of the parts give. *)
Variant Unfolds {A} (encode : A -> value) (P : values) : Prop := unfolds (same : forall v, image encode v <-> P v).

Lemma describes_unfolded {A} (encode : A -> value) outer T P : Unfolds encode P -> describes outer T P -> describes outer T (image encode).
Proof. intros [Same] H v. now rewrite Same. Qed.

Lemma describes_variable outer i : describes outer (type_variable i) (outer i).
Proof. easy. Qed.

Fixpoint are_distinct (row : list label) : bool :=
  match row with [] => true | l :: row => negb (existsb (String.eqb l) row) &&& are_distinct row end.

Lemma describes_variants outer row parts payloads : are_distinct row = true ->
  Forall2 (describes outer) parts payloads -> describes outer (variant_of row parts) (one_of row payloads).
Proof.
  intros Distinct H v. cbn [values_within]. revert row Distinct.
  induction H as [|T P parts payloads First _ IH]; intros [|l row]; try (split; [now intros (? & ? & ? & _ & [=] & _) | easy]).
  intros [New Distinct]%lazy_and. cbn [one_of map combine lookup]. rewrite <- (IH _ Distinct). split.
  - intros (tag & w & Q & -> & Found & Has). destruct (String.eqb_spec tag l) as [->|]; [left | right; eauto 6].
    injection Found as <-. exists w. now rewrite <- (First w).
  - intros [(w & Has%First & ->) | (tag & w & Q & -> & Found & Has)]; do 3 eexists; (split; [reflexivity|]).
    + now rewrite String.eqb_refl.
    + destruct (String.eqb_spec tag l) as [->|]; [|eauto]. apply lookup_in, in_combine_l in Found.
      replace (existsb _ row) with true in New; [easy|]. symmetry. apply existsb_exists. eauto using String.eqb_refl.
Qed.

Lemma describes_record outer row parts fields :
  Forall2 (describes outer) parts fields -> describes outer (record_of row parts) (all_of row fields).
Proof.
  intros H v. cbn [values_within]. unfold all_of. set (such_that ws := v = Record (combine row ws)).
  change ((exists ws, such_that ws /\ Forall2 (fun w (P : values) => P w) ws (map (values_within outer) parts)) <-> some_values fields such_that).
  clearbody such_that. revert such_that. induction H as [|T P parts fields First _ IH]; intros such_that; cbn [some_values map].
  - split; [intros (ws & ? & H); now inversion H; subst | eauto].
  - setoid_rewrite <- IH. split.
    + intros (ws & ? & H). inversion H as [|w]; subst. exists w. rewrite <- (First w). eauto.
    + intros (w & Has & ws & ? & ?). apply (First w) in Has. eauto.
Qed.

(** ** Recursive types *)

Fixpoint height (v : value) : nat :=
  match v with
  | Variant _ w => S (height w)
  | Record fields => S (list_max (map (fun field => height (snd field)) fields))
  | _ => 0
  end.

Definition grows (outer outer' : nat -> values) (bound : nat) (T : expr) : Prop :=
  forall v, height v < bound -> values_within outer T v -> values_within outer' T v.

Definition is_guarded (T : expr) : bool := match T with variant_of _ _ | record_of _ _ => true | _ => false end.

(** It has no variable but [depth] bound ones, and each of its record types has a label for each part. *)
Fixpoint is_formed (depth : nat) (T : expr) : bool :=
  match T with
  | Bound i _ => Nat.ltb i depth
  | Abstraction _ _ body => is_formed (S depth) body
  | Op f parts =>
      match f with F.RecordType row => Nat.leb (length parts) (length row) | _ => true end &&& forallb (is_formed depth) parts
  | Free _ _ | Instance _ _ => false
  end.

Lemma formed_meaning V T : forall depth bound bound', is_formed depth T = true ->
  (forall i, i < depth -> bound i = bound' i) -> eval V bound T = eval V bound' T.
Proof.
  induction T as [i s| |a b T IH| |f parts IH]; intros depth bound bound' Formed Same; try discriminate; cbn [eval is_formed] in *.
  - now rewrite Same by now apply PeanoNat.Nat.ltb_lt.
  - f_equal. extensionality x. f_equal. apply (IH _ _ _ Formed). intros [|i] L; [reflexivity | apply Same; lia].
  - apply lazy_and in Formed as [_ Formed]. f_equal. apply map_ext_in. rewrite Forall_forall in IH. rewrite forallb_forall in Formed. eauto.
Qed.

Lemma grows_guarded outer outer' bound depth f parts : is_guarded (Op f parts) = true -> is_formed depth (Op f parts) = true ->
  (forall T, In T parts -> is_formed depth T = true -> grows outer outer' bound T) -> grows outer outer' (S bound) (Op f parts).
Proof.
  intros Guarded [Long Formed]%lazy_and Each v Low. rewrite forallb_forall in Formed.
  assert (Parts : Forall (grows outer outer' bound) parts) by (apply Forall_forall; auto). clear Each Formed.
  destruct f; try discriminate Guarded; cbn [values_within].
  - intros (ws & -> & H). exists ws. split; [reflexivity|]. apply PeanoNat.Nat.leb_le in Long. clear Guarded. revert row ws Long Low H.
    induction Parts as [|T parts First _ IH]; intros row ws Long Low H; inversion H; subst; constructor;
      (destruct row as [|? row]; simpl in *; [lia|]); [apply First | apply (IH row)]; (assumption || lia).
  - intros (l & w & P & -> & (T & Found & Part & ->)%lookup_parts & H). exists l, w, (values_within outer' T).
    rewrite combine_map, lookup_map, Found. repeat split. rewrite Forall_forall in Parts. apply Parts; simpl in Low; (assumption || lia).
Qed.

(** Whether a low value is in a type depends only on the low values of its variables. *)
Lemma values_grow bound T : forall depth (outer outer' : nat -> values), is_formed depth T = true ->
  (forall i w, height w < bound -> outer i w -> outer' i w) -> grows outer outer' bound T.
Proof.
  induction T as [T _ N|i|row parts IH|row parts IH|? body IH] using data_type_induction; intros depth outer outer' Formed Outer v Low.
  - now intros H%N.
  - now apply Outer.
  - rewrite Forall_forall in IH. apply (grows_guarded _ _ bound depth); eauto.
  - rewrite Forall_forall in IH. apply (grows_guarded _ _ bound depth); eauto.
  - intros H Y Closed. revert Low. apply (H (fun w => height w < bound -> Y w)). intros w Has Low. apply Closed. revert Has.
    cbn [is_formed forallb] in Formed. rewrite !Bool.andb_true_iff in Formed.
    apply (IH (S depth)); [apply Formed | | assumption]. intros [|i]; simpl; auto.
Qed.

Lemma describes_recursive depth outer body P : is_guarded body = true -> is_formed depth body = true ->
  describes (P .: outer) body P -> describes outer (recursive_type body) P.
Proof.
  intros Guarded Formed Same v. split; [intros H; apply H; intros w; apply Same|]. intros Has Y Closed. revert Has.
  enough (H : forall bound v, height v < bound -> P v -> Y v) by eauto. clear v.
  induction bound as [|bound IH]; [lia|]. intros v Low Has%Same. apply Closed. destruct body; try discriminate Guarded.
  revert v Low Has. apply (grows_guarded _ _ _ _ _ _ Guarded Formed). intros T _ H. apply (values_grow _ _ _ _ _ H).
  intros [|i]; simpl; auto.
Qed.
