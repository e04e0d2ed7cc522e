// Laws of the connectives, each by its truth table.

include lib.bool

set auto 3 0

val excluded_middle : ∀a∈bool, or a (not a) = fun a { qed }
val eq_refl : ∀a∈bool, eq a a = fun a { qed }
val eq_comm : ∀a b∈bool, eq a b ≡ eq b a = fun a b { qed }
val eq_comm2 : ∀a b∈bool, eq (eq a b) (eq b a) = fun a b { qed }
val eq_comm3 : ∀a b∈bool, eq (eq a b) (eq b a) = eq_comm2
val eq_asso : ∀a b c∈bool, eq (eq a b) c ≡ eq a (eq b c) = fun a b c { qed }
