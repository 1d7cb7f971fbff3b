type token = NUM of int | ID of string | LAMBDA | DOT | OPEN | CLOSE
type term = Const of int | Var of string | Abs of string * term | App of term * term
exception Bad_character of char

let tokenize text =
  let n = String.length text in
  let span test i =
    let j = ref i in
    while !j < n && test text.[!j] do incr j done;
    (String.sub text i (!j - i), !j) in
  let rec from i =
    if i >= n then []
    else match text.[i] with
      | ' ' | '\t' | '\n' -> from (i + 1)
      | '\\' -> LAMBDA :: from (i + 1)
      | '.' -> DOT :: from (i + 1)
      | '(' -> OPEN :: from (i + 1)
      | ')' -> CLOSE :: from (i + 1)
      | '0' .. '9' ->
        let digits, j = span (function '0' .. '9' -> true | _ -> false) i in
        NUM (int_of_string digits) :: from j
      | 'a' .. 'z' | '_' ->
        let name, j = span (fun c -> c >= 'a' && c <= 'z' || c = '_') i in
        ID name :: from j
      | c -> raise (Bad_character c) in
  from 0

let expect wanted = function t :: rest when t = wanted -> Some ((), rest) | _ -> None
let name = function ID x :: rest -> Some (x, rest) | _ -> None
let constant = token (function NUM n -> Some (Const n) | _ -> None)

let rec term () =
  (expect LAMBDA >> name >>= fun x -> expect DOT >> term () >>= fun body -> return (Abs (x, body)))
  <|> (atom () >>= fun f -> many (atom ()) >>= fun args ->
       return (List.fold_left (fun f x -> App (f, x)) f args))
and atom () =
  constant <|> (name >>= fun x -> return (Var x))
  <|> (char OPEN >>= fun _ -> term () >>= fun t -> char CLOSE >> return t)
