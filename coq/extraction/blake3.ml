(* BLAKE3's key derivation, with which a certificate names its modules. No theorem rests on it. *)

let initial = [| 0x6A09E667; 0xBB67AE85; 0x3C6EF372; 0xA54FF53A; 0x510E527F; 0x9B05688C; 0x1F83D9AB; 0x5BE0CD19 |]
let permutation = [| 2; 6; 3; 10; 7; 0; 4; 13; 1; 11; 12; 5; 9; 14; 15; 8 |]

(* The order of a block's words in each of the seven rounds. *)
let orders =
  let rec from order count = if count = 0 then [] else order :: from (Array.map (Array.get order) permutation) (count - 1) in
  from (Array.init 16 Fun.id) 7

let chunk_start, chunk_end, parent, root, key_context, key_material = (1, 2, 4, 8, 32, 64)
let block_bytes, chunk_bytes = (64, 1024)
let word (n : int) : int = n land 0xFFFFFFFF
let rotate (n : int) (by : int) : int = word ((n lsr by) lor (n lsl (32 - by)))

let compress (chain : int array) (block : int array) ~(counter : int) ~(length : int) ~(flags : int) : int array =
  let v = Array.concat [ chain; Array.sub initial 0 4; [| word counter; counter lsr 32; length; flags |] ] in
  let mix a b c d first second =
    v.(a) <- word (v.(a) + v.(b) + first);
    v.(d) <- rotate (v.(d) lxor v.(a)) 16;
    v.(c) <- word (v.(c) + v.(d));
    v.(b) <- rotate (v.(b) lxor v.(c)) 12;
    v.(a) <- word (v.(a) + v.(b) + second);
    v.(d) <- rotate (v.(d) lxor v.(a)) 8;
    v.(c) <- word (v.(c) + v.(d));
    v.(b) <- rotate (v.(b) lxor v.(c)) 7
  in
  let round (order : int array) =
    for i = 0 to 3 do
      mix i (4 + i) (8 + i) (12 + i) block.(order.(2 * i)) block.(order.((2 * i) + 1))
    done;
    for i = 0 to 3 do
      let diagonal row = (4 * row) + ((i + row) land 3) in
      mix i (diagonal 1) (diagonal 2) (diagonal 3) block.(order.(8 + (2 * i))) block.(order.(9 + (2 * i)))
    done
  in
  List.iter round orders;
  Array.init 8 (fun i -> v.(i) lxor v.(i + 8))

(* [last] holds the flags that only the last compression takes. *)
let hash (key : int array) (flags : int) (text : string) : int array =
  let rec chunk chain start stop last =
    let length = min block_bytes (stop - start) in
    let bytes = Bytes.make block_bytes '\000' in
    Bytes.blit_string text start bytes 0 length;
    let block = Array.init 16 (fun i -> word (Int32.to_int (Bytes.get_int32_le bytes (4 * i)))) in
    let is_first, is_last = (start mod chunk_bytes = 0, start + length = stop) in
    let flags = flags lor (if is_first then chunk_start else 0) lor if is_last then chunk_end lor last else 0 in
    let chain = compress chain block ~counter:(start / chunk_bytes) ~length ~flags in
    if is_last then chain else chunk chain (start + length) stop last
  in
  let rec tree start stop last =
    if stop - start <= chunk_bytes then chunk key start stop last
    else
      let rec left size = if 2 * size < stop - start then left (2 * size) else size in
      let middle = start + left chunk_bytes in
      let block = Array.append (tree start middle 0) (tree middle stop 0) in
      compress key block ~counter:0 ~length:block_bytes ~flags:(flags lor parent lor last)
  in
  tree 0 (String.length text) root

let derive_key (context : string) (material : string) : string =
  let words = hash (hash initial key_context context) key_material material in
  String.init 32 (fun i -> Char.chr ((words.(i / 4) lsr (8 * (i mod 4))) land 255))
