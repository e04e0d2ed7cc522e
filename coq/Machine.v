(** * The machine

    What it means to run a program. Nothing here depends on the model or on the checker. *)

From Coq Require Export String List.
Export ListNotations.

Definition label := string.

(** Variables are de Bruijn indices. [Fun], [Save] and each arm of a [Case] bind one. [Rec] binds
    two: the argument is 0 and the function is 1. *)
Inductive value :=
| Var (index : nat)
| Fun (body : term)
| Rec (body : term)
| Variant (tag : label) (payload : value)
| Record (fields : list (label * value))
| Scissors
with term :=
| Val (v : value)
| App (function argument : term)
| Proj (v : value) (field : label)
| Case (v : value) (arms : list (label * term)) (otherwise : term)
| Save (body : term)
| Restore (k : stack) (t : term)
| Print (text : string)
with stack :=
| StackVar (index : nat)
| Empty
| Push (argument : value) (rest : stack)
| Frame (function : term) (rest : stack).

Definition stuck : term := App (Val Scissors) (Val Scissors).

Fixpoint lookup {A} (l : label) (row : list (label * A)) : option A :=
  match row with
  | [] => None
  | (l', a) :: rest => if String.eqb l l' then Some a else lookup l rest
  end.

Notation map_row f := (map (fun entry => (fst entry, f (snd entry)))).

(** ** Substitution *)

(** What an index stands for: [Var] reads the first half, and [StackVar] the second. *)
Definition binding : Set := value * stack.
Definition variable (n : nat) : binding := (Var n, StackVar n).
Definition of_value (v : value) : binding := (v, Empty).
Definition of_stack (k : stack) : binding := (Scissors, k).

Definition extend {X} (x : X) (s : nat -> X) (n : nat) : X :=
  match n with 0 => x | S n => s n end.
Infix ".:" := extend (at level 55, right associativity).

(** Renaming and substitution are one traversal, which replaces index [n] by [read (s n)]. *)
Record traversal (X : Set) := { read : X -> binding; under : (nat -> X) -> nat -> X }.
Arguments read {X}.
Arguments under {X}.

Fixpoint map_value {X} (T : traversal X) (s : nat -> X) (v : value) : value :=
  match v with
  | Var n => fst (read T (s n))
  | Fun t => Fun (map_term T (under T s) t)
  | Rec t => Rec (map_term T (under T (under T s)) t)
  | Variant l v => Variant l (map_value T s v)
  | Record fields => Record (map_row (map_value T s) fields)
  | Scissors => Scissors
  end
with map_term {X} (T : traversal X) (s : nat -> X) (t : term) : term :=
  match t with
  | Val v => Val (map_value T s v)
  | App t u => App (map_term T s t) (map_term T s u)
  | Proj v l => Proj (map_value T s v) l
  | Case v arms u => Case (map_value T s v) (map_row (map_term T (under T s)) arms) (map_term T s u)
  | Save t => Save (map_term T (under T s) t)
  | Restore k t => Restore (map_stack T s k) (map_term T s t)
  | Print text => Print text
  end
with map_stack {X} (T : traversal X) (s : nat -> X) (k : stack) : stack :=
  match k with
  | StackVar n => snd (read T (s n))
  | Empty => Empty
  | Push v k => Push (map_value T s v) (map_stack T s k)
  | Frame t k => Frame (map_term T s t) (map_stack T s k)
  end.

Definition map_binding {X} (T : traversal X) (s : nat -> X) (b : binding) : binding :=
  (map_value T s (fst b), map_stack T s (snd b)).

Definition renaming : traversal nat :=
  {| read := variable; under r := 0 .: fun n => S (r n) |}.
Definition substitution : traversal binding :=
  {| read b := b; under s := variable 0 .: fun n => map_binding renaming S (s n) |}.

Notation subst_value := (map_value substitution).
Notation subst_term := (map_term substitution).
Notation subst_stack := (map_stack substitution).

(** ** Steps *)

Definition process : Set := term * stack.

(** Call by value, the argument before the function. Output is not observed. *)
Definition step (p : process) : option process :=
  match p with
  | (App t u, k) => Some (u, Frame t k)
  | (Val v, Frame t k) => Some (t, Push v k)
  | (Val (Fun t), Push v k) => Some (subst_term (of_value v .: variable) t, k)
  | (Val (Rec t), Push v k) => Some (subst_term (of_value v .: of_value (Rec t) .: variable) t, k)
  | (Proj (Record fields) l, k) => option_map (fun v => (Val v, k)) (lookup l fields)
  | (Case (Variant l v) arms u, k) =>
      Some (match lookup l arms with Some t => subst_term (of_value v .: variable) t | None => u end, k)
  | (Save t, k) => Some (subst_term (of_stack k .: variable) t, k)
  | (Restore k t, _) => Some (t, k)
  | (Print _, k) => Some (Val (Record []), k)
  | _ => None
  end.

Inductive steps : process -> process -> Prop :=
| no_step p : steps p p
| one_step p q r : step p = Some q -> steps q r -> steps p r.

(** The stack that a program is run against. A closed term cannot write it: [Empty] is stuck. *)
Definition top : stack := StackVar 0.

(** [step] is a function, so a term that returns neither loops nor gets stuck. *)
Definition returns (t : term) (v : value) : Prop := steps (t, top) (Val v, top).

(** The data in a value: its constructors and fields, with every function made the same. *)
Fixpoint outline (v : value) : value :=
  match v with
  | Variant l v => Variant l (outline v)
  | Record fields => Record (map_row outline fields)
  | Fun _ | Rec _ => Fun stuck
  | Var _ | Scissors => Scissors
  end.
