(** * Coq's data as PML values, and theorems about running a program on them *)

From PML Require Export Use.Evaluation.
Local Open Scope string_scope.

Class Data (A : Type) := {
  encode : A -> value;
  type_of : expr;
  type_is_data : is_data_type type_of = true;
  encode_injective : forall a b, encode a = encode b -> a = b;
  encoded_values : forall outer v, values_within outer type_of v <-> exists a, v = encode a }.

Arguments type_of A {_}.

Notation "⟦ a ⟧" := ⌈encode a⌉.
Notation unit_type := (Op (F.RecordType []) []).
Notation recursive_type body := (Op F.Mu [Op F.Infinity []; Abstraction SType SType body]).

(** A type with two constructors. *)
Lemma either_values outer l r A B v : String.eqb r l = false ->
  values_within outer (Op (F.VariantType [l; r]) [A; B]) v <->
  (exists w, v = Variant l w /\ values_within outer A w) \/ (exists w, v = Variant r w /\ values_within outer B w).
Proof.
  intros Distinct. cbn [values_within map combine lookup]. split.
  - intros (tag & w & P & -> & Found & H).
    destruct (String.eqb_spec tag l) as [->|]; [|destruct (String.eqb_spec tag r) as [->|]]; succeeded; eauto.
  - intros [(w & -> & H) | (w & -> & H)]; do 3 eexists; (split; [reflexivity|]); now rewrite ?Distinct, String.eqb_refl.
Qed.

Lemma unit_values outer v : values_within outer unit_type v <-> v = Record [].
Proof. split; [now intros (ws & -> & _) | intros ->; exists []; repeat constructor]. Qed.

Lemma pair_values outer l r A B v : values_within outer (Op (F.RecordType [l; r]) [A; B]) v <->
  exists a b, v = Record [(l, a); (r, b)] /\ values_within outer A a /\ values_within outer B b.
Proof.
  split; [|intros (a & b & -> & ? & ?); exists [a; b]; simpl; auto].
  intros (ws & -> & H). inversion_clear H as [|a ? ? ? ? H']. inversion_clear H' as [|b]. now exists a, b.
Qed.

Global Instance bool_data : Data bool.
Proof.
  refine {| encode (b : bool) := Variant (if b then "true" else "false") (Record []);
            type_of := Op (F.VariantType ["false"; "true"]) [unit_type; unit_type] |}; [reflexivity | now intros [] []|].
  intros outer v. rewrite either_values by reflexivity. setoid_rewrite unit_values. split.
  - intros [(w & -> & ->) | (w & -> & ->)]; [now exists false | now exists true].
  - intros [[] ->]; eauto.
Defined.

Fixpoint encode_nat (n : nat) : value :=
  match n with 0 => Variant "Zero" (Record []) | S n => Variant "S" (encode_nat n) end.

Global Instance nat_data : Data nat.
Proof.
  refine {| encode := encode_nat; type_of := recursive_type (Op (F.VariantType ["S"; "Zero"]) [Bound 0 SType; unit_type]) |};
    [reflexivity | induction a; intros [|b] [=]; auto|].
  intros outer v. split.
  - intros H. apply H. intros w [(p & -> & n & ->) | (p & -> & ->%unit_values)]%either_values;
      [now exists (S n) | now exists 0 | reflexivity].
  - intros [n ->] X Closed. induction n; apply Closed, either_values; try reflexivity; [right | left]; eexists;
      (split; [reflexivity|]); [now apply unit_values | assumption].
Defined.

Fixpoint encode_list {A} `{Data A} (l : list A) : value :=
  match l with
  | [] => Variant "Nil" (Record [])
  | x :: rest => Variant "Cons" (Record [("hd", encode x); ("tl", encode_list rest)])
  end.

Global Instance list_data {A} `{Data A} : Data (list A).
Proof.
  refine {| encode := encode_list;
            type_of := recursive_type (Op (F.VariantType ["Cons"; "Nil"])
              [Op (F.RecordType ["hd"; "tl"]) [type_of A; Bound 0 SType]; unit_type]) |}.
  - simpl. now rewrite type_is_data.
  - induction a; intros [|] [=]; f_equal; auto using encode_injective.
  - intros outer v. split.
    + intros V. apply V.
      intros w [(p & -> & (? & ? & -> & [x ->]%encoded_values & l & ->)%pair_values) | (p & -> & ->%unit_values)]%either_values;
        [now exists (x :: l) | now exists [] | reflexivity].
    + intros [l ->] X Closed. induction l; apply Closed, either_values; try reflexivity; [right | left]; eexists;
        (split; [reflexivity|]); [now apply unit_values | apply pair_values].
      do 2 eexists. split; [reflexivity|]. split; [apply encoded_values; eauto | assumption].
Defined.

Section Laws.
  Context {A : Type} `{Data A}.

  Lemma encode_is_value_of a : is_value_of (type_of A) (encode a).
  Proof. apply encoded_values. eauto. Qed.

  Lemma encode_is_data (a : A) : is_data (encode a) = true.
  Proof. exact (is_value_of_data _ _ (encode_is_value_of a)). Qed.

  Lemma outline_encoded v (a : A) : outline v = encode a -> v = encode a.
  Proof. intros E. rewrite <- E. symmetry. apply data_outline. rewrite E. apply encode_is_data. Qed.

  Lemma same_data (a b : A) : ⟦a⟧ = ⟦b⟧ -> a = b.
  Proof.
    intros E%cls_equal%equivalent_outline. rewrite !outline_data in E by apply encode_is_data. now apply encode_injective.
  Qed.

  Lemma has_encoded {claims} (M : model claims) (a : A) : has M (type_of A) ⟦a⟧.
  Proof. split; [auto | apply is_value_of_typed, encode_is_value_of]. Qed.

  Lemma has_data {claims} (M : model claims) x : has M (type_of A) x -> exists a : A, x = ⟦a⟧.
  Proof.
    intros [[v ->] [a E]%(typed_is_value_of _ _ _ type_is_data)%encoded_values].
    rewrite outline_cls in E. exists a. now rewrite (outline_encoded _ _ E).
  Qed.

  (** Runs the whole program, then calls one of its constants. *)
  Definition run (claims : list claim) (f : Item) (arguments : list value) : term :=
    program claims (applied (constant claims (number_of f)) arguments).

  (** What is true of a call in every model is true of its run. *)
  Theorem in_every_model {claims f p T} arguments (P : A -> Prop) :
    Declares claims f p T -> Forall (fun v => is_data v = true) arguments ->
    (forall M : model claims, exists a, fold_left (fun g v => g @ ⌈v⌉) arguments (named M f) = ⟦a⟧ /\ P a) ->
    exists a, returns (run claims f arguments) (encode a) /\ P a.
  Proof.
    intros [Certified%Certified_certified t Found] Arguments Models.
    destruct (program_returns claims (applied (constant claims (number_of f)) arguments)
      (fun v => exists a, v = encode a /\ P a) Certified) as (v & Returns & a & ->%outline_encoded & ?); [|eauto].
    intros V γ Valid Satisfies Names.
    destruct (Models (Build_model claims (with_mode false V) Valid
      (satisfies_same V (with_mode false V) _ Certified (fun _ _ => eq_refl) Satisfies) eq_refl)) as (a & Call & ?).
    replace (cls (subst_term γ _)) with ⟦a⟧.
    - apply typed_return. split; [auto|]. exists a. now rewrite outline_cls, outline_data by apply encode_is_data.
    - rewrite <- Call. unfold named. cbn [valuation_of constants with_mode].
      rewrite <- (constant_names _ _ _ _ Names (proj1 (claim_at_states V _ _ _ Found))).
      generalize (constant claims (number_of f)). clear - Arguments.
      induction Arguments as [|v arguments Data _ IH]; intros t; [reflexivity|].
      unfold applied in *. cbn [fold_left]. rewrite <- IH, unseal, apply_cls. cbn [map_term]. now rewrite data_closed.
  Qed.
End Laws.

(** ** Constructors *)

Notation unit_class := (record [] []).

Lemma encoded_true : ⟦true⟧ = variant "true" unit_class.
Proof. symmetry. apply variant_cls. Qed.
Lemma encoded_false : ⟦false⟧ = variant "false" unit_class.
Proof. symmetry. apply variant_cls. Qed.
Lemma encoded_zero : ⟦0⟧ = variant "Zero" unit_class.
Proof. symmetry. apply variant_cls. Qed.
Lemma encoded_successor n : ⟦S n⟧ = variant "S" ⟦n⟧.
Proof. symmetry. apply variant_cls. Qed.
Lemma encoded_nil {A} `{Data A} : ⟦@nil A⟧ = variant "Nil" unit_class.
Proof. symmetry. apply variant_cls. Qed.
Lemma encoded_cons {A} `{Data A} (x : A) l : ⟦x :: l⟧ = variant "Cons" (record ["hd"; "tl"] [⟦x⟧; ⟦l⟧]).
Proof. rewrite (record_cls _ [encode x; encode l] : record _ [⟦x⟧; ⟦l⟧] = _). symmetry. apply variant_cls. Qed.
