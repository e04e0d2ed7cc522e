(** * The Coq types that stand for a PML type, and the tactics that make an instance

    An instance comes from three things: an encoding, which takes those of the type's parameters; a
    lemma that [Unfolds] it; and a proof that it is injective. [Data.v] shows how. *)

From PML Require Export Use.Describe.

Class Data (A : Type) := {
  encode : A -> value;
  type_of : expr;
  type_is_data : is_data_type type_of = true;
  type_is_formed : forall depth, is_formed depth type_of = true;
  encode_injective : forall a b, encode a = encode b -> a = b;
  encoded_values : forall outer v, values_within outer type_of v <-> exists a, v = encode a }.

Arguments type_of A {_}.

Notation injective f := (forall a b, f a = f b -> a = b).

(** ** Unfolding *)

Create HintDb unfoldings discriminated.
Global Hint Constants Opaque : unfoldings.

Ltac encoded w := lazymatch w with _ ?x => exists x; reflexivity end.

Ltac encoded_fields fields :=
  lazymatch fields with
  | (_, ?w) :: ?others => exists w; split; [encoded w | encoded_fields others]
  | _ => reflexivity
  end.

Ltac encoded_value v :=
  lazymatch goal with
  | |- one_of (?l :: _) _ _ =>
      lazymatch v with
      | Variant l ?w => left; exists w; split; [encoded_value w | reflexivity]
      | _ => apply (@or_intror _ (one_of _ _ _)); encoded_value v
      end
  | |- all_of _ _ _ => lazymatch v with Record ?fields => encoded_fields fields end
  | |- _ => encoded v
  end.

Ltac decoded_fields H make :=
  hnf in H;
  lazymatch type of H with
  | _ = _ => exists make; now subst
  | _ => let x := fresh in destruct H as (? & [x ->] & H); decoded_fields H (make x)
  end.

Ltac decoded_value H makers :=
  lazymatch makers with
  | (?make, ?others) =>
      lazymatch type of H with
      | all_of _ _ _ => decoded_fields H make
      | one_of _ (all_of _ _ :: _) _ => destruct H as [(? & H & ->) | H]; [decoded_fields H make | decoded_value H others]
      | _ => let x := fresh in destruct H as [(? & [x ->] & ->) | H]; [now exists (make x) | decoded_value H others]
      end
  | _ => destruct H
  end.

(** Takes the constructors in the order of their labels, as [(C₁, (C₂, tt))]. *)
Ltac Unfolding makers :=
  let H := fresh in
  split; intros ?; split;
  [ let a := fresh "a" in intros [a ->]; destruct a;
    lazymatch goal with |- ?P ?v => let v := eval hnf in v in change (P v); encoded_value v end
  | intros H; decoded_value H makers ].

(** ** Injectivity *)

Lemma by_tags v w (P : Prop) :
  match v, w with Variant l _, Variant m _ => if String.eqb l m then v = w -> P else True | _, _ => v = w -> P end -> v = w -> P.
Proof. intros H <-. destruct v; try rewrite String.eqb_refl in H; auto. Qed.

Ltac injective_part proofs :=
  lazymatch proofs with (?proof, ?others) => first [refine (proof _ _ _); assumption | injective_part others] end.

(** Takes the injectivity of the encoding of each part, as [(p₁, (p₂, tt))]. *)
Ltac Injectivity proofs :=
  let a := fresh "a" in let b := fresh "b" in
  intros a b; apply by_tags; destruct a, b;
  first [exact I | let H := fresh in intros H; first [reflexivity | injection H; intros; f_equal; injective_part proofs]].

(** ** Instances *)

Ltac formed := cbn [is_data_type is_formed forallb]; rewrite ?type_is_data, ?type_is_formed; reflexivity.

Ltac describe :=
  lazymatch goal with
  | |- Forall2 _ [] _ => apply Forall2_nil
  | |- Forall2 _ (_ :: _) _ => apply Forall2_cons; describe
  | |- describes ?outer (@type_of ?A ?instance) _ => exact (@encoded_values A instance outer)
  | |- describes ?outer (type_variable ?i) _ => exact (describes_variable outer i)
  | |- describes _ (recursive_type _) _ => apply (describes_recursive 256); [reflexivity | formed | describe]
  | |- describes _ _ (image _) => eapply describes_unfolded; [solve [eauto 1 with unfoldings nocore] | describe]
  | |- describes _ (variant_of _ _) _ => apply describes_variants; [reflexivity | describe]
  | |- describes _ (record_of _ _) _ => apply describes_record; describe
  end.

Ltac Instance_from encoding is_injective T :=
  refine (Build_Data _ encoding T _ _ is_injective _);
  [abstract formed | abstract (intros ?; formed) | abstract (intros outer; change (describes outer T (image encoding)); describe)].
