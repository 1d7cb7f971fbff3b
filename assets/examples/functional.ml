(* A small functional language: definitions, then one expression.
   A call starts as a variable does, so the call is tried first. *)
type expr =
  | Num of int | Var of string
  | Add of expr * expr | Call of string * expr list
type definition = Def of string * string list * expr

let spaced p = p >>= fun x -> many space >> return x
let sign c = spaced (char c)
let word p = spaced (many1 p) >>= fun cs -> return (Strng.to_string cs)
let name = word letter

(* After an opening bracket: items with commas, up to the closing one. *)
let listed item =
  item >>= fun first -> many (sign ',' >> item) >>= fun others ->
  sign ')' >> return (first :: others)

let rec expr () =
  operand () >>= fun left ->
  (sign '+' >> expr () >>= fun right -> return (Add (left, right)))
  <|> return left
and operand () =
  (name >>= fun f -> sign '(' >> listed (expr ()) >>= fun args ->
   return (Call (f, args)))
  <|> (name >>= fun x -> return (Var x))
  <|> (word digit >>= fun n -> return (Num (int_of_string n)))

let definition =
  name >>= fun f -> sign '(' >> listed name >>= fun params ->
  sign '=' >> expr () >>= fun body ->
  sign ';' >> return (Def (f, params, body))
let program =
  many definition >>= fun defs ->
  expr () >>= fun main -> return (defs, main)

let test p text = p (Strng.of_string text)
let _ = test program "f(x) = x + 1; f(2)"
let _ = test program "add(x, y) = x + y; add(1, add(2, 3))"
let _ = test program "f(x) = x f(2)"  (* the ; is missing *)
