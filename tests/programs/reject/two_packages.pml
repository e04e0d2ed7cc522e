// Two fields of one type hide different types.
type counter = ∃s, {start : s; read : s ⇒ bool}
// Rejected below: type. expected `s'`, found `s`
val bad : {a : counter; b : counter} ⇒ bool = fun t { t.a.read t.b.start }
