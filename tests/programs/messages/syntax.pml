val unclosed : {} = ({}
val twice : {} = {a = {}; a = {}}
val arrow : {} ⟹ {} = fun x { x }
val escape : {} = print "\q"
val fine : {} = {}
val still_checked : bool = fine
val text : {} = print "never closed
