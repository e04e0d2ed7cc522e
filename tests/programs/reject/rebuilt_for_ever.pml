// Knowing the constructor of an argument does not make a loop between two of them end.
type rec word = [Up of word; Down of word; End]
// Rejected below: termination. this recursion may not end
val rec bad : word ⇒ ∅ ⇒ {} = fun w e { case w { Up[x] → bad Down[x] e | Down[x] → bad Up[x] e | End → {} } }
