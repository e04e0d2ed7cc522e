(** * Comparing, sorting and substituting expressions

    The kernel checks sorts as it builds each node. Here expressions are plain trees, and [sorted] is
    run on each fact once it is built, so no proof has to show that substitution preserves sorts. *)

From PML Require Export Syntax.
Local Open Scope lazy_bool_scope.

Notation "'do' x <- a ; b" := (match a with Some x => b | None => None end)
  (at level 200, x pattern, a at level 100, b at level 200, only parsing).
Notation "'ensure' a ; b" := (if a then b else None) (at level 200, a at level 100, b at level 200, only parsing).
Notation "a &&& b" := (if a then b else false) (at level 40, left associativity, only parsing).
Notation "a ||| b" := (if a then true else b) (at level 50, left associativity, only parsing).

Section Lists.
  Context {A B : Type}.

  Section Test.
    Variable test : A -> B -> bool.
    Fixpoint all2 (xs : list A) (ys : list B) : bool :=
      match xs, ys with
      | [], [] => true
      | x :: xs, y :: ys => test x y &&& all2 xs ys
      | _, _ => false
      end.
  End Test.

  Variable f : A -> option B.
  Fixpoint map_option (xs : list A) : option (list B) :=
    match xs with
    | [] => Some []
    | x :: xs => do y <- f x; do ys <- map_option xs; Some (y :: ys)
    end.
End Lists.

Fixpoint dropped {A} (count : positive) (xs : list A) : list A :=
  match count, xs with
  | _, [] => []
  | xH, _ :: xs => xs
  | xO half, xs | xI half, _ :: xs => dropped half (dropped half xs)
  end.

(** Takes a binary position, since a forged one may be huge. *)
Definition entry {A} (xs : list A) (position : N) : option A :=
  hd_error (match position with 0%N => xs | N.pos count => dropped count xs end).

(** [lookup l (combine row parts)], which would copy a wide row. *)
Fixpoint part_at (l : label) (row : list label) (parts : list expr) : option expr :=
  match row, parts with
  | m :: row, part :: parts => if String.eqb l m then Some part else part_at l row parts
  | _, _ => None
  end.

Fixpoint same_sort (a b : sort) : bool :=
  match a, b with
  | SValue, SValue | STerm, STerm | SStack, SStack | SType, SType | SOrdinal, SOrdinal
  | SMode, SMode | SFact, SFact => true
  | SArrow a1 a2, SArrow b1 b2 => same_sort a1 b1 &&& same_sort a2 b2
  | _, _ => false
  end.

(** A value can stand wherever a term can. *)
Definition fits (found expected : sort) : bool :=
  match found, expected with SValue, STerm => true | _, _ => same_sort found expected end.

Definition same_former (f g : former) : bool :=
  match f, g with
  | F.Constant c, F.Constant d => N.eqb c d
  | F.Variant l, F.Variant m | F.Project l, F.Project m | F.Print l, F.Print m
  | F.Branch l, F.Branch m => String.eqb l m
  | F.Record r, F.Record s | F.Case r, F.Case s | F.CaseElse r, F.CaseElse s
  | F.RecordType r, F.RecordType s | F.OpenRecordType r, F.OpenRecordType s
  | F.VariantType r, F.VariantType s => all2 String.eqb r s
  | F.Function, F.Function | F.Recursive, F.Recursive | F.Scissors, F.Scissors | F.Apply, F.Apply
  | F.Save, F.Save | F.Restore, F.Restore | F.EmptyStack, F.EmptyStack | F.Push, F.Push
  | F.Frame, F.Frame | F.Arrow, F.Arrow | F.Forall, F.Forall | F.Exists, F.Exists
  | F.Member, F.Member | F.Restrict, F.Restrict | F.Implies, F.Implies | F.Mu, F.Mu | F.Nu, F.Nu
  | F.Infinity, F.Infinity | F.Successor, F.Successor | F.Max, F.Max
  | F.ModeParameter, F.ModeParameter | F.Total, F.Total | F.Classical, F.Classical
  | F.Partial, F.Partial | F.Typing, F.Typing | F.Accepts, F.Accepts | F.Subtype, F.Subtype
  | F.Equal, F.Equal | F.Differ, F.Differ | F.False, F.False => true
  | _, _ => false
  end.

Fixpoint same (a b : expr) : bool :=
  match a, b with
  | Bound i s, Bound j t => Nat.eqb i j &&& same_sort s t
  | Free x s, Free y t => N.eqb x y &&& same_sort s t
  | Abstraction s1 s2 a, Abstraction t1 t2 b => same_sort s1 t1 &&& same_sort s2 t2 &&& same a b
  | Instance f x, Instance g y => same f g &&& same x y
  | Op f xs, Op g ys => same_former f g &&& all2 same xs ys
  | _, _ => false
  end.

Definition is (f : former) (e : expr) : bool := match e with Op g _ => same_former f g | _ => false end.
Definition is_abstraction (e : expr) : bool := match e with Abstraction _ _ _ => true | _ => false end.
Definition is_condition (e : expr) : bool := is F.Equal e ||| is F.Differ e.

(** ** Sorts *)

Notation body_sort := (SArrow SValue STerm).

Definition part_sorts (f : former) (parts : list expr) : list sort :=
  let each (row : list label) (s : sort) := map (fun _ => s) row in
  match f with
  | F.Function => [body_sort]
  | F.Recursive => [SArrow SValue body_sort]
  | F.Variant _ | F.Project _ => [SValue]
  | F.Record row => each row SValue
  | F.Apply | F.Equal | F.Differ => [STerm; STerm]
  | F.Case row => SValue :: each row body_sort
  | F.CaseElse row => SValue :: each row body_sort ++ [STerm]
  | F.Save => [SArrow SStack STerm]
  | F.Restore => [SStack; STerm]
  | F.Push => [SValue; SStack]
  | F.Frame => [STerm; SStack]
  | F.Arrow => [SMode; SType; SType]
  | F.RecordType row | F.OpenRecordType row | F.VariantType row => each row SType
  | F.Forall | F.Exists => match parts with e :: _ => [SArrow (domain (sort_of e)) SType] | [] => [SType] end
  | F.Member => [STerm; SType]
  | F.Restrict | F.Implies => [SType; SFact]
  | F.Mu | F.Nu => [SOrdinal; SArrow SType SType]
  | F.Successor => [SOrdinal]
  | F.Max => [SOrdinal; SOrdinal]
  | F.Typing => [STerm; SMode; SType]
  | F.Accepts => [SStack; SType]
  | F.Subtype => [SType; SType]
  | F.Branch _ => [STerm; SFact]
  | _ => []
  end.

Definition side_condition (constants : N) (f : former) (parts : list expr) : bool :=
  match f with
  | F.Constant c => N.ltb c constants
  | F.Restrict | F.Implies => match parts with [_; c] => is_condition c | _ => false end
  | _ => true
  end.

Section Sorted.
  (** The numbers that an expression mentions must be below these. *)
  Variables constants variables : N.

  Fixpoint sorted (binders : list sort) (e : expr) (s : sort) : bool :=
    fits (sort_of e) s &&&
    match e with
    | Bound i a => match nth_error binders i with Some b => same_sort a b | None => false end
    | Free x _ => N.ltb x variables
    | Abstraction a b body => sorted (a :: binders) body b
    | Instance f x =>
        match sort_of f with
        | SArrow a b => negb (is_abstraction f) &&& sorted binders f (SArrow a b) &&& sorted binders x a
        | _ => false
        end
    | Op f parts => side_condition constants f parts &&& all2 (sorted binders) parts (part_sorts f parts)
    end.
End Sorted.

(** ** Substitution *)

Fixpoint raise (amount depth : nat) (e : expr) : expr :=
  match e with
  | Bound i s => if Nat.ltb i depth then e else Bound (amount + i) s
  | Free _ _ => e
  | Abstraction a b body => Abstraction a b (raise amount (S depth) body)
  | Instance f x => Instance (raise amount depth f) (raise amount depth x)
  | Op f parts => Op f (map (raise amount depth) parts)
  end.

Section Replace.
  Variable apply : expr -> expr -> option expr.
  (** For the loose indices from [depth] on. *)
  Variable arguments : list expr.

  Fixpoint replace (depth : nat) (e : expr) : option expr :=
    match e with
    | Bound i s =>
        if Nat.ltb i depth then Some e else
        match nth_error arguments (i - depth) with
        | Some argument => ensure fits (sort_of argument) s; Some (raise depth 0 argument)
        | None => Some (Bound (i - length arguments) s)
        end
    | Free _ _ => Some e
    | Abstraction a b body => do body <- replace (S depth) body; Some (Abstraction a b body)
    | Instance f x => do f <- replace depth f; do x <- replace depth x; apply f x
    | Op f parts => do parts <- map_option (replace depth) parts; Some (Op f parts)
    end.
End Replace.

Fixpoint instantiate_within (fuel : nat) (f x : expr) : option expr :=
  match f, fuel with
  | Abstraction a b body, S fuel =>
      ensure fits (sort_of x) a &&& fits (sort_of body) b; replace (instantiate_within fuel) [x] 0 body
  | Abstraction _ _ _, 0 => None
  | _, _ => Some (Instance f x)
  end.

Fixpoint arrows (s : sort) : nat := match s with SArrow a b => S (arrows a + arrows b) | _ => 0 end.

(** [f⟨x⟩], in normal form. It recurses only to smaller sorts, so the fuel suffices. *)
Definition instantiate (f x : expr) : option expr := instantiate_within (arrows (sort_of f)) f x.

Definition substitute (arguments : list expr) (e : expr) : option expr := replace instantiate arguments 0 e.

Fixpoint at_mode (m e : expr) : expr :=
  match e with
  | Bound _ _ | Free _ _ => e
  | Abstraction a b body => Abstraction a b (at_mode m body)
  | Instance f x => Instance (at_mode m f) (at_mode m x)
  | Op F.ModeParameter _ => m
  | Op f parts => Op f (map (at_mode m) parts)
  end.
