// Relations, packed with the proofs of their laws. The records are open, so that each of these
// types is included in those that ask for less.

include lib.bool
include lib.nat
include lib.nat_proofs

type rel⟨a⟩ = ∃cmp:ι, {cmp : cmp∈(a ⇒ a ⇒ bool); ⋯}

type preorder⟨a⟩ = ∃cmp:ι, {
  cmp : cmp∈(a ⇒ a ⇒ bool);
  refl : ∀x∈a, cmp x x;
  trans : ∀x y z∈a, cmp x y ⇒ cmp y z ⇒ cmp x z;
  ⋯
}

type order⟨a⟩ = ∃cmp:ι, {
  cmp : cmp∈(a ⇒ a ⇒ bool);
  refl : ∀x∈a, cmp x x;
  trans : ∀x y z∈a, cmp x y ⇒ cmp y z ⇒ cmp x z;
  anti : ∀x y∈a, cmp x y ⇒ cmp y x ⇒ x ≡ y;
  ⋯
}

type total_preorder⟨a⟩ = ∃cmp:ι, {
  cmp : cmp∈(a ⇒ a ⇒ bool);
  refl : ∀x∈a, cmp x x;
  trans : ∀x y z∈a, cmp x y ⇒ cmp y z ⇒ cmp x z;
  total : ∀x y∈a, cmp x y || cmp y x;
  ⋯
}

type total_order⟨a⟩ = ∃cmp:ι, {
  cmp : cmp∈(a ⇒ a ⇒ bool);
  refl : ∀x∈a, cmp x x;
  trans : ∀x y z∈a, cmp x y ⇒ cmp y z ⇒ cmp x z;
  anti : ∀x y∈a, cmp x y ⇒ cmp y x ⇒ x ≡ y;
  total : ∀x y∈a, cmp x y || cmp y x;
  ⋯
}

val nat_order : total_order⟨nat⟩ =
  {cmp = leq; refl = leq_refl; trans = leq_trans; anti = leq_anti; total = leq_total}

val nat_rev_order : total_order⟨nat⟩ =
  {cmp = geq; refl = geq_refl; trans = geq_trans; anti = geq_anti; total = geq_total}
