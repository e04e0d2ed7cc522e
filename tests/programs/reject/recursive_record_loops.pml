// A record may mention itself, but not rest on itself.
edition 2021
// Rejected below: termination. this recursion may not end
val rec bad : {field : ∅} = {field = bad.field}
