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

Record stored_item := { item_name : string; item_claim : stored_claim; item_proof : list R.step }.

Record module := {
  module_name : string;
  imports : list N;
  names : list string;
  rows : list (list N);
  arrow_sorts : list (N * N);
  (** An import, or none for this module; and one of its items. *)
  constant_items : list (option N * N);
  entries : list (stored_former * list expr_id);
  items : list stored_item }.

(** The modules that have been linked. *)
Record library := {
  claims : list claim;
  claim_count : N;
  claim_table : table claim;
  module_count : N;
  (** For each module, the number of the item at each position that holds a [val]. *)
  exported : table (table N) }.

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

Definition own_constants (L : library) (m : module) : table N :=
  snd (fold_left (fun '(n, t) it => (N.succ n, if item_claim it then set t n (claim_count L + n)%N else t))
    (items m) (0%N, Leaf)).

Definition constant_table (L : library) (m : module) : table N :=
  let own := own_constants L m in
  let imported := tabulate (fun _ => get (exported L)) (imports m) in
  tabulate (fun _ '(import, position) =>
    do home <- match import with Some import => get imported import | None => Some own end; get home position)
    (constant_items m).

Definition expression_table (L : library) (m : module) : table expr :=
  let sorts := sort_table m in
  let names := tabulate (fun _ name => Some name) (names m) in
  let rows := tabulate (fun _ row => do row <- map_option (get names) row; ensure is_increasing row; Some row) (rows m) in
  let constants := constant_table L m in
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
     module_count := module_count L; exported := exported L |}.

Definition add_module (L : library) (m : module) : library :=
  {| claims := claims L; claim_count := claim_count L; claim_table := claim_table L;
     module_count := N.succ (module_count L); exported := set (exported L) (module_count L) (own_constants L m) |}.

Definition add_items (known : table expr) (items : list stored_item) (L : library) : library :=
  fold_left (fun L it => add_claim L (read_claim known (item_claim it))) items L.

Definition link (L : library) (m : module) : library := add_items (expression_table L m) (items m) (add_module L m).

(** What stands for an item that is not proved: [check {} ⊂ {}], which says nothing and runs nothing. *)
Definition omitted : claim := Inclusion (Op (F.RecordType []) []) (Op (F.RecordType []) []).

(** Takes [count] claims, and the numbers of some of them. Both lists have the newest first. *)
Fixpoint without (gaps : list N) (count : N) (claims : list claim) : list claim :=
  match claims, gaps with
  | c :: earlier, gap :: others =>
      let number := N.pred count in
      if N.eqb gap number then omitted :: without others number earlier else c :: without gaps number earlier
  | _, _ => claims
  end.

(** What a certificate claims, the newest item first, but for the items with these numbers. *)
Definition claims_of (modules : list module) (gaps : list N) : list claim :=
  let L := fold_left link modules empty_library in without gaps (claim_count L) (claims L).

Inductive answer (A : Type) := Yes (a : A) | BadModule (position : N) | BadItem (number : N) (step : step_id).
Arguments Yes {A}.
Arguments BadModule {A}.
Arguments BadItem {A}.

Definition and_then {A B} (first : answer A) (next : A -> answer B) : answer B :=
  match first with Yes a => next a | BadModule position => BadModule position | BadItem number step => BadItem number step end.

(** The items so far: all of them, those that are proved, and the numbers of the others. *)
Record progress := { linked : library; whole : table claim; not_whole : list N }.

(** An item is whole if its proof passes with no hole, nothing assumed, and only whole items to use.
    Any other must still pass once all that is allowed. *)
Fixpoint check_items known (P : progress) (items : list stored_item) : answer progress :=
  match items with
  | [] => Yes P
  | it :: items =>
      let c := read_claim known (item_claim it) in
      let number := claim_count (linked P) in
      let attempt lenient usable := check_item (Build_setting lenient number usable known) c (item_proof it) in
      let go_on whole not_whole := check_items known (Build_progress (add_claim (linked P) c) whole not_whole) items in
      if attempt false (whole P) then go_on (set (whole P) number c) (not_whole P) else
      match attempt true (claim_table (linked P)) with
      | Accepted _ => go_on (whole P) (number :: not_whole P)
      | Refused step => BadItem number step
      end
  end.

(** The kernel reads the imports of every module, and all the sorts of one that has an item. *)
Definition is_linkable (L : library) (m : module) : bool :=
  forallb (fun import => N.ltb import (module_count L)) (imports m) &&&
  (N.eqb (count (items m)) 0 |||
   let sorts := sort_table m in
   forallb (fun i => if get sorts (N.of_nat i) then true else false) (seq 7 (length (arrow_sorts m)))).

Fixpoint check_modules (P : progress) (modules : list module) : answer (list N) :=
  match modules with
  | [] => Yes (not_whole P)
  | m :: modules =>
      let L := linked P in
      if is_linkable L m then
        and_then (check_items (expression_table L m) (Build_progress (add_module L m) (whole P) (not_whole P)) (items m))
          (fun P => check_modules P modules)
      else BadModule (module_count L)
  end.

Definition check : list module -> answer (list N) := check_modules (Build_progress empty_library Leaf []).

(** Every proof passes, and these are the items that rest on a hole or an assumed step. *)
Definition accepted (modules : list module) (gaps : list N) : Prop := check modules = Yes gaps.
