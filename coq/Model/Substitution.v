(** * The laws of the machine's substitution *)

From Coq Require Export FunctionalExtensionality.
From PML Require Export Machine.

Section Fusion.
  Context {X Y Z : Set} (A : traversal X) (B : traversal Y) (C : traversal Z).
  Let fuses r s u := forall n : nat, map_binding B s (read A (r n)) = read C (u n).
  Hypothesis fuses_under : forall r s u, fuses r s u -> fuses (under A r) (under B s) (under C u).

  Lemma fuse_value v : forall r s u, fuses r s u -> map_value B s (map_value A r v) = map_value C u v
  with fuse_term t : forall r s u, fuses r s u -> map_term B s (map_term A r t) = map_term C u t
  with fuse_stack k : forall r s u, fuses r s u -> map_stack B s (map_stack A r k) = map_stack C u k.
  Proof.
    - destruct v; intros r s u H; simpl; [now rewrite <- H | f_equal; auto ..].
      induction fields as [|[l v] fields IH]; simpl; [|rewrite IH, (fuse_value v r s u H)]; reflexivity.
    - destruct t; intros r s u H; simpl; f_equal; auto.
      induction arms as [|[l a] arms IH]; simpl; [reflexivity|].
      now rewrite IH, (fuse_term a _ _ _ (fuses_under _ _ _ H)).
    - destruct k; intros r s u H; simpl; [now rewrite <- H | f_equal; auto ..].
  Qed.

  Lemma fuse_binding b r s u : fuses r s u -> map_binding B s (map_binding A r b) = map_binding C u b.
  Proof. intros H. unfold map_binding; simpl. f_equal; [apply fuse_value | apply fuse_stack]; exact H. Qed.
End Fusion.

Notation subst_binding := (map_binding substitution).
Notation up := (under substitution).

Definition compose (r s : nat -> binding) (n : nat) : binding := subst_binding s (r n).
Definition shift (n : nat) : binding := variable (S n).

Lemma subst_variable s n : subst_binding s (variable n) = s n.
Proof. unfold map_binding; simpl. now destruct (s n). Qed.

Lemma rename_rename r s b :
  map_binding renaming s (map_binding renaming r b) = map_binding renaming (fun n => s (r n)) b.
Proof.
  apply fuse_binding; [|reflexivity]. intros r' s' u H [|n]; [reflexivity|].
  injection (H n) as E _. unfold map_binding; simpl. now rewrite E.
Qed.

Lemma subst_rename r s b : subst_binding s (map_binding renaming r b) = subst_binding (fun n => s (r n)) b.
Proof.
  apply fuse_binding; [|intros; apply subst_variable]. intros r' s' u H [|n]; [reflexivity|].
  specialize (H n). simpl in *. rewrite subst_variable in *. simpl. now rewrite H.
Qed.

Lemma rename_subst r s b :
  map_binding renaming s (subst_binding r b) = subst_binding (fun n => map_binding renaming s (r n)) b.
Proof.
  apply fuse_binding; [|reflexivity]. intros r' s' u H [|n]; [reflexivity|].
  specialize (H n). simpl in *. now rewrite <- H, !rename_rename.
Qed.

Lemma compose_under r s u :
  (forall n, subst_binding s (r n) = u n) -> forall n, subst_binding (up s) (up r n) = up u n.
Proof. intros H [|n]; [reflexivity|]. simpl. now rewrite <- H, subst_rename, rename_subst. Qed.

Lemma value_compose r s v : subst_value s (subst_value r v) = subst_value (compose r s) v.
Proof. apply fuse_value; [exact compose_under | reflexivity]. Qed.
Lemma term_compose r s t : subst_term s (subst_term r t) = subst_term (compose r s) t.
Proof. apply fuse_term; [exact compose_under | reflexivity]. Qed.
Lemma stack_compose r s k : subst_stack s (subst_stack r k) = subst_stack (compose r s) k.
Proof. apply fuse_stack; [exact compose_under | reflexivity]. Qed.

Lemma up_variable : up variable = variable.
Proof. extensionality n. now destruct n. Qed.

Lemma up_unfold s : up s = variable 0 .: fun n => map_binding renaming S (s n).
Proof. reflexivity. Qed.

Global Arguments under : simpl never.

Lemma value_identity v : subst_value variable v = v
with term_identity t : subst_term variable t = t
with stack_identity k : subst_stack variable k = k.
Proof.
  - destruct v; simpl; rewrite ?up_variable; f_equal; auto.
    induction fields as [|[l v] fields IH]; simpl; [|rewrite IH, value_identity]; reflexivity.
  - destruct t; simpl; rewrite ?up_variable; f_equal; auto.
    induction arms as [|[l a] arms IH]; simpl; [|rewrite IH, term_identity]; reflexivity.
  - destruct k; simpl; f_equal; auto.
Qed.

Lemma compose_variable_right s : compose s variable = s.
Proof.
  extensionality n. unfold compose, map_binding. rewrite value_identity, stack_identity. now destruct (s n).
Qed.
Lemma compose_variable_left s : compose variable s = s.
Proof. extensionality n. apply subst_variable. Qed.
Lemma compose_shift b s : compose shift (b .: s) = s.
Proof. extensionality n. apply (subst_variable (b .: s) (S n)). Qed.
Lemma compose_value v r s : compose (of_value v .: r) s = of_value (subst_value s v) .: compose r s.
Proof. extensionality n. now destruct n. Qed.
Lemma compose_stack k r s : compose (of_stack k .: r) s = of_stack (subst_stack s k) .: compose r s.
Proof. extensionality n. now destruct n. Qed.
Lemma compose_up r b s : compose (up r) (b .: s) = b .: compose r s.
Proof.
  extensionality n. rewrite up_unfold.
  destruct n; [apply (subst_variable (b .: s) 0) | apply subst_rename].
Qed.

Global Hint Rewrite value_compose term_compose stack_compose compose_variable_right
  compose_variable_left compose_shift compose_value compose_stack compose_up
  value_identity term_identity stack_identity : subst.

Lemma lookup_map {A B} (f : A -> B) l row : lookup l (map_row f row) = option_map f (lookup l row).
Proof. induction row as [|[l' a] row IH]; simpl; [|destruct (String.eqb l l')]; auto. Qed.

Lemma combine_map {A B} (f : A -> B) (ls : list label) xs : combine ls (map f xs) = map_row f (combine ls xs).
Proof. revert xs; induction ls; intros [|x xs]; simpl; f_equal; auto. Qed.

Definition subst_process s (p : process) : process := (subst_term s (fst p), subst_stack s (snd p)).

Lemma step_subst s p q : step p = Some q -> step (subst_process s p) = Some (subst_process s q).
Proof.
  unfold subst_process. destruct p as [[v|t u|v l|v arms u|t|k' t|text] k]; simpl.
  - destruct v, k; intros [= <-]; simpl; autorewrite with subst; try reflexivity.
    now destruct (fst (s index)).
  - now intros [= <-].
  - destruct v; try discriminate. simpl. rewrite lookup_map. now destruct lookup; intros [= <-].
  - destruct v; intros [= <-]. simpl. rewrite lookup_map.
    destruct lookup; simpl; now autorewrite with subst.
  - intros [= <-]. simpl. now autorewrite with subst.
  - now intros [= <-].
  - now intros [= <-].
Qed.

Lemma steps_subst s p q : steps p q -> steps (subst_process s p) (subst_process s q).
Proof. induction 1; econstructor; eauto using step_subst. Qed.

Lemma step_frame v t k : step (Val v, Frame t k) = Some (t, Push v k).
Proof. now destruct v. Qed.

Lemma outline_subst r s (H : forall n, outline (fst (r n)) = outline (fst (s n))) :
  forall v, outline (subst_value r v) = outline (subst_value s v).
Proof.
  fix self 1. destruct v; simpl; [apply H | f_equal; auto ..].
  induction fields as [|[l v] fields IH]; simpl; [|rewrite IH, self]; reflexivity.
Qed.
