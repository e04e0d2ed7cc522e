(** * Tactics that carry a PML theorem over to Coq's own data

    A goal is an equation between classes, in a model [M]: [named M f @ ⟦n⟧ = ⟦g n⟧]. *)

From PML Require Export Use.Data.
Local Open Scope string_scope.

Lemma named_is_value {claims} (M : model claims) i : is_value (named M i).
Proof. apply value_is_value. Qed.
Lemma variant_is_value l x : is_value (variant l x).
Proof. apply value_is_value. Qed.
Lemma record_is_value ls xs : is_value (record ls xs).
Proof. apply value_is_value. Qed.
Lemma closure_is_value {claims} (M : model claims) xs e : Rule.is_lambda e = true -> is_value (closure M xs e).
Proof.
  unfold Rule.is_lambda. destruct (is F.Function e) eqn:F; [intros _; apply is_spec in F as [? ->] | intros [? ->]%is_spec];
    apply value_is_value.
Qed.
Lemma has_is_value {claims} (M : model claims) A x : has M A x -> is_value x.
Proof. now intros []. Qed.

Global Opaque applied_to variant record project case named closure has.
Arguments encode : simpl never.

Ltac value :=
  lazymatch goal with
  | |- Forall _ [] => apply Forall_nil
  | |- Forall _ (_ :: _) => apply Forall_cons; value
  | |- is_value ⌈_⌉ => apply value_is_value
  | |- is_value (named _ _) => apply named_is_value
  | |- is_value (variant _ _) => apply variant_is_value
  | |- is_value (record _ _) => apply record_is_value
  | |- is_value (closure _ _ _) => apply closure_is_value; reflexivity
  | |- is_value ?x => match goal with H : is_value x |- _ => exact H | H : has _ _ x |- _ => exact (has_is_value _ _ _ H) end
  end.

Ltac read_terms := cbn [denote truth nth map combine length].

(** Rewrites with an equation between classes, after proving its side conditions. Unlike [rewrite],
    it never unfolds one class to compare it with another. *)
Ltac replace_by equation :=
  let H := fresh in
  assert (H := equation); cbv beta zeta in H;
  repeat lazymatch type of H with
  | ?condition -> _ =>
      let Met := fresh in
      assert (Met : condition) by (lazymatch condition with _ = true => vm_cast_no_check (eq_refl true) | _ => value end);
      specialize (H Met); clear Met
  end;
  lazymatch type of H with
  | ?old = ?new => pattern old; lazymatch goal with |- ?P _ => refine (@eq_ind_r class new P _ old H) end
  end;
  cbv beta; clear H.

(** Shows the constructor of encoded data, in the subject of a [case] alone. *)
Ltac open_subject x arms otherwise :=
  let equation :=
    lazymatch x with
    | ⟦true⟧ => encoded_true
    | ⟦false⟧ => encoded_false
    | ⟦0⟧ => encoded_zero
    | ⟦S ?n⟧ => constr:(encoded_successor n)
    | ⟦@nil ?A⟧ => constr:(@encoded_nil A _)
    | ⟦?y :: ?l⟧ => constr:(encoded_cons y l)
    end in
  replace_by (f_equal (fun subject => case subject arms otherwise) equation).

Ltac evaluation_step :=
  match goal with
  | |- context [case (variant ?l ?y) ?arms ?otherwise] =>
      replace_by (case_variant l y arms otherwise); cbn [arm_for lookup String.eqb Ascii.eqb Bool.eqb]
  | |- context [case ?x ?arms ?otherwise] => open_subject x arms otherwise
  | |- context [project (record ?ls ?xs) ?l] =>
      let found := eval cbn [lookup combine String.eqb Ascii.eqb Bool.eqb] in (lookup l (combine ls xs)) in
      lazymatch found with Some ?x => replace_by (project_record ls xs l x eq_refl) end
  | |- context [closure ?M ?xs (Op F.Function [Abstraction SValue STerm ?body]) @ ?x] =>
      replace_by (call_function M xs body x); read_terms
  end.

Ltac fold_data :=
  match goal with
  | |- context [variant "true" unit_class] => replace_by (eq_sym encoded_true)
  | |- context [variant "false" unit_class] => replace_by (eq_sym encoded_false)
  | |- context [variant "Zero" unit_class] => replace_by (eq_sym encoded_zero)
  | |- context [variant "S" ⟦?n⟧] => replace_by (eq_sym (encoded_successor n))
  | |- context [variant "Cons" (record _ [⟦?x⟧; ⟦?l⟧])] => replace_by (eq_sym (encoded_cons x l))
  end.

(** Takes every step that needs no definition: β, [case] and projection. *)
Ltac evaluate := repeat evaluation_step; repeat fold_data.

(** Unfolds a transparent constant, and evaluates. A recursive one is unfolded in its first call. *)
Tactic Notation "enter" constr(i) :=
  lazymatch goal with
  | |- context [@named ?claims ?M i] =>
      lazymatch eval vm_compute in (@definition_of claims i) with
      | Some ?t =>
          let Unfolds := fresh in
          assert (Definition_ := unfold_named M i t (eq_refl (Some t) <: @definition_of claims i = Some t));
          lazymatch t with
          | Op F.Recursive [Abstraction _ _ (Abstraction _ _ ?body)] =>
              match goal with
              | |- context [named M i @ ?x] => replace_by (call_recursive M [] body (named M i) x Definition_)
              end
          | _ => replace_by Definition_
          end; clear Definition_; read_terms; evaluate
      | None => fail "this constant is opaque"
      end
  end.

(** Adds an exported theorem to the context, as a proposition about [M]. *)
Tactic Notation "use" constr(theorem) "in" constr(M) "as" ident(name) :=
  lazymatch type of theorem with
  | Declares _ _ _ ?T =>
      lazymatch eval vm_compute in (read_statement T) with
      | Some ?form =>
          assert (name := statement_of M form theorem (eq_refl true <: is_sorted_under 0 T SType = true)
            (eq_refl (Some form) <: read_statement T = Some form));
          cbn [denote truth nth map combine length] in name; revert name; repeat fold_data; intro name
      | None => fail "its type is not a statement; typing_of gives the type"
      end
  end.

(** From [has M (A ⇒ B) f], adds [has M B (f @ ⟦a⟧)] to the context. *)
Tactic Notation "call" constr(typed) "on" constr(a) "as" ident(name) :=
  lazymatch type of typed with
  | has ?M _ _ => let argument := constr:(has_encoded M a) in assert (name := has_apply M typed argument eq_refl)
  end.

(** From [has M T x], where [T] encodes the Coq type [A], obtains [a] and [x = ⟦a⟧]. *)
Tactic Notation "decode" constr(typed) "to" constr(A) "as" simple_intropattern(names) :=
  let lemma := constr:(@has_data A _) in destruct (lemma _ _ _ typed) as names.

(** Proves [has M A x], for encoded data, or from a hypothesis. *)
Ltac typing := lazymatch goal with |- has ?M _ ⟦?a⟧ => exact (has_encoded M a) | |- _ => assumption end.

(** Turns [exists a, returns (run claims f arguments) (encode a) /\ P a] into a goal about a model,
    given the exported theorem about [f]. *)
Tactic Notation "by_model" constr(theorem) "as" ident(M) :=
  apply (in_every_model _ _ theorem); [repeat constructor; apply encode_is_data | intros M; cbn [fold_left]].
