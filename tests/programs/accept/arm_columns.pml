edition 2021
// An arm with alternatives stands under the one before it, whatever symbols precede that one.
type suit = [Club; Heart; Spade]
val seen : suit ⇒ suit = fun s { case s { Club → s
                                          Heart | Spade → s } }
val in_bytes : suit ⇒ suit = fun s { case s { Club → s
                                                Heart | Spade → s } }
