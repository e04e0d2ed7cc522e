(** * Equivalence is a congruence

    Values are easy: a context that holds one is a function applied to it. Functions and stacks need
    a simulation. Two processes that are instances of one template run in step until the template's
    variable comes to the head, and there the hypothesis on that variable takes over. *)

From Coq Require Export Classical.
From PML Require Export Model.Equivalence.

Definition is_function (v : value) : Prop := match v with Fun _ | Rec _ => True | _ => False end.

(** The body of [f], with [self] for its recursive calls. *)
Definition enter (f self argument : value) : term :=
  match f with
  | Fun t => subst_term (of_value argument .: variable) t
  | Rec t => subst_term (of_value argument .: of_value self .: variable) t
  | _ => stuck
  end.

Lemma step_enter f a k : is_function f -> step (Val f, Push a k) = Some (enter f f a, k).
Proof. now destruct f. Qed.

Lemma enter_subst s f g a : is_function f ->
  subst_term s (enter f g a) = enter (subst_value s f) (subst_value s g) (subst_value s a).
Proof. destruct f; try easy; intros _; simpl; now autorewrite with subst. Qed.

Lemma call_enter f a : is_function f -> App (Val f) (Val a) ≡ enter f f a.
Proof. intros H i k. rewrite ends_call. now apply ends_step, step_enter. Qed.

Definition mimics (f f' : value) : Prop :=
  is_function f /\ is_function f' /\
  exists self, (self = f \/ self = f') /\ forall a, enter f self a ≡ App (Val f') (Val a).

Lemma ends_induction E (P : process -> Prop) :
  (forall p, ends_with E p -> (forall q, step p = Some q -> P q) -> P p) -> forall p, ends_with E p -> P p.
Proof.
  intros H p Hp. induction Hp; apply H; try (econstructor; eassumption).
  - now rewrite step_exit.
  - congruence.
Qed.

Section Simulation.
  Variables (f f' : value) (k k' : stack) (i : nat).
  Let s := (f, k) .: variable.
  Let s' := (f', k') .: variable.
  Hypothesis functions : mimics f f'.
  Hypothesis stacks : forall v, ends i (Val v, k) -> ends i (Val v, k').
  Hypothesis lower : forall v, alike i (subst_value s v) (subst_value s' v).

  Lemma takes_instance exit v :
    takes (alike i) exit (subst_value s v) -> takes (alike i) exit (subst_value s' v).
  Proof.
    destruct functions as (F & F' & _).
    assert (fields : forall g h l, is_function g ->
      field l (subst_value ((g, h) .: variable) v) = subst_value ((g, h) .: variable) (field l v)).
    { intros g h l G. destruct v as [[|n]| | | |row|]; try reflexivity; simpl; [now destruct g|].
      rewrite lookup_map. now destruct lookup. }
    assert (outlines : forall w, outline (subst_value s w) = outline (subst_value s' w)).
    { apply outline_subst. intros [|n]; [simpl; now destruct f, f' | reflexivity]. }
    destruct exit as [|[|[|n]]]; unfold takes, s, s'; rewrite ?fields by assumption; fold s s'; auto.
    - now rewrite !outlines.
    - now rewrite !lower.
  Qed.

  Section Head.
    Variable p : process.
    Hypothesis p_ends : ends i p.
    Hypothesis later : forall q, step p = Some (subst_process s q) -> ends i (subst_process s' q).

    Lemma head_call a r :
      p = (Val f, Push (subst_value s a) (subst_stack s r)) ->
      ends i (Val f', Push (subst_value s' a) (subst_stack s' r)).
    Proof.
      intros E. destruct functions as (F & _ & self & Hself & H).
      assert (exists g, subst_value s g = f /\ subst_value s' g = self) as (g & G & G').
      { destruct Hself as [-> | ->]; [exists (subst_value shift f) | now exists (Var 0)].
        unfold s, s'. now autorewrite with subst. }
      assert (F1 : is_function (subst_value shift f)) by now destruct f.
      specialize (later (enter (subst_value shift f) g a, r)). unfold subst_process in later.
      cbn [fst snd] in later. rewrite !enter_subst, G, G', !value_compose in later by exact F1.
      unfold s, s' in later. rewrite !compose_shift, value_identity in later.
      apply ends_call, H, later. rewrite E. now apply step_enter.
    Qed.

    Lemma head_other t r : p = subst_process s (t, r) -> (forall v, (t, r) <> (Val v, StackVar 0)) ->
      ends i (subst_process s' (t, r)).
    Proof.
      intros E N. destruct (step (t, r)) as [q|] eqn:S.
      { apply (ends_later _ _ _ (step_subst s' _ _ S)), later. rewrite E. now apply step_subst. }
      assert (stops : step p = None -> exists v n, p = (Val v, StackVar n) /\ takes (alike i) n v)
        by now apply ends_stopped.
      destruct functions as (F & _).
      destruct t as [v| |v l|v arms u| | |]; try discriminate.
      - destruct r as [[|n]| |a r|t r].
        + now destruct (N v).
        + apply ends_exit, takes_instance, ends_exit. now rewrite E in p_ends.
        + destruct stops as (? & ? & ? & _); rewrite E in *; [simpl; now destruct subst_value | easy].
        + destruct v as [[|n]| | | | |]; try discriminate; [now apply head_call|..];
            destruct stops as (? & ? & ? & _); now rewrite E in *.
        + now rewrite step_frame in S.
      - destruct stops as (? & ? & ? & _); rewrite E in *; [|easy].
        destruct v as [[|n]| | | | |]; try reflexivity; simpl in *; [now destruct f|].
        rewrite lookup_map. now destruct (lookup l fields).
      - destruct stops as (? & ? & ? & _); rewrite E in *; [|easy].
        destruct v as [[|n]| | | | |]; try easy. simpl. now destruct f.
    Qed.
  End Head.

  Lemma simulation q : ends i (subst_process s q) -> ends i (subst_process s' q).
  Proof.
    remember (subst_process s q) as p eqn:E. intros H. revert q E.
    induction H as [p H IH] using ends_induction. intros [t r] E.
    assert (later : forall q, step p = Some (subst_process s q) -> ends i (subst_process s' q)) by eauto.
    destruct (classic (exists v, (t, r) = (Val v, StackVar 0))) as [[v [= -> ->]]|N].
    - assert (K : forall b, subst_stack (b .: variable) (subst_stack shift k) = k)
        by (intros; now autorewrite with subst).
      apply stacks. rewrite <- (K (f', k')).
      apply (head_other p H later (Val v) (subst_stack shift k)); [|now destruct k].
      unfold subst_process, s at 2. cbn [fst snd]. now rewrite K.
    - apply (head_other p H later); eauto.
  Qed.
End Simulation.

Lemma replacement f f' k k' :
  mimics f f' -> mimics f' f -> (forall i v, ends i (Val v, k) <-> ends i (Val v, k')) ->
  forall i p, ends i (subst_process ((f, k) .: variable) p) <-> ends i (subst_process ((f', k') .: variable) p).
Proof.
  intros F F' K.
  assert (level : forall i,
    (forall v, alike i (subst_value ((f, k) .: variable) v) (subst_value ((f', k') .: variable) v)) ->
    forall p, ends i (subst_process ((f, k) .: variable) p) <-> ends i (subst_process ((f', k') .: variable) p)).
  { intros i L p. split; apply simulation; auto; try (intros v; apply K). now symmetry. }
  intros i. apply level. induction i as [|i IH]; intros v; [exact I|]. split; [apply IH|]. intros r.
  specialize (level i IH (Val v, subst_stack shift r)). unfold subst_process in level. simpl in level.
  now autorewrite with subst in level.
Qed.

Lemma mimics_calls f g : is_function f -> is_function g ->
  (forall a, App (Val f) (Val a) ≡ App (Val g) (Val a)) -> mimics f g.
Proof. intros F G H. repeat split; auto. exists f. split; auto. intros a. now rewrite <- call_enter. Qed.

Lemma mimics_equivalent f g : mimics f g -> mimics g f -> Val f ≡ Val g.
Proof.
  intros F G i k.
  generalize (replacement f g Empty Empty F G (fun _ _ => iff_refl _) i (Val (Var 0), subst_stack shift k)).
  unfold subst_process. simpl. now autorewrite with subst.
Qed.

Theorem function_extensionality f g : is_function f -> is_function g ->
  (forall a, App (Val f) (Val a) ≡ App (Val g) (Val a)) -> Val f ≡ Val g.
Proof. intros F G H. apply mimics_equivalent; apply mimics_calls; auto. now symmetry. Qed.

Theorem rec_congruence t u : (forall g a, enter (Rec t) g a ≡ enter (Rec u) g a) -> Val (Rec t) ≡ Val (Rec u).
Proof.
  intros H. apply mimics_equivalent; repeat split; eexists; (split; [now right|]); intros a;
    rewrite call_enter by exact I; [|symmetry]; apply H.
Qed.

Lemma stack_replacement k k' r : (forall i v, ends i (Val v, k) <-> ends i (Val v, k')) ->
  subst_stack ((Fun stuck, k) .: variable) r ≈ subst_stack ((Fun stuck, k') .: variable) r.
Proof.
  intros K i t. assert (F : mimics (Fun stuck) (Fun stuck)) by now apply mimics_calls.
  generalize (replacement _ _ k k' F F K i (subst_term shift t, r)).
  unfold subst_process. simpl. now autorewrite with subst.
Qed.

Theorem stack_extensionality k k' : (forall i v, ends i (Val v, k) <-> ends i (Val v, k')) -> k ≈ k'.
Proof. apply (stack_replacement k k' (StackVar 0)). Qed.

Lemma push_congruence v v' k k' : Val v ≡ Val v' -> k ≈ k' -> Push v k ≈ Push v' k'.
Proof.
  intros V K. transitivity (Push v' k).
  - intros i t. rewrite <- !ends_frame. apply V.
  - generalize (stack_replacement k k' (Push (subst_value shift v') (StackVar 0)) (fun i v => K i (Val v))).
    simpl. now autorewrite with subst.
Qed.

Lemma frame_congruence t t' k k' : t ≡ t' -> k ≈ k' -> Frame t k ≈ Frame t' k'.
Proof.
  intros T K. apply stack_extensionality. intros i v. rewrite !ends_frame, (T i _).
  now apply push_congruence.
Qed.

Lemma app_congruence t t' u u' : t ≡ t' -> u ≡ u' -> App t u ≡ App t' u'.
Proof. intros T U i k. rewrite !ends_app, (U i _). now apply frame_congruence. Qed.

Lemma value_congruence t v w : Val v ≡ Val w ->
  subst_term (of_value v .: variable) t ≡ subst_term (of_value w .: variable) t.
Proof. intros H. rewrite <- !beta. now apply app_congruence. Qed.

Lemma record_congruence ls vs ws : Forall2 (fun v w => Val v ≡ Val w) vs ws ->
  Val (Record (combine ls vs)) ≡ Val (Record (combine ls ws)).
Proof.
  intros H. change (Val (Record ([] ++ combine ls vs)) ≡ Val (Record ([] ++ combine ls ws))).
  generalize (@nil (label * value)). revert ls.
  induction H as [|v w vs ws E _ IH]; intros [|l ls] before; try reflexivity. simpl.
  specialize (IH ls (before ++ [(l, w)])). rewrite <- !app_assoc in IH. rewrite <- IH.
  assert (closed : forall b (row : list (label * value)),
    map_row (subst_value (b .: variable)) (map_row (subst_value shift) row) = row).
  { intros b row. induction row as [|[? ?] row R]; simpl; [|rewrite R; autorewrite with subst]; reflexivity. }
  generalize (value_congruence (Val (Record
    (map_row (subst_value shift) before ++ (l, Var 0) :: map_row (subst_value shift) (combine ls vs)))) v w E).
  simpl. rewrite !map_app. simpl. now rewrite !closed.
Qed.

(** ** What contexts can tell *)

Theorem equivalent_outline v w : Val v ≡ Val w -> outline v = outline w.
Proof.
  intros H. apply NNPP. rewrite <- (ends_outline (alike 0)), (H 0 _), ends_outline. auto.
Qed.

Lemma variant_injective l v w : Val (Variant l v) ≡ Val (Variant l w) -> Val v ≡ Val w.
Proof.
  intros H. apply (value_congruence (Case (Var 0) [(l, Val (Var 0))] stuck)) in H.
  etransitivity; [symmetry | etransitivity; [exact H|]]; apply reduces; simpl; now rewrite String.eqb_refl.
Qed.

Lemma alike_everywhere v w : (forall i, alike i v w) -> Val v ≡ Val w.
Proof. intros H i. apply (H (S i)). Qed.
