(** * Realizability

    A type is a set of classes, of which only those of values matter. *)

From PML Require Export Model.Ordinals.

Inductive mode := Total | Classical | Partial.

Definition proper (p : process) : Prop := exists level, ends level p.

Definition accepts (k : stack) (A : type) : Prop := forall v, A ⌈v⌉ -> proper (Val v, k).

Definition typed (x : class) (m : mode) (A : type) : Prop :=
  match m with
  | Total => is_value x /\ A x
  | Classical => forall k, accepts k A -> proper (some_term x, k)
  | Partial => True
  end.

Notation "x ⊨ A" := (typed x Total A) (at level 70).

Definition subtype (A B : type) : Prop := forall v, A ⌈v⌉ -> B ⌈v⌉.

Definition arrow m (A B : type) : type := fun f => forall v, A ⌈v⌉ -> typed (apply f ⌈v⌉) m B.

Definition record_type ls (As : list type) : type :=
  fun x => exists xs, x = record ls xs /\ Forall2 (fun y A => y ⊨ A) xs As.

Definition is_record (x : class) : Prop := exists fields, outline_of x = Record fields.

Definition open_record_type (row : list (label * type)) : type :=
  fun x => is_record x /\ Forall (fun entry => project x (fst entry) ⊨ snd entry) row.

Definition variant_type (row : list (label * type)) : type :=
  fun x => exists l A y, lookup l row = Some A /\ x = variant l y /\ y ⊨ A.

Lemma proper_iff p q : (forall i, ends i p <-> ends i q) -> proper p <-> proper q.
Proof. intros H. split; intros [i E]; exists i; now apply H. Qed.

Lemma proper_step p q : step p = Some q -> proper p <-> proper q.
Proof. intros H. apply proper_iff. intros i. now apply ends_step. Qed.

Lemma classical_cls t A : typed (cls t) Classical A <-> forall k, accepts k A -> proper (t, k).
Proof.
  split; intros H k K; apply (proper_iff _ _ (fun i => some_term_cls t i k)), H, K.
Qed.

Lemma accepts_same k k' A : k ≈ k' -> accepts k' A -> accepts k A.
Proof. intros K H v V. apply (proper_iff _ _ (fun i => K i (Val v))), H, V. Qed.

Lemma typed_return x m A : x ⊨ A -> typed x m A.
Proof. intros [[v ->] H]. destruct m; [now split | apply classical_cls; auto | exact I]. Qed.

Lemma typed_subsume x m A B : typed x m A -> subtype A B -> typed x m B.
Proof.
  destruct m; simpl; auto.
  - intros [[v ->] H] S. auto.
  - intros H S k K. apply H. intros v V. auto.
Qed.

(** The semantical value restriction. If [v] is outside [A], then comparing with [v] accepts [A]. *)
Lemma typed_value x m A : m <> Partial -> is_value x -> typed x m A -> x ⊨ A.
Proof.
  destruct m; try easy. intros _ [v ->] H. split; [auto|]. apply NNPP. intros N.
  rewrite classical_cls in H. destruct (H (compare_with 2 v)) as [i E].
  - intros w W. apply NNPP. intros P. apply N.
    replace ⌈v⌉ with ⌈w⌉; [exact W|]. apply cls_equal, alike_everywhere. intros i.
    apply NNPP. intros U. apply P. exists i. now apply ends_unlike.
  - apply ends_unlike in E. now apply E.
Qed.

Lemma typed_argument f x m A B : typed x m A -> arrow m A B f -> typed (apply f x) m B.
Proof.
  destruct m; [intros [[v ->] V] F; now apply F | | easy].
  destruct (cls_onto f) as [t ->], (cls_onto x) as [u ->]. rewrite apply_cls, !classical_cls.
  intros U F k K. rewrite (proper_step (App t u, k) _ eq_refl). apply U. intros v V.
  specialize (F v V). rewrite apply_cls, classical_cls in F.
  apply (proper_step (App t (Val v), k) _ eq_refl), F, K.
Qed.

Lemma accepts_push v k (A B : type) : A ⌈v⌉ -> accepts k B -> accepts (Push v k) (arrow Classical A B).
Proof.
  intros V K f F. specialize (F v V). rewrite apply_cls, classical_cls in F.
  apply (proper_iff _ _ (fun i => ends_call _ _ _ _)), F, K.
Qed.

Lemma accepts_frame t k A B :
  typed (cls t) Classical (arrow Classical A B) -> accepts k B -> accepts (Frame t k) A.
Proof.
  rewrite classical_cls. intros T K v V. rewrite (proper_step _ _ (step_frame _ _ _)).
  now apply T, accepts_push.
Qed.

Lemma typed_apply f x m A B : typed f m (arrow m A B) -> typed x m A -> typed (apply f x) m B.
Proof.
  destruct m; [intros [_ F] X; now apply (typed_argument _ _ _ A) | | easy].
  destruct (cls_onto f) as [t ->], (cls_onto x) as [u ->]. intros T.
  rewrite apply_cls, !classical_cls. intros U k K.
  rewrite (proper_step (App t u, k) _ eq_refl). eauto using accepts_frame.
Qed.

Lemma typed_save b t A :
  is_save_body b t -> (forall k, accepts k A -> typed (b k) Classical A) -> typed (save b) Classical A.
Proof.
  intros B H. rewrite (save_cls _ _ B), classical_cls. intros k K.
  specialize (H k K). rewrite B, classical_cls in H. rewrite (proper_step (Save t, k) _ eq_refl). auto.
Qed.

Lemma typed_restore k x A B : accepts k A -> typed x Classical A -> typed (restore k x) Classical B.
Proof.
  intros K X. apply classical_cls. intros r _. rewrite (proper_step (Restore k _, r) _ eq_refl). auto.
Qed.

Lemma typed_push x k A B : x ⊨ A -> accepts k B -> accepts (push x k) (arrow Classical A B).
Proof.
  intros [[v ->] V] K. apply (accepts_same _ (Push v k)); [now apply push_cls | now apply accepts_push].
Qed.

Lemma typed_frame x k A B : typed x Classical (arrow Classical A B) -> accepts k B -> accepts (frame x k) A.
Proof.
  destruct (cls_onto x) as [t ->]. intros T K.
  apply (accepts_same _ (Frame t k)); [now apply frame_cls | eauto using accepts_frame].
Qed.
