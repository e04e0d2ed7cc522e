// Inclusions that need a circular proof.
type rec nat = [Z; S of nat]
type rec even = [Z; S of [S of even]]
type rec odd = [S of [Z; S of odd]]
type rec list⟨a⟩ = [Nil; Cons of {hd : a; tl : list}]
type corec stream⟨a⟩ = {} ⇒ {hd : a; tl : stream}

check even ⊂ nat
check odd ⊂ [S of even]
check [S of even] ⊂ odd
check ¬ nat ⊂ even
check list⟨list⟨even⟩⟩ ⊂ list⟨list⟨nat⟩⟩
check stream⟨even⟩ ⊂ stream⟨nat⟩
check ¬ stream⟨nat⟩ ⊂ stream⟨even⟩
check (nat ⇒ even) ⊂ (even ⇒ nat)
check μx, x ⊂ ∅
check nat ⊂ νx, x
check μx, μy, [A of x; B of y; C] ⊂ μz, [A of z; B of z; C]
check μz, [A of z; B of z; C] ⊂ μx, μy, [A of x; B of y; C]
check νx, νy, {a : x; b : y} ⊂ νz, {a : z; b : z}
check μx, νy, μz, [A of x; B of y; C of z] ⊂ νy, μx, [A of x; B of y; C of x]

val sized : ∀o, (μ_o x, [Z; S of x]) ⇒ μ_o x, [Z; S of x; P of x] = fun n { n }
val cosized : ∀o, (ν_o x, {a : x; b : even}) ⇒ ν_o x, {a : x; b : nat} = fun s { s }
val known_constructor : ∀n∈nat, n ≠ Z ⇒ [S of nat] = fun n _ { n }
val distribute : ∀a b, (∀x, x ⇒ a × x) ⇒ b ⇒ a × b = fun f { f }
