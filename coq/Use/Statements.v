(** * A PML statement about first-order data, as a Coq proposition

    An export writes the proposition. The lemmas here follow the statement's form, and the tactics
    apply them until only calls are left, each of which the export names. *)

From PML Require Export Use.Functions.

(** The constant at the head of some applications, and their arguments before [later]. *)
Fixpoint spine (e : expr) (later : list expr) : option (Item * list expr) :=
  match e with
  | Op (F.Constant c) _ => Some (Number c, later)
  | Op F.Apply [f; x] => spine f (x :: later)
  | _ => None
  end.

(** The body under so many [fun]s, which are under [depth] others. *)
Fixpoint under_functions (count depth : nat) (t : expr) : option expr :=
  match count, parts1 F.Function t with
  | 0, _ => Some t
  | S count, Some (Abstraction SValue STerm body as binder) =>
      ensure is_sorted_under depth binder body_sort; under_functions count (S depth) body
  | _, _ => None
  end.

Definition body_of (claims : list claim) (f : Item) (arguments : nat) : option expr :=
  do t <- @definition_of claims f; under_functions arguments 0 t.

Notation restricted A f t u := (Op F.Restrict [A; Op f [t; u]]).

Section Model.
  Context {claims : list claim} (M : model claims).
  Notation classes xs := (map (fun v => ⌈v⌉) xs).

  (** ** Terms *)

  Variant Gives (xs : list value) (e : expr) (v : value) : Prop := gives (equal : denote M (classes xs) e = ⌈v⌉).

  Lemma all_give xs es vs : Forall2 (Gives xs) es vs -> map (denote M (classes xs)) es = classes vs.
  Proof. induction 1 as [|? ? ? ? []]; simpl; congruence. Qed.

  Lemma all_values xs : Forall is_value (classes xs).
  Proof. induction xs; constructor; auto. Qed.

  Lemma gives_variable xs i : Gives xs (Bound i SValue) (nth i xs Scissors).
  Proof. split. apply (map_nth (fun v => ⌈v⌉)). Qed.

  Lemma gives_variant xs l e v : Gives xs e v -> Gives xs (Op (F.Variant l) [e]) (Variant l v).
  Proof. intros [H]. split. cbn [denote]. rewrite H. apply variant_cls. Qed.

  Lemma gives_record xs row es fields : Forall2 (Gives xs) es (map snd fields) -> map fst fields = row ->
    Gives xs (Op (F.Record row) es) (Record fields).
  Proof.
    intros H <-. split. cbn [denote]. rewrite (all_give _ _ _ H), record_cls. do 3 f_equal.
    clear. induction fields as [|[]]; simpl; congruence.
  Qed.

  Lemma gives_let xs body e v w : is_sorted_under (length xs) (Abstraction SValue STerm body) body_sort = true ->
    Gives xs e v -> Gives (v :: xs) body w -> Gives xs (Op F.Apply [Op F.Function [Abstraction SValue STerm body]; e]) w.
  Proof.
    intros Sorted [Bound] [Body]. split. cbn [denote]. rewrite Bound, call_function; [exact Body | now rewrite map_length | apply (all_values (v :: xs))].
  Qed.

  Lemma gives_call {f vs w} xs e es : called M f vs = ⌈w⌉ -> spine e [] = Some (f, es) -> Forall2 (Gives xs) es vs -> Gives xs e w.
  Proof.
    intros Call Spine Arguments%all_give. split. rewrite <- Call.
    transitivity (fold_left applied_to (map (denote M (classes xs)) es) (named M f)).
    - change (denote M _ e) with (fold_left applied_to (map (denote M (classes xs)) []) (denote M (classes xs) e)).
      revert Spine. generalize (@nil expr). clear. induction e as [| | | |g parts IH]; try easy. destruct g; try easy.
      + now intros later [= <- <-].
      + destruct IH as [|head [|x []] Head _]; try easy. intros later. apply (Head (x :: later)).
    - rewrite Arguments. unfold called. generalize (named M f). clear. induction vs; simpl; auto.
  Qed.

  Lemma gives_definition {f count body} vs w xs e es : body_of claims f count = Some body -> spine e [] = Some (f, es) -> length vs = count ->
    Forall2 (Gives xs) es vs -> Gives (rev_append vs []) body w -> Gives xs e w.
  Proof.
    unfold body_of. intros Body Spine <- Arguments [Result]. refine (gives_call _ _ _ _ Spine Arguments). rewrite <- Result. clear - Body.
    destruct definition_of as [t|] eqn:Defined; [|easy]. unfold called. rewrite (unfold_named M _ _ Defined).
    change 0 with (length (@nil value)) in Body. change (@nil class) with (classes []). revert t Body Defined. generalize (@nil value).
    intros ys t Body _. revert ys t Body. induction vs as [|v vs IH]; intros ys t Body; [now injection Body as ->|].
    cbn [length under_functions] in Body. destruct (parts1 _ t) as [[| |[] [] inner| |]|] eqn:Function; try discriminate Body.
    apply parts1_spec in Function as ->. destruct is_sorted_under eqn:Sorted; [|easy]. cbn [fold_left denote rev_append].
    rewrite call_function; [exact (IH (v :: ys) _ Body) | now rewrite map_length | apply (all_values (v :: ys))].
  Qed.

  (** ** Statements *)

  Definition is_inhabited (xs : list value) (T : expr) : Prop := exists v, as_type (eval M (environment (classes xs)) T) ⌈v⌉.

  Variant Means (xs : list value) (T : expr) (P : Prop) : Prop := means (same : is_inhabited xs T <-> P).

  (** [later] has the values of the variables that [T] has yet to bind. *)
  Variant Entails (later xs : list value) (T : expr) (P : Prop) : Prop := entails (implies : is_inhabited xs T -> P).

  Lemma compared_data {A} `{Data A} xs t u (a b : A) : Gives xs t (encode a) -> Gives xs u (encode b) ->
    closure M (classes xs) t = closure M (classes xs) u <-> a = b.
  Proof. intros [T] [U]. rewrite <- !denote_closure, T, U. split; [apply same_data | congruence]. Qed.

  Lemma restricted_unit xs c : is_inhabited xs (Op F.Restrict [unit_type; c]) <-> as_fact (eval M (environment (classes xs)) c).
  Proof. split; [now intros (v & _ & H) | exists (Record []); split; [exists []; repeat constructor | assumption]]. Qed.

  Lemma means_equal {A} `{Data A} xs t u (a b : A) : Gives xs t (encode a) -> Gives xs u (encode b) ->
    Means xs (restricted unit_type F.Equal t u) (a = b).
  Proof. intros T U. split. rewrite restricted_unit. exact (compared_data _ _ _ _ _ T U). Qed.

  Lemma means_differ {A} `{Data A} xs t u (a b : A) : Gives xs t (encode a) -> Gives xs u (encode b) ->
    Means xs (restricted unit_type F.Differ t u) (a <> b).
  Proof. intros T U. split. rewrite restricted_unit. exact (not_iff_compat (compared_data _ _ _ _ _ T U)). Qed.

  Lemma means_false xs : Means xs (Op F.Forall [Abstraction SType SType (type_variable 0)]) False.
  Proof. split. split; [intros [v H]; exact (H _ (good_type (fun _ => False))) | easy]. Qed.

  Lemma means_empty xs : Means xs (variant_of [] []) False.
  Proof. split. split; [now intros (v & l & A & y & [=] & _) | easy]. Qed.

  Lemma entails_meaning xs T P : Means xs T P -> Entails [] xs T P.
  Proof. intros [H]. split. apply H. Qed.

  Lemma entails_every v later xs T P : Entails later (v :: xs) T P -> Entails (v :: later) xs (Op F.Forall [Abstraction SValue SType T]) P.
  Proof. intros [H]. split. intros [w Has]. apply H. exists w. cbn [map]. rewrite environment_cons. exact (Has _ (good_value v)). Qed.

  Lemma inhabited_arrow xs m A B : is_total m = true -> is_inhabited xs (Op F.Arrow [m; A; B]) -> is_inhabited xs A -> is_inhabited xs B.
  Proof.
    unfold is_inhabited. unfold_meaning. intros Mode [f Function] [v Has]. rewrite (is_total_spec M _ _ Mode) in Function.
    destruct (Function v Has) as [[w ->] ?]. eauto.
  Qed.

  Lemma entails_member later xs m i A T P : is_total m = true -> is_value_of A (nth i xs Scissors) -> Entails later xs T P ->
    Entails later xs (Op F.Arrow [m; Op F.Member [Bound i SValue; A]; T]) P.
  Proof.
    intros Mode Value [H]. split. intros Arrow. apply H, (inhabited_arrow _ _ _ _ Mode Arrow). exists (nth i xs Scissors).
    split; [symmetry; apply (map_nth (fun v => ⌈v⌉)) | now apply is_value_of_typed].
  Qed.

  Lemma entails_premise later xs m A T (P Q : Prop) : is_total m = true -> Means xs A P -> Entails later xs T Q ->
    Entails later xs (Op F.Arrow [m; A; T]) (P -> Q).
  Proof. intros Mode [Premise] [H]. split. intros Arrow Holds%Premise. exact (H (inhabited_arrow _ _ _ _ Mode Arrow Holds)). Qed.
End Model.

Lemma carried_over {claims f T} given later T' (P : Prop) : Declares claims f Pure T -> specialised [] given T = Some T' ->
  (forall M : model claims, Entails M later [] T' P) -> P.
Proof.
  intros Declared Specialised H. destruct (some_model claims) as [M]; [now destruct Declared|].
  destruct (H M) as [Implies]. apply Implies. eexists. exact (specialised_typing M _ _ _ Declared Specialised).
Qed.

Ltac statement_step :=
  lazymatch goal with
  | |- Entails _ _ _ (Op F.Forall [Abstraction SValue _ _]) _ => apply entails_every
  | |- Entails _ _ _ (Op F.Arrow [_; Op F.Member _; _]) _ => apply entails_member; [reflexivity | cbn [nth]; is_encoded|]
  | |- Entails _ _ _ (Op F.Arrow _) _ => apply entails_premise; [reflexivity | |]
  | |- Entails _ _ _ _ _ => apply entails_meaning
  | |- Means ?M ?xs (restricted _ F.Equal ?t ?u) (?a = ?b) => apply (means_equal M xs t u a b)
  | |- Means ?M ?xs (restricted _ F.Differ ?t ?u) (?a <> ?b) => apply (means_differ M xs t u a b)
  | |- Means _ _ _ False => apply means_empty || apply means_false
  | |- Forall2 _ [] _ => exact (Forall2_nil _)
  | |- Forall2 _ (_ :: _) _ => refine (Forall2_cons _ _ _ _)
  | |- Gives ?M ?xs (Bound ?i _) _ => exact (gives_variable M xs i)
  | |- Gives ?M ?xs (Op (F.Variant ?l) [?e]) _ => refine (gives_variant M xs l e _ _)
  | |- Gives ?M ?xs (Op (F.Record ?row) ?es) _ =>
      let fields := unknown_fields row in refine (gives_record M xs row es fields _ eq_refl); cbn [map snd]
  | |- Gives ?M ?xs (Op F.Apply [Op F.Function [Abstraction _ _ ?body]; ?e]) _ => refine (gives_let M xs body e _ _ eq_refl _ _)
  end
with unknown_fields row :=
  lazymatch row with
  | [] => constr:(@nil (label * value))
  | ?l :: ?row => let others := unknown_fields row in open_constr:((l, _) :: others)
  end.

(** Takes the exported theorem, its type arguments, and the value of each variable. *)
Ltac Carry_over typing given variables :=
  eapply (carried_over given variables _ _ typing); [specialise | intros ?; repeat statement_step].

Ltac Call computes :=
  lazymatch goal with |- Gives ?M ?xs ?e _ =>
    lazymatch eval cbn [spine] in (spine e []) with Some (_, ?es) => refine (gives_call M xs e es (in_model computes M) eq_refl _) end
  end;
  repeat statement_step.

Ltac unknown_values es :=
  lazymatch es with [] => constr:(@nil value) | _ :: ?es => let others := unknown_values es in open_constr:(_ :: others) end.

(** Goes into the definition of the constant that is called. *)
Ltac Unfold_call :=
  lazymatch goal with |- @Gives ?claims ?M ?xs ?e _ =>
    lazymatch eval cbn [spine] in (spine e []) with Some (?f, ?es) =>
      let vs := unknown_values es in
      let count := eval cbn [length] in (length es) in
      lazymatch eval vm_compute in (body_of claims f count) with Some ?body =>
        let Body := fresh in
        assert (Body : body_of claims f count = Some body) by vm_cast_no_check (eq_refl (Some body));
        refine (gives_definition M vs _ xs e es Body eq_refl eq_refl _ _); clear Body; cbn [rev_append]
      end
    end
  end;
  repeat statement_step.
