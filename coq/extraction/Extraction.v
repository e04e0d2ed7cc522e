(** * The checker as an OCaml program, to run beside the Rust kernel *)

From Coq Require Import Extraction ExtrOcamlBasic.
From PML Require Import Check.Decode.

Definition check (lenient : bool) := check_modules lenient empty_library.

Extraction "checker.ml" decode check Byte.of_N N.of_nat.
