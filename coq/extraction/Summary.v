(** * Sorts and substitution, from a summary of each expression

    [Check/] walks whole trees, which is simple to reason about. The functions here give the same
    results, as [Sharing.v] proves. They are fast once equal expressions are one node, which keeps
    its summary. Each recursion is written as a step, so that the extracted one can remember. *)

From PML Require Export Check.Variables.

(** What an expression needs of its context, if it is well sorted in any. *)
Record summary := {
  constants_needed : N;
  variables_needed : N;
  binders_needed : nat;
  (** The sort of the loose index [i] is at the key [i + 1]. *)
  loose : table sort }.

Definition needs_nothing : summary := Build_summary 0 0 0 Leaf.

Definition both (a b : option summary) : option summary :=
  do a <- a; do b <- b; do joined <- join (loose a) (loose b);
  Some (Build_summary (N.max (constants_needed a) (constants_needed b)) (N.max (variables_needed a) (variables_needed b))
    (Nat.max (binders_needed a) (binders_needed b)) joined).

(** Takes one from each key, and drops the first. *)
Fixpoint lowered_keys (t : table sort) : table sort :=
  match t with
  | Leaf | Node Leaf _ Leaf => Leaf
  | Node l _ r => Node r (find l 1) (lowered_keys l)
  end.

Definition under_binder (a : sort) (body : summary) : option summary :=
  ensure match find (loose body) 1 with Some s => same_sort s a | None => true end;
  Some (Build_summary (constants_needed body) (variables_needed body) (pred (binders_needed body)) (lowered_keys (loose body))).

Definition of_former (f : former) (parts : list expr) : option summary :=
  match f with
  | F.Constant c => Some (Build_summary (N.succ c) 0 0 Leaf)
  | _ => ensure side_condition 0 f parts; Some needs_nothing
  end.

Section Step.
  Variable self : expr -> option summary.

  Definition at_sort (e : expr) (s : sort) : option summary := ensure fits (sort_of e) s; self e.

  Fixpoint at_sorts (parts : list expr) (sorts : list sort) : option summary :=
    match parts, sorts with
    | [], [] => Some needs_nothing
    | e :: parts, s :: sorts => both (at_sort e s) (at_sorts parts sorts)
    | _, _ => None
    end.

  Definition summary_step (e : expr) : option summary :=
    match e with
    | Bound i s => Some (Build_summary 0 0 (S i) (store Leaf (Pos.of_succ_nat i) s))
    | Free x _ => Some (Build_summary 0 (N.succ x) 0 Leaf)
    | Abstraction a b body => do body <- at_sort body b; under_binder a body
    | Instance f x =>
        match sort_of f with
        | SArrow a b => ensure negb (is_abstraction f); both (at_sort f (SArrow a b)) (at_sort x a)
        | _ => None
        end
    | Op f parts => both (of_former f parts) (at_sorts parts (part_sorts f parts))
    end.
End Step.

Fixpoint summary_of (e : expr) : option summary := summary_step summary_of e.

Definition sorts_of (binders : list sort) (key : positive) : option sort := nth_error binders (pred (Pos.to_nat key)).

Fixpoint is_among_sorts (t : table sort) (sorts : positive -> option sort) : bool :=
  match t with
  | Leaf => true
  | Node l x r =>
      match x with Some s => match sorts xH with Some t => same_sort t s | None => false end | None => true end &&&
      is_among_sorts l (fun k => sorts (xO k)) &&& is_among_sorts r (fun k => sorts (xI k))
  end.

Definition shared_sorted (constants variables : N) (binders : list sort) (e : expr) (s : sort) : bool :=
  match at_sort summary_of e s with
  | Some it =>
      N.leb (constants_needed it) constants &&& N.leb (variables_needed it) variables &&&
      is_among_sorts (loose it) (sorts_of binders)
  | None => false
  end.

(** ** Substitution, which leaves alone what cannot hold the variable *)

Definition fits_under (depth : nat) (e : expr) : bool :=
  match summary_of e with Some it => Nat.leb (binders_needed it) depth | None => false end.

Section Replace.
  Variables (apply : expr -> expr -> option expr) (arguments : list expr).

  Definition replace_step (self : nat -> expr -> option expr) (depth : nat) (e : expr) : option expr :=
    let inside depth e := if fits_under depth e then Some e else self depth e in
    match e with
    | Bound i s =>
        if Nat.ltb i depth then Some e else
        match nth_error arguments (i - depth) with
        | Some x => ensure fits (sort_of x) s; Some (if fits_under 0 x then x else raise depth 0 x)
        | None => Some (Bound (i - length arguments) s)
        end
    | Free _ _ => Some e
    | Abstraction a b body => do body <- inside (S depth) body; Some (Abstraction a b body)
    | Instance f x => do f <- inside depth f; do x <- inside depth x; apply f x
    | Op f parts => do parts <- map_option (inside depth) parts; Some (Op f parts)
    end.

  Fixpoint shared_replace (depth : nat) (e : expr) : option expr := replace_step shared_replace depth e.
End Replace.

Fixpoint shared_within (fuel : nat) (f x : expr) : option expr :=
  match f, fuel with
  | Abstraction a b body, S fuel =>
      ensure fits (sort_of x) a &&& fits (sort_of body) b; shared_replace (shared_within fuel) [x] 0 body
  | Abstraction _ _ _, 0 => None
  | _, _ => Some (Instance f x)
  end.

Definition instantiate_step (_ : expr -> expr -> option expr) (f x : expr) := shared_within (arrows (sort_of f)) f x.
Definition shared_instantiate : expr -> expr -> option expr := instantiate_step (fun _ _ => None).

Definition shared_substitute (arguments : list expr) (e : expr) : option expr :=
  if fits_under 0 e then Some e else shared_replace shared_instantiate arguments 0 e.

Definition mode_step (self : expr -> expr -> expr) (m e : expr) : expr :=
  match e with
  | Bound _ _ | Free _ _ => e
  | Abstraction a b body => Abstraction a b (self m body)
  | Instance f x => Instance (self m f) (self m x)
  | Op F.ModeParameter _ => m
  | Op f parts => Op f (map (self m) parts)
  end.

Fixpoint shared_at_mode (m e : expr) : expr := mode_step shared_at_mode m e.
