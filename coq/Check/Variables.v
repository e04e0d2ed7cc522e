(** * The variables of an expression, each with its sort *)

From PML Require Export Check.Expressions Check.Table.

(** Fails if the two give one variable different sorts. *)
Fixpoint join (a b : table sort) : option (table sort) :=
  match a, b with
  | Leaf, t | t, Leaf => Some t
  | Node l1 x r1, Node l2 y r2 =>
      ensure match x, y with Some s, Some t => same_sort s t | _, _ => true end;
      do l <- join l1 l2; do r <- join r1 r2; Some (Node l (if x then x else y) r)
  end.

Fixpoint is_included (a b : table sort) : bool :=
  match a with
  | Leaf => true
  | Node l1 x r1 =>
      let '(l2, y, r2) := match b with Leaf => (Leaf, None, Leaf) | Node l y r => (l, y, r) end in
      match x, y with Some s, Some t => same_sort s t | Some _, None => false | None, _ => true end &&&
      is_included l1 l2 &&& is_included r1 r2
  end.

Definition variables_step (self : expr -> option (table sort)) (e : expr) : option (table sort) :=
  let also e others := do these <- self e; do others <- others; join these others in
  match e with
  | Bound _ _ => Some Leaf
  | Free x s => Some (set Leaf x s)
  | Abstraction _ _ body => self body
  | Instance f x => also f (self x)
  | Op _ parts => fold_right also (Some Leaf) parts
  end.

Fixpoint variables_of (e : expr) : option (table sort) := variables_step variables_of e.
