(** * Calls that pass the size-change test cannot go on for ever *)

From Coq Require Import Bool PeanoNat.
From PML Require Export Proof.Expressions Check.SizeChange.
From PML Require Import Proof.Ramsey.

(** A cycle, and the values of its ordinals. *)
Definition state : Type := step_id * (slot -> ordinal).

Definition lowered (strict : bool) (after before : ordinal) : Prop := if strict then after ≺ before else after ≼ before.

Definition follows (e : edge) (after before : state) : Prop :=
  fst before = caller e /\ fst after = callee e /\
  forall a, In a (arcs e) -> lowered (strict a) (snd after (target a)) (snd before (source a)).

Definition some_call (calls : list edge) (after before : state) : Prop := exists e, In e calls /\ follows e after before.

(** ** What a list of arcs says *)

Definition graph : Type := slot -> slot -> bool -> Prop.

Definition graph_of (known : list arc) : graph :=
  fun x y s => exists a, In a known /\ source a = x /\ target a = y /\ (s = true -> strict a = true).

Definition product (G H : graph) : graph :=
  fun x z s => exists y s1 s2, G x y s1 /\ H y z s2 /\ (s = true -> s1 = true \/ s2 = true).

Lemma same_graph (G H : graph) : (forall x y s, G x y s <-> H x y s) -> G = H.
Proof. intros E. extensionality x. extensionality y. extensionality s. apply propositional_extensionality, E. Qed.

Lemma product_associative G H K : product (product G H) K = product G (product H K).
Proof.
  apply same_graph. intros x w s. split.
  - intros (z & s12 & s3 & (y & s1 & s2 & ? & ? & ?) & ? & ?). exists y, s1, (s2 || s3).
    rewrite orb_true_iff. repeat split; [assumption | exists z, s2, s3; rewrite orb_true_iff|]; tauto.
  - intros (y & s1 & s23 & ? & (z & s2 & s3 & ? & ? & ?) & ?). exists z, (s1 || s2), s3.
    rewrite orb_true_iff. repeat split; [exists y, s1, s2; rewrite orb_true_iff|..]; tauto.
Qed.

Lemma same_slot_spec a b : same_slot a b = true <-> a = b.
Proof. destruct a, b; simpl; rewrite ?Nat.eqb_eq, ?N.eqb_eq; split; congruence. Qed.

Lemma lazy_and (a b : bool) : a &&& b = true <-> a = true /\ b = true.
Proof. apply andb_true_iff. Qed.

Lemma covers_spec known a : covers known a = true <-> graph_of known (source a) (target a) (strict a).
Proof.
  unfold covers, graph_of. rewrite existsb_exists.
  split; intros (b & B & H); exists b; rewrite ?lazy_and, ?same_slot_spec, ?implb_true_iff in *; intuition.
Qed.

Lemma all_covered known more :
  forallb (covers known) more = true <-> forall x y s, graph_of more x y s -> graph_of known x y s.
Proof.
  rewrite forallb_forall. split.
  - intros H x y s (a & A & <- & <- & S). apply H, covers_spec in A as (b & ?). exists b. tauto.
  - intros H a A. apply covers_spec, H. now exists a.
Qed.

Definition sense (e : edge) := (caller e, callee e, graph_of (arcs e)).

Lemma same_edge_spec e f : same_edge e f = true <-> sense e = sense f.
Proof.
  unfold same_edge, sense. rewrite !lazy_and, !N.eqb_eq, !all_covered. split.
  - intros [[[-> ->] ?] ?]. f_equal. apply same_graph. split; auto.
  - now intros [= -> -> ->].
Qed.

Lemma without_repeats_spec known : graph_of (without_repeats known) = graph_of known.
Proof.
  assert (Cons : forall a l, graph_of (a :: l) = fun x y s => graph_of [a] x y s \/ graph_of l x y s).
  { intros a l. apply same_graph. unfold graph_of. simpl. firstorder. }
  induction known as [|a known IH]; [reflexivity|]. simpl. rewrite (Cons a known), <- IH.
  destruct covers eqn:C; [|apply Cons]. apply same_graph. split; [auto|]. intros [H|]; [|assumption].
  revert H. apply all_covered. simpl. now rewrite C.
Qed.

Lemma followed_by_spec e f :
  sense (followed_by e f) = (caller e, callee f, product (graph_of (arcs e)) (graph_of (arcs f))).
Proof.
  unfold sense. simpl. f_equal. rewrite without_repeats_spec. apply same_graph. intros x z s. split.
  - intros (c & (a & A & (b & <- & [B E%same_slot_spec]%filter_In)%in_map_iff)%in_flat_map & <- & <- & S).
    simpl in *. rewrite orb_true_iff in S. exists (target a), (strict a), (strict b).
    split; [now exists a | split; [now exists b | assumption]].
  - intros (y & s1 & s2 & (a & A & <- & <- & S1) & (b & B & E & <- & S2) & S).
    exists (Build_arc (source a) (target b) (strict a || strict b)). simpl. rewrite orb_true_iff. split; [|tauto].
    apply in_flat_map. exists a. split; [assumption|]. apply in_map_iff. exists b.
    now rewrite filter_In, same_slot_spec.
Qed.

Lemma is_among_spec paths e : is_among paths e = true -> exists p, In p paths /\ sense p = sense e.
Proof. intros (p & P & E%same_edge_spec)%existsb_exists. eauto. Qed.

Lemma lowered_graph e after before x y s :
  follows e after before -> graph_of (arcs e) x y s -> lowered s (snd after y) (snd before x).
Proof.
  intros (_ & _ & H) (a & A%H & <- & <- & S).
  destruct s; [now rewrite S in A | destruct (strict a); [now apply less_at_most | assumption]].
Qed.

Lemma lowered_twice s1 s2 s a b c :
  lowered s1 b a -> lowered s2 c b -> (s = true -> s1 = true \/ s2 = true) -> lowered s c a.
Proof.
  intros A B H. assert (Weak : forall s a b, lowered s a b -> a ≼ b) by (intros [|]; [exact less_at_most | auto]).
  destruct s; [destruct (H eq_refl) as [-> | ->]|].
  - exact (at_most_less _ _ _ (Weak _ _ _ B) A).
  - exact (less_then_at_most _ _ _ B (Weak _ _ _ A)).
  - exact (transitivity (Weak _ _ _ B) (Weak _ _ _ A)).
Qed.

(** ** An endless path *)

Section Endless.
  Variables (calls paths : list edge) (states : nat -> state) (taken : nat -> edge).
  Hypothesis is_path : forall n, In (taken n) calls /\ follows (taken n) (states (S n)) (states n).
  Hypothesis starts : forall e, In e calls -> is_among paths e = true.
  Hypothesis closed : forall p e, In p paths -> In e (longer calls p) -> is_among paths e = true.
  Hypothesis harmless : forall p, In p paths -> is_harmless p = true.

  (** From state [i] to state [S (n + i)]. *)
  Fixpoint stretch (i n : nat) : graph :=
    match n with
    | 0 => graph_of (arcs (taken i))
    | S m => product (stretch i m) (graph_of (arcs (taken (S m + i))))
    end.

  Lemma stretch_split i n k : product (stretch i n) (stretch (S (n + i)) k) = stretch i (S (k + n)).
  Proof.
    induction k as [|k IH]; [reflexivity|]. cbn [stretch]. rewrite <- product_associative, IH.
    cbn [stretch plus]. do 4 f_equal. lia.
  Qed.

  Lemma taken_lowers n x y s :
    graph_of (arcs (taken n)) x y s -> lowered s (snd (states (S n)) y) (snd (states n) x).
  Proof. apply lowered_graph, is_path. Qed.

  Lemma stretch_lowers i n : forall x y s,
    stretch i n x y s -> lowered s (snd (states (S (n + i))) y) (snd (states i) x).
  Proof.
    induction n as [|n IH]; [apply taken_lowers|]. intros x z s (y & s1 & s2 & A%IH & B%taken_lowers & H).
    exact (lowered_twice _ _ _ _ _ _ A B H).
  Qed.

  Lemma stretch_found i n :
    exists p, In p paths /\ sense p = (fst (states i), fst (states (S (n + i))), stretch i n).
  Proof.
    induction n as [|n (p & P & [= From To G])].
    - destruct (is_path i) as (C & -> & To & _). cbn [plus]. rewrite To. now apply is_among_spec, starts.
    - destruct (is_path (S (n + i))) as (C & From' & To' & _). cbn [plus stretch].
      rewrite <- From, To', <- G, <- followed_by_spec. apply is_among_spec, (closed p _ P), in_map, filter_In.
      split; [assumption | apply N.eqb_eq; congruence].
  Qed.

  Lemma no_endless_path : False.
  Proof.
    destruct (ramsey paths (fun p i j =>
      exists n, j = S (n + i) /\ sense p = (fst (states i), fst (states j), stretch i n))) as (p & P & g & G).
    { intros i j L. destruct (stretch_found i (j - S i)) as (p & P & H).
      exists p. split; [assumption|]. exists (j - S i). split; [lia|]. rewrite H. do 4 f_equal. lia. }
    assert (Loop : caller p = callee p /\ sense (followed_by p p) = sense p).
    { destruct (G 0 1) as (_ & n & N & [= _ To A]); [lia|]. destruct (G 1 2) as (_ & k & K & [= From _ B]); [lia|].
      destruct (G 0 2) as (_ & l & L & [= _ _ C]); [lia|]. split; [congruence|].
      rewrite followed_by_spec. unfold sense. f_equal. rewrite A at 1. rewrite B at 1.
      rewrite C, N, stretch_split. f_equal. lia. }
    rewrite <- N.eqb_eq, <- same_edge_spec in Loop. specialize (harmless p P). unfold is_harmless in harmless.
    destruct Loop as [L1 L2]. rewrite L1, L2 in harmless. destruct existsb eqn:D; [|discriminate].
    apply existsb_exists in D as (a & A & [Strict E%same_slot_spec]%lazy_and).
    assert (Falls : forall k, snd (states (g (S k))) (source a) ≺ snd (states (g k)) (source a)).
    { intros k. destruct (G k (S k)) as (_ & n & -> & [= _ _ H]); [lia|].
      apply (stretch_lowers _ _ _ _ true). rewrite <- H. now exists a. }
    assert (Never : forall o k, o <> snd (states (g k)) (source a)); [|now apply (Never _ 0 eq_refl)].
    induction o as [o IH] using (well_founded_ind less_well_founded). intros k ->. exact (IH _ (Falls k) _ eq_refl).
  Qed.
End Endless.

Lemma extensions_spec calls starts paths : extensions calls starts = Some paths ->
  (forall e, In e starts -> is_among paths e = true) /\
  forall p e, In p paths -> In e (longer calls p) -> is_among paths e = true.
Proof.
  unfold extensions. generalize (closure closure_limit calls [] starts). intros found. cbv zeta.
  destruct (forallb (is_among found) starts &&& _) eqn:H; intros [= <-]. rewrite lazy_and, !forallb_forall in H. split; [apply H|].
  intros p e P. now apply forallb_forall, H.
Qed.

Lemma loops_well_founded calls : loops_descend calls = true -> well_founded (some_call calls).
Proof.
  unfold loops_descend. destruct extensions as [paths|] eqn:Paths; [|easy]. apply extensions_spec in Paths as [Starts Closed].
  rewrite forallb_forall. intros Harmless. apply no_endless_descent. intros states Path.
  destruct (choice _ Path) as [taken T]. exact (no_endless_path calls paths states taken T Starts Closed Harmless).
Qed.

(** ** Removing a cycle *)

Lemma among_follows paths e after before : is_among paths e = true -> follows e after before -> some_call paths after before.
Proof.
  intros (p & P & [= From To Arcs])%is_among_spec H. exists p. split; [assumption|]. unfold follows. rewrite From, To.
  repeat split; try apply H. intros a A. apply (lowered_graph _ _ _ _ _ _ H). rewrite <- Arcs. now exists a.
Qed.

Lemma longer_follows calls p a b c : follows p b a -> some_call calls c b -> some_call (longer calls p) c a.
Proof.
  intros First (e & E & Second). exists (followed_by p e). split.
  - apply in_map, filter_In. split; [assumption|]. apply N.eqb_eq. destruct First as (_ & <- & _). apply Second.
  - split; [apply First|]. split; [apply Second|]. intros it It.
    assert (H : graph_of (arcs (followed_by p e)) (source it) (target it) (strict it)) by now exists it.
    rewrite (f_equal snd (followed_by_spec p e) : graph_of _ = _) in H. destruct H as (y & s1 & s2 & A & B & H).
    exact (lowered_twice _ _ _ _ _ _ (lowered_graph _ _ _ _ _ _ First A) (lowered_graph _ _ _ _ _ _ Second B) H).
Qed.

Lemma filtered_call calls (test : edge -> bool) after before : some_call calls after before ->
  (forall e, caller e = fst before -> callee e = fst after -> test e = true) -> some_call (filter test calls) after before.
Proof. intros (e & E & H) Test. exists e. rewrite filter_In. repeat split; try apply H; [assumption|]. apply Test; symmetry; apply H. Qed.

Lemma distinct_calls through after before : some_call through after before ->
  some_call (fold_right (fun e known => if is_among known e then known else e :: known) [] through) after before.
Proof.
  intros (e & E & H). induction through as [|first through IH]; [easy|]. cbn [fold_right]. destruct is_among eqn:Among, E as [->|E].
  - exact (among_follows _ _ _ _ Among H).
  - auto.
  - exists e. simpl. auto.
  - destruct (IH E) as (p & ? & ?). exists p. simpl. auto.
Qed.

Lemma removed_well_founded cycle calls others :
  removed cycle calls = Some others -> well_founded (some_call others) -> well_founded (some_call calls).
Proof.
  unfold removed. cbv zeta. destruct loops_descend eqn:Loops; [|easy]. apply loops_well_founded in Loops.
  destruct extensions as [arriving|] eqn:Arriving; [|easy]. apply extensions_spec in Arriving as [Starts Closed].
  intros [= Others] Rest.
  Local Ltac select Call :=
    repeat (apply filtered_call; [|intros ? From To; rewrite ?From, ?To;
      repeat match goal with H : N.eqb _ _ = _ |- _ => rewrite H end; reflexivity]); exact Call.
  assert (Elsewhere : forall s : state, N.eqb (fst s) cycle = false -> Acc (some_call calls) s).
  { intros s. induction s as [s IH] using (well_founded_ind Rest). intros S.
    assert (Through : forall t : state, N.eqb (fst t) cycle = true -> some_call arriving t s -> Acc (some_call calls) t).
    { intros t. induction t as [t Inner] using (well_founded_ind Loops). intros T (p & P & Path). constructor. intros u Call.
      destruct (N.eqb (fst u) cycle) eqn:U.
      - match type of Loops with well_founded ?loop => assert (Loop : loop u t) by select Call end.
        apply (Inner _ Loop U). destruct (longer_follows _ _ _ _ _ Path Loop) as (e & E & H).
        exact (among_follows _ _ _ _ (Closed _ _ P E) H).
      - apply IH; [|assumption]. subst others.
        match goal with |- context [longer ?leaving] => assert (Leaves : some_call leaving u t) by select Call end.
        destruct (longer_follows _ _ _ _ _ Path Leaves) as (e & E & H).
        edestruct distinct_calls as (e' & E' & H'); [|exists e'; split; [apply in_or_app; left; exact E' | exact H']].
        exists e. rewrite in_flat_map. eauto. }
    constructor. intros t Call. destruct (N.eqb (fst t) cycle) eqn:T.
    - apply (Through _ T).
      match type of Starts with forall _, In _ ?starts -> _ => assert (some_call starts t s) as (e & E & H) by select Call end.
      exact (among_follows _ _ _ _ (Starts _ E) H).
    - apply IH; [|assumption]. subst others.
      match goal with |- some_call (_ ++ ?apart) _ _ => assert (some_call apart t s) as (e & E & H) by select Call end.
      exists e. auto using in_or_app. }
  intros s. induction s as [s IH] using (well_founded_ind Loops). destruct (N.eqb (fst s) cycle) eqn:S; [|auto].
  constructor. intros t Call. destruct (N.eqb (fst t) cycle) eqn:T; [|auto]. apply IH. select Call.
Qed.

Theorem descends_well_founded calls : descends calls = true -> well_founded (some_call calls).
Proof.
  unfold descends. generalize (by_degree calls). intros order. revert calls.
  induction order as [|cycle order IH]; intros calls; cbn [descends_in].
  - destruct calls; [|easy]. intros _ s. constructor. intros t (e & [] & _).
  - destruct removed eqn:Removed; [|easy]. intros H%IH. exact (removed_well_founded _ _ _ Removed H).
Qed.

Lemma pruned_follows oldest calls after before :
  some_call calls after before -> some_call (pruned oldest calls) after before.
Proof.
  intros (e & E & From & To & H). eexists. split; [apply in_map, E|].
  repeat split; auto. intros a [A _]%filter_In. auto.
Qed.
