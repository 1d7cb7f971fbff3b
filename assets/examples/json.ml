(* JSON, with whole numbers and strings without escapes. The first
   character decides among the alternatives, so one answer is enough. *)
type json =
  | Null | Bool of bool | Int of int | Text of string
  | Array of json list | Object of (string * json) list

let ( let* ) = ( >>= )
let sign c = char c >> many space
let word text value =
  List.fold_right (fun c rest -> char c >> rest)
    (Strng.of_string text) (many space >> return value)

let text =
  let* cs = char '"' >> many (noneof "\"") in
  sign '"' >> return (Strng.to_string cs)
let int =
  let* minus = (char '-' >> return "-") <|> return "" in
  let* ds = many1 digit in
  many space >> return (int_of_string (minus ^ Strng.to_string ds))
let commas item =
  (let* first = item in
   let* others = many (sign ',' >> item) in
   return (first :: others))
  <|> return []

let rec value () =
  word "null" Null <|> word "true" (Bool true) <|> word "false" (Bool false)
  <|> (let* n = int in return (Int n))
  <|> (let* s = text in return (Text s))
  <|> (let* _ = sign '[' in
       let* items = commas (value ()) in
       sign ']' >> return (Array items))
  <|> (let* _ = sign '{' in
       let* members = commas (member ()) in
       sign '}' >> return (Object members))
and member () =
  let* key = text in
  let* v = sign ':' >> value () in
  return (key, v)

let test p input = p (Strng.of_string input)
let _ = test (value ()) {|{"a": [1, true]}|}
let _ = test (value ()) {|[null, -2, "x", {}]|}
let _ = test (value ()) {|[1, 2,]|}
