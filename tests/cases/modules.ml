module Ast = struct
  type t = Entry of (string * int) | Group of t list
  type place = { line : int; column : int }
  let origin = { line = 1; column = 0 }
  let advance place = function
    | '\n' -> { line = place.line + 1; column = 0 }
    | _ -> { place with column = place.column + 1 }
end

module Lex = struct
  open List
  let text p = many1 p >>= fun cs -> return (Strng.to_string cs)
  let size = many any >>= fun cs -> return (length cs)
  module Number = struct
    let natural = text digit >>= fun s -> return (int_of_string s)
  end
end

module N = Lex.Number
module Both = struct include Lex include N end

let entry = Both.(text letter >>= fun key -> char '=' >> natural >>= fun n -> return (Ast.Entry (key, n)))
let group = let open Ast in many (entry >>= fun e -> char ';' >> return e) >>= fun es -> return (Group es)
let place =
  many any >>= fun cs ->
  let { Ast.line; column = c } as p = List.fold_left Ast.advance Ast.origin cs in
  return (line, c, p = Ast.origin)
let (first, second) = (letter, N.natural)
let both = first >> second
let length = 3
let shadowed = return length
let length = 4
let kind = (digit >> return `Digit) <|> (letter >>= fun c -> return (`Letter c))
  >>= function `Digit -> return "digit" | `Letter c -> return (String.make 2 c)

(* Annotations tell constructors of one name apart. *)
type word = Num of int | Minus
type term = Num of int | Minus of term
let term_of (w : word) : term = match w with Num n -> Num n | Minus -> Minus (Num 0)
let word : char list -> (word * char list) option =
  (N.natural >>= fun n -> return (Num n : word)) <|> (char '-' >> return (Minus : word))
let terms = many word >>= fun ws -> return (List.map term_of ws)
