(** * Coq's data as PML values, and theorems about running a program on them *)

From Coq Require Export ZArith.
From PML Require Export Use.Class.
Local Open Scope string_scope.

Notation "⟦ a ⟧" := ⌈encode a⌉.
Notation unit_type := (record_of [] []).

(** ** The types of PML's standard library, as Coq's *)

Definition encode_unit (u : unit) : value := match u with tt => Record [] end.
Lemma unit_unfolds : Unfolds encode_unit (all_of [] []).
Proof. Unfolding (tt, tt). Qed.
Lemma unit_injective : injective encode_unit.
Proof. Injectivity tt. Qed.

Definition encode_bool (b : bool) : value := if b then Variant "true" (Record []) else Variant "false" (Record []).
Lemma bool_unfolds : Unfolds encode_bool (one_of ["false"; "true"] [all_of [] []; all_of [] []]).
Proof. Unfolding (false, (true, tt)). Qed.
Lemma bool_injective : injective encode_bool.
Proof. Injectivity tt. Qed.

(** [n] times [step], then [Zero]. *)
Definition encode_count (step : label) : nat -> value :=
  fix self n := match n with 0 => Variant "Zero" (Record []) | S n => Variant step (self n) end.
Notation encode_nat := (encode_count "S").
Notation count_type step := (recursive_type (variant_of [step; "Zero"] [type_variable 0; unit_type])).
Lemma nat_unfolds : Unfolds encode_nat (one_of ["S"; "Zero"] [image encode_nat; all_of [] []]).
Proof. Unfolding (S, (0, tt)). Qed.
Lemma negative_unfolds : Unfolds (encode_count "P") (one_of ["P"; "Zero"] [image (encode_count "P"); all_of [] []]).
Proof. Unfolding (S, (0, tt)). Qed.
Lemma count_injective step : injective (encode_count step).
Proof. induction a; intros [|b] H; [reflexivity | now destruct b | now destruct a | injection H; auto]. Qed.

Definition encode_list {A} (f : A -> value) : list A -> value :=
  fix self l := match l with [] => Variant "Nil" (Record []) | x :: l => Variant "Cons" (Record [("hd", f x); ("tl", self l)]) end.
Lemma list_unfolds {A} (f : A -> value) :
  Unfolds (encode_list f) (one_of ["Cons"; "Nil"] [all_of ["hd"; "tl"] [image f; image (encode_list f)]; all_of [] []]).
Proof. Unfolding (@cons A, (@nil A, tt)). Qed.
(** Transparent, so that a type that holds lists of itself may recurse through it. *)
Lemma list_injective {A} {f : A -> value} (F : injective f) : injective (encode_list f).
Proof. fix self 1. Injectivity (F, (self, tt)). Defined.

Definition encode_option {A} (f : A -> value) (o : option A) : value :=
  match o with None => Variant "None" (Record []) | Some x => Variant "Some" (f x) end.
Lemma option_unfolds {A} (f : A -> value) : Unfolds (encode_option f) (one_of ["None"; "Some"] [all_of [] []; image f]).
Proof. Unfolding (@None A, (@Some A, tt)). Qed.
Lemma option_injective {A} {f : A -> value} (F : injective f) : injective (encode_option f).
Proof. Injectivity (F, tt). Defined.

Definition encode_pair {A B} (f : A -> value) (g : B -> value) (p : A * B) : value :=
  match p with (x, y) => Record [("1", f x); ("2", g y)] end.
Lemma pair_unfolds {A B} (f : A -> value) (g : B -> value) : Unfolds (encode_pair f g) (all_of ["1"; "2"] [image f; image g]).
Proof. Unfolding (@pair A B, tt). Qed.
Lemma pair_injective {A B} {f : A -> value} {g : B -> value} (F : injective f) (G : injective g) : injective (encode_pair f g).
Proof. Injectivity (F, (G, tt)). Defined.

Global Hint Resolve unit_unfolds bool_unfolds nat_unfolds negative_unfolds list_unfolds option_unfolds pair_unfolds : unfoldings.

Global Instance unit_data : Data unit.
Proof. Instance_from encode_unit unit_injective (record_of [] []). Defined.

Global Instance bool_data : Data bool.
Proof. Instance_from encode_bool bool_injective (variant_of ["false"; "true"] [unit_type; unit_type]). Defined.

Global Instance nat_data : Data nat.
Proof. Instance_from (encode_count "S") (count_injective "S") (count_type "S"). Defined.

Global Instance list_data {A} `{Data A} : Data (list A).
Proof.
  Instance_from (encode_list (@encode A _)) (list_injective (@encode_injective A _))
    (recursive_type (variant_of ["Cons"; "Nil"] [record_of ["hd"; "tl"] [type_of A; type_variable 0]; unit_type])).
Defined.

Global Instance option_data {A} `{Data A} : Data (option A).
Proof.
  Instance_from (encode_option (@encode A _)) (option_injective (@encode_injective A _))
    (variant_of ["None"; "Some"] [unit_type; type_of A]).
Defined.

Global Instance pair_data {A B} `{Data A} `{Data B} : Data (A * B).
Proof.
  Instance_from (encode_pair (@encode A _) (@encode B _)) (pair_injective (@encode_injective A _) (@encode_injective B _))
    (record_of ["1"; "2"] [type_of A; type_of B]).
Defined.

(** ** Integers *)

Definition beyond_one (p : positive) : nat := pred (Pos.to_nat p).

Lemma beyond_one_spec n : beyond_one (Pos.of_succ_nat n) = n.
Proof. unfold beyond_one. lia. Qed.

(** The [int] of the 2021 edition, of which [nat] is a part. *)
Definition encode_Z (z : Z) : value :=
  match z with
  | Zneg p => Variant "P" (encode_count "P" (beyond_one p))
  | Zpos p => Variant "S" (encode_nat (beyond_one p))
  | Z0 => Variant "Zero" (Record [])
  end.

Lemma Z_unfolds : Unfolds encode_Z (one_of ["P"; "S"; "Zero"] [image (encode_count "P"); image encode_nat; all_of [] []]).
Proof.
  split. intros v. split; [intros [[] ->]; cbn; unfold image; eauto 8|].
  intros [(? & [n ->] & ->) | [(? & [n ->] & ->) | [(? & -> & ->) | []]]];
    [exists (Zneg (Pos.of_succ_nat n)) | exists (Zpos (Pos.of_succ_nat n)) | exists Z0]; cbn [encode_Z]; now rewrite ?beyond_one_spec.
Qed.

Lemma Z_injective : injective encode_Z.
Proof. intros [] []; try easy; intros [= H%count_injective]; unfold beyond_one in H; lia. Qed.

(** The [int] of the 2017 edition, where [Neg[n]] is [-1 - n]. *)
Definition encode_signed (z : Z) : value :=
  match z with Zneg p => Variant "Neg" (encode_nat (beyond_one p)) | _ => Variant "Pos" (encode_nat (Z.to_nat z)) end.

Lemma signed_unfolds : Unfolds encode_signed (one_of ["Neg"; "Pos"] [image encode_nat; image encode_nat]).
Proof.
  split. intros v. split; [intros [[] ->]; cbn [one_of encode_signed]; unfold image; eauto 8|].
  intros [(? & [n ->] & ->) | [(? & [n ->] & ->) | []]].
  - exists (Zneg (Pos.of_succ_nat n)). cbn [encode_signed]. now rewrite beyond_one_spec.
  - exists (Z.of_nat n). rewrite <- (Nat2Z.id n) at 1. now destruct n.
Qed.

Lemma signed_injective : injective encode_signed.
Proof.
  intros a b H. assert (Same := f_equal (fun v => match v with Variant _ w => w | _ => v end) H).
  destruct a, b; try discriminate H; apply count_injective in Same; unfold beyond_one in Same; lia.
Qed.

Global Hint Resolve Z_unfolds signed_unfolds : unfoldings.

Global Instance Z_data : Data Z | 1.
Proof. Instance_from encode_Z Z_injective (variant_of ["P"; "S"; "Zero"] [count_type "P"; type_of nat; unit_type]). Defined.

(** An export of the 2017 edition makes this the instance. *)
Definition signed_data : Data Z.
Proof. Instance_from encode_signed signed_injective (variant_of ["Neg"; "Pos"] [type_of nat; type_of nat]). Defined.

Lemma encode_of_nat n : encode (Z.of_nat n) = encode n.
Proof. destruct n; [reflexivity|]. cbn. now rewrite beyond_one_spec. Qed.

(** ** Laws *)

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
