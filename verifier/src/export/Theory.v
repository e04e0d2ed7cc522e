(* The rules of pml's kernel: one constant for each. docs/kernel.md says why they hold, and
   docs/export.md how proofs use them. This file is the same in every export. *)

Module Type Context.

(* What the host computes on: flags, labels (binary numbers), call graphs and shapes. *)
Inductive Flag : Type := Yes | No.
Inductive Label : Type := One | Even : Label -> Label | Odd : Label -> Label.
Inductive Keys : Type := NoKey | Key : Label -> Keys -> Keys.
Inductive Shape : Type := Callable | Tagged : Label -> Shape | Keyed : Keys -> Shape.
Inductive Relation : Type := Unknown | Weak | Strict.
Inductive Line : Type := NoEntry | Entry : Relation -> Line -> Line.
Inductive Matrix : Type := NoLine | Lines : Line -> Matrix -> Matrix.
Inductive Edge : Type := Call : Label -> Label -> Matrix -> Edge.
Inductive Graph : Type := NoEdge | Edges : Edge -> Graph -> Graph.
Inductive Plan : Type := Done | Remove : Label -> Graph -> Graph -> Plan -> Plan.

(* Sorts, and the expressions of each. *)
Parameters Value Term Stack Ty Ordinal Mode : Type.
Inductive Sort : Type := Iota | Tau | Sigma | Omicron | Kappa | To : Sort -> Sort -> Sort.
Fixpoint El (s : Sort) : Type :=
  match s with
  | Iota => Value | Tau => Term | Sigma => Stack | Omicron => Ty | Kappa => Ordinal
  | To a b => El a -> El b
  end.

(* The rows of a record, of a `case` and of a type, and lists of ordinals. *)
Inductive Values : Type := NoField | Field : Label -> Value -> Values -> Values.
Inductive Arms : Type := NoArm | Arm : Label -> (Value -> Term) -> Arms -> Arms.
Inductive Types : Type := NoColumn | Column : Label -> Ty -> Types -> Types.
Inductive Ordinals : Type := NoOrdinal | Then : Ordinal -> Ordinals -> Ordinals.

(* Claims are propositions. `Holds b` is proved by computing b. *)
Notation Claim := Prop (only parsing).
Definition Implies (F G : Claim) : Claim := F -> G.
Definition ForValues (P : Value -> Claim) : Claim := forall x, P x.
Definition ForOrdinals (P : Ordinals -> Claim) : Claim := forall xs, P xs.
Definition Holds (b : Flag) : Claim := b = Yes.
Definition Computed : Holds Yes := eq_refl.
Definition Provided (b : Flag) (F : Claim) : Claim := if b then F else Holds Yes.

(* Values, terms and stacks. A binder is a function of the host. *)
Parameter Val : Value -> Term.
Parameter Fun : (Value -> Term) -> Value.
Parameter Rec : (Value -> Value -> Term) -> Value.
Parameter Variant : Label -> Value -> Value.
Parameter Struct : Values -> Value.
Parameter Scissors : Value.
Parameter App : Term -> Term -> Term.
Parameter Proj : Value -> Label -> Term.
Parameter Case : Value -> Arms -> Term.
Parameter CaseElse : Value -> Arms -> Term -> Term.
Parameter Save : (Stack -> Term) -> Term.
Parameter Restore : Stack -> Term -> Term.
Parameter Output : Label -> Term.
Parameter EmptyStack : Stack.
Parameter Push : Value -> Stack -> Stack.
Parameter Frame : Term -> Stack -> Stack.

(* Modes, ordinals and types. The flag of a record type says whether it is open, and that of a
   restriction or a guard whether its condition is an equation. `partial` is no Mode, so that no
   rule can take it for one: it has an arrow and a claim of its own. *)
Parameter Total : Mode.
Parameter Classical : Mode.
Parameter Infinity : Ordinal.
Parameter Succ : Ordinal -> Ordinal.
Parameter Max : Ordinal -> Ordinal -> Ordinal.
Parameter Arrow : Mode -> Ty -> Ty -> Ty.
Parameter PartialArrow : Ty -> Ty -> Ty.
Parameter RecordType : Flag -> Types -> Ty.
Parameter VariantType : Types -> Ty.
Parameter Forall : forall (s : Sort), (El s -> Ty) -> Ty.
Parameter Exists : forall (s : Sort), (El s -> Ty) -> Ty.
Parameter Member : Term -> Ty -> Ty.
Parameter Restrict : Ty -> Flag -> Term -> Term -> Ty.
Parameter Guarded : Ty -> Flag -> Term -> Term -> Ty.
Parameter Mu : Ordinal -> (Ty -> Ty) -> Ty.
Parameter Nu : Ordinal -> (Ty -> Ty) -> Ty.

(* The kernel's facts, then the side conditions that it checks itself. *)
Parameter Typing : Term -> Mode -> Ty -> Claim.
Parameter PartialTyping : Term -> Ty -> Claim.
Parameter Accepts : Stack -> Ty -> Claim.
Parameter Subtype : Ty -> Ty -> Claim.
Parameter Related : Flag -> Term -> Term -> Claim.
Parameter Absurdity : Claim.
Parameter Branch : Label -> Term -> Claim -> Claim.
Parameter AtMost : Ordinal -> Ordinal -> Claim.
Parameter Unfolds : Ordinal -> Ordinal -> Claim.
Parameter HasShape : Value -> Shape -> Claim.
Parameter Inside : Value -> Value -> Claim.
Parameter Descends : Graph -> Label -> Ordinals -> Label -> Ordinals -> Claim.
Notation In t A := (Typing t Total A).
Notation Equal := (Related Yes).
Notation Below a b := (AtMost (Succ a) b).
Definition Earlier g i (state : Ordinals -> Ordinals) (P : Ordinals -> Claim) xs : Claim :=
  forall ys, Descends g i (state ys) i (state xs) -> P ys.

(* Flags, labels and shapes. *)
Definition And (a1 : Flag) (b : Flag) : Flag :=
  match a1 with
  | Yes => b
  | No => No
  end.
Definition Or (a1 : Flag) (b : Flag) : Flag :=
  match a1 with
  | Yes => Yes
  | No => b
  end.
Definition Not (a1 : Flag) : Flag :=
  match a1 with
  | Yes => No
  | No => Yes
  end.
Fixpoint SameLabel (a1 : Label) (a2 : Label) {struct a1} : Flag :=
  match a1, a2 with
  | One, One => Yes
  | Even k, Even l => SameLabel k l
  | Odd k, Odd l => SameLabel k l
  | _, _ => No
  end.
Fixpoint SameKeys (a1 : Keys) (a2 : Keys) {struct a1} : Flag :=
  match a1, a2 with
  | NoKey, NoKey => Yes
  | Key k r, Key l s => And (SameLabel k l) (SameKeys r s)
  | _, _ => No
  end.
Definition SameShape (a1 : Shape) (a2 : Shape) : Flag :=
  match a1, a2 with
  | Callable, Callable => Yes
  | Tagged k, Tagged l => SameLabel k l
  | Keyed r, Keyed s => SameKeys r s
  | _, _ => No
  end.
Fixpoint Has (a1 : Keys) (l : Label) {struct a1} : Flag :=
  match a1 with
  | NoKey => No
  | Key k r => Or (SameLabel k l) (Has r l)
  end.

(* Rows. Every rule that looks a label up also asks that it be there, so no default is ever used. *)
Definition If (s : Sort) (c : Flag) (a b : El s) : El s := if c then a else b.
Fixpoint FieldKeys (a1 : Values) {struct a1} : Keys :=
  match a1 with
  | NoField => NoKey
  | Field k v r => Key k (FieldKeys r)
  end.
Fixpoint ArmKeys (a1 : Arms) {struct a1} : Keys :=
  match a1 with
  | NoArm => NoKey
  | Arm k b r => Key k (ArmKeys r)
  end.
Fixpoint TypeKeys (a1 : Types) {struct a1} : Keys :=
  match a1 with
  | NoColumn => NoKey
  | Column k A r => Key k (TypeKeys r)
  end.
Fixpoint FieldAt (a1 : Values) (l : Label) {struct a1} : Value :=
  match a1 with
  | NoField => Scissors
  | Field k v r => If Iota (SameLabel k l) v (FieldAt r l)
  end.
Fixpoint ArmAt (a1 : Arms) (l : Label) (v : Value) {struct a1} : Term :=
  match a1 with
  | NoArm => Val Scissors
  | Arm k b r => If Tau (SameLabel k l) (b v) (ArmAt r l v)
  end.
Fixpoint TypeAt (a1 : Types) (l : Label) {struct a1} : Ty :=
  match a1 with
  | NoColumn => VariantType NoColumn
  | Column k A r => If Omicron (SameLabel k l) A (TypeAt r l)
  end.

(* Rules with a premise for each label: `Given… F` is F, behind those premises. *)
Fixpoint GivenBranches (a1 : Types) (t : Term) (F : Claim) {struct a1} : Claim :=
  match a1 with
  | NoColumn => F
  | Column l A r => Implies (Branch l t F) (GivenBranches r t F)
  end.
Fixpoint GivenFields (a1 : Types) (a2 : Values) (F : Claim) {struct a1} : Claim :=
  match a1, a2 with
  | NoColumn, NoField => F
  | Column l A r, Field k v vs =>
    Provided (SameLabel k l) (Implies (In (Val v) A) (GivenFields r vs F))
  | _, _ => Holds Yes
  end.
Fixpoint GivenProjections (a1 : Types) (v : Value) (F : Claim) {struct a1} : Claim :=
  match a1 with
  | NoColumn => F
  | Column l A r => Implies (In (Proj v l) A) (GivenProjections r v F)
  end.
Fixpoint ForFields (a1 : Types) (P : Values -> Claim) {struct a1} : Claim :=
  match a1 with
  | NoColumn => P NoField
  | Column l A r => ForValues (fun x => ForFields r (fun vs => P (Field l x vs)))
  end.

(* A matrix has a line for each ordinal after a call, with an entry for each ordinal before it.
   Lists are read as if padded: with Unknown entries, and with Infinity. *)
Definition First (a1 : Ordinals) : Ordinal :=
  match a1 with
  | NoOrdinal => Infinity
  | Then a r => a
  end.
Definition Others (a1 : Ordinals) : Ordinals :=
  match a1 with
  | NoOrdinal => NoOrdinal
  | Then a r => r
  end.
Definition GivenEntry (a1 : Relation) (a : Ordinal) (b : Ordinal) (F : Claim) : Claim :=
  match a1 with
  | Unknown => F
  | Weak => Implies (AtMost a b) F
  | Strict => Implies (Below a b) F
  end.
Fixpoint GivenLine (a1 : Line) (y : Ordinal) (xs : Ordinals) (F : Claim) {struct a1} : Claim :=
  match a1 with
  | NoEntry => F
  | Entry e r => GivenEntry e y (First xs) (GivenLine r y (Others xs) F)
  end.
Fixpoint GivenMatrix (a1 : Matrix) (xs : Ordinals) (ys : Ordinals) (F : Claim) {struct a1} : Claim :=
  match a1 with
  | NoLine => F
  | Lines r m => GivenLine r (First ys) xs (GivenMatrix m xs (Others ys) F)
  end.

(* Comparing and composing matrices. *)
Definition Gives (a1 : Relation) (a2 : Relation) : Flag :=
  match a1, a2 with
  | Unknown, e => Yes
  | Weak, Weak => Yes
  | Weak, Strict => Yes
  | Strict, Strict => Yes
  | Weak, Unknown => No
  | Strict, Unknown => No
  | Strict, Weak => No
  end.
Definition Best (a1 : Relation) (a2 : Relation) : Relation :=
  match a1, a2 with
  | Unknown, e => e
  | Strict, e => Strict
  | Weak, Strict => Strict
  | Weak, Weak => Weak
  | Weak, Unknown => Weak
  end.
Definition Chain (a1 : Relation) (a2 : Relation) : Relation :=
  match a1, a2 with
  | Unknown, e => Unknown
  | Weak, e => e
  | Strict, Unknown => Unknown
  | Strict, Weak => Strict
  | Strict, Strict => Strict
  end.
Definition FirstEntry (a1 : Line) : Relation :=
  match a1 with
  | NoEntry => Unknown
  | Entry e r => e
  end.
Definition OtherEntries (a1 : Line) : Line :=
  match a1 with
  | NoEntry => NoEntry
  | Entry e r => r
  end.
Definition FirstLine (a1 : Matrix) : Line :=
  match a1 with
  | NoLine => NoEntry
  | Lines r m => r
  end.
Definition OtherLines (a1 : Matrix) : Matrix :=
  match a1 with
  | NoLine => NoLine
  | Lines r m => m
  end.
Fixpoint LineWithin (a1 : Line) (s : Line) {struct a1} : Flag :=
  match a1 with
  | NoEntry => Yes
  | Entry e r => And (Gives e (FirstEntry s)) (LineWithin r (OtherEntries s))
  end.
Fixpoint Within (a1 : Matrix) (n : Matrix) {struct a1} : Flag :=
  match a1 with
  | NoLine => Yes
  | Lines r m => And (LineWithin r (FirstLine n)) (Within m (OtherLines n))
  end.
Fixpoint Merge (a1 : Line) (e : Relation) (s : Line) {struct a1} : Line :=
  match a1 with
  | NoEntry => s
  | Entry d r => Entry (Best (Chain e d) (FirstEntry s)) (Merge r e (OtherEntries s))
  end.
Fixpoint Through (a1 : Line) (a2 : Matrix) {struct a1} : Line :=
  match a1, a2 with
  | Entry Unknown r, Lines s m => Through r m
  | Entry e r, Lines s m => Merge s e (Through r m)
  | _, _ => NoEntry
  end.
Fixpoint After (a1 : Matrix) (m : Matrix) {struct a1} : Matrix :=
  match a1 with
  | NoLine => NoLine
  | Lines r n => Lines (Through r m) (After n m)
  end.
Fixpoint Narrowed (a1 : Matrix) {struct a1} : Matrix :=
  match a1 with
  | NoLine => NoLine
  | Lines r m => Lines (OtherEntries r) (Narrowed m)
  end.
Fixpoint DescendsWithin (a1 : Matrix) (m : Matrix) {struct a1} : Flag :=
  match a1 with
  | NoLine => No
  | Lines r n =>
    Or (Gives Strict (FirstEntry (FirstLine m))) (DescendsWithin n (Narrowed (OtherLines m)))
  end.

(* The size-change test removes the cycles one by one. For each, a plan lists the paths that arrive
   there and those that leave, through cycles that are removed already. `Sct` checks that the plan covers
   every call and every path that a removal makes, and that each idempotent loop has a Strict entry on
   its diagonal. Paths are listed and not computed, since kocheck shares no evaluation. *)
Definition SameEdge (a1 : Edge) (a2 : Edge) : Flag :=
  match a1, a2 with
  | Call i j m, Call k l n =>
    And (SameLabel i k) (And (SameLabel j l) (And (Within m n) (Within n m)))
  end.
Fixpoint HasEdge (a1 : Graph) (e : Edge) {struct a1} : Flag :=
  match a1 with
  | NoEdge => No
  | Edges d g => Or (SameEdge d e) (HasEdge g e)
  end.
Fixpoint Every (a1 : Graph) (test : Edge -> Flag) {struct a1} : Flag :=
  match a1 with
  | NoEdge => Yes
  | Edges e g => And (test e) (Every g test)
  end.
Definition Either (a1 : Flag) (a : Flag) (b : Flag) : Flag :=
  match a1 with
  | Yes => a
  | No => b
  end.
Definition IsHarmless (a1 : Edge) : Flag :=
  match a1 with
  | Call i j m => Either (SameEdge (Call i j m) (Call j i (After m m))) (DescendsWithin m m) Yes
  end.
Fixpoint Covers (a1 : Plan) (e : Edge) {struct a1} : Flag :=
  match a1, e with
  | Done, _ => No
  | Remove k arriving leaving p, Call i j m =>
    Either (SameLabel j k)
      (And (HasEdge arriving e) (Either (SameLabel i k) (HasEdge leaving e) Yes))
      (Either (SameLabel i k) (HasEdge leaving e) (Covers p e))
  end.
Definition Joins (k : Label) (arriving : Graph) (p : Plan) (a4 : Edge) (a5 : Edge) : Flag :=
  match a4, a5 with
  | Call i h m, Call l j n =>
    Either (SameLabel j k) (HasEdge arriving (Call i j (After n m)))
      (Or (SameLabel i k) (Covers p (Call i j (After n m))))
  end.
Fixpoint IsClosed (a1 : Plan) : Flag :=
  match a1 with
  | Done => Yes
  | Remove k arriving leaving p =>
    And (Every arriving (fun e => And (IsHarmless e) (Every leaving (Joins k arriving p e)))) (IsClosed p)
  end.
Definition Sct (p : Plan) (g : Graph) : Flag := And (Every g (Covers p)) (IsClosed p).

(* Structure. A constant that is computed without effects is the `ValueOf` its term. *)
Parameter Absurd : forall (F : Claim), Absurdity -> F.
Parameter RewriteTerm : forall (F : Term -> Claim) (t u : Term), Equal t u -> F t -> F u.
Parameter RewriteValue : forall (F : Value -> Claim) (v w : Value), Equal (Val v) (Val w) -> F v ->
    F w.
Parameter Convert : forall (t u : Term) (m : Mode) (A : Ty), Equal t u -> Typing u m A ->
    Typing t m A.
Parameter ValueOf : forall (t : Term) (A : Ty), In t A -> Value.
Parameter Unfold : forall (t : Term) (A : Ty) (p : In t A), Equal (Val (ValueOf t A p)) t.

(* Typing. A rule that obtains a variable takes the rest of its scope, whose goal is F. *)
Parameter Return : forall (t : Term) (m : Mode) (A : Ty), In t A -> Typing t m A.
Parameter ValueRule : forall (v : Value) (m : Mode) (A : Ty), Typing (Val v) m A -> In (Val v) A.
Parameter Result : forall (t : Term) (A : Ty), In t A -> forall (F : Claim), (forall (x : Value),
    Equal t (Val x) -> F) -> F.
Parameter FunctionRule : forall (v : Value) (m : Mode) (A B : Ty), (forall (x : Value),
    In (Val x) A -> Typing (App (Val v) (Val x)) m B) -> In (Val v) (Arrow m A B).
Parameter Apply : forall (t u : Term) (m : Mode) (A B : Ty), Typing t m (Arrow m A B) ->
    Typing u m A -> Typing (App t u) m B.
Parameter SaveRule : forall (b : Stack -> Term) (A : Ty), (forall (k : Stack), Accepts k A ->
    Typing (b k) Classical A) -> Typing (Save b) Classical A.
Parameter RestoreRule : forall (k : Stack) (t : Term) (A B : Ty), Accepts k A ->
    Typing t Classical A -> Typing (Restore k t) Classical B.
Parameter PrintRule : forall (s : Label), Typing (Output s) Classical (RecordType No NoColumn).
Parameter OutputRule : forall (s : Label), In (Output s) (RecordType No NoColumn).
Parameter Unchecked : forall (t : Term) (A : Ty), PartialTyping t A.
Parameter UncheckedFunction : forall (v : Value) (A B : Ty), In (Val v) (PartialArrow A B).
Parameter PushRule : forall (v : Value) (k : Stack) (A B : Ty), In (Val v) A -> Accepts k B ->
    Accepts (Push v k) (Arrow Classical A B).
Parameter FrameRule : forall (t : Term) (k : Stack) (A B : Ty),
    Typing t Classical (Arrow Classical A B) -> Accepts k B -> Accepts (Frame t k) A.

(* Data. *)
Parameter VariantRule : forall (r : Types) (l : Label) (v : Value), Holds (Has (TypeKeys r) l) ->
    In (Val v) (TypeAt r l) -> In (Val (Variant l v)) (VariantType r).
Parameter Payload : forall (r : Types) (l : Label) (v : Value) (t : Term),
    Holds (Has (TypeKeys r) l) -> In t (VariantType r) -> Equal t (Val (Variant l v)) ->
    In (Val v) (TypeAt r l).
Parameter BranchRule : forall (l : Label) (t : Term) (F : Claim), (forall (x : Value),
    Equal t (Val (Variant l x)) -> F) -> Branch l t F.
Parameter Cases : forall (t : Term) (r : Types) (F : Claim), In t (VariantType r) ->
    GivenBranches r t F.
Parameter RecordRule : forall (vs : Values) (r : Types),
    GivenFields r vs (In (Val (Struct vs)) (RecordType No r)).
Parameter Fields : forall (t : Term) (r : Types), In t (RecordType No r) -> forall (F : Claim),
    ForFields r (fun vs => Implies (Equal t (Val (Struct vs))) F) -> F.
Parameter AnyRecord : forall (vs : Values), In (Val (Struct vs)) (RecordType Yes NoColumn).
Parameter OpenRecord : forall (v : Value) (b : Flag) (q r : Types), In (Val v) (RecordType b q) ->
    GivenProjections r v (In (Val v) (RecordType Yes r)).
Parameter Project : forall (v : Value) (b : Flag) (r : Types) (l : Label),
    Holds (Has (TypeKeys r) l) -> In (Val v) (RecordType b r) -> In (Proj v l) (TypeAt r l).

(* Subtyping. *)
Parameter SubtypeRule : forall (A B : Ty), (forall (x : Value), In (Val x) A -> In (Val x) B) ->
    Subtype A B.
Parameter Subsume : forall (t : Term) (m : Mode) (A B : Ty), Typing t m A -> Subtype A B ->
    Typing t m B.
Parameter ForallIntro : forall (t : Term) (s : Sort) (A : El s -> Ty), (forall (x : El s),
    In t (A x)) -> In t (Forall s A).
Parameter ForallElim : forall (t : Term) (m : Mode) (s : Sort) (A : El s -> Ty) (e : El s),
    Typing t m (Forall s A) -> Typing t m (A e).
Parameter ExistsIntro : forall (t : Term) (m : Mode) (s : Sort) (A : El s -> Ty) (e : El s),
    Typing t m (A e) -> Typing t m (Exists s A).
Parameter ExistsElim : forall (t : Term) (s : Sort) (A : El s -> Ty), In t (Exists s A) ->
    forall (F : Claim), (forall (x : El s), In t (A x) -> F) -> F.
Parameter MemberIntro : forall (t u : Term) (A : Ty), In t A -> Equal t u -> In t (Member u A).
Parameter MemberElim : forall (t : Term) (m : Mode) (u : Term) (A : Ty), Typing t m (Member u A) ->
    Typing t m A.
Parameter MemberEquation : forall (t u : Term) (A : Ty), In t (Member u A) -> Equal t u.
Parameter RestrictIntro : forall (t : Term) (m : Mode) (A : Ty) (b : Flag) (u w : Term),
    Typing t m A -> Related b u w -> Typing t m (Restrict A b u w).
Parameter RestrictElim : forall (t : Term) (m : Mode) (A : Ty) (b : Flag) (u w : Term),
    Typing t m (Restrict A b u w) -> Typing t m A.
Parameter RestrictCondition : forall (t : Term) (A : Ty) (b : Flag) (u w : Term),
    In t (Restrict A b u w) -> Related b u w.
Parameter GuardedIntro : forall (v : Value) (A : Ty) (b : Flag) (u w : Term),
    (Related b u w -> In (Val v) A) -> In (Val v) (Guarded A b u w).
Parameter GuardedElim : forall (t : Term) (m : Mode) (A : Ty) (b : Flag) (u w : Term),
    Typing t m (Guarded A b u w) -> Related b u w -> Typing t m A.
Parameter MuIntro : forall (t : Term) (m : Mode) (o : Ordinal) (G : Ty -> Ty) (p : Ordinal),
    Unfolds p o -> Typing t m (G (Mu p G)) -> Typing t m (Mu o G).
Parameter MuElim : forall (t : Term) (o : Ordinal) (G : Ty -> Ty), In t (Mu o G) ->
    forall (F : Claim), (forall (p : Ordinal), Below p o -> In t (G (Mu p G)) -> F) -> F.
Parameter NuIntro : forall (v : Value) (o : Ordinal) (G : Ty -> Ty), (forall (p : Ordinal),
    Below p o -> In (Val v) (G (Nu p G))) -> In (Val v) (Nu o G).
Parameter NuElim : forall (t : Term) (m : Mode) (o : Ordinal) (G : Ty -> Ty) (p : Ordinal),
    Unfolds p o -> Typing t m (Nu o G) -> Typing t m (G (Nu p G)).

(* Ordinals. A fixed point at o unfolds at any p below o, and at any p at all once it has converged. *)
Parameter AtMostRefl : forall (a : Ordinal), AtMost a a.
Parameter AtMostNext : forall (a b : Ordinal), AtMost a b -> AtMost a (Succ b).
Parameter AtMostTrans : forall (a b c : Ordinal), AtMost a b -> AtMost b c -> AtMost a c.
Parameter SuccBoth : forall (a b : Ordinal), AtMost a b -> AtMost (Succ a) (Succ b).
Parameter SuccCancel : forall (a b : Ordinal), AtMost (Succ a) (Succ b) -> AtMost a b.
Parameter MaxLeft : forall (a b : Ordinal), AtMost a (Max a b).
Parameter MaxRight : forall (a b : Ordinal), AtMost b (Max a b).
Parameter MaxCases : forall (F : Ordinal -> Claim) (a b : Ordinal), F a -> F b -> F (Max a b).
Parameter Smaller : forall (p o : Ordinal), Below p o -> Unfolds p o.
Parameter Converged : forall (p o : Ordinal), AtMost Infinity o -> Unfolds p o.

(* Cycles. `Descends g j ys i xs`: a path of g leads from cycle i at the ordinals xs to cycle j at ys.
   If g passes the size-change test, this relation is well founded. *)
Parameter Along : forall (g : Graph) (i j : Label) (m : Matrix) (xs ys : Ordinals),
    Holds (HasEdge g (Call i j m)) -> GivenMatrix m xs ys (Descends g j ys i xs).
Parameter DescendsTrans : forall (g : Graph) (k : Label) (zs : Ordinals) (j : Label) (ys : Ordinals) (i : Label) (xs : Ordinals),
    Descends g k zs j ys -> Descends g j ys i xs -> Descends g k zs i xs.
Parameter WellFounded : Graph -> Claim.
Parameter SizeChange : forall (p : Plan) (g : Graph), Holds (Sct p g) -> WellFounded g.
Parameter Induction : forall (g : Graph) (i : Label) (state : Ordinals ->
    Ordinals) (P : Ordinals -> Claim), WellFounded g -> (forall (xs : Ordinals),
    Earlier g i state P xs -> P xs) -> ForOrdinals P.

(* Cycles that call each other: each has its label, its ordinals and its statement. *)
Inductive Siblings : Type :=
  NoSibling | Sibling : Label -> (Ordinals -> Ordinals) -> (Ordinals -> Claim) -> Siblings -> Siblings.
Fixpoint StateAt (a1 : Siblings) (j : Label) (xs : Ordinals) {struct a1} : Ordinals :=
  match a1 with
  | NoSibling => NoOrdinal
  | Sibling i state P r => if SameLabel i j then state xs else StateAt r j xs
  end.
Fixpoint ClaimAt (a1 : Siblings) (j : Label) (xs : Ordinals) {struct a1} : Claim :=
  match a1 with
  | NoSibling => Holds Yes
  | Sibling i state P r => if SameLabel i j then P xs else ClaimAt r j xs
  end.
Definition EarlierSiblings g r i (now : Ordinals) : Claim :=
  forall j ys, Descends g j (StateAt r j ys) i now -> ClaimAt r j ys.
Definition AllSiblings r : Claim := forall j xs, ClaimAt r j xs.
Fixpoint GivenSiblings (a1 : Siblings) (g : Graph) (all : Siblings) {struct a1} : Claim :=
  match a1 with
  | NoSibling => AllSiblings all
  | Sibling i state P r =>
    (forall xs, EarlierSiblings g all i (state xs) -> P xs) -> GivenSiblings r g all
  end.
Parameter MutualInduction : forall (g : Graph) (r : Siblings), WellFounded g ->
    GivenSiblings r g r.

(* Equivalence. Congruence is a rewrite. Beta, Unroll, Pick and each Choose are the reductions. *)
Parameter Refl : forall (t : Term), Equal t t.
Parameter Sym : forall (t u : Term), Equal t u -> Equal u t.
Parameter Trans : forall (s t u : Term), Equal s t -> Equal t u -> Equal s u.
Parameter Beta : forall (f : Term) (b : Value -> Term) (v : Value), Equal f (Val (Fun b)) ->
    Equal (App f (Val v)) (b v).
Parameter Unroll : forall (f : Value) (b : Value -> Value -> Term) (v : Value),
    Equal (Val f) (Val (Rec b)) -> Equal (App (Val f) (Val v)) (b f v).
Parameter Pick : forall (x : Value) (vs : Values) (l : Label), Holds (Has (FieldKeys vs) l) ->
    Equal (Val x) (Val (Struct vs)) -> Equal (Proj x l) (Val (FieldAt vs l)).
Parameter Choose : forall (x : Value) (a : Arms) (l : Label) (v : Value),
    Holds (Has (ArmKeys a) l) -> Equal (Val x) (Val (Variant l v)) ->
    Equal (Case x a) (ArmAt a l v).
Parameter ChooseArm : forall (x : Value) (a : Arms) (u : Term) (l : Label) (v : Value),
    Holds (Has (ArmKeys a) l) -> Equal (Val x) (Val (Variant l v)) ->
    Equal (CaseElse x a u) (ArmAt a l v).
Parameter ChooseElse : forall (x : Value) (a : Arms) (u : Term) (l : Label) (v : Value),
    Holds (Not (Has (ArmKeys a) l)) -> Equal (Val x) (Val (Variant l v)) -> Equal (CaseElse x a u) u.
Parameter Extensionality : forall (v w : Value), HasShape v Callable -> HasShape w Callable ->
    (forall (x : Value), Equal (App (Val v) (Val x)) (App (Val w) (Val x))) -> Equal (Val v) (Val w).
Parameter InjectVariant : forall (l : Label) (v w : Value),
    Equal (Val (Variant l v)) (Val (Variant l w)) -> Equal (Val v) (Val w).
Parameter InjectRecord : forall (vs ws : Values) (l : Label),
    Holds (And (Has (FieldKeys vs) l) (Has (FieldKeys ws) l)) ->
    Equal (Val (Struct vs)) (Val (Struct ws)) -> Equal (Val (FieldAt vs l)) (Val (FieldAt ws l)).
Parameter FunShape : forall (b : Value -> Term), HasShape (Fun b) Callable.
Parameter RecShape : forall (b : Value -> Value -> Term), HasShape (Rec b) Callable.
Parameter VariantShape : forall (l : Label) (v : Value), HasShape (Variant l v) (Tagged l).
Parameter RecordShape : forall (vs : Values), HasShape (Struct vs) (Keyed (FieldKeys vs)).
Parameter Clash : forall (v w : Value) (a b : Shape), HasShape v a -> HasShape w b ->
    Holds (Not (SameShape a b)) -> Equal (Val v) (Val w) -> Absurdity.
Parameter InVariant : forall (l : Label) (v : Value), Inside v (Variant l v).
Parameter InRecord : forall (vs : Values) (l : Label), Holds (Has (FieldKeys vs) l) ->
    Inside (FieldAt vs l) (Struct vs).
Parameter InsideTrans : forall (u v w : Value), Inside u v -> Inside v w -> Inside u w.
Parameter Occurs : forall (v w : Value), Inside v w -> Equal (Val v) (Val w) -> Absurdity.
Parameter Differ : forall (t u : Term), (Equal t u -> Absurdity) -> Related No t u.
Parameter Contradiction : forall (t u : Term), Equal t u -> Related No t u -> Absurdity.

(* The rules for runs of binders follow from the others. *)
Definition FunIntro b m A B (p : forall x, In (Val x) A -> Typing (b x) m B) :
    In (Val (Fun b)) (Arrow m A B) :=
  FunctionRule _ m A B (fun x h => Convert _ _ m B (Beta _ b x (Refl _)) (p x h)).
Definition RecIntro b m A B (p : forall x, In (Val x) A -> Typing (b (Rec b) x) m B) :
    In (Val (Rec b)) (Arrow m A B) :=
  FunctionRule _ m A B (fun x h => Convert _ _ m B (Unroll _ b x (Refl _)) (p x h)).
Definition LetRule b t m A B (q : Typing t m A) (p : forall x, In (Val x) A -> Typing (b x) m B) :
    Typing (App (Val (Fun b)) t) m B :=
  Apply _ t m A B (Return _ m _ (FunIntro b m A B p)) q.

End Context.
