// Lists whose type says how long they are. A vector is a list, with nothing added at run time.

include lib.list_proofs

type vec⟨a:ο, n:τ⟩ = {l∈list⟨a⟩ | length l ≡ n}

val vnil : ∀a, vec⟨a, Zero⟩ = []
val vcons : ∀a, ∀n:ι, a ⇒ vec⟨a, n⟩ ⇒ vec⟨a, S[n]⟩ = fun x v { x :: v }

val vhead : ∀a, ∀n:ι, vec⟨a, S[n]⟩ ⇒ a = fun v { case v { [] → ✂ | x :: _ → x } }

val vtail : ∀a, ∀n:ι, vec⟨a, S[n]⟩ ⇒ vec⟨a, n⟩ =
  fun v { case v { [] → ✂ | _ :: r → use length_total r; r } }

val rec replicate : ∀a, ∀n∈nat, a ⇒ vec⟨a, n⟩ =
  fun n x { case n { Zero → [] | S[k] → x :: replicate k x } }

val rec vapp : ∀a, ∀m n:ι, vec⟨a, m⟩ ⇒ vec⟨a, n⟩ ⇒ vec⟨a, add m n⟩ =
  fun front back { case front { [] → back | x :: r → use length_total r; x :: vapp r back } }

val rec vmap : ∀a b, ∀n:ι, (a ⇒ b) ⇒ vec⟨a, n⟩ ⇒ vec⟨b, n⟩ =
  fun f v { case v { [] → [] | x :: r → use length_total r; f x :: vmap f r } }

val rec vzip : ∀a b, ∀n:ι, vec⟨a, n⟩ ⇒ vec⟨b, n⟩ ⇒ vec⟨a × b, n⟩ =
  fun v w {
    case v {
      [] → []
      x :: r →
        use length_total r;
        case w { [] → ✂ | y :: s → use length_total s; (x, y) :: vzip r s }
    }
  }
