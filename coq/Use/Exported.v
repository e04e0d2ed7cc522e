(** * What the file of an export is written with

    Names here start with a capital, so that those of a program never hide them. *)

From Coq Require Export PrimInt63.
From PML Require Export Program.
From PML Require Import Check.Decode Theorems.

(** ** Bytes

    Coq takes long to read a constructor, so an export writes seven bytes as one machine integer. It
    unpacks them as it defines them, and no theorem mentions a machine integer. *)

Inductive Words := NoWords | W (a b c d e f g h : int) (rest : Words).
Inductive Bytes := NoBytes | Seven (a b c d e f g : Byte.byte) (rest : Bytes).

Local Open Scope uint63_scope.

Definition unpack_word (word : int) : Bytes -> Bytes :=
  let byte start :=
    let bit i := PrimInt63.eqb (land (lsr word (add start i)) 1) 1 in
    Byte.of_bits (bit 0, (bit 1, (bit 2, (bit 3, (bit 4, (bit 5, (bit 6, bit 7))))))) in
  Seven (byte 48) (byte 40) (byte 32) (byte 24) (byte 16) (byte 8) (byte 0).

Local Close Scope uint63_scope.

Fixpoint Unpack (words : Words) : Bytes :=
  match words with
  | NoWords => NoBytes
  | W a b c d e f g h rest => fold_right unpack_word (Unpack rest) [a; b; c; d; e; f; g; h]
  end.

Fixpoint prepend (bytes : Bytes) (later : list Byte.byte) : list Byte.byte :=
  match bytes with
  | NoBytes => later
  | Seven a b c d e f g rest => a :: b :: c :: d :: e :: f :: g :: prepend rest later
  end.

(** Bytes that cannot be decoded give no module, and so no theorem. *)
Definition Decoded (modules : list (list Bytes)) : list module :=
  match decode (map (fold_right prepend []) modules) with Some modules => modules | None => [] end.

(** A label with bytes that are better not written in a string. *)
Definition Spelt (bytes : list N) : string := string_of_list_ascii (map Ascii.ascii_of_N bytes).

(** ** Theorems *)

Variant Item := Number (n : N).
Definition number_of (i : Item) : N := let (n) := i in n.
Definition Const (i : Item) : expr := Op (F.Constant (number_of i)) [].

Notation Accepted_certificate := accepted.
Notation Claims_of := claims_of.

(** These are the claims of a certificate that the checker accepts. *)
Variant Certified (claims : list claim) : Prop :=
  Certify (modules : list module) (gaps : list N) (passes : accepted modules gaps) (same : claims = claims_of modules gaps).

(** The item is [val _ : A], for some term. *)
Variant Declares (claims : list claim) (i : Item) (p : purity) (A : expr) : Prop :=
  Declare (certified : Certified claims) (t : expr) (found : claim_at claims (number_of i) = Some (Value A t p)).

(** The item is [check A ⊂ B]. *)
Variant Includes (claims : list claim) (i : Item) (A B : expr) : Prop :=
  Include (certified : Certified claims) (found : claim_at claims (number_of i) = Some (Inclusion A B)).

Lemma declares_test claims i p A : Certified claims ->
  match claim_at claims (number_of i), p with
  | Some (Value B _ Pure), Pure | Some (Value B _ Impure), Impure => same B A
  | _, _ => false
  end = true -> Declares claims i p A.
Proof.
  intros C. destruct claim_at as [[B t []|]|] eqn:Found, p; try discriminate; intros <-%same_spec; now exists t.
Qed.

Lemma includes_test claims i A B : Certified claims ->
  match claim_at claims (number_of i) with Some (Inclusion A' B') => same A' A &&& same B' B | _ => false end = true ->
  Includes claims i A B.
Proof.
  intros C. destruct claim_at as [[]|] eqn:Found; try discriminate. intros [<-%same_spec <-%same_spec]%lazy_and. now split.
Qed.

Lemma Certified_certified claims : Certified claims -> certified claims.
Proof. intros [modules gaps H ->]. now apply accepted_certified. Qed.

Ltac Run_the_checker := lazymatch goal with |- accepted _ ?gaps => vm_cast_no_check (eq_refl (Yes gaps)) end.

Ltac Look_up certified :=
  lazymatch goal with
  | |- Declares ?claims ?i ?p ?A => refine (declares_test claims i p A certified _)
  | |- Includes ?claims ?i ?A ?B => refine (includes_test claims i A B certified _)
  end; vm_cast_no_check (eq_refl true).
