// Each step of a chain is checked, and not only the last.
edition 2021
// Rejected below.
val bad : true ≡ true = eqns true ≡ false ≡ true
