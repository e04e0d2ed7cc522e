(** * The bytes of a module, as [docs/certificate.md] specifies them

    It does not refuse over-long numbers, bad UTF-8 or trailing bytes, and reads no hint. Hashes are
    not computed here: they only name modules. *)

From Coq Require Import Strings.Byte.
From PML Require Export Check.Certificate.
Local Open Scope N_scope.

(** Each earlier version of the format is a part of this one. *)
Definition newest_version : N := 2.

Record cursor := {
  unread : list byte;
  (** The position of the entry or the step that is being read. *)
  reading : N;
  last_expression : N }.

Definition parser (A : Type) : Type := cursor -> option (A * cursor).

Definition give {A} (a : A) : parser A := fun c => Some (a, c).
Definition fail {A} : parser A := fun _ => None.
Definition bind {A B} (p : parser A) (f : A -> parser B) : parser B := fun c => do (a, c) <- p c; f a c.

Local Notation "x <- p ;; q" := (bind p (fun x => q)) (at level 100, p at next level, right associativity).
Local Notation "f <*> p" := (bind f (fun g => bind p (fun a => give (g a)))) (at level 50, left associativity).
Local Notation "f <$> p" := (bind p (fun a => give (f a))) (at level 50, left associativity).

Definition one_byte : parser byte := fun c =>
  match unread c with [] => None | b :: rest => Some (b, Build_cursor rest (reading c) (last_expression c)) end.

Definition two_bytes : parser N := (fun low high => to_N low + 256 * to_N high) <$> one_byte <*> one_byte.

Definition number : parser N :=
  b <- one_byte ;;
  match b with
  | xfb => two_bytes
  | xfc => (fun low high => low + 65536 * high) <$> two_bytes <*> two_bytes
  | xfd | xfe | xff => fail
  | _ => give (to_N b)
  end.

(** Stops at the first failure, since a forged count may be huge. *)
Fixpoint repeated {A} (n : positive) (p : parser A) (state : list A * cursor) : option (list A * cursor) :=
  let once '(xs, c) := do (x, c) <- p c; Some (x :: xs, c) in
  match n with
  | xH => once state
  | xO n => do state <- repeated n p state; repeated n p state
  | xI n => do state <- once state; do state <- repeated n p state; repeated n p state
  end.

Definition times {A} (n : N) (p : parser A) : parser (list A) := fun c =>
  match n with 0 => Some ([], c) | N.pos n => do (xs, c) <- repeated n p ([], c); Some (rev_append xs [], c) end.

Definition list_of {A} (p : parser A) : parser (list A) := n <- number ;; times n p.

Definition option_of {A} (p : parser A) : parser (option A) :=
  tag <- number ;; match tag with 0 => give None | _ => Some <$> p end.

Definition text : parser string := string_of_list_byte <$> list_of one_byte.
Definition hash : parser string := string_of_list_byte <$> times 32 one_byte.

(** ** Distances *)

Definition modulus : N := 4294967296.
Definition minus (a b : N) : N := if b <=? a then a - b else a + modulus - b.

Definition move_to (change : N -> N) : parser unit :=
  fun c => Some (tt, Build_cursor (unread c) (change (reading c)) (last_expression c)).

(** A list whose entries refer to each other by distance. *)
Definition numbered {A} (p : parser A) : parser (list A) :=
  _ <- move_to (fun _ => 0) ;; list_of (x <- p ;; _ <- move_to N.succ ;; give x).

Definition back : parser N := distance <- number ;; fun c => Some (minus (reading c) distance, c).

Definition signed : parser expr_id :=
  n <- number ;; fun c =>
  let sum := last_expression c + N.div2 n in
  let id := if N.odd n then minus (last_expression c) (N.succ (N.div2 n)) else if sum <? modulus then sum else sum - modulus in
  Some (id, Build_cursor (unread c) (reading c) id).

(** ** Formers and steps, in the order of their tags *)

Definition tagged {A} (choices : list (parser A)) : parser A :=
  let choices := tabulate (fun _ p => Some p) choices in
  tag <- number ;; match get choices tag with Some p => p | None => fail end.

Definition former : parser stored_former :=
  let plain f := give (Plain f) in
  let named make := Named make <$> number in
  let rowed make := Rowed make <$> number in
  tagged [
    StoredBound <$> number <*> number; StoredFree <$> number <*> number; StoredAbstraction <$> number;
    give StoredInstance; StoredConstant <$> number;
    plain F.Function; plain F.Recursive; named F.Variant; rowed F.Record; plain F.Scissors;
    plain F.Apply; named F.Project; rowed F.Case; plain F.Save; plain F.Restore; named F.Print;
    plain F.EmptyStack; plain F.Push; plain F.Frame;
    plain F.Arrow; rowed F.RecordType; rowed F.OpenRecordType; rowed F.VariantType; plain F.Forall; plain F.Exists;
    plain F.Member; plain F.Restrict; plain F.Mu; plain F.Nu; plain F.Infinity; plain F.Successor;
    plain F.ModeParameter; plain F.Total; plain F.Classical;
    plain F.Typing; plain F.Accepts; plain F.Subtype; plain F.Equal; plain F.Differ; plain F.False; named F.Branch;
    plain F.Partial; plain F.Max; rowed F.CaseElse; plain F.Implies ].

Definition proof_step : parser R.step :=
  tagged [
    R.Close <$> back;
    R.Absurd <$> back <*> signed;
    R.Rewrite <$> signed <*> back <*> back;
    R.Convert <$> back <*> back;
    R.Constant <$> signed <*> signed;
    R.Hole <$> signed;
    R.Return <$> back <*> signed;
    R.Value <$> back;
    R.Result <$> back;
    R.Function <$> signed <*> signed;
    R.Apply <$> back <*> back;
    R.Save <$> signed <*> signed;
    R.Restore <$> back <*> back <*> signed;
    R.Print <$> signed;
    R.Push <$> back <*> back;
    R.Frame <$> back <*> back;
    R.Variant <$> back <*> signed <*> number;
    R.Payload <$> back <*> back;
    R.Branch <$> back <*> number <*> signed;
    R.Cases <$> back <*> list_of back <*> signed;
    R.Record <$> list_of back <*> signed;
    R.Fields <$> back;
    R.AnyRecord <$> signed;
    R.OpenRecord <$> back <*> list_of back <*> signed;
    R.Project <$> back <*> number;
    R.Subtype <$> signed <*> signed;
    R.Subsume <$> back <*> back;
    R.ForallIntro <$> signed <*> signed;
    R.ForallElim <$> back <*> signed;
    R.ExistsIntro <$> back <*> signed <*> signed;
    R.ExistsElim <$> back;
    R.MemberIntro <$> back <*> back;
    R.MemberElim <$> back;
    R.MemberEquation <$> back;
    R.RestrictIntro <$> back <*> back;
    R.RestrictElim <$> back;
    R.RestrictCondition <$> back;
    R.MuIntro <$> back <*> signed <*> signed;
    R.MuElim <$> back;
    R.NuIntro <$> signed <*> signed;
    R.NuElim <$> back <*> signed;
    R.Cycle <$> signed;
    R.Call <$> back <*> list_of signed;
    R.Refl <$> signed;
    R.Sym <$> back;
    R.Trans <$> back <*> back;
    R.Congruence <$> back <*> number <*> back;
    R.Reduce <$> back <*> option_of back;
    R.Unfold <$> signed;
    R.Inject <$> back <*> number;
    R.Clash <$> back;
    R.Occurs <$> back <*> list_of number;
    R.Differ <$> signed <*> signed;
    R.Contradiction <$> back <*> back;
    R.Extensionality <$> signed <*> signed;
    R.ImpliesIntro <$> signed <*> signed;
    R.ImpliesElim <$> back <*> back;
    R.Unchecked <$> signed;
    (fun goal _reason => R.Assume goal) <$> signed <*> number;
    R.Output <$> signed;
    R.Goal <$> signed <*> signed <*> signed;
    give R.Intro;
    R.Let <$> back;
    R.Spine <$> back <*> list_of (tagged [R.Witness <$> signed; R.Argument <$> back]);
    R.Announce <$> signed;
    R.Prove <$> back ].

(** ** Modules *)

Definition module_item : parser stored_item :=
  let claim := tagged [StoredValue <$> number <*> number <*> tagged [give Pure; give Impure]; StoredInclusion <$> number <*> number] in
  (fun name claim proof _position _positions => Build_stored_item name claim proof)
    <$> text <*> claim <*> numbered proof_step <*> times 2 number <*> list_of (times 3 number).

(** [earlier] has the hash and the position of each module so far. An import that is none of them
    gets the position [own], which is refused. *)
Definition stored_module (earlier : list (string * N)) (own : N) : parser module :=
  let import := (fun h => match lookup h earlier with Some position => position | None => own end) <$> hash in
  name <- text ;; _source <- hash ;;
  Build_module name <$> list_of import <*> list_of text <*> list_of (list_of number) <*> list_of (pair <$> number <*> number)
    <*> list_of (pair <$> option_of number <*> number) <*> numbered (pair <$> former <*> list_of back) <*> list_of module_item.

Fixpoint decode_after (earlier : list (string * N)) (own : N) (files : list (list byte)) : option (list module) :=
  match files with
  | [] => Some []
  | bytes :: files =>
      do (h, m, _) <- (pair <$> hash <*> stored_module earlier own) (Build_cursor bytes 0 0);
      do modules <- decode_after ((h, own) :: earlier) (N.succ own) files; Some (m :: modules)
  end.

(** Takes, for each module, its hash followed by its bytes. *)
Definition decode : list (list byte) -> option (list module) := decode_after [] 0.
