(** * Comparing ordinals, as [verifier/src/kernel/ordinals.rs] does *)

From PML Require Export Check.Context.

(** The ordinal, plus [n], as the largest of some [b + k]. *)
Fixpoint leaves (o : expr) (n : nat) : list (expr * nat) :=
  match o with
  | Op F.Successor [p] => leaves p (S n)
  | Op F.Max [p; q] => leaves p n ++ leaves q n
  | _ => [(o, n)]
  end.

(** Whether [small + gap ≤ large + slack], given the leaves of [large]. Each bound that is followed
    is strict, and so adds one to the slack. *)
Fixpoint climb (fuel : list N) (bounds : table expr) (large : list (expr * nat)) (small : expr) (gap slack : nat) : bool :=
  forallb (fun '(base, excess) =>
    existsb (fun '(b, n) => same base b &&& Nat.leb excess (slack + n)) large |||
    match fuel, base with
    | _ :: fuel, Free x SOrdinal =>
        match get bounds x with Some bound => climb fuel bounds large bound excess (S slack) | None => false end
    | _, _ => false
    end) (leaves small gap).

(** Whether [small + gap ≤ large]. A bound is older than its variable, so the fuel suffices. *)
Definition is_below (Γ : context) (small : expr) (gap : nat) (large : expr) : bool :=
  climb (ordinals Γ) (bounds Γ) (leaves large 0) small gap 0.
