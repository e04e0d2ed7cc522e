// A `let` does not generalise the type of a parameter around it.
// Rejected below: type. expected `bool`, found a record
val bad : bool = let f = fun g { let h = fun x { g x }; (h true, h {}) }; (f (fun b { if b { b } else { b } })).1
