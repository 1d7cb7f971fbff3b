(* Every combinator written on the input, under its own name first. *)
type 'a parser = char list -> ('a * char list) option

let pure x : 'a parser = fun cs -> Some (x, cs)
let and_then p f = fun cs -> match p cs with Some (x, cs) -> f x cs | None -> None
let otherwise p q cs = match p cs with Some _ as found -> found | None -> q cs
let second p q cs = match p cs with Some (_, cs) -> q cs | _ -> None
let first p q cs =
  match p cs with
  | None -> None
  | Some (x, cs) -> (match q cs with None -> None | Some (_, cs) -> Some (x, cs))
(* Nearly the same, but it consumes only what p does. *)
let followed_by p q cs =
  match p cs with
  | None -> None
  | Some (x, cs) -> (match q cs with None -> None | Some (_, _) -> Some (x, cs))
let transform p f cs = match p cs with Some (x, cs) -> Some (f x, cs) | None -> None
let such_that ok = function c :: cs when ok c -> Some (c, cs) | _ -> None
let rec repeat p cs =
  match p cs with
  | None -> Some ([], cs)
  | Some (x, cs) ->
    (match repeat p cs with Some (xs, cs) -> Some (x :: xs, cs) | None -> None)
let longest p q cs =
  match p cs, q cs with
  | Some (_, a), (Some (_, b) as other) when List.length b < List.length a -> other
  | None, other -> other
  | found, _ -> found
let ( let* ) = and_then
let ( <|> ) = otherwise
let ( >> ), ( << ) = second, first

let lower = such_that (fun c -> 'a' <= c && c <= 'z')
let name = let* c = lower in transform (repeat lower) (fun cs -> Strng.to_string (c :: cs))
let rec nest = lazy ((let* _ = char '(' in Lazy.force nest << char ')') <|> name)
let nested = Lazy.force nest
let called = followed_by name (char '(')
let keyword = longest (char 'i' >> pure "i") name
