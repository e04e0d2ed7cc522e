edition 2021
include lib.nat

val length : nat = let rec go = fun e { case e { Stop → Zero | Go[a] → S[go a] } }; go Go[Stop]

type corec eager = {hd : nat; tl : eager}
val rec zeros : eager = {hd = Zero; tl = zeros}

val different : (fun x { x }) ≡ (fun y { S[y] }) = qed
