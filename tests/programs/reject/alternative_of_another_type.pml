// The body of an arm is checked for each of its alternatives.
val good : [L of bool; R of bool] ⇒ bool = fun e { case e { L[x] | R[x] → x } }
// Rejected below: type. expected `bool`, found `{}`
val bad : [L of bool; R of {}] ⇒ bool = fun e { case e { L[x] | R[x] → x } }
