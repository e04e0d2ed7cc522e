(** * Certificates: tables, modules and linking

    A module is as in [certificate/src/module.rs], less what the kernel never reads. An import is the
    position of a module, where the file has its hash. *)

From PML Require Export Check.Replay.

(** A former, with indices into the module's tables for its data. *)
Inductive stored_former :=
| Plain (f : former)
| Named (make : label -> former) (name : N)
| Rowed (make : list label -> former) (row : N)
| StoredBound (index sort : N)
| StoredFree (number sort : N)
| StoredAbstraction (sort : N)
| StoredInstance
| StoredConstant (constant : N).

Inductive stored_claim := StoredValue (type term : expr_id) (p : purity) | StoredInclusion (left right : expr_id).

Record module := {
  imports : list N;
  names : list string;
  rows : list (list N);
  arrow_sorts : list (N * N);
  (** An import, or none for this module; and one of its items. *)
  constant_items : list (option N * N);
  entries : list (stored_former * list expr_id);
  items : list (stored_claim * list R.step) }.

(** The modules that have been linked. *)
Record library := {
  claims : list claim;
  claim_count : N;
  claim_table : table claim;
  module_count : N;
  (** The number of each module's first item, and how many it has. *)
  ranges : table (N * N) }.

Definition empty_library : library := Build_library [] 0 Leaf 0 Leaf.

(** ** Reading tables *)

Definition count {A} (xs : list A) : N := fold_left (fun n _ => N.succ n) xs 0%N.

(** Reads each entry from those before it. One that cannot be read is left out, and matters only if
    something reaches it. *)
Definition tabulate {A B} (read : table B -> A -> option B) (xs : list A) : table B :=
  snd (fold_left (fun '(n, t) x => (N.succ n, match read t x with Some y => set t n y | None => t end)) xs (0%N, Leaf)).

Fixpoint is_quantifiable (s : sort) : bool :=
  match s with SMode | SFact => false | SArrow _ b => is_quantifiable b | _ => true end.

Definition read_sort (known : table sort) (stored : sort + N * N) : option sort :=
  match stored with
  | inl s => Some s
  | inr (a, b) =>
      do a <- get known a; do b <- get known b;
      ensure is_quantifiable a &&& Nat.leb (arrows (SArrow a b)) 256; Some (SArrow a b)
  end.

Definition sort_table (m : module) : table sort :=
  tabulate read_sort (map inl [SValue; STerm; SStack; SType; SOrdinal; SMode; SFact] ++ map inr (arrow_sorts m)).

Fixpoint is_increasing (row : list label) : bool :=
  match row with
  | a :: (b :: _) as later => String.ltb a b &&& is_increasing later
  | _ => true
  end.

Definition read_constant (L : library) (m : module) (stored : option N * N) : option N :=
  do (first, size) <- match fst stored with
    | Some import => do home <- entry (imports m) import; get (ranges L) home
    | None => Some (claim_count L, count (items m))
    end;
  ensure N.ltb (snd stored) size; Some (first + snd stored)%N.

Definition expression_table (L : library) (m : module) : table expr :=
  let sorts := sort_table m in
  let names := tabulate (fun _ name => Some name) (names m) in
  let rows := tabulate (fun _ row => do row <- map_option (get names) row; ensure is_increasing row; Some row) (rows m) in
  let constants := tabulate (fun _ => read_constant L m) (constant_items m) in
  let size := count (entries m) in
  tabulate (fun known '(f, parts) =>
    do parts <- map_option (get known) parts;
    match f, parts with
    | Plain f, _ => Some (Op f parts)
    | Named make name, _ => do name <- get names name; Some (Op (make name) parts)
    | Rowed make row, _ => do row <- get rows row; Some (Op (make row) parts)
    | StoredConstant c, _ => do c <- get constants c; Some (Op (F.Constant c) parts)
    (* There are fewer binders than entries, so a larger index is loose. *)
    | StoredBound i s, [] => do s <- get sorts s; ensure N.ltb i size; Some (Bound (N.to_nat i) s)
    | StoredFree x s, [] => do s <- get sorts s; Some (Free x s)
    | StoredAbstraction s, [body] =>
        match get sorts s with Some (SArrow a b) => Some (Abstraction a b body) | _ => None end
    | StoredInstance, [f; x] => Some (Instance f x)
    | _, _ => None
    end) (entries m).

(** An entry that cannot be read gives a claim that is not closed, and so is refused. *)
Definition read_claim (known : table expr) (stored : stored_claim) : claim :=
  let read id := match get known id with Some e => e | None => Bound 0 SFact end in
  match stored with
  | StoredValue A t p => Value (read A) (read t) p
  | StoredInclusion A B => Inclusion (read A) (read B)
  end.

(** ** Linking and checking *)

Definition add_claim (L : library) (c : claim) : library :=
  {| claims := c :: claims L; claim_count := N.succ (claim_count L); claim_table := set (claim_table L) (claim_count L) c;
     module_count := module_count L; ranges := ranges L |}.

Definition add_range (L : library) (m : module) : library :=
  {| claims := claims L; claim_count := claim_count L; claim_table := claim_table L;
     module_count := N.succ (module_count L); ranges := set (ranges L) (module_count L) (claim_count L, count (items m)) |}.

Definition add_items (known : table expr) (items : list (stored_claim * list R.step)) (L : library) : library :=
  fold_left (fun L item => add_claim L (read_claim known (fst item))) items L.

Definition link (L : library) (m : module) : library := add_items (expression_table L m) (items m) (add_range L m).

(** What a certificate claims, the newest item first. *)
Definition claims_of (modules : list module) : list claim := claims (fold_left link modules empty_library).

Inductive answer := Yes | BadModule (position : N) | BadItem (number : N) (step : step_id).

Fixpoint check_items (lenient : bool) known (L : library) (items : list (stored_claim * list R.step)) : answer :=
  match items with
  | [] => Yes
  | (stored, proof) :: items =>
      let c := read_claim known stored in
      match check_item (Build_setting lenient (claim_count L) (claim_table L) known) c proof with
      | Accepted _ => check_items lenient known (add_claim L c) items
      | Refused step => BadItem (claim_count L) step
      end
  end.

(** The kernel reads the imports of every module, and all the sorts of one that has an item. *)
Definition is_linkable (L : library) (m : module) : bool :=
  forallb (fun import => N.ltb import (module_count L)) (imports m) &&&
  (N.eqb (count (items m)) 0 |||
   let sorts := sort_table m in
   forallb (fun i => if get sorts (N.of_nat i) then true else false) (seq 7 (length (arrow_sorts m)))).

Fixpoint check_modules (lenient : bool) (L : library) (modules : list module) : answer :=
  match modules with
  | [] => Yes
  | m :: modules =>
      if is_linkable L m then
        let known := expression_table L m in
        match check_items lenient known (add_range L m) (items m) with
        | Yes => check_modules lenient (add_items known (items m) (add_range L m)) modules
        | refusal => refusal
        end
      else BadModule (module_count L)
  end.

(** Every proof passes, with no hole and nothing assumed. *)
Definition accepted (modules : list module) : Prop := check_modules false empty_library modules = Yes.
