(** * From claims to the program that runs *)

From PML Require Export Syntax.

Inductive code := Term (t : term) | Stack (k : stack).

Definition term_of (c : code) : term := match c with Term t => t | Stack _ => stuck end.
Definition value_of (c : code) : value := match c with Term (Val v) => v | _ => Scissors end.
Definition stack_of (c : code) : stack := match c with Stack k => k | Term _ => Empty end.

Definition build (f : former) (parts : list code) : code :=
  let part i := nth i parts (Term stuck) in
  let arms row := combine row (map term_of (tl parts)) in
  match f with
  | F.Function => Term (Val (Fun (term_of (part 0))))
  | F.Recursive => Term (Val (Rec (term_of (part 0))))
  | F.Variant l => Term (Val (Variant l (value_of (part 0))))
  | F.Record row => Term (Val (Record (combine row (map value_of parts))))
  | F.Apply => Term (App (term_of (part 0)) (term_of (part 1)))
  | F.Project l => Term (Proj (value_of (part 0)) l)
  | F.Case row => Term (Case (value_of (part 0)) (arms row) stuck)
  | F.CaseElse row => Term (Case (value_of (part 0)) (arms row) (term_of (part (S (length row)))))
  | F.Save => Term (Save (term_of (part 0)))
  | F.Restore => Term (Restore (stack_of (part 0)) (term_of (part 1)))
  | F.Print text => Term (Print text)
  | F.EmptyStack => Stack Empty
  | F.Push => Stack (Push (value_of (part 0)) (stack_of (part 1)))
  | F.Frame => Stack (Frame (term_of (part 0)) (stack_of (part 1)))
  | _ => Term (Val Scissors)
  end.

(** [depth] counts the binders around [e]. The outermost ones bind the items, in order. *)
Fixpoint compile (depth : nat) (e : expr) : code :=
  match e with
  | Bound i SStack => Stack (StackVar i)
  | Bound i _ => Term (Val (Var i))
  | Abstraction _ _ body => compile (S depth) body
  | Op (F.Constant c) _ => Term (Val (Var (depth - S (N.to_nat c))))
  | Op f parts => build f (map (compile depth) parts)
  | Free _ _ | Instance _ _ => Term stuck
  end.

(** [let c₀ = t₀ in let c₁ = t₁ in … body]. Lists of claims have the newest first. *)
Fixpoint after (claims : list claim) (body : term) : term :=
  match claims with
  | [] => body
  | c :: earlier =>
      after earlier (App (Val (Fun body))
        match c with
        | Value _ t _ => term_of (compile (length earlier) t)
        | Inclusion _ _ => Val Scissors
        end)
  end.

(** Runs every item, then [body]. The substitution only makes it plain that the result is closed. *)
Definition program (claims : list claim) (body : term) : term :=
  subst_term (fun _ => (Scissors, Empty)) (after claims body).

(** For a body: a closed expression, or one constant. *)
Definition compiled (claims : list claim) (e : expr) : term := term_of (compile (length claims) e).
Definition constant (claims : list claim) (number : N) : term := compiled claims (Op (F.Constant number) []).

(** The claim of the item with this number. *)
Definition claim_at (claims : list claim) (number : N) : option claim := nth_error (rev_append claims []) (N.to_nat number).
