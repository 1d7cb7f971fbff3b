(* The library spelled out in the file, with its helper modules, as a course hands it out. *)
module Lst = struct
  let rec mem x = function [] -> false | y :: ys -> x = y || mem x ys
  let rec fold_left f acc = function [] -> acc | x :: xs -> fold_left f (f acc x) xs
  let reverse xs = fold_left (fun acc x -> x :: acc) [] xs
end;;

module Strng : sig
  val of_string : string -> char list
  val to_string : char list -> string
end = struct
  let of_string s =
    let rec go i acc = if i < 0 then acc else go (i - 1) (s.[i] :: acc) in
    go (String.length s - 1) []
  let to_string cs =
    let buffer = Buffer.create 16 in
    List.iter (Buffer.add_char buffer) cs;
    Buffer.contents buffer
end;;

type ('t, 'a) parser = 't list -> ('a * 't list) option;;

let token (f : 't -> 'a option) : ('t, 'a) parser = function
  | [] -> None
  | t :: ts -> (match f t with Some x -> Some (x, ts) | None -> None);;
let sat ok = token (fun t -> if ok t then Some t else None);;
let eoi = function [] -> Some ((), []) | _ -> None;;
let return x : ('t, 'a) parser = fun ts -> Some (x, ts);;
let (<|>) p q ts = match p ts with None -> q ts | found -> found;;
let (>>=) p f ts = match p ts with None -> None | Some (x, rest) -> f x rest;;
let (>>) p q = p >>= fun _ -> q;;
let rec many p = many1 p <|> return []
and many1 p = p >>= fun x -> many p >>= fun xs -> return (x :: xs);;
let char c = sat ((=) c);;
let oneof s = let cs = Strng.of_string s in sat (fun c -> Lst.mem c cs);;
let digit = oneof "01";;
let test p s = p (Strng.of_string s);;

let binary : (char, int) parser =
  many1 digit >>= fun ds ->
  return (Lst.fold_left (fun n d -> 2 * n + Char.code d - Char.code '0') 0 ds);;
let backwards = many1 digit >>= fun ds -> return (Strng.to_string (Lst.reverse ds));;
let rec e () = binary >>= fun n -> (char '+' >> e () >>= fun m -> return (n + m)) <|> (eoi >> return n);;

test (e ()) "10+11";;
let () = ignore (test binary "102");;
