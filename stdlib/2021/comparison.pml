// The results of comparisons.

type cmp = [Ls; Eq; Gr]

// `Bot` is for two things that cannot be compared.
type cmp' = [Ls; Eq; Gr; Bot]

// `Eq` comes with its proof.
type dcmp⟨a:τ, b:τ⟩ = [Ls; Eq of a ≡ b; Gr]

// The result with the two sides swapped.
val inverse : cmp ⇒ cmp = fun c { case c { Ls → Gr | Eq → Eq | Gr → Ls } }

// What comparing x with y, and y with z, says of x and z.
val compose : cmp ⇒ cmp ⇒ cmp' =
  fun c d {
    case c {
      Ls → case d { Ls → Ls | Eq → Ls | Gr → Bot }
      Eq → d
      Gr → case d { Ls → Bot | Eq → Gr | Gr → Gr }
    }
  }
