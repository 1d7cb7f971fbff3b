(* Parsers wrapped in a constructor, under other names. *)
type 'a parser = Parser of (char list -> ('a * char list) option)

let parse (Parser f) input = f input
let result x = Parser (fun input -> Some (x, input))
let zero = Parser (fun _ -> None)
let item = Parser (function [] -> None | c :: rest -> Some (c, rest))
let bind p f = Parser (fun input ->
  match parse p input with None -> None | Some (x, rest) -> parse (f x) rest)
let ( >>= ) = bind
let ( +++ ) p q = Parser (fun input ->
  match parse p input with None -> parse q input | found -> found)
let satisfy ok = item >>= fun c -> if ok c then result c else zero
let rec several p = (p >>= fun x -> several p >>= fun xs -> result (x :: xs)) +++ result []

let vowel = satisfy (fun c -> List.mem c ['a'; 'e'; 'i'; 'o'; 'u'])
let ending = Parser (fun input -> if input = [] then Some ("end", []) else None)
let vowels = several vowel >>= fun vs -> (ending +++ result "more") >>= fun e -> result (List.length vs, e)
