(** * What is proved

    [accepted modules gaps] says that the checker passes every proof of a certificate, and finds that
    [gaps] are the items that rest on a hole or an assumed step. [claims_of modules gaps] is what the
    certificate claims, the newest item first, with [check {} ⊂ {}] in the place of each of those.
    The last four theorems can be read with only [Machine], [Syntax], [Program] and [DataTypes]. *)

From PML Require Export Proof.DataTypes.

(** Each item is true in the model, under every valuation of which the earlier items are true. *)
Theorem soundness modules gaps later c earlier : accepted modules gaps -> claims_of modules gaps = later ++ c :: earlier ->
  forall V, valid V -> satisfies V earlier -> holds V (goal_of c).
Proof. intros H%accepted_certified Claims. rewrite Claims in H. apply (certified_earlier _ _ H). Qed.

(** And some valuation makes them all true, opaque constants included. *)
Theorem has_model modules gaps : accepted modules gaps -> exists V, valid V /\ satisfies V (claims_of modules gaps).
Proof. intros H. now apply model_exists, accepted_certified. Qed.

(** Nothing proves [∀x, x]. *)
Theorem consistency modules gaps t p : accepted modules gaps ->
  ~ In (Value (Op F.Forall [Abstraction SType SType (Bound 0 SType)]) t p) (claims_of modules gaps).
Proof.
  intros (V & _ & Satisfies)%has_model. induction (claims_of modules gaps) as [|c claims IH]; [easy|].
  destruct Satisfies as [Earlier States]. intros [->|]; [|now apply IH].
  exact (proj1 (States true) (or_intror eq_refl) _ (good_type (fun _ => False))).
Qed.

(** A program runs all its items to the end: it neither loops nor gets stuck. *)
Theorem program_ends modules gaps : accepted modules gaps -> exists v, returns (program (claims_of modules gaps) (Val (Record []))) v.
Proof.
  intros H%accepted_certified.
  destruct (program_returns _ (Val (Record [])) (fun _ => True) H) as (v & ? & _); [|eauto].
  intros. apply typed_return. split; [apply value_is_value | exact I].
Qed.

(** A function between first-order types, given values of its domains, returns one of its codomain. *)
Theorem function_returns modules gaps number T t p arguments B : accepted modules gaps ->
  let claims := claims_of modules gaps in
  claim_at claims number = Some (Value T t p) ->
  gives T arguments B -> is_data_type B = true ->
  exists v, returns (program claims (applied (constant claims number) arguments)) v /\ is_value_of B v.
Proof. intros H. now apply call_returns, accepted_certified. Qed.

(** Terms that are proved equal return the same data, when they run after items that are all
    transparent. *)
Theorem equal_terms modules gaps later claims number A t u proof p :
  accepted modules gaps -> claims_of modules gaps = later ++ claims ->
  (forall A t p, In (Value A t p) claims -> is_transparent t p = true) ->
  claim_at claims number = Some (Value (Op F.Restrict [A; Op F.Equal [t; u]]) proof p) ->
  forall v, returns (program claims (compiled claims t)) v ->
  exists w, returns (program claims (compiled claims u)) w /\ outline w = outline v.
Proof.
  intros H%accepted_certified Claims Transparent. rewrite Claims in H.
  apply equals_return_alike; [exact (certified_earlier _ _ H)|]. apply Forall_forall. intros []; eauto.
Qed.
