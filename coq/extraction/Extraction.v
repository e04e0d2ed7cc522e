(** * The checker as an OCaml program

    Everything that the program does otherwise than the definitions say is in this file, [node.ml]
    and [shared.ml]. A new rule or former needs no change here. *)

From Coq Require Import Extraction ExtrOcamlBasic ExtrOcamlNativeString ExtrOcamlNatInt.
From PML Require Import Check.Decode extraction.Summary.

(** A [nat] only counts things that are in memory, so it fits in a word. [N] stays binary. *)
Extract Inlined Constant Nat.eqb => "Int.equal".
Extract Inlined Constant Nat.leb => "((<=) : int -> int -> bool)".
Extract Inlined Constant Nat.ltb => "((<) : int -> int -> bool)".
Extract Inlined Constant Nat.max => "Int.max".
Extract Constant nth_error => "Stdlib.List.nth_opt".
Extract Constant Pos.of_succ_nat =>
  "fun n -> let rec digits n = if n = 1 then Coq_xH else if n land 1 = 1 then Coq_xI (digits (n / 2)) else Coq_xO (digits (n / 2)) in digits (n + 1)".

(** Equal expressions are one node, so [same_is_equality] makes [same] a comparison of addresses. *)
Extract Inductive expr => "(sort, F.former) Node.t"
  ["Shared.bound" "Shared.free" "Shared.abstraction" "Shared.instance" "Shared.op"]
  "(fun bound free abstraction instance op e -> match e.Node.shape with
    | Node.Bound (i, s) -> bound i s | Node.Free (x, s) -> free x s | Node.Abstraction (a, b, body) -> abstraction a b body
    | Node.Instance (f, x) -> instance f x | Node.Op (f, parts) -> op f parts)".
Extract Inlined Constant same => "(==)".

(** By [sorted_unchanged], [instantiate_unchanged], [substitute_unchanged] and [at_mode_unchanged]. *)
Extract Inlined Constant sorted => "Summary.shared_sorted".
Extract Inlined Constant instantiate => "Summary.shared_instantiate".
Extract Inlined Constant substitute => "Summary.shared_substitute".
Extract Inlined Constant at_mode => "Summary.shared_at_mode".

(** Each of these is defined as its step applied to itself. Here it also remembers its results. *)
Extract Constant variables_of => "Shared.cached variables_step".
Extract Constant summary_of => "Shared.cached summary_step".
Extract Constant shared_replace => "fun apply arguments -> Shared.remembered Fun.id (replace_step apply arguments)".
Extract Constant shared_instantiate => "Shared.remembered Node.id instantiate_step".
Extract Constant shared_at_mode => "Shared.remembered Node.id mode_step".

Extraction Blacklist List String Int Bool.
Separate Extraction newest_version decode check shared_sorted shared_instantiate shared_substitute shared_at_mode
  variables_step summary_step replace_step instantiate_step mode_step.
