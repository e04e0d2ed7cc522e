(** * Running [examples/merge_sort.pml] returns a sorted permutation

    Put this beside the export of that file. The PML proofs speak of the program's own [sorted] and
    [count], so all that is left is to show that those compute what Coq's do. *)

From Coq Require Import Reals Sorted Permutation PeanoNat.
From PML Require Import Use.Tactics.
Require Import Proved.
Import Proved.merge_sort.
Module nat := lib_2021_nat.

Section Model.
  Variable M : model Claims.
  Notation "# f" := (named M f) (at level 9).

  Lemma compare_computes (n : nat) : forall m : nat, #nat.compare @ ⟦n⟧ @ ⟦m⟧ =
    variant (match Nat.compare n m with Lt => "Ls" | Eq => "Eq" | Gt => "Gr" end)%string unit_class.
  Proof. induction n as [|n IH]; intros [|m]; enter nat.compare; [reflexivity .. | apply IH]. Qed.

  Lemma leq_computes n m : #nat.leq @ ⟦n⟧ @ ⟦m⟧ = ⟦n <=? m⟧.
  Proof. enter nat.leq. rewrite compare_computes, Nat.leb_compare. destruct (n ?= m); now evaluate. Qed.

  Lemma eq_computes n m : #nat.eq @ ⟦n⟧ @ ⟦m⟧ = ⟦n =? m⟧.
  Proof. enter nat.eq. rewrite compare_computes, Nat.eqb_compare. destruct (n ?= m); now evaluate. Qed.

  Lemma above_means l : forall low : nat, #above @ ⟦low⟧ @ ⟦l⟧ = ⟦true⟧ -> Sorted le (low :: l).
  Proof.
    induction l as [|x l IH]; intros low; [auto|]. enter above. rewrite leq_computes.
    destruct (Nat.leb_spec low x); evaluate; [auto | now intros [=]%same_data].
  Qed.

  Lemma sorted_means l : #sorted @ ⟦l⟧ = ⟦true⟧ -> Sorted le l.
  Proof. enter sorted. enter nat.zero. now intros [? _]%above_means%Sorted_inv. Qed.

  Lemma count_computes x l : is_value (#nat.eq @ ⟦x⟧) ->
    #count @ (#nat.eq @ ⟦x⟧) @ ⟦l⟧ = ⟦count_occ Nat.eq_dec l x⟧.
  Proof.
    intros Test. induction l as [|y l IH]; enter count; [now enter nat.zero|]. rewrite eq_computes. cbn [count_occ].
    destruct (Nat.eqb_spec x y), (Nat.eq_dec y x); try congruence; evaluate; rewrite IH; now evaluate.
  Qed.

  Lemma merge_sort_computes (l : list nat) :
    exists r, #merge_sort @ ⟦l⟧ = ⟦r⟧ /\ Sorted le r /\ Permutation r l.
  Proof.
    call (typing_of M Typing_merge_sort) on l as Typed. decode Typed to (list nat) as [r Result].
    exists r. split; [exact Result|]. split.
    - use Typing_merge_sort_sorted in M as IsSorted.
      apply sorted_means. rewrite <- Result. apply IsSorted; [value | typing].
    - use Typing_merge_sort_permutes in M as Permutes.
      apply (Permutation_count_occ Nat.eq_dec). intros x.
      call (typing_of M nat.Typing_eq) on x as Test.
      apply same_data. rewrite <- !count_computes, <- Result by value. apply Permutes; (value || typing).
  Qed.
End Model.

Theorem merge_sort_sorts (l : list nat) :
  exists r, returns (run Claims merge_sort [encode l]) (encode r) /\ Sorted le r /\ Permutation r l.
Proof. by_model Typing_merge_sort as M. apply merge_sort_computes. Qed.
