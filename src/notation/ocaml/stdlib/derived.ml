(* The part of the standard library that is easily said in terms of the rest. *)
type ('a, 'e) result = Ok of 'a | Error of 'e

let ( |> ) x f = f x
let ( @@ ) f x = f x
let lnot n = -n - 1

module List = struct
  include List
  let zip name xs ys = if length xs = length ys then combine xs ys else invalid_arg ("List." ^ name)
  let map2 f xs ys = map (fun (x, y) -> f x y) (zip "map2" xs ys)
  let fold_left2 f start xs ys = fold_left (fun so_far (x, y) -> f so_far x y) start (zip "fold_left2" xs ys)
  let fold_right2 f xs ys start = fold_right (fun (x, y) -> f x y) (zip "fold_right2" xs ys) start
  let rec for_all2 f xs ys = match xs, ys with
    | [], [] -> true
    | x :: xs, y :: ys -> f x y && for_all2 f xs ys
    | _ -> invalid_arg "List.for_all2"
  let iteri f xs = ignore (mapi f xs)
  let filteri keep xs = concat (mapi (fun i x -> if keep i x then [x] else []) xs)
  let rec find_map f = function
    | [] -> None
    | x :: xs -> (match f x with None -> find_map f xs | found -> found)
  let rec remove_assoc key = function
    | [] -> []
    | (other, value) :: pairs -> if other = key then pairs else (other, value) :: remove_assoc key pairs
end

module String = struct
  include String
  let empty = ""
  let mapi f text = init (length text) (fun i -> f i text.[i])
  let iteri f text = List.iteri f (Strng.of_string text)
  let uncapitalize_ascii text = mapi (fun i c -> if i = 0 then Char.lowercase_ascii c else c) text
  let index_from_opt text start c = Option.map (( + ) start) (index_opt (sub text start (length text - start)) c)
  let index_from text start c = start + index (sub text start (length text - start)) c
  let rindex text c = length text - 1 - index (Strng.to_string (List.rev (Strng.of_string text))) c
  let rindex_opt text c = if contains text c then Some (rindex text c) else None
end

module Option = struct
  include Option
  let none = None
  let join nested = bind nested (fun inner -> inner)
  let iter f option = ignore (map f option)
end

module Result = struct
  let ok value = Ok value
  let error why = Error why
  let bind result f = match result with Ok value -> f value | Error why -> Error why
  let map f result = bind result (fun value -> Ok (f value))
  let to_option = function Ok value -> Some value | Error _ -> None
  let is_ok result = to_option result <> None
  let is_error result = to_option result = None
end

module Lst = List
module Pervasives = Stdlib
