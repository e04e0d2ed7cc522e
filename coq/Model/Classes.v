(** * Terms up to equivalence

    The model works on equivalence classes, so every Coq function of one respects [≡], and the
    kernel's rewriting rules are Coq's own. A binder is given as a Coq function. It means something
    when some open term has the same instances, and any such term will do. *)

From Coq Require Export ClassicalEpsilon PropExtensionality.
From PML Require Export Model.Congruence.

Definition class : Type := { members : term -> Prop | exists t, members = equivalent t }.
Definition cls (t : term) : class := exist _ (equivalent t) (ex_intro _ t eq_refl).
Notation "⌈ v ⌉" := (cls (Val v)).

Lemma cls_equal t u : cls t = cls u <-> t ≡ u.
Proof.
  split.
  - intros E. apply (f_equal (@proj1_sig _ _)) in E. simpl in E. now rewrite E.
  - intros E. apply eq_sig_hprop; [intros; apply proof_irrelevance|]. simpl.
    extensionality w. apply propositional_extensionality. now rewrite E.
Qed.

Lemma cls_onto x : exists t, x = cls t.
Proof. destruct x as [members [t ->]]. now exists t. Qed.

Global Opaque class cls.

Definition pick (P : term -> Prop) : term := epsilon (inhabits stuck) P.
Lemma pick_spec (P : term -> Prop) t : P t -> P (pick P).
Proof. intros H. unfold pick. apply epsilon_spec. eauto. Qed.

Definition some_term (x : class) : term := pick (fun t => x = cls t).
Definition some_value (x : class) : value := epsilon (inhabits Scissors) (fun v => x = ⌈v⌉).
Definition is_value (x : class) : Prop := exists v, x = ⌈v⌉.

Lemma some_term_cls t : some_term (cls t) ≡ t.
Proof. symmetry. apply cls_equal. now apply (pick_spec (fun u => cls t = cls u) t). Qed.

Lemma some_value_cls v : Val (some_value ⌈v⌉) ≡ Val v.
Proof. symmetry. apply cls_equal, (epsilon_spec _ (fun w => ⌈v⌉ = ⌈w⌉)). eauto. Qed.

Lemma value_is_value v : is_value ⌈v⌉.
Proof. now exists v. Qed.
Global Hint Resolve value_is_value : core.

(** ** The machine's constructions *)

Definition apply (x y : class) := cls (App (some_term x) (some_term y)).
Definition variant l (x : class) := ⌈Variant l (some_value x)⌉.
Definition record ls (xs : list class) := ⌈Record (combine ls (map some_value xs))⌉.
Definition project (x : class) l := cls (Proj (some_value x) l).
Definition restore k (x : class) := cls (Restore k (some_term x)).
Definition push (x : class) k := Push (some_value x) k.
Definition frame (x : class) k := Frame (some_term x) k.

Definition select (v : value) (arms : list (label * (class -> class))) (otherwise : class) :=
  match v with
  | Variant l w => match lookup l arms with Some arm => arm ⌈w⌉ | None => otherwise end
  | _ => cls stuck
  end.
Definition case (x : class) := select (some_value x).

Definition is_body (b : class -> class) t := forall v, b ⌈v⌉ = cls (subst_term (of_value v .: variable) t).
Definition is_rec_body (b : class -> class -> class) t := forall f v, b ⌈f⌉ ⌈v⌉ = cls (enter (Rec t) f v).
Definition is_save_body (b : stack -> class) t := forall k, b k = cls (subst_term (of_stack k .: variable) t).

Definition function b := ⌈Fun (pick (is_body b))⌉.
Definition recursive b := ⌈Rec (pick (is_rec_body b))⌉.
Definition save b := cls (Save (pick (is_save_body b))).

Lemma apply_cls t u : apply (cls t) (cls u) = cls (App t u).
Proof. apply cls_equal, app_congruence; apply some_term_cls. Qed.

Lemma variant_cls l v : variant l ⌈v⌉ = ⌈Variant l v⌉.
Proof. apply cls_equal, (value_congruence (Val (Variant l (Var 0)))), some_value_cls. Qed.

Lemma record_cls ls vs : record ls (map (fun v => ⌈v⌉) vs) = ⌈Record (combine ls vs)⌉.
Proof. apply cls_equal, record_congruence. induction vs; constructor; auto using some_value_cls. Qed.

Lemma project_cls v l : project ⌈v⌉ l = cls (Proj v l).
Proof. apply cls_equal, (value_congruence (Proj (Var 0) l)), some_value_cls. Qed.

Lemma restore_cls k k' t : k ≈ k' -> restore k (cls t) = cls (Restore k' t).
Proof.
  intros K. apply cls_equal. intros i r.
  rewrite (ends_step _ (Restore k _, r) _ eq_refl), (ends_step _ (Restore k' _, r) _ eq_refl).
  rewrite (some_term_cls t i k). apply K.
Qed.

Lemma push_cls v k k' : k ≈ k' -> push ⌈v⌉ k ≈ Push v k'.
Proof. apply push_congruence, some_value_cls. Qed.

Lemma frame_cls t k k' : k ≈ k' -> frame (cls t) k ≈ Frame t k'.
Proof. apply frame_congruence, some_term_cls. Qed.

Lemma case_cls v arms otherwise : case ⌈v⌉ arms otherwise = select v arms otherwise.
Proof.
  unfold case. assert (E := some_value_cls v). assert (O := equivalent_outline _ _ E).
  destruct (some_value ⌈v⌉), v; try easy. injection O as -> _.
  apply variant_injective, cls_equal in E. simpl. now rewrite E.
Qed.

Lemma function_cls b t : is_body b t -> function b = ⌈Fun t⌉.
Proof.
  intros H. apply cls_equal, function_extensionality; try exact I. intros a.
  rewrite !beta. apply cls_equal. now rewrite <- H, <- (pick_spec _ _ H).
Qed.

Lemma recursive_cls b t : is_rec_body b t -> recursive b = ⌈Rec t⌉.
Proof.
  intros H. apply cls_equal, rec_congruence. intros g a.
  apply cls_equal. now rewrite <- H, <- (pick_spec _ _ H).
Qed.

Lemma save_cls b t : is_save_body b t -> save b = cls (Save t).
Proof.
  intros H. apply cls_equal. intros i k.
  rewrite (ends_step _ (Save t, k) _ eq_refl), (ends_step _ (Save _, k) _ eq_refl).
  apply cls_equal. now rewrite <- H, <- (pick_spec _ _ H).
Qed.

Lemma print_cls text : cls (Print text) = record [] [].
Proof. now apply cls_equal, reduces. Qed.

(** ** Their laws *)

Lemma apply_function b t v : is_body b t -> apply (function b) ⌈v⌉ = b ⌈v⌉.
Proof. intros H. rewrite (function_cls _ _ H), apply_cls, H. apply cls_equal, beta. Qed.

Lemma apply_recursive b t v : is_rec_body b t -> apply (recursive b) ⌈v⌉ = b (recursive b) ⌈v⌉.
Proof. intros H. rewrite (recursive_cls _ _ H), apply_cls, H. apply cls_equal, unroll. Qed.

Lemma project_record ls xs l x :
  lookup l (combine ls xs) = Some x -> is_value x -> project (record ls xs) l = x.
Proof.
  intros L [v ->]. unfold record. rewrite project_cls. apply cls_equal.
  rewrite <- (some_value_cls v). apply reduces. intros k. simpl. now rewrite combine_map, lookup_map, L.
Qed.

Definition outline_of (x : class) : value := outline (some_value x).

Lemma outline_cls v : outline_of ⌈v⌉ = outline v.
Proof. apply equivalent_outline, some_value_cls. Qed.

Lemma outline_variant l x : outline_of (variant l x) = Variant l (outline_of x).
Proof. apply outline_cls. Qed.

Lemma outline_record ls xs : outline_of (record ls xs) = Record (combine ls (map outline_of xs)).
Proof. unfold record. rewrite outline_cls. simpl. now rewrite <- combine_map, map_map. Qed.

Lemma variant_inject l l' x y : is_value x -> is_value y -> variant l x = variant l' y -> l = l' /\ x = y.
Proof.
  intros [v ->] [w ->] E. rewrite !variant_cls, cls_equal in E.
  injection (equivalent_outline _ _ E) as -> _. split; [|apply cls_equal]; eauto using variant_injective.
Qed.

Lemma class_extensionality x y : outline_of x = Fun stuck -> outline_of y = Fun stuck ->
  is_value x -> is_value y -> (forall v, apply x ⌈v⌉ = apply y ⌈v⌉) -> x = y.
Proof.
  intros F G [f ->] [g ->] H. rewrite outline_cls in F, G.
  apply cls_equal, function_extensionality; [now destruct f | now destruct g|].
  intros a. apply cls_equal. now rewrite <- !apply_cls.
Qed.
