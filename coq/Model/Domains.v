(** * What each sort ranges over

    A sort denotes classes, stacks, types, ordinals or Coq functions between them. Not every function
    into terms will do, since [fun x {f⟨x⟩}] must be a program. [good] keeps those that some syntax
    computes. It is a Kripke logical relation, whose worlds are sets of substitutions. *)

From PML Require Export Model.Types Program.

Fixpoint carrier (s : sort) : Type :=
  match s with
  | SValue | STerm => class
  | SStack => stack
  | SType => type
  | SOrdinal => ordinal
  | SMode => mode
  | SFact => Prop
  | SArrow a b => carrier a -> carrier b
  end.

Fixpoint default (s : sort) : carrier s :=
  match s with
  | SValue | STerm => ⌈Scissors⌉
  | SStack => Empty
  | SType => fun _ => False
  | SOrdinal => Zero
  | SMode => Total
  | SFact => False
  | SArrow _ b => fun _ => default b
  end.

(** An element of any carrier. *)
Inductive element :=
| EClass (x : class) | EStack (k : stack) | EType (A : type) | EOrdinal (o : ordinal) | EMode (m : mode)
| EFact (P : Prop) | EFunction (a b : sort) (f : carrier (SArrow a b)).

Definition as_class (d : element) : class := match d with EClass x => x | _ => default SValue end.
Definition as_stack (d : element) : stack := match d with EStack k => k | _ => default SStack end.
Definition as_type (d : element) : type := match d with EType A => A | _ => default SType end.
Definition as_ordinal (d : element) : ordinal := match d with EOrdinal o => o | _ => default SOrdinal end.
Definition as_mode (d : element) : mode := match d with EMode m => m | _ => default SMode end.
Definition as_fact (d : element) : Prop := match d with EFact P => P | _ => default SFact end.

Definition sort_decide (a b : sort) : {a = b} + {a <> b}.
Proof. decide equality. Qed.

Definition as_function a b (d : element) : carrier (SArrow a b) :=
  match d with
  | EFunction a' b' f =>
      match sort_decide (SArrow a' b') (SArrow a b) with
      | left E => eq_rect _ carrier f _ E
      | right _ => default _
      end
  | _ => default _
  end.

Definition wrap (s : sort) : carrier s -> element :=
  match s with
  | SValue | STerm => EClass | SStack => EStack | SType => EType | SOrdinal => EOrdinal
  | SMode => EMode | SFact => EFact | SArrow a b => EFunction a b
  end.

Definition unwrap (s : sort) : element -> carrier s :=
  match s with
  | SValue | STerm => as_class | SStack => as_stack | SType => as_type | SOrdinal => as_ordinal
  | SMode => as_mode | SFact => as_fact | SArrow a b => as_function a b
  end.

Definition coerce (s : sort) (d : element) : element := wrap s (unwrap s d).
Definition shaped (s : sort) (d : element) : Prop := exists x, d = wrap s x.

Definition call (f x : element) : element :=
  match f with EFunction a b f => wrap b (f (unwrap a x)) | _ => EFact False end.

Definition domain_of (f : element) : sort := match f with EFunction a _ _ => a | _ => SFact end.

Lemma unwrap_wrap s x : unwrap s (wrap s x) = x.
Proof.
  destruct s; try reflexivity. cbn [unwrap wrap as_function].
  destruct sort_decide as [E|]; [now rewrite (proof_irrelevance _ E eq_refl) | easy].
Qed.

Lemma coerce_shaped s d : shaped s d -> coerce s d = d.
Proof. intros [x ->]. unfold coerce. now rewrite unwrap_wrap. Qed.

Lemma wrap_shaped s x : shaped s (wrap s x).
Proof. now exists x. Qed.

(** ** Elements that syntax computes *)

Notation instances := (nat -> binding).

(** [d] is the instance of [c] by [γ]. The code of a binder is that of its body. *)
Fixpoint codes (s : sort) (d : element) (c : code) (γ : instances) : Prop :=
  match s with
  | SValue => as_class d = ⌈subst_value γ (value_of c)⌉ /\ term_of c = Val (value_of c)
  | STerm => as_class d = cls (subst_term γ (term_of c))
  | SStack => as_stack d ≈ subst_stack γ (stack_of c)
  | SArrow SValue b => forall v, codes b (call d (EClass ⌈v⌉)) c (of_value v .: γ)
  | SArrow SStack b => forall k, codes b (call d (EStack k)) c (of_stack k .: γ)
  | _ => True
  end.

Definition world : Type := instances -> Prop.
Definition extends (r : instances) (W' W : world) : Prop := forall γ, W' γ -> W (compose r γ).

Definition coded (W : world) (s : sort) (family : instances -> element) : Prop :=
  exists c, forall γ, W γ -> codes s (family γ) c γ.

Fixpoint definable (W : world) (s : sort) (family : instances -> element) : Prop :=
  match s with
  | SArrow a b =>
      forall r W' argument, extends r W' W -> (forall γ, shaped a (argument γ)) -> definable W' a argument ->
        definable W' b (fun γ => call (family (compose r γ)) (argument γ))
  | _ => coded W s family
  end.

(** What a variable of sort [s] ranges over. *)
Definition good (s : sort) (d : element) : Prop := shaped s d /\ definable (eq variable) s (fun _ => d).

Lemma compose_associative r s t : compose (compose r s) t = compose r (compose s t).
Proof. extensionality n. unfold compose at 1 2 3, map_binding. simpl. now autorewrite with subst. Qed.

Lemma definable_extends r W' W s family :
  extends r W' W -> definable W s family -> definable W' s (fun γ => family (compose r γ)).
Proof.
  intros X. destruct s; try (intros _; now exists (Term stuck)).
  - intros [c H]. exists (Term (Val (subst_value r (value_of c)))). intros γ G. simpl.
    split; [rewrite value_compose; now apply H, X | reflexivity].
  - intros [c H]. exists (Term (subst_term r (term_of c))). intros γ G. simpl.
    rewrite term_compose. now apply H, X.
  - intros [c H]. exists (Stack (subst_stack r (stack_of c))). intros γ G. simpl.
    rewrite stack_compose. now apply H, X.
  - intros H r' W'' argument X' S A.
    replace (fun γ => _) with (fun γ => call (family (compose (compose r r') γ)) (argument γ))
      by (extensionality γ; now rewrite compose_associative).
    apply H; auto. intros γ G. rewrite compose_associative. auto.
Qed.

Lemma definable_call W a b f x : definable W (SArrow a b) f -> (forall γ, shaped a (x γ)) ->
  definable W a x -> definable W b (fun γ => call (f γ) (x γ)).
Proof.
  intros F S X.
  replace (fun γ => _) with (fun γ => call (f (compose variable γ)) (x γ))
    by (extensionality γ; now rewrite compose_variable_left).
  apply F; auto. intros γ. now rewrite compose_variable_left.
Qed.

Lemma definable_coded s : forall W family, definable W s family -> coded W s family.
Proof.
  induction s as [| | | | | | |a _ b IH]; auto. intros W family H.
  specialize (H shift (fun γ => W (compose shift γ))).
  destruct a; try now exists (Term stuck).
  - edestruct IH as [c C].
    { apply (H (fun γ => EClass ⌈fst (γ 0)⌉)); [easy | intros; now eexists | now exists (Term (Val (Var 0)))]. }
    exists c. intros γ G v. specialize (C (of_value v .: γ)). cbv beta in C. rewrite compose_shift in C. auto.
  - edestruct IH as [c C].
    { apply (H (fun γ => EStack (snd (γ 0)))); [easy | intros; now eexists | now exists (Stack (StackVar 0))]. }
    exists c. intros γ G k. specialize (C (of_stack k .: γ)). cbv beta in C. rewrite compose_shift in C. auto.
Qed.

Lemma good_default s : good s (wrap s (default s)).
Proof.
  split; [apply wrap_shaped|]. generalize (@eq instances variable).
  induction s; intros W; try now exists (Term (Val Scissors)).
  intros r W' argument _ _ _. apply IHs2.
Qed.

Lemma good_value v : good SValue (EClass ⌈v⌉).
Proof.
  split; [apply (wrap_shaped SValue)|]. exists (Term (Val v)). intros γ <-. simpl. now rewrite value_identity.
Qed.

Lemma good_stack k : good SStack (EStack k).
Proof.
  split; [apply (wrap_shaped SStack)|]. exists (Stack k). intros γ <-. simpl. now rewrite stack_identity.
Qed.

Lemma good_type A : good SType (EType A).
Proof. split; [apply (wrap_shaped SType) | now exists (Term stuck)]. Qed.

Lemma good_ordinal o : good SOrdinal (EOrdinal o).
Proof. split; [apply (wrap_shaped SOrdinal) | now exists (Term stuck)]. Qed.

Lemma good_codes s d : good s d -> exists c, codes s d c variable.
Proof. intros [_ H]. apply definable_coded in H as [c H]. eauto. Qed.

Lemma good_is_value d : good SValue d -> is_value (as_class d).
Proof. intros H. apply good_codes in H as (c & -> & _). auto. Qed.
