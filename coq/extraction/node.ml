(* What stands for [expr] in the extracted checker. Only [Shared] makes nodes. *)

type ('sort, 'former) t = { id : int; shape : ('sort, 'former) shape }

and ('sort, 'former) shape =
  | Bound of int * 'sort
  | Free of BinNums.coq_N * 'sort
  | Abstraction of 'sort * 'sort * ('sort, 'former) t
  | Instance of ('sort, 'former) t * ('sort, 'former) t
  | Op of 'former * ('sort, 'former) t list

let id (node : _ t) : int = node.id
