(* Reads a certificate from each line, and prints a verdict for each.
   A line has a word for each module: its hash, then its bytes, in hexadecimal. *)

(* Expressions are trees here, so one that is shared exponentially never ends. *)
let seconds = 10

exception Too_long

let rec nat_of_int n = if n = 0 then Checker.O else Checker.S (nat_of_int (n - 1))
let rec int_of_positive = Checker.(function XH -> 1 | XO p -> 2 * int_of_positive p | XI p -> 2 * int_of_positive p + 1)
let int_of_n = Checker.(function N0 -> 0 | Npos p -> int_of_positive p)

let bytes = Array.init 256 (fun n -> Option.get (Checker.of_N (Checker.N.of_nat (nat_of_int n))))

let bytes_of_word word =
  List.init (String.length word / 2) (fun i -> bytes.(int_of_string ("0x" ^ String.sub word (2 * i) 2)))

let verdict line =
  match Checker.decode (List.map bytes_of_word (String.split_on_char ' ' line)) with
  | None -> "undecodable"
  | Some modules when Checker.check false modules = Checker.Yes -> "proved"
  | Some modules -> (
      match Checker.check true modules with
      | Checker.Yes -> "proved but for gaps"
      | Checker.BadModule position -> Printf.sprintf "refused in module %d" (int_of_n position)
      | Checker.BadItem (number, step) -> Printf.sprintf "refused in item %d at step %d" (int_of_n number) (int_of_n step))

let () =
  Sys.set_signal Sys.sigvtalrm (Sys.Signal_handle (fun _ -> raise Too_long));
  try
    while true do
      let line = input_line stdin in
      ignore (Unix.setitimer Unix.ITIMER_VIRTUAL { Unix.it_interval = 0.; it_value = float seconds });
      print_endline (try verdict line with Too_long | Stack_overflow -> "past a limit")
    done
  with End_of_file -> ()
