(** * Ordinals and the stages of fixed points

    Ordinals are well-founded trees, wide enough for one of them to lie above a stage at which each
    value enters each fixed point. They are linearly ordered, classically. *)

From PML Require Export Model.Classes.

Definition type : Type := class -> Prop.

Inductive ordinal := Zero | Above (below : (type -> type) * class -> ordinal).

Fixpoint at_most (a b : ordinal) : Prop :=
  match a, b with
  | Zero, _ => True
  | Above _, Zero => False
  | Above f, Above g => forall i, exists j, at_most (f i) (g j)
  end.

Definition successor (a : ordinal) : ordinal := Above (fun _ => a).
Definition less (a b : ordinal) : Prop := at_most (successor a) b.
Infix "≼" := at_most (at level 70).
Infix "≺" := less (at level 70).

Local Definition some_index : (type -> type) * class := (fun A => A, cls stuck).

Global Instance at_most_preorder : PreOrder at_most.
Proof.
  split.
  - intros a. induction a; simpl; eauto.
  - intros a. induction a as [|f IH]; intros [|g] [|h]; simpl; try easy.
    intros F G i. destruct (F i) as [j ?], (G j) as [k ?]. eauto.
Qed.

Lemma less_above a g : a ≺ Above g <-> exists j, a ≼ g j.
Proof. split; [intros H; apply (H some_index) | intros H i; exact H]. Qed.

Lemma less_successor a b : a ≺ successor b <-> a ≼ b.
Proof. unfold successor. rewrite less_above. split; [now intros [] | now exists some_index]. Qed.

Lemma at_most_successor a : a ≼ successor a.
Proof.
  induction a as [|f IH]; [exact I|]. intros i. exists i. rewrite (IH i).
  apply less_above. now exists i.
Qed.

Lemma less_at_most a b : a ≺ b -> a ≼ b.
Proof. unfold less. intros <-. apply at_most_successor. Qed.

Lemma at_most_less a b c : a ≼ b -> b ≺ c -> a ≺ c.
Proof. unfold less. intros H <-. now apply less_successor. Qed.

Lemma less_then_at_most a b c : a ≺ b -> b ≼ c -> a ≺ c.
Proof. unfold less. now intros H <-. Qed.

Lemma less_well_founded : well_founded less.
Proof.
  enough (forall b a, a ≼ b -> Acc less a) by (intros a; now apply (H a)).
  induction b as [|g IH]; intros a A; constructor; intros c C; pose proof (less_then_at_most _ _ _ C A) as L.
  - destruct L.
  - destruct (proj1 (less_above _ _) L) as [j J]. exact (IH j c J).
Qed.

Lemma linear a : forall b, a ≼ b \/ b ≺ a.
Proof.
  induction a as [|f IH]; [now left|]. intros [|g].
  { right. now apply less_above; exists some_index. }
  destruct (classic (Above f ≼ Above g)) as [|N]; [now left | right].
  apply not_all_ex_not in N as [i N]. apply less_above. exists i.
  assert (H : forall j, g j ≺ f i) by (intros j; destruct (IH i (g j)); [destruct N|]; eauto).
  destruct (f i) as [|h]; [destruct (H i)|]. intros j. exact (H j j).
Qed.

Definition maximum (a b : ordinal) : ordinal := if excluded_middle_informative (a ≼ b) then b else a.

Lemma maximum_above a b : a ≼ maximum a b /\ b ≼ maximum a b.
Proof.
  unfold maximum. destruct excluded_middle_informative; split; try easy.
  destruct (linear a b); [easy | now apply less_at_most].
Qed.

Lemma maximum_cases (P : ordinal -> Prop) a b : P a -> P b -> P (maximum a b).
Proof. unfold maximum. now destruct excluded_middle_informative. Qed.

(** ** Stages. [F] need not be monotone. *)

Definition mu (F : type -> type) : ordinal -> type :=
  Fix less_well_founded _ (fun o earlier x => exists p (H : p ≺ o), F (earlier p H) x).

Lemma mu_unfold F o x : mu F o x <-> exists p, p ≺ o /\ F (mu F p) x.
Proof.
  unfold mu at 1. rewrite Fix_eq; [split; intros (p & H & ?); now exists p; try exists H|].
  intros o' f g E. now replace g with f by (extensionality p; extensionality H; apply E).
Qed.

Definition complement (A : type) : type := fun x => ~ A x.
Definition dual (F : type -> type) (A : type) : type := complement (F (complement A)).
Definition nu (F : type -> type) (o : ordinal) : type := complement (mu (dual F) o).

Lemma nu_unfold F o x : nu F o x <-> forall p, p ≺ o -> F (nu F p) x.
Proof.
  unfold nu at 1, complement. rewrite mu_unfold. split.
  - intros H p P. apply NNPP. eauto.
  - intros H (p & P & N). apply N, H, P.
Qed.

Definition infinity : ordinal :=
  Above (fun i => epsilon (inhabits Zero) (fun p => fst i (mu (fst i) p) (snd i))).

Lemma mu_intro F o p x : p ≺ o \/ infinity ≼ o -> F (mu F p) x -> mu F o x.
Proof.
  rewrite mu_unfold. intros [P|O] H; [eauto|].
  exists (epsilon (inhabits Zero) (fun p => F (mu F p) x)). split.
  - refine (less_then_at_most _ _ _ _ O). apply less_above. now exists (F, x).
  - apply epsilon_spec. eauto.
Qed.

Lemma nu_elim F o p x : p ≺ o \/ infinity ≼ o -> nu F o x -> F (nu F p) x.
Proof. intros O H. apply NNPP. intros N. now apply H, (mu_intro _ _ p). Qed.

Global Opaque mu nu infinity.
