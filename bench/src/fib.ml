(* The program of `pml_bench::fibonacci`, for OCaml's bytecode. *)
type nat = Zero | S of nat
let succ n = S n
let rec add n m = match n with Zero -> m | S k -> succ (add k m)
let rec fib n = match n with Zero -> Zero | S Zero -> S Zero | S (S k as j) -> add (fib j) (fib k)
let rec parity odd = function
  | Zero -> print_endline (if odd then "odd" else "even")
  | S k -> parity (not odd) k
let rec of_int n = if n = 0 then Zero else S (of_int (n - 1))
let () = parity false (fib (of_int 27))
