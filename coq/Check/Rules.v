(** * The rules

    A definition for each function of [verifier/src/kernel], in the same order of files. Whoever calls
    one checks the sorts of what it gives, as the kernel's [make] does. *)

From PML Require Export Check.Ordinals.

Module Rule.
Section Rules.
  Variables (E : setting) (Γ : context).
  Notation supplied := (supplied E Γ).
  Notation fact := (fact Γ).
  Notation premise := (premise Γ).
  Notation typing := (typing Γ).
  Notation typing_at := (typing_at Γ).
  Notation states_that := (states_that Γ).
  Notation fresh := (fresh Γ).
  Notation derive e := (Some (Derive e)).
  Notation one s e := (Extend [s] None e).

  (** ** Structure *)

  Definition absurd contradiction goal :=
    ensure states_that contradiction false_; do goal <- supplied goal; derive goal.

  Definition rewrite context equation before :=
    do F <- supplied context; do (t, u) <- premise F.Equal equation;
    do Ft <- instantiate F t; ensure states_that before Ft; do Fu <- instantiate F u; derive Fu.

  Definition convert equation step :=
    do (t, u) <- premise F.Equal equation; do (u', m, A) <- typing step;
    ensure same u' u; derive (has_type t m A).

  Definition declaration (c : expr) :=
    match c with
    | Op (F.Constant number) _ =>
        match get (earlier E) number with Some (Value A t p) => Some (A, t, p) | _ => None end
    | _ => None
    end.

  Definition is_proper_mode (m : expr) : bool := is F.Total m ||| is F.Classical m ||| is F.ModeParameter m.

  Definition constant c mode :=
    do c <- supplied c; do m <- supplied mode; do (A, _, p) <- declaration c;
    ensure (if p then is_proper_mode m else is F.Classical m); derive (realizes c (at_mode m A)).

  Definition hole goal := ensure lenient E; do goal <- supplied goal; derive goal.

  (** ** Typing *)

  Definition return_at step mode :=
    do (t, A) <- typing_at total step; do m <- supplied mode; derive (has_type t m A).

  Definition value step :=
    do (v, m, A) <- typing step; ensure is_proper_mode m &&& is_value_sort v; derive (realizes v A).

  Definition result step :=
    do (t, _) <- typing_at total step; Some (Obtain (one SValue (Some (equal t (fresh SValue))))).

  Definition function v ty :=
    do v <- supplied v; do T <- supplied ty; ensure is_value_sort v; do (m, A, B) <- parts3 F.Arrow T;
    let x := fresh SValue in
    Some (Open (one SValue (Some (realizes x A))) (has_type (Op F.Apply [v; x]) m B) (realizes v T)).

  Definition apply f x :=
    do (t, m, T) <- typing f; do (u, A') <- typing_at m x; do (m', A, B) <- parts3 F.Arrow T;
    ensure same m' m &&& same A' A; derive (has_type (Op F.Apply [t; u]) m B).

  Definition save term ty :=
    do t <- supplied term; do A <- supplied ty; do body <- parts1 F.Save t;
    do u <- instantiate body (fresh SStack);
    Some (Open (one SStack (Some (Op F.Accepts [fresh SStack; A]))) (has_type u classical A) (has_type t classical A)).

  Definition restore stack step ty :=
    do (k, A) <- premise F.Accepts stack; do (t, A') <- typing_at classical step; do B <- supplied ty;
    ensure same A' A; derive (has_type (Op F.Restore [k; t]) classical B).

  Definition unchecked goal :=
    do goal <- supplied goal; do (t, m, T) <- parts3 F.Typing goal;
    if same m partial then derive goal else
    do (n, _, _) <- parts3 F.Arrow T; ensure is_value_sort t &&& same m total &&& same n partial; derive goal.

  Definition print term mode :=
    do t <- supplied term;
    match t with Op (F.Print _) _ => derive (has_type t mode (Op (F.RecordType []) [])) | _ => None end.

  Definition push step stack :=
    do (v, A) <- typing_at total step; do (k, B) <- premise F.Accepts stack;
    derive (Op F.Accepts [Op F.Push [v; k]; Op F.Arrow [classical; A; B]]).

  Definition frame step stack :=
    do (t, T) <- typing_at classical step; do (m, A, B) <- parts3 F.Arrow T; do (k, B') <- premise F.Accepts stack;
    ensure same m classical &&& same B' B; derive (Op F.Accepts [Op F.Frame [t; k]; A]).

  (** ** Data *)

  Definition variant_row e := match e with Op (F.VariantType row) types => Some (row, types) | _ => None end.
  Definition exact_row e := match e with Op (F.RecordType row) types => Some (row, types) | _ => None end.
  Definition open_row e := match e with Op (F.OpenRecordType row) types => Some (row, types) | _ => None end.
  Definition record_row e := match exact_row e with Some found => Some found | None => open_row e end.
  Definition tagged e := match e with Op (F.Variant l) [v] => Some (l, v) | _ => None end.
  Definition record_parts e := match e with Op (F.Record row) values => Some (row, values) | _ => None end.

  (** The label and the part at a position. Labels are distinct, so the label finds the part. *)
  Definition column (row : list label) (parts : list expr) position :=
    do l <- entry row position; do part <- part_at l row parts; Some (l, part).

  Definition variant payload ty position :=
    do (v, A) <- typing_at total payload; do T <- supplied ty; do (row, types) <- variant_row T;
    do (l, A') <- column row types position; ensure same A' A; derive (realizes (Op (F.Variant l) [v]) T).

  Definition payload step equation :=
    do (t, T) <- typing_at total step; do (t', w) <- premise F.Equal equation; ensure same t' t;
    do (l, v) <- tagged w; do (row, types) <- variant_row T; do A <- part_at l row types;
    derive (realizes v A).

  Definition branch step position goal :=
    do (t, _, T) <- typing step; do goal <- supplied goal; do (row, _) <- variant_row T; do l <- entry row position;
    Some (Open (one SValue (Some (equal t (Op (F.Variant l) [fresh SValue])))) goal (Op (F.Branch l) [t; goal])).

  Definition cases step branches goal :=
    do (t, T) <- typing_at total step; do goal <- supplied goal; do (row, _) <- variant_row T;
    ensure all2 (fun l proof => states_that proof (Op (F.Branch l) [t; goal])) row branches; derive goal.

  Fixpoint terms_of_fields (fields : list step_id) (types : list expr) : option (list expr) :=
    match fields, types with
    | [], [] => Some []
    | step :: fields, A :: types =>
        do (v, A') <- typing_at total step; ensure same A' A; do vs <- terms_of_fields fields types; Some (v :: vs)
    | _, _ => None
    end.

  Definition record fields ty :=
    do T <- supplied ty; do (row, types) <- exact_row T; do vs <- terms_of_fields fields types;
    derive (realizes (Op (F.Record row) vs) T).

  Definition fields step :=
    do (t, T) <- typing_at total step; do (row, types) <- exact_row T;
    let xs := fresh_list (next Γ) SValue (length types) in
    Some (Obtain (Extend (repeat SValue (length types)) None (Some (equal t (Op (F.Record row) xs))))).

  Definition any_record v :=
    do v <- supplied v; do _ <- record_parts v; derive (realizes v (Op (F.OpenRecordType []) [])).

  Definition open_record step fields ty :=
    do (v, T) <- typing_at total step; do U <- supplied ty; ensure is_value_sort v;
    do _ <- record_row T; do (row, types) <- open_row U;
    ensure all2 (fun entry proof => states_that proof (realizes (Op (F.Project (fst entry)) [v]) (snd entry)))
      (combine row types) fields;
    derive (realizes v U).

  Definition project step position :=
    do (v, T) <- typing_at total step; do (row, types) <- record_row T; do (l, A) <- column row types position;
    derive (realizes (Op (F.Project l) [v]) A).

  (** ** Subtyping *)

  Definition subtype smaller larger :=
    do A <- supplied smaller; do B <- supplied larger;
    let x := fresh SValue in Some (Open (one SValue (Some (realizes x A))) (realizes x B) (Op F.Subtype [A; B])).

  Definition subsume step subtyping :=
    do (t, m, A) <- typing step; do (A', B) <- premise F.Subtype subtyping; ensure same A' A; derive (has_type t m B).

  Definition forall_intro term ty :=
    do t <- supplied term; do T <- supplied ty; do family <- parts1 F.Forall T;
    let s := domain (sort_of family) in
    do A <- instantiate family (fresh s); Some (Open (one s None) (realizes t A) (realizes t T)).

  Definition at_witness family witness :=
    do e <- supplied witness; ensure fits (sort_of e) (domain (sort_of family)); instantiate family e.

  Definition forall_elim step witness :=
    do (t, m, T) <- typing step; do family <- parts1 F.Forall T; do A <- at_witness family witness;
    derive (has_type t m A).

  Definition exists_intro step ty witness :=
    do (t, m, A) <- typing step; do T <- supplied ty; do family <- parts1 F.Exists T;
    do A' <- at_witness family witness; ensure same A A'; derive (has_type t m T).

  Definition exists_elim step :=
    do (t, T) <- typing_at total step; do family <- parts1 F.Exists T;
    let s := domain (sort_of family) in
    do A <- instantiate family (fresh s); Some (Obtain (one s (Some (realizes t A)))).

  Definition member_intro step equation :=
    do (t, A) <- typing_at total step; do (t', u) <- premise F.Equal equation; ensure same t' t;
    derive (realizes t (Op F.Member [u; A])).

  Definition member_elim step :=
    do (t, m, T) <- typing step; do (_, A) <- parts2 F.Member T; derive (has_type t m A).

  Definition member_equation step :=
    do (t, T) <- typing_at total step; do (u, _) <- parts2 F.Member T; derive (equal t u).

  Definition restrict_intro step condition :=
    do (t, m, A) <- typing step; do c <- fact condition; derive (has_type t m (Op F.Restrict [A; c])).

  Definition restrict_elim step :=
    do (t, m, T) <- typing step; do (A, _) <- parts2 F.Restrict T; derive (has_type t m A).

  Definition restrict_condition step :=
    do (_, T) <- typing_at total step; do (_, c) <- parts2 F.Restrict T; derive c.

  Definition implies_intro v ty :=
    do v <- supplied v; do T <- supplied ty; ensure is_value_sort v; do (A, c) <- parts2 F.Implies T;
    Some (Open (Extend [] None (Some c)) (realizes v A) (realizes v T)).

  Definition implies_elim step condition :=
    do (t, m, T) <- typing step; do (A, c) <- parts2 F.Implies T; ensure states_that condition c;
    derive (has_type t m A).

  Definition unfolding f (size F : expr) := instantiate F (Op f [size; F]).

  Definition earlier_stage (o : expr) size :=
    do p <- supplied size;
    ensure same_sort (sort_of p) SOrdinal &&& (is_below Γ (Op F.Infinity []) 0 o ||| is_below Γ p 1 o); Some p.

  Definition mu_intro step ty size :=
    do (t, m, A) <- typing step; do T <- supplied ty; do (o, F) <- parts2 F.Mu T; do p <- earlier_stage o size;
    do A' <- unfolding F.Mu p F; ensure same A A'; derive (has_type t m T).

  Definition mu_elim step :=
    do (t, T) <- typing_at total step; do (o, F) <- parts2 F.Mu T; do A <- unfolding F.Mu (fresh SOrdinal) F;
    Some (Obtain (Extend [SOrdinal] (Some o) (Some (realizes t A)))).

  Definition nu_intro v ty :=
    do v <- supplied v; do T <- supplied ty; ensure is_value_sort v; do (o, F) <- parts2 F.Nu T;
    do A <- unfolding F.Nu (fresh SOrdinal) F;
    Some (Open (Extend [SOrdinal] (Some o) None) (realizes v A) (realizes v T)).

  Definition nu_elim step size :=
    do (t, m, T) <- typing step; do (o, F) <- parts2 F.Nu T; do p <- earlier_stage o size;
    do A <- unfolding F.Nu p F; derive (has_type t m A).

  (** ** Equivalence *)

  Definition refl term := do t <- supplied term; derive (equal t t).

  Definition sym equation := do (t, u) <- premise F.Equal equation; derive (equal u t).

  Definition trans first second :=
    do (s, t) <- premise F.Equal first; do (t', u) <- premise F.Equal second; ensure same t' t; derive (equal s u).

  Fixpoint swap (parts : list expr) (position : N) (old new : expr) : option (list expr) :=
    match parts, position with
    | [], _ => None
    | part :: parts, 0%N => ensure same part old; Some (new :: parts)
    | part :: parts, _ => do parts <- swap parts (N.pred position) old new; Some (part :: parts)
    end.

  Definition congruence chain position equation :=
    do (s, whole) <- premise F.Equal chain; do (old, new) <- premise F.Equal equation;
    match whole with
    | Op f parts => do parts <- swap parts position old new; derive (equal s (Op f parts))
    | Instance f x => ensure N.eqb position 1 &&& same x old; derive (equal s (Instance f new))
    | _ => None
    end.

  (** The reduct of [f] on [written :: others], where [written] is known to equal [known]. *)
  Definition contract (f : former) (written : expr) (others : list expr) (known : expr) : option expr :=
    let arm row otherwise :=
      do (l, v) <- tagged known;
      match part_at l row others with Some arm => instantiate arm v | None => otherwise end in
    match f with
    | F.Apply =>
        do v <- hd_error others; ensure is_value_sort v;
        match parts1 F.Function known with
        | Some body => instantiate body v
        | None =>
            do body <- parts1 F.Recursive known; ensure is_value_sort written;
            do body <- instantiate body written; instantiate body v
        end
    | F.Project l => do (row, values) <- record_parts known; part_at l row values
    | F.Case row => arm row None
    | F.CaseElse row => arm row (nth_error others (length row))
    | _ => None
    end.

  Definition head_value (written : expr) (head : option step_id) :=
    match head with
    | Some step => do (h, v) <- premise F.Equal step; ensure same h written; Some v
    | None => Some written
    end.

  Definition reduce chain head :=
    do (s, redex) <- premise F.Equal chain;
    match redex with
    | Op f (written :: others) =>
        do known <- head_value written head; do u <- contract f written others known; derive (equal s u)
    | _ => None
    end.

  Definition is_lambda (e : expr) : bool := is F.Function e ||| is F.Recursive e.

  Definition extensionality first second :=
    do v <- supplied first; do w <- supplied second; ensure is_lambda v &&& is_lambda w;
    let x := fresh SValue in
    Some (Open (one SValue None) (equal (Op F.Apply [v; x]) (Op F.Apply [w; x])) (equal v w)).

  Definition unfold c :=
    do c <- supplied c; do (_, t, p) <- declaration c; ensure is_transparent t p; derive (equal c t).

  Definition data_part (v : expr) (position : N) :=
    match tagged v with
    | Some (_, payload) => ensure N.eqb position 0; Some payload
    | None => do (row, values) <- record_parts v; do (_, part) <- column row values position; Some part
    end.

  Definition shape (v : expr) : option former :=
    match v with
    | Op (F.Function | F.Recursive) _ => Some F.Function
    | Op (F.Variant _ as f) _ | Op (F.Record _ as f) _ => Some f
    | _ => None
    end.

  Definition inject equation position :=
    do (v, w) <- premise F.Equal equation; do f <- shape v; do g <- shape w; ensure same_former f g;
    do v <- data_part v position; do w <- data_part w position; derive (equal v w).

  Definition clash equation :=
    do (v, w) <- premise F.Equal equation; do f <- shape v; do g <- shape w;
    ensure negb (same_former f g); derive false_.

  Fixpoint follow (v : expr) (path : list N) : option expr :=
    match path with [] => Some v | position :: path => do part <- data_part v position; follow part path end.

  Definition occurs equation (path : list N) :=
    do (inner, outer) <- premise F.Equal equation; do reached <- follow outer path;
    ensure negb (Nat.eqb (length path) 0) &&& same reached inner; derive false_.

  Definition differ first second :=
    do t <- supplied first; do u <- supplied second;
    Some (Open (Extend [] None (Some (equal t u))) false_ (Op F.Differ [t; u])).

  Definition contradiction equation disequation :=
    do (t, u) <- premise F.Equal equation; ensure states_that disequation (Op F.Differ [t; u]); derive false_.

  (** ** Runs of binders. [Runs.v] has the steps that refine a goal. *)

  Definition goal term mode ty :=
    do t <- supplied term; do m <- supplied mode; do A <- supplied ty;
    Some (Open (Extend [] None None) (has_type t m A) (has_type t m A)).

  Definition is_within (found wanted : expr) : bool := same found wanted ||| same found total.

  Fixpoint spine_from (t m T : expr) (arguments : list R.argument) : option outcome :=
    match arguments with
    | [] => derive (has_type t m T)
    | R.Witness witness :: rest =>
        do family <- parts1 F.Forall T; do A <- at_witness family witness; spine_from t m A rest
    | R.Argument step :: rest =>
        do (u, m', A') <- typing step; do (n, A, B) <- parts3 F.Arrow T;
        ensure is_within m n &&& is_within m' n &&& same A' A; spine_from (Op F.Apply [t; u]) n B rest
    end.

  Definition spine step arguments := do (t, m, T) <- typing step; spine_from t m T arguments.

  (** Closing a scope, refining its goal, and the steps about cycles, are in [Replay]. *)
  Definition any (step : R.step) : option outcome :=
    match step with
    | R.Absurd a b => absurd a b
    | R.Rewrite a b c => rewrite a b c
    | R.Convert a b => convert a b
    | R.Constant a b => constant a b
    | R.Hole a | R.Assume a => hole a
    | R.Return a b => return_at a b
    | R.Value a => value a
    | R.Result a => result a
    | R.Function a b => function a b
    | R.Apply a b => apply a b
    | R.Save a b => save a b
    | R.Restore a b c => restore a b c
    | R.Print a => print a classical
    | R.Output a => print a total
    | R.Unchecked a => unchecked a
    | R.Push a b => push a b
    | R.Frame a b => frame a b
    | R.Variant a b c => variant a b c
    | R.Payload a b => payload a b
    | R.Branch a b c => branch a b c
    | R.Cases a b c => cases a b c
    | R.Record a b => record a b
    | R.Fields a => fields a
    | R.AnyRecord a => any_record a
    | R.OpenRecord a b c => open_record a b c
    | R.Project a b => project a b
    | R.Subtype a b => subtype a b
    | R.Subsume a b => subsume a b
    | R.ForallIntro a b => forall_intro a b
    | R.ForallElim a b => forall_elim a b
    | R.ExistsIntro a b c => exists_intro a b c
    | R.ExistsElim a => exists_elim a
    | R.MemberIntro a b => member_intro a b
    | R.MemberElim a => member_elim a
    | R.MemberEquation a => member_equation a
    | R.RestrictIntro a b => restrict_intro a b
    | R.RestrictElim a => restrict_elim a
    | R.RestrictCondition a => restrict_condition a
    | R.ImpliesIntro a b => implies_intro a b
    | R.ImpliesElim a b => implies_elim a b
    | R.MuIntro a b c => mu_intro a b c
    | R.MuElim a => mu_elim a
    | R.NuIntro a b => nu_intro a b
    | R.NuElim a b => nu_elim a b
    | R.Refl a => refl a
    | R.Sym a => sym a
    | R.Trans a b => trans a b
    | R.Congruence a b c => congruence a b c
    | R.Reduce a b => reduce a b
    | R.Extensionality a b => extensionality a b
    | R.Unfold a => unfold a
    | R.Inject a b => inject a b
    | R.Clash a => clash a
    | R.Occurs a b => occurs a b
    | R.Differ a b => differ a b
    | R.Contradiction a b => contradiction a b
    | R.Goal a b c => goal a b c
    | R.Spine a b => spine a b
    | R.Close _ | R.Intro | R.Let _ | R.Cycle _ | R.Announce _ | R.Prove _ | R.Call _ _ => None
    end.
End Rules.
End Rule.
