(** * Every expression is computed by some syntax

    So it is a fit witness for a quantifier, and its binders obey β. The syntax of a closed term is
    the one that [compile] gives. *)

From PML Require Export Proof.Expressions.

Inductive all_codes γ : list sort -> list element -> list code -> Prop :=
| no_codes : all_codes γ [] [] []
| more_codes s d c ss ds cs : codes s d c γ -> all_codes γ ss ds cs -> all_codes γ (s :: ss) (d :: ds) (c :: cs).

Lemma codes_widen d c γ : codes SValue d c γ -> codes STerm d c γ.
Proof. simpl. now intros [-> ->]. Qed.

Lemma codes_body d c γ : codes body_sort d c γ -> is_body (as_body d) (subst_term (up γ) (term_of c)).
Proof. intros H v. autorewrite with subst. apply H. Qed.

Lemma codes_rec_body d c γ : codes (SArrow SValue body_sort) d c γ ->
  is_rec_body (fun self => as_body (call d (EClass self))) (subst_term (up (up γ)) (term_of c)).
Proof. intros H f v. simpl. autorewrite with subst. apply H. Qed.

Lemma codes_save_body d c γ : codes (SArrow SStack STerm) d c γ ->
  is_save_body (fun k => as_class (call d (EStack k))) (subst_term (up γ) (term_of c)).
Proof. intros H k. autorewrite with subst. apply H. Qed.

Lemma codes_case γ row last v otherwise ds cs :
  all_codes γ (map (fun _ => body_sort) row ++ last) ds cs ->
  case ⌈v⌉ (combine row (map as_body ds)) (cls otherwise) =
  cls (Case v (map_row (subst_term (up γ)) (combine row (map term_of cs))) otherwise).
Proof.
  intros H. rewrite case_cls. destruct v as [| | |l v| |]; try (symmetry; now apply cls_equal, is_stuck).
  etransitivity; [|symmetry; apply cls_equal, reduces; intros k; reflexivity]. simpl.
  revert ds cs H. induction row as [|l' row IH]; intros ds cs H; [reflexivity|].
  inversion_clear H. simpl. destruct (String.eqb l l'); [now apply codes_body | auto].
Qed.

Lemma codes_last γ (row : list label) s : forall ds cs, all_codes γ (map (fun _ => body_sort) row ++ [s]) ds cs ->
  codes s (nth (length row) ds nothing) (nth (length row) cs (Term stuck)) γ.
Proof. induction row; intros ds cs H; inversion_clear H; simpl; auto. Qed.

Lemma codes_fields γ (row : list label) : forall ds cs, all_codes γ (map (fun _ => SValue) row) ds cs ->
  map as_class ds = map (fun v => ⌈v⌉) (map (subst_value γ) (map value_of cs)).
Proof. induction row; intros ds cs H; inversion_clear H; simpl in *; f_equal; intuition. Qed.

Lemma codes_build V f parts ds cs γ : (forall c, f <> F.Constant c) ->
  all_codes γ (part_sorts f parts) ds cs -> codes (result_sort f) (interpret V f ds) (build f cs) γ.
Proof.
  intros N H. destruct f; try exact I; cbn [part_sorts] in H;
    repeat match goal with
    | H : all_codes _ (_ :: _) _ _ |- _ => inversion_clear H
    | H : codes SValue _ _ _ |- _ => destruct H as [? _]
    | H : codes STerm _ _ _ |- _ => cbn [codes] in H
    end; simpl; try (split; [|reflexivity]);
    repeat match goal with H : as_class _ = _ |- _ => rewrite H; clear H end; try reflexivity.
  - now destruct (N item).
  - now apply function_cls, codes_body.
  - now apply recursive_cls, codes_rec_body.
  - apply variant_cls.
  - now rewrite (codes_fields _ _ _ _ H), record_cls, combine_map.
  - apply apply_cls.
  - apply project_cls.
  - apply (codes_case _ _ []). now rewrite app_nil_r.
  - erewrite (codes_last γ row STerm) by eassumption. eapply codes_case; eassumption.
  - now apply save_cls, codes_save_body.
  - now apply restore_cls.
  - now apply push_cls.
  - now apply frame_cls.
Qed.

Lemma definable_base W f family : coded W (result_sort f) family -> definable W (result_sort f) family.
Proof. now destruct f. Qed.

Lemma good_anywhere s d r W : good s d -> extends r W (eq variable) -> definable W s (fun _ => d).
Proof. intros [_ H] X. exact (definable_extends _ _ _ _ _ X H). Qed.

Lemma eval_definable V item next : valid V -> forall e binders s, sorted item next binders e s = true ->
  forall r W (bound : instances -> nat -> element), extends r W (eq variable) ->
    (forall i a, nth_error binders i = Some a -> definable W a (fun γ => coerce a (bound γ i))) ->
    definable W s (fun γ => eval V (bound γ) e).
Proof.
  intros Valid. refine (sorted_induction _ _ _ _ _ _ _ _ _).
  - intros binders e IH r W bound X B. destruct (IH r W bound X B) as [c H].
    exists c. auto using codes_widen.
  - intros binders i s H r W bound X B. now apply B.
  - intros binders x s _ r W bound X _. simpl. rewrite coerce_shaped by apply Valid.
    eapply good_anywhere; eauto.
  - intros binders a b e Fits IH r W bound X B r' W' argument X' S A.
    replace (fun γ => _) with (fun γ => eval V (argument γ .: bound (compose r' γ)) e)
      by (extensionality γ; now rewrite call_abstraction).
    apply (IH (compose r r')).
    + intros γ G. rewrite compose_associative. auto.
    + intros [|i] a' H; simpl in *.
      * injection H as <-. replace (fun γ => _) with argument; [exact A|].
        extensionality γ. now rewrite coerce_shaped.
      * exact (definable_extends _ _ _ _ _ X' (B _ _ H)).
  - intros binders a b f x _ Fits IH IH' r W bound X B.
    apply (definable_call W a b (fun γ => eval V (bound γ) f) (fun γ => eval V (bound γ) x)); eauto using eval_fits.
  - intros binders f parts _ IH r W bound X B.
    destruct (classic (exists c, f = F.Constant c)) as [[c ->]|N].
    { exact (good_anywhere _ _ _ _ (good_value _) X). }
    assert (exists cs, forall γ, W γ -> all_codes γ (part_sorts f parts) (map (eval V (bound γ)) parts) cs) as [cs H].
    { induction IH as [|e s es ss H _ [cs IH]]; [exists []; constructor|].
      destruct (definable_coded _ _ _ (H r W bound X B)) as [c C]. exists (c :: cs). intros γ G. constructor; [exact (C γ G) | exact (IH γ G)]. }
    apply definable_base. exists (build f cs). intros γ G. eapply codes_build; eauto.
Qed.

Theorem meaning_good V item next e s : valid V -> sorted item next [] e s = true -> good s (meaning V e).
Proof.
  intros Valid H. split; [eauto using eval_fits, sorted_fits|].
  apply (eval_definable V _ _ Valid _ _ _ H variable _ (fun _ => unbound)); [|now intros [|]].
  intros γ <-. now rewrite compose_variable_left.
Qed.

(** ** Closed terms *)

Definition names_constants (V : valuation) (item : N) (depth : nat) (γ : instances) : Prop :=
  N.to_nat item <= depth /\ forall c, (c < item)%N -> fst (γ (depth - S (N.to_nat c))) = constants V c.

Lemma names_under V item depth γ b : names_constants V item depth γ -> names_constants V item (S depth) (b .: γ).
Proof.
  intros [L H]. split; [lia|]. intros c C.
  replace (S depth - S (N.to_nat c)) with (S (depth - S (N.to_nat c))) by lia. now apply H.
Qed.

Lemma compile_codes V item : forall e binders s, sorted item 0 binders e s = true ->
  forall depth bound γ, names_constants V item depth γ ->
    (forall i a, nth_error binders i = Some a ->
      a = SValue /\ bound i = EClass ⌈fst (γ i)⌉ \/ a = SStack /\ bound i = EStack (snd (γ i))) ->
    codes s (eval V bound e) (compile depth e) γ /\ (forall a b, s = SArrow a b -> is_abstraction e = true).
Proof.
  refine (sorted_induction _ _ _ _ _ _ _ _ _).
  - intros binders e IH depth bound γ C B. split; [now apply codes_widen, IH | easy].
  - intros binders i s H depth bound γ C B. cbn [eval]. now destruct (B _ _ H) as [[-> ->] | [-> ->]].
  - lia.
  - intros binders a b e Fits IH depth bound γ C B. split; [|easy].
    destruct a; try exact I; intros x; (rewrite call_abstraction; [|assumption | now eexists]);
      (apply IH; [now apply names_under|]); (intros [|i] a H; [injection H as <-; auto | now apply B]).
  - intros binders a b f x N _ IH _ depth bound γ C B.
    destruct (IH depth bound γ C B) as [_ H]. now rewrite (H a b) in N.
  - intros binders f parts S IH depth bound γ C B. split; [|now destruct f].
    destruct (classic (exists c, f = F.Constant c)) as [[c ->]|N].
    { simpl. destruct C as [_ ->]; [easy | now apply N.ltb_lt]. }
    replace (compile depth (Op f parts)) with (build f (map (compile depth) parts))
      by (destruct f; try reflexivity; destruct N; eauto).
    apply (codes_build _ _ parts); [eauto|]. clear S.
    induction IH as [|e s es ss H]; constructor; [now apply H | assumption].
Qed.

Theorem meaning_compile V item e depth γ : sorted item 0 [] e STerm = true -> names_constants V item depth γ ->
  as_class (meaning V e) = cls (subst_term γ (term_of (compile depth e))).
Proof. intros H C. apply (compile_codes V item e [] STerm H depth unbound γ C). now intros [|]. Qed.
