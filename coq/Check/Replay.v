(** * One pass over a proof: scopes, cycles and items *)

From PML Require Export Check.Runs Check.SizeChange.

(** Where a scope ended, the variables that it used, and the calls in it that await their test. *)
Record ending := { position : step_id; rest : list R.step; used : N; calls : list edge }.

Inductive verdict (A : Type) := Accepted (a : A) | Refused (step : step_id).
Arguments Accepted {A}.
Arguments Refused {A}.

Definition with_calls (more : list edge) (v : verdict ending) : verdict ending :=
  match v with
  | Accepted r => Accepted {| position := position r; rest := rest r; used := used r; calls := more ++ calls r |}
  | Refused step => Refused step
  end.

(** ** Cycles *)

Fixpoint arity (s : sort) : nat := match s with SArrow _ b => S (arity b) | _ => 0 end.

Fixpoint instantiate_all (f : expr) (arguments : list expr) : option expr :=
  match arguments with [] => Some f | x :: rest => do f <- instantiate f x; instantiate_all f rest end.

(** The ordinals of a cycle, when its parameters are [sizes]. *)
Definition slots (sizes : list expr) (around : list N) : list (slot * expr) :=
  combine (map Own (seq 0 (length sizes))) sizes ++ map (fun x => (Around x, Free x SOrdinal)) around.

Definition compared (Γ : context) (after : list (slot * expr)) : list arc :=
  flat_map (fun '(target, small) => flat_map (fun '(source, large) =>
    if is_below Γ small 0 large then [Build_arc source target (is_below Γ small 1 large)] else [])
    (columns Γ)) after.

Definition declare (Γ : context) (announced : list (step_id * expr)) (pending : bool) : context :=
  with_cycles Γ (fold_right (fun it all => set all (fst it) (Build_cycle (snd it) (ordinals Γ) pending))
    (cycles Γ) announced).

Definition is_pending (Γ : context) (id : step_id) : bool :=
  match get (cycles Γ) id with Some c => pending c | None => false end.

Section Replay.
  Variable E : setting.

  Definition supplied_ordinal Γ id := do o <- supplied E Γ id; ensure same_sort (sort_of o) SOrdinal; Some o.

  Definition call_cycle (Γ : context) (id : step_id) (sizes : list expr_id) : option (expr * list edge) :=
    do sizes <- map_option (supplied_ordinal Γ) sizes; do c <- get (cycles Γ) id;
    ensure Nat.eqb (length sizes) (arity (sort_of (statement c)));
    do fact <- instantiate_all (statement c) sizes; ensure has_sort E Γ fact SFact;
    Some (fact, if pending c then [Build_edge (current Γ) id (compared Γ (slots sizes (around c)))] else []).

  (** The context and the goal of the proof of a cycle. *)
  Definition enter_cycle (Γ : context) (id : step_id) (statement : expr) : option (context * expr) :=
    let count := arity (sort_of statement) in
    let parameters := fresh_list (next Γ) SOrdinal count in
    let Γ' := inside_cycle (fold_left add_variable (repeat SOrdinal count) Γ) id (slots parameters (ordinals Γ)) in
    do goal <- instantiate_all statement parameters; ensure has_sort E Γ' goal SFact; Some (Γ', goal).

  (** Reads a run of [Announce] steps. The run ends early at one that is refused. *)
  Fixpoint announcements (Γ : context) (here : step_id) (steps : list R.step) :=
    match steps with
    | R.Announce id :: later =>
        match supplied E Γ id with
        | Some e => let '(more, stop, rest) := announcements Γ (N.succ here) later in ((here, e) :: more, stop, rest)
        | None => ([], here, steps)
        end
    | _ => ([], here, steps)
    end.

  Section Scope.
    (** Checks the rest of a scope, from its context, its goal, the number of the next step, and the steps. *)
    Variable continue : context -> aim -> step_id -> list R.step -> verdict ending.

    Fixpoint proofs (Γ : context) (due : list (step_id * expr)) (used_ here : N) (steps : list R.step) :=
      match due, steps with
      | [], _ => Accepted {| position := here; rest := steps; used := used_; calls := [] |}
      | (id, statement) :: due, R.Prove id' :: steps =>
          match (ensure N.eqb id id'; enter_cycle (skip_to Γ used_) id statement) with
          | Some (Γ', goal) =>
              match continue Γ' (Exactly goal) (N.succ here) steps with
              | Accepted r => with_calls (calls r) (proofs Γ due (used r) (position r) (rest r))
              | Refused step => Refused step
              end
          | None => Refused here
          end
      | _, _ => Refused here
      end.

    (** Siblings that call no pending cycle outside them are tested at once. Others wait. *)
    Definition siblings Γ goal (announced : list (step_id * expr)) here steps :=
      match proofs (declare Γ announced true) announced (next Γ) here steps with
      | Accepted r =>
          let go_on pending := continue (skip_to (declare Γ announced pending) (used r)) goal (position r) (rest r) in
          if existsb (fun e => is_pending Γ (callee e)) (calls r) then with_calls (calls r) (go_on true)
          else if descends (pruned (next Γ) (calls r)) then go_on false
          else Refused (N.pred (position r))
      | Refused step => Refused step
      end.

    Definition enter_scope Γ here more goal :=
      do Γ' <- extended E Γ here more; ensure has_sort E Γ' goal SFact; Some Γ'.

    Definition after_rule Γ goal here steps (opens_run : bool) (result : option outcome) :=
      let go_on (Γ' : option context) :=
        match Γ' with Some Γ' => continue Γ' goal (N.succ here) steps | None => Refused here end in
      match result with
      | None => Refused here
      | Some (Derive fact) => go_on (ensure has_sort E Γ fact SFact; Some (add_fact Γ here fact))
      | Some (Obtain more) => go_on (extended E Γ here more)
      | Some (Open more inner conclusion) =>
          match (ensure has_sort E Γ conclusion SFact; enter_scope Γ here more inner) with
          | Some Γ' =>
              match continue Γ' (if opens_run then start_run inner else Exactly inner) (N.succ here) steps with
              | Accepted r =>
                  let Γ' := skip_to (add_fact Γ (N.pred (position r)) conclusion) (used r) in
                  with_calls (calls r) (continue Γ' goal (position r) (rest r))
              | Refused step => Refused step
              end
          | None => Refused here
          end
      end.

    Definition refined Γ here steps (result : option (extension * aim)) :=
      match (do (more, goal) <- result; do Γ' <- extended E Γ here more; Some (Γ', goal)) with
      | Some (Γ', goal) => continue Γ' goal (N.succ here) steps
      | None => Refused here
      end.

    Definition one Γ goal here (step : R.step) steps : verdict ending :=
      match step with
      | R.Close proof =>
          match (do fact <- fact Γ proof; ensure meets fact goal; Some tt) with
          | Some _ => Accepted {| position := N.succ here; rest := steps; used := next Γ; calls := [] |}
          | None => Refused here
          end
      | R.Intro => refined Γ here steps (Run.intro E Γ goal)
      | R.Let typing => refined Γ here steps (Run.let_in E Γ typing goal)
      | R.Call id sizes =>
          match call_cycle Γ id sizes with
          | Some (fact, edges) => with_calls edges (continue (add_fact Γ here fact) goal (N.succ here) steps)
          | None => Refused here
          end
      | R.Cycle id =>
          match supplied E Γ id with
          | Some statement => siblings Γ goal [(here, statement)] here (R.Prove here :: steps)
          | None => Refused here
          end
      | R.Announce _ =>
          match announcements Γ here (step :: steps) with
          | ([], _, _) => Refused here
          | (announced, here, steps) => siblings Γ goal announced here steps
          end
      | _ =>
          after_rule Γ goal here steps (match step with R.Goal _ _ _ => true | _ => false end) (Rule.any E Γ step)
      end.
  End Scope.

  (** Each call takes at least one step, so the proof itself serves as fuel. *)
  Fixpoint scope (fuel : list R.step) Γ goal here steps : verdict ending :=
    match fuel, steps with
    | _ :: fuel, step :: steps => one (scope fuel) Γ goal here step steps
    | _, _ => Refused here
    end.

  (** ** Items *)

  Definition goal_of (c : claim) : expr :=
    match c with
    | Value A t Pure => has_type t (Op F.ModeParameter []) A
    | Value A t Impure => has_type t classical (at_mode classical A)
    | Inclusion A B => Op F.Subtype [A; B]
    end.

  Definition is_closed (c : claim) : bool :=
    let closed e s := sorted (item E) 0 [] e s in
    match c with
    | Value A t _ => closed A SType &&& closed t STerm
    | Inclusion A B => closed A SType &&& closed B SType
    end &&& has_sort E empty_context (goal_of c) SFact.

  (** The whole proof is a scope that its last step closes. If a claim is refused, or all the steps
      pass but do not prove it, the verdict names the position after the last step. *)
  Definition check_item (c : claim) (proof : list R.step) : verdict unit :=
    let count := fold_left (fun n _ => N.succ n) proof 0%N in
    let steps := rev_append (rev_append proof []) [R.Close (N.pred count)] in
    if is_closed c then
      match scope steps empty_context (Exactly (goal_of c)) 0%N steps with
      | Accepted {| rest := []; calls := [] |} => Accepted tt
      | Accepted r => Refused (N.pred (position r))
      | Refused step => Refused (N.min step count)
      end
    else Refused count.
End Replay.
