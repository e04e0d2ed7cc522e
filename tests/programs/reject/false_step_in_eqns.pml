// Each step of a chain is checked, and not only the last.
edition 2021
// Rejected below: type. cannot prove `true ≡ false`
val bad : true ≡ true = eqns true ≡ false ≡ true
