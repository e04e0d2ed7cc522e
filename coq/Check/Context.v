(** * What a step can see

    The kernel marks scopes as closed. Here a scope is a recursive call, and what it adds to the
    context is dropped when it returns. *)

From PML Require Export Check.Variables Check.Steps.

(** What does not change during the proof of one item. *)
Record setting := {
  (** Whether holes and assumed steps pass. Nothing is proved of a checker that lets them. *)
  lenient : bool;
  item : N;
  (** The items whose type and definition the proof may use. *)
  earlier : table claim;
  expressions : table expr }.

Record cycle := {
  statement : expr;
  (** The ordinal variables that were in scope when it was announced. *)
  around : list N;
  (** Whether it has yet to pass the size-change test. *)
  pending : bool }.

(** An ordinal of a cycle. *)
Inductive slot := Own (position : nat) | Around (variable : N).

Record context := {
  facts : table expr;
  (** The number of the next variable. *)
  next : N;
  in_scope : table sort;
  ordinals : list N;
  bounds : table expr;
  cycles : table cycle;
  (** The innermost open cycle, and its ordinals. *)
  current : step_id;
  columns : list (slot * expr) }.

Definition empty_context : context :=
  {| facts := Leaf; next := 1; in_scope := Leaf; ordinals := []; bounds := Leaf; cycles := Leaf;
     current := 0%N; columns := [] |}.

Definition add_fact (Γ : context) (step : step_id) (fact : expr) : context :=
  let (facts, next, in_scope, ordinals, bounds, cycles, current, columns) := Γ in
  Build_context (set facts step fact) next in_scope ordinals bounds cycles current columns.

Definition add_variable (Γ : context) (s : sort) : context :=
  let (facts, next, in_scope, ordinals, bounds, cycles, current, columns) := Γ in
  let ordinals := if same_sort s SOrdinal then next :: ordinals else ordinals in
  Build_context facts (N.succ next) (set in_scope next s) ordinals bounds cycles current columns.

Definition add_bound (Γ : context) (x : N) (bound : expr) : context :=
  let (facts, next, in_scope, ordinals, bounds, cycles, current, columns) := Γ in
  Build_context facts next in_scope ordinals (set bounds x bound) cycles current columns.

(** Passes over the numbers that a closed scope has used. *)
Definition skip_to (Γ : context) (used : N) : context :=
  let (facts, next, in_scope, ordinals, bounds, cycles, current, columns) := Γ in
  Build_context facts (N.max next used) in_scope ordinals bounds cycles current columns.

Definition with_cycles (Γ : context) (cycles : table cycle) : context :=
  let (facts, next, in_scope, ordinals, bounds, _, current, columns) := Γ in
  Build_context facts next in_scope ordinals bounds cycles current columns.

Definition inside_cycle (Γ : context) (current : step_id) (columns : list (slot * expr)) : context :=
  let (facts, next, in_scope, ordinals, bounds, cycles, _, _) := Γ in
  Build_context facts next in_scope ordinals bounds cycles current columns.

(** New variables of these sorts, perhaps a strict bound on the first, and perhaps a fact. *)
Record extension := Extend { new_sorts : list sort; new_bound : option expr; new_fact : option expr }.

Inductive outcome :=
| Derive (fact : expr)
| Obtain (more : extension)
| Open (more : extension) (goal conclusion : expr).

Notation total := (Op F.Total []).
Notation classical := (Op F.Classical []).
Notation partial := (Op F.Partial []).
Notation false_ := (Op F.False []).
Notation has_type t m A := (Op F.Typing [t; m; A]).
Notation realizes t A := (Op F.Typing [t; total; A]).
Notation equal t u := (Op F.Equal [t; u]).

Definition parts1 f e := match e with Op g [a] => ensure same_former f g; Some a | _ => None end.
Definition parts2 f e := match e with Op g [a; b] => ensure same_former f g; Some (a, b) | _ => None end.
Definition parts3 f e := match e with Op g [a; b; c] => ensure same_former f g; Some (a, b, c) | _ => None end.

Definition is_value_sort (e : expr) : bool := same_sort (sort_of e) SValue.

Fixpoint fresh_list (from : N) (s : sort) (count : nat) : list expr :=
  match count with 0 => [] | S count => Free from s :: fresh_list (N.succ from) s count end.

Section Reading.
  Variables (E : setting) (Γ : context).

  Definition has_sort (e : expr) (s : sort) : bool := sorted (item E) (next Γ) [] e s.

  Definition fresh (s : sort) : expr := Free (next Γ) s.

  Definition is_visible (e : expr) : bool :=
    match variables_of e with Some these => is_included these (in_scope Γ) | None => false end.

  (** An expression that the proof supplies. *)
  Definition supplied (id : expr_id) : option expr :=
    do e <- get (expressions E) id; ensure is_visible e &&& has_sort e (sort_of e); Some e.

  Definition fact (step : step_id) : option expr := get (facts Γ) step.
  Definition premise f (step : step_id) := do e <- fact step; parts2 f e.
  Definition typing (step : step_id) := do e <- fact step; parts3 F.Typing e.
  Definition typing_at mode (step : step_id) := do (t, m, A) <- typing step; ensure same m mode; Some (t, A).
  Definition states_that (step : step_id) (e : expr) := match fact step with Some f => same f e | None => false end.

  Definition extended (step : step_id) (more : extension) : option context :=
    let Γ' := fold_left add_variable (new_sorts more) Γ in
    do Γ' <- match new_bound more with
      | Some bound => ensure has_sort bound SOrdinal &&& N.ltb (next Γ) (next Γ'); Some (add_bound Γ' (next Γ) bound)
      | None => Some Γ'
      end;
    match new_fact more with
    | Some e => ensure sorted (item E) (next Γ') [] e SFact; Some (add_fact Γ' step e)
    | None => Some Γ'
    end.
End Reading.
