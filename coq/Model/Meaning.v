(** * What expressions and claims mean *)

From PML Require Export Model.Domains.

Record valuation := {
  variables : N -> sort -> element;
  constants : N -> value;
  (** Whether the mode parameter is [Classical], rather than [Total]. *)
  is_classical : bool }.

Definition valid (V : valuation) : Prop := forall x s, good s (variables V x s).

Definition with_mode (b : bool) (V : valuation) : valuation :=
  {| variables := variables V; constants := constants V; is_classical := b |}.

Definition nothing : element := EFact False.
Definition as_body (f : element) (x : class) : class := as_class (call f (EClass x)).
Definition as_functor (f : element) (A : type) : type := as_type (call f (EType A)).

Definition interpret (V : valuation) (f : former) (parts : list element) : element :=
  let a := nth 0 parts nothing in
  let b := nth 1 parts nothing in
  let c := nth 2 parts nothing in
  match f with
  | F.Constant item => EClass ⌈constants V item⌉
  | F.Function => EClass (function (as_body a))
  | F.Recursive => EClass (recursive (fun self => as_body (call a (EClass self))))
  | F.Variant l => EClass (variant l (as_class a))
  | F.Record row => EClass (record row (map as_class parts))
  | F.Scissors => EClass ⌈Scissors⌉
  | F.Apply => EClass (apply (as_class a) (as_class b))
  | F.Project l => EClass (project (as_class a) l)
  | F.Case row => EClass (case (as_class a) (combine row (map as_body (tl parts))) (cls stuck))
  | F.CaseElse row =>
      EClass (case (as_class a) (combine row (map as_body (tl parts))) (as_class (nth (S (length row)) parts nothing)))
  | F.Save => EClass (save (fun k => as_class (call a (EStack k))))
  | F.Restore => EClass (restore (as_stack a) (as_class b))
  | F.Print text => EClass (cls (Print text))
  | F.EmptyStack => EStack Empty
  | F.Push => EStack (push (as_class a) (as_stack b))
  | F.Frame => EStack (frame (as_class a) (as_stack b))
  | F.Arrow => EType (arrow (as_mode a) (as_type b) (as_type c))
  | F.RecordType row => EType (record_type row (map as_type parts))
  | F.OpenRecordType row => EType (open_record_type (combine row (map as_type parts)))
  | F.VariantType row => EType (variant_type (combine row (map as_type parts)))
  | F.Forall => EType (fun x => forall d, good (domain_of a) d -> as_type (call a d) x)
  | F.Exists => EType (fun x => exists d, good (domain_of a) d /\ as_type (call a d) x)
  | F.Member => EType (fun x => x = as_class a /\ as_type b x)
  | F.Restrict => EType (fun x => as_type a x /\ as_fact b)
  | F.Implies => EType (fun x => as_fact b -> as_type a x)
  | F.Mu => EType (mu (as_functor b) (as_ordinal a))
  | F.Nu => EType (nu (as_functor b) (as_ordinal a))
  | F.Infinity => EOrdinal infinity
  | F.Successor => EOrdinal (successor (as_ordinal a))
  | F.Max => EOrdinal (maximum (as_ordinal a) (as_ordinal b))
  | F.ModeParameter => EMode (if is_classical V then Classical else Total)
  | F.Total => EMode Total
  | F.Classical => EMode Classical
  | F.Partial => EMode Partial
  | F.Typing => EFact (typed (as_class a) (as_mode b) (as_type c))
  | F.Accepts => EFact (accepts (as_stack a) (as_type b))
  | F.Subtype => EFact (subtype (as_type a) (as_type b))
  | F.Equal => EFact (as_class a = as_class b)
  | F.Differ => EFact (as_class a <> as_class b)
  | F.False => EFact False
  | F.Branch l => EFact (forall v, as_class a = variant l ⌈v⌉ -> as_fact b)
  end.

Fixpoint eval (V : valuation) (bound : nat -> element) (e : expr) : element :=
  match e with
  | Bound i s => coerce s (bound i)
  | Free x s => coerce s (variables V x s)
  | Abstraction a b body => EFunction a b (fun x => unwrap b (eval V (wrap a x .: bound) body))
  | Instance f x => call (eval V bound f) (eval V bound x)
  | Op f parts => interpret V f (map (eval V bound) parts)
  end.

Definition unbound (_ : nat) : element := nothing.
Notation meaning V := (eval V unbound).
Notation holds V e := (as_fact (meaning V e)).

(** The statement of the item with this number. A pure [val] has its type at both modes. *)
Definition states (V : valuation) (number : N) (c : claim) : Prop :=
  forall b, let V := with_mode b V in
  match c with
  | Value ty term p =>
      (p = Pure \/ b = true -> as_type (meaning V ty) ⌈constants V number⌉) /\
      (is_transparent term p = true -> ⌈constants V number⌉ = as_class (meaning V term))
  | Inclusion l r => subtype (as_type (meaning V l)) (as_type (meaning V r))
  end.

Fixpoint satisfies (V : valuation) (claims : list claim) : Prop :=
  match claims with
  | [] => True
  | c :: earlier => satisfies V earlier /\ states V (N.of_nat (length earlier)) c
  end.
