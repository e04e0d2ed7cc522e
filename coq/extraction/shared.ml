(* Keeps one node for each expression, and the results of pure functions on them. *)

open Node

type expr = (Syntax.sort, Syntax.F.former) Node.t

let mix (hash : int) (more : int) : int =
  let mixed = (hash + more) * 0x2545F4914F6CDD1D in
  mixed lxor (mixed lsr 29)

module Shapes = Hashtbl.Make (struct
  type t = (Syntax.sort, Syntax.F.former) shape

  (* Unlike [=], it does not walk what the two share. *)
  let alike a b = a == b || compare a b = 0

  let equal (a : t) (b : t) : bool =
    match (a, b) with
    | Bound _, Bound _ | Free _, Free _ -> alike a b
    | Abstraction (s, t, e), Abstraction (s', t', e') -> e == e' && alike s s' && alike t t'
    | Instance (f, x), Instance (f', x') -> f == f' && x == x'
    | Op (f, parts), Op (f', parts') -> List.equal ( == ) parts parts' && alike f f'
    | _ -> false

  let hash : t -> int = function
    | (Bound _ | Free _) as leaf -> Hashtbl.hash leaf
    | Abstraction (s, _, e) -> mix (Hashtbl.hash s) e.id
    | Instance (f, x) -> mix (mix 0 f.id) x.id
    | Op (f, parts) -> List.fold_left (fun hash part -> mix hash part.id) (Hashtbl.hash f) parts
end)

let nodes : expr Shapes.t = Shapes.create 4096

let node shape : expr =
  match Shapes.find_opt nodes shape with
  | Some known -> known
  | None ->
      let made = { id = Shapes.length nodes; shape } in
      Shapes.add nodes shape made;
      made

let bound (i, s) = node (Bound (i, s))
let free (x, s) = node (Free (x, s))
let abstraction (a, b, body) = node (Abstraction (a, b, body))
let instance (f, x) = node (Instance (f, x))
let op (f, parts) = node (Op (f, parts))

(* The function [f] for which [f e = step f e]. *)
let cached (step : (expr -> 'a) -> expr -> 'a) : expr -> 'a =
  let results = ref [||] in
  let rec self e =
    if e.id >= Array.length !results then results := Array.append !results (Array.make (e.id + 1) None);
    match !results.(e.id) with
    | Some result -> result
    | None ->
        let result = step self e in
        !results.(e.id) <- Some result;
        result
  in
  self

module Pairs = Hashtbl.Make (struct
  type t = int * int

  let equal ((a, b) : t) (c, d) = a = c && b = d
  let hash (a, b) = mix (mix 0 a) b
end)

(* The function [f] for which [f k e = step f k e]. No two [k] may have one number. *)
let remembered (number : 'k -> int) (step : ('k -> expr -> 'a) -> 'k -> expr -> 'a) : 'k -> expr -> 'a =
  let results = Pairs.create 16 in
  let rec self k e =
    let key = (number k, e.id) in
    match Pairs.find_opt results key with
    | Some result -> result
    | None ->
        let result = step self k e in
        Pairs.add results key result;
        result
  in
  self
