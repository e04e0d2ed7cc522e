// `set auto` allows as many splits as it says.
edition 2021
val both : bool ⇒ bool ⇒ bool = fun a b { if a { if b { true } else { false } } else { false } }
val two : ∀a b∈bool, both a b ≡ both b a = fun a b { set auto 2 0; qed }
// Rejected below: type. cannot prove `both a b ≡ both b a`
val one : ∀a b∈bool, both a b ≡ both b a = fun a b { set auto 1 0; qed }
