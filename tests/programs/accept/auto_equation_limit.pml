edition 2021
// `auto` needs all 21 hypotheses, one more than a hole lists.
include lib.nat
val chain : ∀x0 x1 x2 x3 x4 x5 x6 x7 x8 x9 x10 x11 x12 x13 x14 x15 x16 x17 x18 x19 x20 x21∈nat,
    x0 ≡ x1 ⇒ x1 ≡ x2 ⇒ x2 ≡ x3 ⇒ x3 ≡ x4 ⇒ x4 ≡ x5 ⇒ x5 ≡ x6 ⇒ x6 ≡ x7 ⇒
    x7 ≡ x8 ⇒ x8 ≡ x9 ⇒ x9 ≡ x10 ⇒ x10 ≡ x11 ⇒ x11 ≡ x12 ⇒ x12 ≡ x13 ⇒ x13 ≡ x14 ⇒
    x14 ≡ x15 ⇒ x15 ≡ x16 ⇒ x16 ≡ x17 ⇒ x17 ≡ x18 ⇒ x18 ≡ x19 ⇒ x19 ≡ x20 ⇒ x20 ≡ x21 ⇒
    x0 + 0 ≡ x21 =
  take x0 x1 x2 x3 x4 x5 x6 x7 x8 x9 x10 x11 x12 x13 x14 x15 x16 x17 x18 x19 x20 x21;
  take _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _;
  auto
