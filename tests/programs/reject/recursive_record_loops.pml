// A record may mention itself, but not rest on itself.
edition 2021
// Rejected below: termination.
val rec bad : {field : ∅} = {field = bad.field}
