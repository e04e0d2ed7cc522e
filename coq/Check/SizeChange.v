(** * The size-change test

    As the kernel does, it removes the cycles one by one. It has lists of arcs for matrices. *)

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

(** Each of [starts], then any number of [calls]. The result is checked once it is found, so nothing
    need be proved of the search. *)
Definition extensions (calls starts : list edge) : option (list edge) :=
  let paths := closure closure_limit calls [] starts in
  ensure forallb (is_among paths) starts &&& forallb (fun path => forallb (is_among paths) (longer calls path)) paths;
  Some paths.

Definition loops_descend (loops : list edge) : bool :=
  match extensions loops loops with Some paths => forallb is_harmless paths | None => false end.

(** Tests the loops at one cycle, and turns the paths through it into edges between the others. *)
Definition removed (cycle : step_id) (calls : list edge) : option (list edge) :=
  let leaves e := N.eqb (caller e) cycle in
  let arrives e := N.eqb (callee e) cycle in
  let touching := filter (fun e => leaves e ||| arrives e) calls in
  let loops := filter (fun e => leaves e &&& arrives e) touching in
  ensure loops_descend loops;
  do arriving <- extensions loops (filter (fun e => negb (leaves e)) touching);
  let through := flat_map (longer (filter (fun e => negb (arrives e)) touching)) arriving in
  Some (fold_right (fun e known => if is_among known e then known else e :: known) [] through ++
    filter (fun e => negb (leaves e ||| arrives e)) calls).

(** Any order is sound. Removing the busiest cycles last makes the fewest edges. *)
Definition by_degree (calls : list edge) : list step_id :=
  let note '(seen, degrees) cycle :=
    match get degrees cycle with
    | Some n => (seen, set degrees cycle (S n))
    | None => (cycle :: seen, set degrees cycle 0)
    end in
  let '(seen, degrees) := fold_left note (flat_map (fun e => [caller e; callee e]) calls) ([], Leaf) in
  let fix insert (it : nat * step_id) sorted :=
    match sorted with
    | first :: later => if Nat.leb (fst it) (fst first) then it :: sorted else first :: insert it later
    | [] => [it]
    end in
  map snd (fold_left (fun sorted cycle => insert (match get degrees cycle with Some n => n | None => 0 end, cycle) sorted) seen []).

Fixpoint descends_in (order : list step_id) (calls : list edge) : bool :=
  match order with
  | [] => if calls then true else false
  | cycle :: order => match removed cycle calls with Some calls => descends_in order calls | None => false end
  end.

Definition descends (calls : list edge) : bool := descends_in (by_degree calls) calls.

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
