edition 2021

include lib.nat
include lib.list

val false_statement : ∀n∈nat, ∀l∈list⟨nat⟩, sum (n :: l) ≡ n = auto
val with_premise : ∀n m∈nat, m < n ⇒ n - m ≡ 1 = auto
val polymorphic : ∀a, ∀l∈list⟨a⟩, rev l ≡ l = auto
val higher_order : ∀f∈(bool ⇒ bool), ∀b∈bool, f (f b) ≡ f b = auto
val written : ∀n m∈nat, n - m ≡ m - n = fun n m { qed }
val with_hole : ∀n∈nat, n * n ≡ n = fun n { {- -} }
val false_step : ∀n∈nat, n + 0 ≡ n = fun n { show n + n ≡ n using auto; auto }

val too_hard : ∀n m∈nat, m < ack n m = auto
val no_statement : nat = auto
val no_goal : {} = auto; {}
val no_lemma : ∀n∈nat, n + 0 ≡ n = auto using zero
