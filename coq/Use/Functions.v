(** * A PML function between first-order types, as a Coq function

    Its type says that it returns a value in each model. If it mentions no opaque constant, that is
    the same value in all of them, and so the one that it returns when it runs. *)

From PML Require Export Use.Data.

(** ** Constants that have one value *)

Fixpoint mentions_only (known : table unit) (e : expr) : bool :=
  match e with
  | Bound _ _ => true
  | Free _ _ => false
  | Abstraction _ _ body => mentions_only known body
  | Instance f x => mentions_only known f &&& mentions_only known x
  | Op (F.Constant c) _ => if Table.get known c then true else false
  | Op _ parts => forallb (mentions_only known) parts
  end.

(** The number of the claims, and the constants that unfold all the way. *)
Fixpoint determined (claims : list claim) : N * table unit :=
  match claims with
  | [] => (0%N, Leaf)
  | c :: earlier =>
      let (number, known) := determined earlier in
      (N.succ number, if match c with Value _ t p => is_transparent t p &&& mentions_only known t | _ => false end
                      then set known number tt else known)
  end.

Definition alike (V V' : valuation) : table unit -> Prop := everywhere (fun c _ => ⌈constants V c⌉ = ⌈constants V' c⌉).

Lemma alike_meaning V V' known e : alike V V' known -> mentions_only known e = true ->
  forall bound, eval (with_mode false V) bound e = eval (with_mode false V') bound e.
Proof.
  intros Alike. induction e as [| |a b e IH|f x IH IH'|f parts IH]; cbn [mentions_only eval]; intros Only bound; try easy.
  - f_equal. extensionality x. now rewrite IH.
  - succeeded. now rewrite IH, IH'.
  - assert (Parts : forallb (mentions_only known) parts = true ->
      map (eval (with_mode false V) bound) parts = map (eval (with_mode false V') bound) parts).
    { rewrite forallb_forall. rewrite Forall_forall in IH. auto using map_ext_in. }
    destruct f; try (now rewrite (Parts Only)). destruct Table.get eqn:Known; [|easy]. simpl. f_equal. exact (Alike _ _ Known).
Qed.

Lemma determined_alike V V' claims : satisfies V claims -> satisfies V' claims ->
  fst (determined claims) = number_after claims /\ alike V V' (snd (determined claims)).
Proof.
  induction claims as [|c earlier IH]; [easy|]. intros [Earlier States] [Earlier' States']. cbn [determined length].
  destruct (IH Earlier Earlier') as [Count Alike], (determined earlier) as [number known]. cbn [fst snd] in *. split; [lia|].
  destruct c as [A t p|]; [|assumption]. destruct (is_transparent t p) eqn:Transparent; [|assumption].
  destruct mentions_only eqn:Only; [|assumption]. apply everywhere_set; [assumption|]. subst number.
  refine (eq_trans (proj2 (States false) Transparent) (eq_trans _ (eq_sym (proj2 (States' false) Transparent)))).
  now rewrite (alike_meaning _ _ _ _ Alike Only).
Qed.

Lemma some_model claims : Certified claims -> inhabited (model claims).
Proof.
  intros C%Certified_certified. destruct (model_exists _ C) as (V & Valid & Satisfies).
  exact (inhabits (Build_model claims (with_mode false V) Valid (satisfies_same V (with_mode false V) _ C (fun _ _ => eq_refl) Satisfies) eq_refl)).
Qed.

(** ** Giving the quantifiers in front of a type their arguments *)

Variant argument := Of_type (A : Type) (instance : Data A) | Any_size.
Arguments Of_type A {_}.

Definition argument_expr (x : argument) : expr := match x with Of_type A => type_of A | Any_size => Op F.Infinity [] end.
Definition argument_sort (x : argument) : sort := match x with Of_type _ => SType | Any_size => SOrdinal end.

(** Unlike [instantiate], it never looks into an argument, and so computes when that is a Coq variable. *)
Fixpoint plugged (given : list argument) (depth : nat) (e : expr) : option expr :=
  match e with
  | Bound i s =>
      if Nat.ltb i depth then Some e else
      do x <- nth_error given (i - depth); ensure same_sort (argument_sort x) s; Some (argument_expr x)
  | Abstraction a b body => do body <- plugged given (S depth) body; Some (Abstraction a b body)
  | Op f parts => do parts <- map_option (plugged given depth) parts; Some (Op f parts)
  | Free _ _ | Instance _ _ => None
  end.

Fixpoint specialised (given others : list argument) (T : expr) : option expr :=
  match others, T with
  | [], _ => plugged given 0 T
  | x :: others, Op F.Forall [Abstraction s SType body] =>
      ensure same_sort (argument_sort x) s; specialised (x :: given) others body
  | _, _ => None
  end.

Lemma argument_meaning V x : exists d, (forall bound, eval V bound (argument_expr x) = d) /\ good (argument_sort x) d.
Proof.
  destruct x as [A instance|]; [|exists (EOrdinal infinity); auto using good_ordinal].
  exists (meaning V (type_of A)). split; [intros bound; apply (formed_meaning _ _ 0); [apply type_is_formed | lia]|].
  assert (Sort : sort_of (type_of A) = SType).
  { generalize (@type_is_data A _). destruct (type_of A) as [? []| | | |[]]; easy. }
  destruct (eval_shaped V (type_of A) unbound) as [P ->]. revert P. rewrite Sort. apply good_type.
Qed.

Definition stands_for V (given : list argument) (depth : nat) (bound : nat -> element) : Prop :=
  forall i x, nth_error given i = Some x -> bound (depth + i) = meaning V (argument_expr x).

Lemma plugged_meaning V given e : forall depth r bound bound', plugged given depth e = Some r ->
  stands_for V given depth bound -> (forall i, i < depth -> bound' i = bound i) -> eval V bound' r = eval V bound e.
Proof.
  induction e as [i s| |a b e IH| |f parts IH]; intros depth r bound bound' H Given Same; cbn [plugged] in H; try discriminate.
  - destruct (Nat.ltb_spec i depth); [succeeded; simpl; now rewrite Same|].
    destruct nth_error as [x|] eqn:Found; [|easy]. destruct same_sort eqn:Sort; succeeded. apply same_sort_spec in Sort as <-.
    apply Given in Found. replace (depth + _) with i in Found by lia. destruct (argument_meaning V x) as (d & Means & Shaped & _).
    cbn [eval]. now rewrite Found, !Means, coerce_shaped.
  - succeeded. simpl. f_equal. extensionality x. f_equal. eapply IH; [eassumption | exact Given|].
    intros [|i] L; [reflexivity | apply Same; lia].
  - destruct (map_option _ parts) as [parts'|] eqn:Parts; succeeded. simpl. f_equal.
    apply map_option_spec in Parts. induction Parts; inversion_clear IH; simpl; f_equal; eauto.
Qed.

Lemma specialised_meaning V others x T' bound' : forall given T bound, specialised given others T = Some T' ->
  stands_for V given 0 bound -> as_type (eval V bound T) x -> as_type (eval V bound' T') x.
Proof.
  induction others as [|first others IH]; intros given T bound H Given Has; cbn [specialised] in H.
  { now rewrite (plugged_meaning _ _ _ _ _ _ _ H Given). }
  destruct T as [| | | |[] [|[| |s [] body| |] []]]; try discriminate H. destruct same_sort eqn:Sort; [|easy].
  apply same_sort_spec in Sort as <-. destruct (argument_meaning V first) as (d & Means & Good).
  apply (IH _ _ (d .: bound) H); [intros [|i] y; [intros [= <-]; now rewrite Means | apply Given]|].
  specialize (Has d Good). cbn [map nth eval call] in Has. fold (coerce (argument_sort first) d) in Has.
  now rewrite (coerce_shaped _ _ (proj1 Good)) in Has.
Qed.

Lemma specialised_typing {claims f T} (M : model claims) arguments T' bound : Declares claims f Pure T ->
  specialised [] arguments T = Some T' -> as_type (eval M bound T') (named M f).
Proof.
  intros [_ Has]%(typing_of M) H. refine (specialised_meaning _ _ _ _ _ _ _ _ H _ Has). now intros [].
Qed.

Ltac specialise := lazy -[type_of]; reflexivity.

(** ** Calls *)

Definition called {claims} (M : model claims) (f : Item) (arguments : list value) : class :=
  fold_left (fun g v => g @ ⌈v⌉) arguments (named M f).

(** In every model, the call equals this value. *)
Variant Computes (claims : list claim) (f : Item) (arguments : list value) (result : value) : Prop :=
  computes (T : expr) (declared : Declares claims f Pure T) (on_data : Forall (fun v => is_data v = true) arguments)
    (always : forall M : model claims, called M f arguments = ⌈result⌉).

Lemma in_model {claims f arguments v} : Computes claims f arguments v -> forall M : model claims, called M f arguments = ⌈v⌉.
Proof. now intros []. Qed.

Theorem computes_returns {claims f arguments B} `{Data B} {b : B} :
  Computes claims f arguments (encode b) -> returns (run claims f arguments) (encode b).
Proof.
  intros [T Declared OnData Always]. destruct (in_every_model arguments (eq b) Declared OnData) as (? & ? & <-); [|assumption].
  intros M. exists b. split; [apply Always | reflexivity].
Qed.

Inductive signature (B : expr) : expr -> list value -> Prop :=
| no_argument : signature B B []
| one_more_argument m A T v vs :
    is_total m = true -> is_value_of A v -> signature B T vs -> signature B (Op F.Arrow [m; A; T]) (v :: vs).

Definition Has_result (claims : list claim) (f : Item) (arguments : list value) (B : Type) `{Data B} : Prop :=
  exists b : B, Computes claims f arguments (encode b).

Lemma has_result {claims f T known} given T' arguments B `{Data B} : Declares claims f Pure T -> known = determined claims ->
  Table.get (snd known) (number_of f) = Some tt -> specialised [] given T = Some T' -> signature (type_of B) T' arguments ->
  Has_result claims f arguments B.
Proof.
  intros Declared -> Known Specialised Signature. destruct (some_model claims) as [M]; [now destruct Declared|].
  assert (Typed : has M T' (named M f)) by exact (conj (value_is_value _) (specialised_typing M _ _ _ Declared Specialised)).
  assert (has M (type_of B) (called M f arguments) /\ Forall (fun v => is_data v = true) arguments) as [[b Result]%has_data OnData].
  { unfold called. revert Typed. generalize (named M f). clear - Signature.
    induction Signature as [|m A T v vs Mode Value _ IH]; intros g Typed; [easy|].
    destruct (IH (g @ ⌈v⌉)); [|eauto using is_value_of_data]. refine (has_apply M Typed _ Mode). split; auto using is_value_of_typed. }
  exists b, T; try assumption. intros M'. rewrite <- Result. unfold called. f_equal.
  exact (proj2 (determined_alike _ _ _ (model_satisfies _ M') (model_satisfies _ M)) _ _ Known).
Qed.

(** Opaque, so that nothing tries to compute it. *)
Lemma chosen {claims f arguments B} `{Data B} : Has_result claims f arguments B -> { b : B | Computes claims f arguments (encode b) }.
Proof. apply constructive_indefinite_description. Qed.

Notation result_of H := (proj1_sig (chosen H)).
Notation result_computes H := (proj2_sig (chosen H)).

Ltac is_encoded := lazymatch goal with |- is_value_of _ (@encode ?A ?instance ?a) => exact (@encode_is_value_of A instance a) end.

Ltac Result_from typing is_determined given :=
  lazymatch goal with |- @Has_result _ _ ?arguments ?B ?instance =>
    eapply (@has_result _ _ _ _ given _ arguments B instance typing is_determined)
  end;
  [ vm_cast_no_check (eq_refl (Some tt)) | specialise
  | repeat (apply one_more_argument; [reflexivity | is_encoded|]); exact (no_argument _) ].
