(** * Ramsey's theorem for pairs, and endless descents *)

From Coq Require Import ClassicalEpsilon List Lia.

Lemma dependent_choice {A} (P : A -> Prop) (R : A -> A -> Prop) a :
  P a -> (forall x, P x -> exists y, P y /\ R x y) -> exists f, f 0 = a /\ forall n, P (f n) /\ R (f n) (f (S n)).
Proof.
  intros Pa H. pose (next x := epsilon (inhabits a) (fun y => P y /\ R x y)).
  assert (N : forall x, P x -> P (next x) /\ R x (next x)) by (intros; apply (epsilon_spec _ _ (H x H0))).
  exists (fun n => Nat.iter n next a). split; [reflexivity|]. intros n.
  assert (P (Nat.iter n next a)) by (induction n; [assumption | now apply N]). split; [assumption | now apply N].
Qed.

Lemma no_endless_descent {A} (R : A -> A -> Prop) : (forall f, ~ forall n, R (f (S n)) (f n)) -> well_founded R.
Proof.
  intros H a. apply NNPP. intros N.
  destruct (dependent_choice (fun x => ~ Acc R x) (fun x y => R y x) a N) as (f & _ & F); [|apply (H f), F].
  intros x X. apply NNPP. intros Y. apply X. constructor. intros y Ry. apply NNPP. eauto.
Qed.

Definition homogeneous (R : nat -> nat -> Prop) : Prop :=
  exists g, forall a b, a < b -> g a < g b /\ R (g a) (g b).

Definition infinite (T : nat -> Prop) : Prop := forall n, exists m, n < m /\ T m.

(** Takes a point from each of a shrinking sequence of sets. *)
Lemma by_shrinking (Large : (nat -> Prop) -> Prop) (R : nat -> nat -> Prop) T0 : Large T0 ->
  (forall T, Large T -> exists i, T i /\ Large (fun j => T j /\ i < j /\ R i j)) -> homogeneous R.
Proof.
  intros L0 H. pose (good (p : (nat -> Prop) * nat) := fst p (snd p) /\ Large (fun j => fst p j /\ snd p < j /\ R (snd p) j)).
  destruct (H _ L0) as [i0 G0].
  destruct (dependent_choice good (fun p q => forall j, fst q j -> fst p j /\ snd p < j /\ R (snd p) j) (T0, i0) G0)
    as (f & _ & F).
  { intros [T i] [_ L]. destruct (H _ L) as [j G]. now exists (fun j => T j /\ i < j /\ R i j, j). }
  exists (fun n => snd (f n)). intros a b L.
  assert (forall j, fst (f b) j -> fst (f (S a)) j) as Sub by (induction L; [auto | intros j J; now apply IHL, F]).
  apply (F a), Sub. exact (proj1 (proj1 (F b))).
Qed.

Lemma two_colours (R : nat -> nat -> Prop) : homogeneous R \/ homogeneous (fun i j => ~ R i j).
Proof.
  destruct (classic (exists T, infinite T /\ forall i, T i -> ~ infinite (fun j => T j /\ i < j /\ R i j)))
    as [[T0 H0]|N].
  - right. apply (by_shrinking (fun T => infinite T /\ forall j, T j -> T0 j) _ T0); [now split|].
    intros T [I Sub]. destruct (I 0) as (i & _ & Ti). exists i. split; [assumption|]. split; [|intros j [? _]; auto].
    destruct (not_all_ex_not _ _ (proj2 H0 i (Sub i Ti))) as [last Last].
    intros n. destruct (I (n + i + last)) as (m & L & Tm). exists m. repeat split; auto; try lia.
    intros Rm. apply Last. exists m. repeat split; auto; lia.
  - left. apply (by_shrinking infinite _ (fun _ => True)); [intros n; exists (S n); auto|].
    intros T I. apply NNPP. intros M. apply N. exists T. split; [assumption|]. intros i Ti J. eauto.
Qed.

Theorem ramsey {C} (colours : list C) : forall has : C -> nat -> nat -> Prop,
  (forall i j, i < j -> exists c, In c colours /\ has c i j) -> exists c, In c colours /\ homogeneous (has c).
Proof.
  induction colours as [|c colours IH]; intros has H; [now destruct (H 0 1) as (? & [] & _); auto|].
  destruct (two_colours (has c)) as [|[g G]]; [exists c; simpl; auto|].
  destruct (IH (fun c a b => has c (g a) (g b))) as (d & D & h & Hh).
  - intros a b L. destruct (G a b L) as [L' N]. destruct (H _ _ L') as (d & [<-|] & ?); [easy | eauto].
  - exists d. split; [now right|]. exists (fun a => g (h a)). intros a b L. split; [apply G|]; now apply Hh.
Qed.
