(** * The values of a first-order type, with no model *)

From PML Require Export Program.

(** Built from variants, exact records and [μ]. *)
Fixpoint is_data_type (T : expr) : bool :=
  match T with
  | Bound _ SType => true
  | Op (F.VariantType _ | F.RecordType _) parts => forallb is_data_type parts
  | Op F.Mu [Op F.Infinity _; Abstraction SType SType body] => is_data_type body
  | _ => false
  end.

(** [outer] has the values of the variables of the [μ]s around [T]. *)
Fixpoint values_within (outer : nat -> value -> Prop) (T : expr) (v : value) : Prop :=
  match T with
  | Bound i SType => outer i v
  | Op (F.VariantType row) parts =>
      exists l w P, v = Variant l w /\ lookup l (combine row (map (values_within outer) parts)) = Some P /\ P w
  | Op (F.RecordType row) parts =>
      exists ws, v = Record (combine row ws) /\ Forall2 (fun w P => P w : Prop) ws (map (values_within outer) parts)
  | Op F.Mu [Op F.Infinity _; Abstraction SType SType body] =>
      forall X : value -> Prop, (forall w, values_within (X .: outer) body w -> X w) -> X v
  | _ => False
  end.

Definition is_value_of (T : expr) (v : value) : Prop := values_within (fun _ _ => False) T v.

(** [gives T [v₁; …; vₙ] B]: [T] is [A₁ ⇒ … ⇒ Aₙ ⇒ B] with no partial arrow, and each [vᵢ] is in [Aᵢ]. *)
Inductive gives : expr -> list value -> expr -> Prop :=
| gives_itself B : gives B [] B
| gives_later m A T v vs B :
    In m [F.Total; F.Classical; F.ModeParameter] -> is_value_of A v -> gives T vs B ->
    gives (Op F.Arrow [Op m []; A; T]) (v :: vs) B.

(** [t v₁ … vₙ] *)
Definition applied (t : term) (arguments : list value) : term := fold_left (fun t v => App t (Val v)) arguments t.
