// Total preorders: a comparison, packed with the proofs that it is one.

include lib.nat_proofs

type order⟨a⟩ = ∃leq:ι, {
  leq : leq∈(a ⇒ a ⇒ bool);
  total : ∀x y∈a, ∃v:ι, leq x y ≡ v;
  connex : ∀x y∈a, leq x y ≡ false ⇒ leq y x ≡ true;
  trans : ∀x y z∈a, leq x y ≡ true ⇒ leq y z ≡ true ⇒ leq x z ≡ true
}

val order_refl : ∀a, ∀o∈order⟨a⟩, ∀x∈a, o.leq x x ≡ true =
  fun o x { use o.total x x; if o.leq x x { qed } else { o.connex x x {} } }

val nat_order : order⟨nat⟩ = {leq; total = leq_total; connex = leq_connex; trans = leq_trans}

// The same elements, the other way round.
val reverse_order : ∀a, order⟨a⟩ ⇒ order⟨a⟩ =
  fun o {
    let a such that o : order⟨a⟩;
    {
      leq = (fun x y { o.leq y x } : a ⇒ a ⇒ bool);
      total = fun x y { o.total y x };
      connex = fun x y _ { o.connex y x {} };
      trans = fun x y z _ _ { o.trans z y x {} {} }
    }
  }
