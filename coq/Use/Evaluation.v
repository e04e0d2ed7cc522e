(** * Programs and statements, read as Coq terms

    [denote] and [truth] compute, so a definition becomes an equation between classes, and a PML
    statement a Coq proposition. *)

From PML Require Export Theorems.
From PML Require Export Use.Exported.

(** A valuation of which all the claims are true, at the mode [total]. *)
Record model (claims : list claim) := {
  valuation_of :> valuation;
  model_valid : valid valuation_of;
  model_satisfies : satisfies valuation_of claims;
  model_total : is_classical valuation_of = false }.

(** A rewrite that does not apply would unfold a class, which takes minutes. So application is
    given behind a seal. *)
Lemma sealed {A} (a : A) : { b | b = a }.
Proof. now exists a. Qed.

Definition applied_to : class -> class -> class := proj1_sig (sealed apply).
Infix "@" := applied_to (at level 20, left associativity).

Lemma unseal : applied_to = apply.
Proof. exact (proj2_sig (sealed apply)). Qed.

(** Any bound on the numbers of constants will do. *)
Definition is_sorted_under (count : nat) (e : expr) (s : sort) : bool := sorted 4294967296 0 (repeat SValue count) e s.

Section Model.
  Context {claims : list claim} (M : model claims).

  Definition named (i : Item) : class := ⌈constants M (number_of i)⌉.

  Definition environment (xs : list class) (i : nat) : element := EClass (nth i xs ⌈Scissors⌉).
  Definition closure (xs : list class) (e : expr) : class := as_class (eval M (environment xs) e).

  Lemma environment_cons x xs : environment (x :: xs) = EClass x .: environment xs.
  Proof. extensionality i. now destruct i. Qed.

  Fixpoint denote (xs : list class) (e : expr) : class :=
    let arm e :=
      match e with
      | Abstraction SValue STerm body => fun y => denote (y :: xs) body
      | _ => as_body (eval M (environment xs) e)
      end in
    match e with
    | Bound i SValue => nth i xs ⌈Scissors⌉
    | Op (F.Constant c) _ => named (Number c)
    | Op (F.Variant l) (v :: _) => variant l (denote xs v)
    | Op (F.Record row) parts => record row (map (denote xs) parts)
    | Op F.Apply (t :: u :: _) => denote xs t @ denote xs u
    | Op (F.Project l) (v :: _) => project (denote xs v) l
    | Op (F.Case row) (v :: arms) => case (denote xs v) (combine row (map arm arms)) (cls stuck)
    | Op (F.CaseElse row) (v :: arms) =>
        case (denote xs v) (combine row (map arm arms)) (nth (length row) (map (denote xs) arms) ⌈Scissors⌉)
    | _ => closure xs e
    end.

  Lemma denote_closure e : forall xs, denote xs e = closure xs e.
  Proof.
    set (arm xs e := match e with
      | Abstraction SValue STerm body => fun y => denote (y :: xs) body
      | _ => as_body (eval M (environment xs) e) end).
    enough (H : forall xs, denote xs e = closure xs e /\ arm xs e = as_body (eval M (environment xs) e)) by apply H.
    induction e as [i s| |a b e IH| |f parts IH]; intros xs; split; try reflexivity; [now destruct s|..].
    - destruct a, b; try reflexivity. extensionality y. simpl. rewrite (proj1 (IH _)). unfold closure.
      now rewrite environment_cons.
    - assert (Parts : map (denote xs) parts = map as_class (map (eval M (environment xs)) parts) /\
                      map (arm xs) parts = map as_body (map (eval M (environment xs)) parts))
        by (split; rewrite map_map; apply map_ext_Forall; revert IH; apply Forall_impl; intros e H; apply H).
      destruct Parts as [Parts Arms]. unfold closure.
      destruct f; try reflexivity; cbn [denote]; try (now rewrite Parts); destruct parts as [|v parts]; try reflexivity;
        injection Parts as First Parts; injection Arms as _ Arms; fold (arm xs); rewrite ?First, ?Arms, ?Parts; try reflexivity.
      + destruct parts; [reflexivity|]. injection Parts as ->. now rewrite unseal.
      + change ⌈Scissors⌉ with (as_class nothing). now rewrite map_nth.
  Qed.

  (** ** Steps of evaluation *)

  Lemma closure_codes xs e s : is_sorted_under (length xs) e s = true -> Forall is_value xs ->
    exists c, codes s (eval M (environment xs) e) c variable.
  Proof.
    intros Sorted Values. apply good_codes. split; [eauto using eval_fits, sorted_fits|].
    apply (eval_definable M _ _ (model_valid _ M) _ _ _ Sorted variable _ (fun _ => environment xs)).
    { intros γ <-. now rewrite compose_variable_left. }
    intros i a ->%nth_error_In%repeat_spec. unfold environment.
    assert (is_value (nth i xs ⌈Scissors⌉)) as [v ->]; [|apply good_value].
    destruct (nth_in_or_default i xs ⌈Scissors⌉) as [| ->]; [rewrite Forall_forall in Values|]; auto.
  Qed.

  Lemma call_function xs body x :
    is_sorted_under (length xs) (Abstraction SValue STerm body) body_sort = true -> Forall is_value (x :: xs) ->
    closure xs (Op F.Function [Abstraction SValue STerm body]) @ x = denote (x :: xs) body.
  Proof.
    intros Sorted Values. inversion_clear Values as [|? ? [v ->] Others].
    destruct (closure_codes _ _ _ Sorted Others) as [c C%codes_body].
    rewrite unseal, denote_closure. unfold closure at 2. rewrite environment_cons. exact (apply_function _ _ _ C).
  Qed.

  Lemma call_recursive xs body self x : let binder := Abstraction SValue body_sort (Abstraction SValue STerm body) in
    self = closure xs (Op F.Recursive [binder]) ->
    is_sorted_under (length xs) binder (SArrow SValue body_sort) = true -> Forall is_value (x :: xs) ->
    self @ x = denote (x :: self :: xs) body.
  Proof.
    intros binder -> Sorted Values. inversion_clear Values as [|? ? [v ->] Others].
    destruct (closure_codes _ _ _ Sorted Others) as [c C%codes_rec_body].
    rewrite unseal. refine (eq_trans (apply_recursive _ _ _ C) _). rewrite denote_closure. unfold closure at 1. rewrite !environment_cons.
    unfold binder at 1. now rewrite call_abstraction by (reflexivity || now eexists).
  Qed.

  Definition arm_for (l : label) (y : class) (arms : list (label * (class -> class))) (otherwise : class) : class :=
    match lookup l arms with Some arm => arm y | None => otherwise end.

  Lemma case_variant l y arms otherwise : is_value y -> case (variant l y) arms otherwise = arm_for l y arms otherwise.
  Proof. intros [v ->]. now rewrite variant_cls, case_cls. Qed.

  Lemma model_states i c : claim_at claims (number_of i) = Some c ->
    match c with
    | Value A t p =>
        (p = Pure \/ false = true -> as_type (meaning M A) (named i)) /\ (is_transparent t p = true -> named i = as_class (meaning M t))
    | Inclusion A B => subtype (as_type (meaning M A)) (as_type (meaning M B))
    end.
  Proof.
    intros Found. assert (H := proj2 (claim_at_states M _ _ _ Found) (model_satisfies _ M) false).
    unfold named. destruct M as [[] ? ? Total]. simpl in Total. now subst.
  Qed.

  Lemma eval_unbound item next e binders s : sorted item next binders e s = true -> forall bound bound',
    (forall i, i < length binders -> bound i = bound' i) -> eval M bound e = eval M bound' e.
  Proof.
    revert e binders s. refine (sorted_induction _ _ _ _ _ _ _ _ _); auto.
    - intros binders i s Found bound bound' Same. simpl. rewrite Same; [reflexivity|]. apply nth_error_Some. congruence.
    - intros binders a b e _ IH bound bound' Same. simpl. f_equal. extensionality x. f_equal.
      apply IH. intros [|i] L; [reflexivity | apply Same; simpl in L; lia].
    - intros binders _ _ f x _ _ IH IH' bound bound' Same. simpl. f_equal; auto.
    - intros binders f parts _ IH bound bound' Same. cbn [eval]. f_equal. induction IH; simpl; f_equal; auto.
  Qed.

  Lemma eval_closed e s bound : is_sorted_under 0 e s = true -> eval M bound e = meaning M e.
  Proof. intros Sorted. apply (eval_unbound _ _ _ _ _ Sorted). simpl. lia. Qed.

  Definition definition_of (i : Item) : option expr :=
    match claim_at claims (number_of i) with
    | Some (Value _ t p) => ensure is_transparent t p &&& is_sorted_under 0 t STerm; Some t
    | _ => None
    end.

  Lemma unfold_named i t : definition_of i = Some t -> named i = denote [] t.
  Proof.
    unfold definition_of. destruct claim_at as [[]|] eqn:Found; intros; succeeded.
    rewrite denote_closure. unfold closure. erewrite eval_closed by eassumption. now apply (model_states _ _ Found).
  Qed.

  (** ** Statements *)

  Definition has (A : expr) (x : class) : Prop := x ⊨ as_type (meaning M A).

  Lemma typing_of {i A} : Declares claims i Pure A -> has A (named i).
  Proof. intros [_ t Found]. split; [apply value_is_value | apply (model_states _ _ Found); now left]. Qed.

  Definition is_total (m : expr) : bool := is F.Total m ||| is F.ModeParameter m.

  Lemma is_total_spec m bound : is_total m = true -> as_mode (eval M bound m) = Total.
  Proof.
    unfold is_total. destruct (is F.Total m) eqn:T; [now apply is_spec in T as [? ->]|].
    intros [? ->]%is_spec. simpl. now rewrite (model_total _ M).
  Qed.

  Lemma has_apply {m A B f x} : has (Op F.Arrow [m; A; B]) f -> has A x -> is_total m = true -> has B (f @ x).
  Proof.
    unfold has. unfold_meaning. intros F X T%(is_total_spec m unbound). rewrite T in F.
    rewrite unseal. exact (typed_apply _ _ _ _ _ F X).
  Qed.

  (** The types that only state something: equations, under quantifiers on values and arrows whose
      domain is a statement or a membership. *)
  Inductive statement_form :=
  | Condition (holds_if : bool) (t u : expr)
  | Every (body : statement_form)
  | Some_value (body : statement_form)
  | If_member (t A : expr) (conclusion : statement_form)
  | If (premise conclusion : statement_form).

  Fixpoint read_statement (T : expr) : option statement_form :=
    match T with
    | Op F.Restrict [A; Op f [t; u]] =>
        ensure same A (Op (F.RecordType []) []);
        if same_former F.Equal f then Some (Condition true t u) else ensure same_former F.Differ f; Some (Condition false t u)
    | Op F.Forall [Abstraction SValue SType body] => option_map Every (read_statement body)
    | Op F.Exists [Abstraction SValue SType body] => option_map Some_value (read_statement body)
    | Op F.Arrow [m; A; B] =>
        ensure is_total m; do conclusion <- read_statement B;
        match parts2 F.Member A with
        | Some (t, A) => ensure is_sorted_under 0 A SType; Some (If_member t A conclusion)
        | None => do premise <- read_statement A; Some (If premise conclusion)
        end
    | _ => None
    end.

  Fixpoint truth (xs : list class) (form : statement_form) : Prop :=
    match form with
    | Condition true t u => denote xs t = denote xs u
    | Condition false t u => denote xs t <> denote xs u
    | Every body => forall x, is_value x -> truth (x :: xs) body
    | Some_value body => exists x, is_value x /\ truth (x :: xs) body
    | If_member t A conclusion => has A (denote xs t) -> truth xs conclusion
    | If premise conclusion => truth xs premise -> truth xs conclusion
    end.

  (** One value proves a statement whenever it is true, whatever its variables stand for. *)
  Fixpoint witness (form : statement_form) : value :=
    match form with
    | Condition _ _ _ => Record []
    | Every body | Some_value body => witness body
    | If_member _ _ conclusion | If _ conclusion => Fun (Val (subst_value shift (witness conclusion)))
    end.

  Lemma constant_function v w : apply ⌈Fun (Val (subst_value shift v))⌉ ⌈w⌉ = ⌈v⌉.
  Proof. rewrite apply_cls. apply cls_equal. rewrite beta. simpl. now autorewrite with subst. Qed.

  Lemma good_class d : good SValue d -> exists v, d = EClass ⌈v⌉.
  Proof. intros G. destruct (good_is_value _ G) as [v H], G as [[x ->] _]. exists v. now rewrite <- H. Qed.

  Definition reads (T : expr) (form : statement_form) : Prop := forall xs,
    (forall v, as_type (eval M (environment xs) T) ⌈v⌉ -> truth xs form) /\
    (truth xs form -> as_type (eval M (environment xs) T) ⌈witness form⌉).

  Lemma reads_quantifier body form : reads body form ->
    reads (Op F.Forall [Abstraction SValue SType body]) (Every form) /\
    reads (Op F.Exists [Abstraction SValue SType body]) (Some_value form).
  Proof.
    intros IH. assert (Body := fun xs v => IH (⌈v⌉ :: xs)). setoid_rewrite environment_cons in Body. split; intros xs; split.
    - intros v H x [w ->]. exact (proj1 (Body xs w) v (H _ (good_value w))).
    - intros H d [w ->]%good_class. now apply (Body xs w), H.
    - intros v (d & [w ->]%good_class & H). exists ⌈w⌉. split; [auto | exact (proj1 (Body xs w) v H)].
    - intros (x & [w ->] & H). exists (EClass ⌈w⌉). split; [apply good_value | now apply (Body xs w)].
  Qed.

  Lemma reads_arrow m A B conclusion xs (P : Prop) : is_total m = true -> reads B conclusion ->
    (P <-> exists v, as_type (eval M (environment xs) A) ⌈v⌉) ->
    (forall v, as_type (eval M (environment xs) (Op F.Arrow [m; A; B])) ⌈v⌉ -> P -> truth xs conclusion) /\
    ((P -> truth xs conclusion) ->
      as_type (eval M (environment xs) (Op F.Arrow [m; A; B])) ⌈Fun (Val (subst_value shift (witness conclusion)))⌉).
  Proof.
    intros Mode IH Premise. unfold_meaning. rewrite (is_total_spec _ _ Mode). split.
    - intros f F [v V]%Premise. destruct (F v V) as [[w ->] H]. exact (proj1 (IH xs) w H).
    - intros H v V. rewrite constant_function. split; [auto | apply IH, H, Premise; eauto].
  Qed.

  Lemma read_statement_spec form : forall T, read_statement T = Some form -> reads T form.
  Proof.
    induction form as [b t u|form IH|form IH|t A form IH|premise IH' form IH]; intros T H;
      (destruct T as [| | | |[] parts]; try discriminate H); cbn [read_statement] in H; unfold option_map in H;
      repeat match type of H with
      | match ?e with _ => _ end = _ => (is_var e; destruct e) || destruct e eqn:?; try discriminate H
      end; injection H; clear H; intros; subst; try (now apply reads_quantifier, IH); digest;
      try match goal with F : same_former _ _ = true |- _ => apply same_former_spec in F as <- end; intros xs.
    1, 2: cbn [truth witness]; rewrite !denote_closure; split; [now intros v [] | split; [exists []; repeat constructor | assumption]].
    - apply reads_arrow; auto. unfold has. unfold_meaning. erewrite (eval_closed A _ (environment xs)), denote_closure by eassumption.
      unfold closure. split; [intros [[v ->] ?]; eauto | intros (v & <- & ?); now split].
    - apply reads_arrow; auto. edestruct (IH' _ ltac:(eassumption) xs) as [Reads Builds].
      split; [intros P; eexists; exact (Builds P) | intros [v V]; exact (Reads v V)].
  Qed.

  Lemma statement_of {i T} form : Declares claims i Pure T -> is_sorted_under 0 T SType = true ->
    read_statement T = Some form -> truth [] form.
  Proof.
    intros [_ H]%typing_of Sorted Form. rewrite <- (eval_closed _ _ (environment []) Sorted) in H.
    exact (proj1 (read_statement_spec _ _ Form []) _ H).
  Qed.
End Model.
