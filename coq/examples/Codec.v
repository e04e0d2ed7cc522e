(** * Running [examples/codec.pml] on trees of integers loses nothing

    Put this beside the export of that file. *)

Require Import Plain.

Theorem write_injective (s t : tree Z) : write s = write t -> s = t.
Proof. intros Same. assert (H := round_trip s). rewrite Same, round_trip in H. congruence. Qed.

Theorem reading_runs (t : tree Z) : returns (run Proved.Claims Proved.codec.read [encode (write t)]) (encode (Some t)).
Proof. rewrite <- round_trip. apply read_runs. Qed.
