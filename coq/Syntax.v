(** * Expressions and claims

    What a certificate states, as in [docs/certificate.md]. *)

From Coq Require Export NArith.
From PML Require Export Machine.

Inductive sort := SValue | STerm | SStack | SType | SOrdinal | SMode | SFact | SArrow (from to : sort).

Module F.
  Inductive former :=
  | Constant (item : N) | Function | Recursive | Variant (l : label) | Record (row : list label) | Scissors
  | Apply | Project (l : label) | Case (row : list label) | CaseElse (row : list label)
  | Save | Restore | Print (text : string)
  | EmptyStack | Push | Frame
  | Arrow | RecordType (row : list label) | OpenRecordType (row : list label)
  | VariantType (row : list label) | Forall | Exists | Member | Restrict | Implies | Mu | Nu
  | Infinity | Successor | Max
  | ModeParameter | Total | Classical | Partial
  | Typing | Accepts | Subtype | Equal | Differ | False | Branch (l : label).
End F.
Notation former := F.former.

Unset Elimination Schemes.
Inductive expr :=
| Bound (index : nat) (s : sort)
| Free (number : N) (s : sort)
| Abstraction (from to : sort) (body : expr)
| Instance (head argument : expr)
| Op (f : former) (parts : list expr).
Set Elimination Schemes.

Inductive purity := Pure | Impure.

(** [val c : type = term], or [check left ⊂ right]. Items are numbered from 0 through all the
    modules, and a constant is the number of its item. *)
Inductive claim :=
| Value (type term : expr) (p : purity)
| Inclusion (left right : expr).

Definition result_sort (f : former) : sort :=
  match f with
  | F.Constant _ | F.Function | F.Recursive | F.Variant _ | F.Record _ | F.Scissors => SValue
  | F.Apply | F.Project _ | F.Case _ | F.CaseElse _ | F.Save | F.Restore | F.Print _ => STerm
  | F.EmptyStack | F.Push | F.Frame => SStack
  | F.Arrow | F.RecordType _ | F.OpenRecordType _ | F.VariantType _ | F.Forall | F.Exists
  | F.Member | F.Restrict | F.Implies | F.Mu | F.Nu => SType
  | F.Infinity | F.Successor | F.Max => SOrdinal
  | F.ModeParameter | F.Total | F.Classical | F.Partial => SMode
  | F.Typing | F.Accepts | F.Subtype | F.Equal | F.Differ | F.False | F.Branch _ => SFact
  end.

Definition domain (s : sort) : sort := match s with SArrow a _ => a | _ => SFact end.
Definition codomain (s : sort) : sort := match s with SArrow _ b => b | _ => SFact end.

Fixpoint sort_of (e : expr) : sort :=
  match e with
  | Bound _ s | Free _ s => s
  | Abstraction a b _ => SArrow a b
  | Instance f _ => codomain (sort_of f)
  | Op f _ => result_sort f
  end.

(** Whether a constant equals its term. Any other term may return more than once. *)
Definition is_transparent (term : expr) (p : purity) : bool :=
  match p, sort_of term with Pure, _ | _, SValue => true | _, _ => false end.

Lemma expr_ind (P : expr -> Prop) :
  (forall i s, P (Bound i s)) -> (forall x s, P (Free x s)) ->
  (forall a b e, P e -> P (Abstraction a b e)) -> (forall f x, P f -> P x -> P (Instance f x)) ->
  (forall f parts, Forall P parts -> P (Op f parts)) -> forall e, P e.
Proof.
  intros B V A I O. fix self 1. destruct e; [apply B | apply V | apply A, self | apply I; apply self|].
  apply O. induction parts; constructor; [apply self | assumption].
Qed.
