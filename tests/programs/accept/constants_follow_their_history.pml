// A function that jumps back to an earlier item keeps the constants that it was made with.
val again : [First of ({} ⇒ {}) ⇒ {}; Second of {} ⇒ {}] =
  save k { First[fun f { restore k Second[f] }] }
val round : bool = print ""; case again { First[_] → true | Second[_] → false }
val go : {} =
  case again {
    First[jump] → if round { jump (fun _ { if round { print "kept\n" } else { ✂ } }) }
    Second[f] → f {}
  }
