(** * The functions of [Summary.v] are those of the checker

    [Extraction.v] replaces a function only where a theorem here says that nothing changes. *)

From Coq Require Import Bool PeanoNat.
From PML Require Import Proof.SizeChange extraction.Summary.

(** ** Equality *)

Theorem same_is_equality a b : same a b = true <-> a = b.
Proof.
  split; [apply same_spec | intros <-].
  assert (Row : forall r, all2 String.eqb r r = true) by (induction r; simpl; now rewrite ?String.eqb_refl).
  induction a as [| |? ? ? IH|? ? IH|f parts IH]; simpl; rewrite ?Nat.eqb_refl, ?N.eqb_refl, ?same_sort_refl, ?IH; auto.
  replace (same_former f f) with true by (destruct f; simpl; now rewrite ?N.eqb_refl, ?String.eqb_refl, ?Row).
  induction IH as [|? ? H]; simpl; now rewrite ?H.
Qed.

(** ** Tables of sorts *)

Definition below (t : table sort) (sorts : positive -> option sort) : Prop :=
  forall key s, find t key = Some s -> sorts key = Some s.

Lemma below_node l x r sorts : below (Node l x r) sorts <->
  (forall s, x = Some s -> sorts xH = Some s) /\ below l (fun k => sorts (xO k)) /\ below r (fun k => sorts (xI k)).
Proof. split; [intros H; repeat split; repeat intro; now apply H | intros (? & ? & ?) [| |]; simpl; auto]. Qed.

Lemma below_leaf sorts : below Leaf sorts <-> True.
Proof. easy. Qed.

Lemma join_spec a : forall b sorts,
  match join a b with Some t => below t sorts | None => False end <-> below a sorts /\ below b sorts.
Proof.
  induction a as [|l1 Left x r1 Right]; intros [|l2 y r2] sorts; cbn [join]; rewrite ?below_leaf; try tauto.
  specialize (Left l2 (fun k => sorts (xO k))). specialize (Right r2 (fun k => sorts (xI k))). rewrite !below_node.
  assert (Here : (match x, y with Some s, Some t => same_sort s t | _, _ => true end = true /\
                  forall s, (if x then x else y) = Some s -> sorts xH = Some s) <->
                 (forall s, x = Some s -> sorts xH = Some s) /\ (forall s, y = Some s -> sorts xH = Some s)).
  { destruct x as [s|], y as [t|]; try (intuition easy). split; [now intros [<-%same_sort_spec ?]|].
    intros [S T]. split; [|assumption]. specialize (T _ eq_refl). rewrite (S _ eq_refl) in T. injection T as <-. apply same_sort_refl. }
  destruct (match x with Some _ => _ | None => true end); [|intuition easy].
  destruct (join l1 l2); [|tauto]. destruct (join r1 r2); [|tauto]. rewrite below_node. tauto.
Qed.

Lemma is_among_sorts_spec t : forall sorts, is_among_sorts t sorts = true <-> below t sorts.
Proof.
  induction t as [|l Left x r Right]; intros sorts; [easy|]. cbn [is_among_sorts].
  rewrite !lazy_and, below_node, Left, Right, and_assoc. apply and_iff_compat_r. destruct x as [s|]; [|easy]. split.
  - destruct (sorts xH); [now intros ->%same_sort_spec | easy].
  - intros H. rewrite (H _ eq_refl). apply same_sort_refl.
Qed.

Lemma find_lowered t : forall key, find (lowered_keys t) key = find t (Pos.succ key).
Proof. induction t as [|[] Left x [] _]; intros [key|key|]; try reflexivity; apply Left. Qed.

Lemma below_single key s : forall sorts, below (store Leaf key s) sorts <-> sorts key = Some s.
Proof.
  induction key as [key IH|key IH|]; intros sorts; cbn [store]; rewrite below_node, ?IH, !below_leaf;
    (split; [intros (? & ? & ?) | intros]); repeat split; auto; congruence.
Qed.

(** ** Sorts *)

Section Sorted.
  Variables constants variables : N.

  Definition allows (binders : list sort) (found : option summary) : Prop :=
    match found with
    | Some it => (constants_needed it <= constants)%N /\ (variables_needed it <= variables)%N /\ below (loose it) (sorts_of binders)
    | None => False
    end.

  Lemma allows_both binders a b : allows binders (both a b) <-> allows binders a /\ allows binders b.
  Proof.
    destruct a as [a|], b as [b|]; simpl; try tauto. generalize (join_spec (loose a) (loose b) (sorts_of binders)).
    destruct join; simpl; rewrite ?N.max_lub_iff; tauto.
  Qed.

  Lemma allows_nothing binders : allows binders (Some needs_nothing) <-> True.
  Proof. simpl. intuition (lia || easy). Qed.

  Lemma allows_under binders a it : allows binders (under_binder a it) <-> allows (a :: binders) (Some it).
  Proof.
    assert (Next : forall key, sorts_of (a :: binders) (Pos.succ key) = sorts_of binders key).
    { intros key. unfold sorts_of. now replace (pred (Pos.to_nat (Pos.succ key))) with (S (pred (Pos.to_nat key))) by lia. }
    assert (Split : below (loose it) (sorts_of (a :: binders)) <->
      match find (loose it) 1 with Some s => same_sort s a | None => true end = true /\ below (lowered_keys (loose it)) (sorts_of binders)).
    { split.
      - intros H. split; [|intros key s; rewrite find_lowered, <- Next; apply H].
        destruct find eqn:First; [|reflexivity]. apply H in First as [= <-]. apply same_sort_refl.
      - intros [First H] key s. destruct key as [|key _] using Pos.peano_ind; [|rewrite Next, <- find_lowered; apply H].
        intros Found. rewrite Found in First. now apply same_sort_spec in First as ->. }
    unfold under_binder. cbn [allows]. rewrite Split. destruct (match find _ _ with Some _ => _ | None => true end); simpl; intuition easy.
  Qed.

  Lemma allows_former binders f parts : allows binders (of_former f parts) <-> side_condition constants f parts = true.
  Proof.
    assert (Test : forall b : bool, allows binders (ensure b; Some needs_nothing) <-> b = true)
      by (intros []; [rewrite allows_nothing|]; easy).
    destruct f; try apply Test. simpl. rewrite N.ltb_lt, below_leaf. lia.
  Qed.

  Lemma sorted_summary e : forall binders s,
    sorted constants variables binders e s = true <-> allows binders (at_sort summary_of e s).
  Proof.
    induction e as [i a|x a|a b e IH|f x IH IH'|f parts IH]; intros binders s; unfold at_sort at 1;
      cbn [sorted summary_of]; (destruct fits; [|easy]); cbn [summary_step].
    - cbn [allows loose constants_needed variables_needed]. rewrite below_single. unfold sorts_of. replace (pred (Pos.to_nat _)) with i by lia.
      destruct nth_error; [|easy]. split; [intros <-%same_sort_spec; now repeat split; lia | intros (_ & _ & [= ->]); apply same_sort_refl].
    - simpl. rewrite N.ltb_lt, below_leaf. lia.
    - rewrite IH. destruct at_sort; [now rewrite allows_under | reflexivity].
    - destruct (sort_of f); try easy. destruct negb; [|easy]. now rewrite lazy_and, allows_both, IH, IH'.
    - rewrite lazy_and, allows_both, allows_former. apply and_iff_compat_l. generalize (part_sorts f parts).
      induction IH as [|e others First _ Others]; intros [|a sorts]; cbn [all2 at_sorts]; rewrite ?allows_nothing; try easy.
      now rewrite lazy_and, allows_both, First, Others.
  Qed.

  Theorem sorted_unchanged binders e s : shared_sorted constants variables binders e s = sorted constants variables binders e s.
  Proof.
    apply eq_true_iff_eq. rewrite sorted_summary. unfold shared_sorted.
    destruct at_sort as [it|]; [|easy]. now rewrite !lazy_and, !N.leb_le, is_among_sorts_spec, and_assoc.
  Qed.
End Sorted.

(** ** Substitution *)

Definition within (depth : nat) (found : option summary) : Prop :=
  match found with Some it => binders_needed it <= depth | None => False end.

Lemma within_both depth a b : within depth (both a b) -> within depth a /\ within depth b.
Proof. destruct a, b; try easy. simpl. destruct join; simpl; lia. Qed.

Lemma within_sort depth e s : within depth (at_sort summary_of e s) -> within depth (summary_of e).
Proof. unfold at_sort. now destruct fits. Qed.

Definition keeps_neutral (apply : expr -> expr -> option expr) : Prop :=
  forall f x, is_abstraction f = false -> apply f x = Some (Instance f x).

Lemma within_untouched apply arguments amount e : keeps_neutral apply -> forall depth, within depth (summary_of e) ->
  replace apply arguments depth e = Some e /\ raise amount depth e = e.
Proof.
  intros Neutral. induction e as [i a|x a|a b e IH|f x IH IH'|f parts IH]; intros depth;
    cbn [summary_of summary_step replace raise]; intros H.
  - now rewrite (proj2 (Nat.ltb_lt i depth) H).
  - easy.
  - destruct (IH (S depth)) as [-> ->]; [|easy]. apply (within_sort _ _ b). destruct at_sort; [|easy].
    unfold under_binder in H. destruct (match find _ _ with Some _ => _ | None => true end); simpl in *; lia.
  - destruct (sort_of f); try easy. destruct (is_abstraction f) eqn:Head; [easy|].
    apply within_both in H as [[-> ->]%within_sort%IH [-> ->]%within_sort%IH']. auto.
  - apply within_both in H as [_ H].
    enough (map_option (replace apply arguments depth) parts = Some parts /\ map (raise amount depth) parts = parts) as [-> ->] by easy.
    revert H. generalize (part_sorts f parts). induction IH as [|e others First _ Others]; intros [|a sorts]; try easy.
    cbn [at_sorts map_option map]. now intros [[-> ->]%within_sort%First [-> ->]%Others]%within_both.
Qed.

Lemma fits_under_spec depth e : fits_under depth e = true -> within depth (summary_of e).
Proof. unfold fits_under. destruct summary_of; [apply Nat.leb_le | easy]. Qed.

Lemma replace_unchanged apply arguments e : keeps_neutral apply ->
  forall depth, shared_replace apply arguments depth e = replace apply arguments depth e.
Proof.
  intros Neutral.
  assert (Inside : forall e depth, shared_replace apply arguments depth e = replace apply arguments depth e ->
    (if fits_under depth e then Some e else shared_replace apply arguments depth e) = replace apply arguments depth e).
  { intros part depth. destruct fits_under eqn:Fits; [intros _ | easy]. symmetry. now apply (within_untouched _ _ 0), fits_under_spec. }
  induction e as [i a|x a|a b e IH|f x IH IH'|f parts IH]; intros depth; cbn [shared_replace replace_step replace];
    rewrite ?Inside by auto; try reflexivity.
  - destruct nth_error as [x|]; [|reflexivity]. destruct fits_under eqn:Fits; [|reflexivity].
    now rewrite (proj2 (within_untouched _ arguments depth _ Neutral _ (fits_under_spec _ _ Fits))).
  - replace (map_option _ parts) with (map_option (replace apply arguments depth) parts); [reflexivity|].
    induction IH as [|e others First _ Others]; [reflexivity|]. cbn [map_option]. now rewrite Inside, Others.
Qed.

Theorem instantiate_unchanged f x : shared_instantiate f x = instantiate f x.
Proof.
  enough (H : forall fuel, shared_within fuel = instantiate_within fuel) by exact (equal_f (equal_f (H _) f) x).
  clear. induction fuel as [|fuel IH]; extensionality f; extensionality x; destruct f; try reflexivity.
  simpl. rewrite IH, replace_unchanged; [reflexivity|]. now destruct fuel; intros [].
Qed.

Theorem substitute_unchanged arguments e : shared_substitute arguments e = substitute arguments e.
Proof.
  assert (Neutral : keeps_neutral instantiate) by (unfold instantiate; intros f x; now destruct (arrows _), f).
  unfold shared_substitute, substitute. destruct fits_under eqn:Fits; [symmetry; now apply (within_untouched _ _ 0), fits_under_spec|].
  rewrite <- replace_unchanged by assumption. f_equal. extensionality f. extensionality x. apply instantiate_unchanged.
Qed.

Theorem at_mode_unchanged m e : shared_at_mode m e = at_mode m e.
Proof. reflexivity. Qed.
