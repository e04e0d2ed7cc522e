// `delim` cannot hide a jump to a stack that a variable may hold.
edition 2021
// Rejected below: type. this may jump, in code that must return a value
val bad : (bool → bool) ⇒ bool ⇒ bool = fun f b { delim { f b } }
