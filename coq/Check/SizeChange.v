(** * The size-change test

    It gives the kernel's verdicts, but by the plain closure, and on lists of arcs for matrices. *)

From PML Require Export Check.Context.

(** The callee's ordinal [target] is at most the caller's ordinal [source], or less if [strict]. *)
Record arc := { source : slot; target : slot; strict : bool }.
Record edge := { caller : step_id; callee : step_id; arcs : list arc }.

Definition same_slot (a b : slot) : bool :=
  match a, b with
  | Own i, Own j => Nat.eqb i j
  | Around x, Around y => N.eqb x y
  | _, _ => false
  end.

Definition covers (known : list arc) (a : arc) : bool :=
  existsb (fun b => same_slot (source a) (source b) &&& same_slot (target a) (target b) &&&
    implb (strict a) (strict b)) known.

Definition same_edge (e f : edge) : bool :=
  N.eqb (caller e) (caller f) &&& N.eqb (callee e) (callee f) &&&
  forallb (covers (arcs e)) (arcs f) &&& forallb (covers (arcs f)) (arcs e).

Definition joined (first second : list arc) : list arc :=
  flat_map (fun a => map (fun b => Build_arc (source a) (target b) (strict a || strict b))
    (filter (fun b => same_slot (target a) (source b)) second)) first.

Definition without_repeats : list arc -> list arc :=
  fold_right (fun a known => if covers known a then known else a :: known) [].

Definition followed_by (e f : edge) : edge :=
  {| caller := caller e; callee := callee f; arcs := without_repeats (joined (arcs e) (arcs f)) |}.

Definition longer (calls : list edge) (path : edge) : list edge :=
  map (followed_by path) (filter (fun call => N.eqb (callee path) (caller call)) calls).

Definition is_among (paths : list edge) (e : edge) : bool := existsb (same_edge e) paths.

Fixpoint closure (fuel : nat) (calls found todo : list edge) : list edge :=
  match fuel, todo with
  | S fuel, e :: todo =>
      if is_among found e then closure fuel calls found todo
      else closure fuel calls (e :: found) (longer calls e ++ todo)
  | _, _ => found
  end.

Definition is_harmless (path : edge) : bool :=
  existsb (fun a => strict a &&& same_slot (source a) (target a)) (arcs path) |||
  negb (N.eqb (caller path) (callee path) &&& same_edge (followed_by path path) path).

Definition closure_limit : nat := Nat.pow 2 16.

(** The closure is checked once it is found, so nothing need be proved of the search. *)
Definition descends (calls : list edge) : bool :=
  let paths := closure closure_limit calls [] calls in
  forallb (is_among paths) calls &&&
  forallb (fun path => is_harmless path &&& forallb (is_among paths) (longer calls path)) paths.

(** Keeps the ordinals that bound an argument, and are no older than variable [oldest]. *)
Definition pruned (oldest : N) (calls : list edge) : list edge :=
  let to_parameters := filter (fun a => if target a then true else false) (flat_map arcs calls) in
  let is_useful s :=
    match s with
    | Own _ => true
    | Around x => N.leb oldest x &&& existsb (fun a => same_slot (source a) s) to_parameters
    end in
  map (fun e => Build_edge (caller e) (callee e)
    (filter (fun a => is_useful (source a) &&& is_useful (target a)) (arcs e))) calls.
