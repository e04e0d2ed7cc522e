(* Takes a certificate from standard input apart into its modules, and reports the checker's answer.
   The exit statuses are those of pml-verify. *)

let proved, rejected, past_a_limit, has_gaps = (0, 1, 2, 3)
let stop (status : int) = Printf.ksprintf (fun message -> prerr_endline ("error: " ^ message); exit status)

let rec int_of_positive : BinNums.positive -> int = function
  | Coq_xH -> 1
  | Coq_xO p -> 2 * int_of_positive p
  | Coq_xI p -> (2 * int_of_positive p) + 1

let int_of_n : BinNums.coq_N -> int = function N0 -> 0 | Npos p -> int_of_positive p

(* A forged length takes no more memory than the bytes that are there. *)
let take (count : int) : string =
  let bytes = Buffer.create 64 in
  try
    while Buffer.length bytes < count do
      Buffer.add_channel bytes stdin (min 65536 (count - Buffer.length bytes))
    done;
    Buffer.contents bytes
  with End_of_file -> stop rejected "the certificate is cut short"

let number (bytes : string) : int =
  let add byte high = if high > max_int / 256 then max_int else (256 * high) + Char.code byte in
  String.fold_right add bytes 0

(* The root hash, and the hash and the bytes of each module. *)
let read () : string * (string * string) list =
  if take 8 <> "\x89PMLC\r\n\x1A" then stop rejected "this is not a certificate";
  let version = take 4 in
  if number version < 1 || number version > int_of_n Decode.newest_version then
    stop rejected "this checker does not read version %d of the format" (number version);
  let one_module _ =
    let bytes = take (number (take 8)) in
    (Blake3.derive_key "pml 1 module" bytes, bytes)
  in
  let modules = List.init (number (take 4)) one_module in
  let root = Blake3.derive_key "pml 1 root" (String.concat "" (version :: List.map fst modules)) in
  if take 32 <> root then stop rejected "the certificate is damaged: its hash is wrong";
  match input_char stdin with
  | _ -> stop rejected "the certificate is damaged: something follows its hash"
  | exception End_of_file -> (root, modules)

let report (root : string) (modules : Certificate.coq_module list) : int =
  let item_names (m : Certificate.coq_module) =
    let name (item : Certificate.stored_item) = if item.item_name = "" then "(check)" else item.item_name in
    List.map (fun item -> String.escaped (m.module_name ^ "." ^ name item)) m.items
  in
  let names = Array.of_list (List.concat_map item_names modules) in
  match Certificate.check modules with
  | BadModule position ->
      stop rejected "the module %s is refused" (String.escaped (List.nth modules (int_of_n position)).module_name)
  | BadItem (item, step) ->
      stop rejected "%s, item %d, is refused at step %d" names.(int_of_n item) (int_of_n item) (int_of_n step)
  | Yes gaps ->
      let warn item = Printf.eprintf "warning: %s, item %d, rests on a hole or an assumption\n%!" names.(item) item in
      List.iter warn (List.rev_map int_of_n gaps);
      Printf.printf "the proved checker proves %d of %d items\nroot " (Array.length names - List.length gaps) (Array.length names);
      String.iter (fun byte -> Printf.printf "%02x" (Char.code byte)) root;
      print_newline ();
      if gaps = [] then proved else has_gaps

let () =
  (* Most of what it builds stays, so collecting often gains little. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 800 };
  set_binary_mode_in stdin true;
  try
    let root, modules = read () in
    match Decode.decode (List.map (fun (hash, bytes) -> String.fold_right List.cons (hash ^ bytes) []) modules) with
    | None -> stop rejected "a module cannot be decoded"
    | Some modules -> exit (report root modules)
  with
  | Stack_overflow | Out_of_memory -> stop past_a_limit "the checker has run out of stack or memory"
  | Sys_error cause -> stop past_a_limit "%s" cause
