(** * Tables with binary keys *)

From Coq Require Export NArith.

Inductive table (A : Type) := Leaf | Node (left : table A) (here : option A) (right : table A).
Arguments Leaf {A}.
Arguments Node {A}.

Fixpoint find {A} (t : table A) (key : positive) : option A :=
  match t with
  | Leaf => None
  | Node l here r => match key with xH => here | xO key => find l key | xI key => find r key end
  end.

Fixpoint store {A} (t : table A) (key : positive) (a : A) : table A :=
  let '(l, here, r) := match t with Leaf => (Leaf, None, Leaf) | Node l here r => (l, here, r) end in
  match key with
  | xH => Node l (Some a) r
  | xO key => Node (store l key a) here r
  | xI key => Node l here (store r key a)
  end.

Definition get {A} (t : table A) (key : N) : option A := find t (N.succ_pos key).
Definition set {A} (t : table A) (key : N) (a : A) : table A := store t (N.succ_pos key) a.

Definition everywhere {A} (P : N -> A -> Prop) (t : table A) : Prop := forall key a, get t key = Some a -> P key a.

Lemma find_store {A} key : forall (t : table A) a other b,
  find (store t key a) other = Some b -> other = key /\ b = a \/ find t other = Some b.
Proof.
  induction key as [key IH|key IH|]; intros [|l here r] a [other|other|] b; simpl; auto;
    try (intros [[-> ->]|]%IH; auto); intros [= ->]; auto.
Qed.

Lemma everywhere_set {A} (P : N -> A -> Prop) t key a : everywhere P t -> P key a -> everywhere P (set t key a).
Proof.
  intros T H other b [[E ->]|]%find_store; [|now apply T].
  apply (f_equal Pos.pred_N) in E. rewrite !N.pos_pred_succ in E. now subst.
Qed.
