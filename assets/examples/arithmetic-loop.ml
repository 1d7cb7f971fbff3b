(* The same trees, straight from diff ::= diff - number | number.
   With its input as a parameter the parser can be built, but it
   runs itself at the same place before it has read anything. *)
type tree = Num of int | Sub of tree * tree

let number =
  many1 digit >>= fun digits ->
  return (Num (int_of_string (Strng.to_string digits)))

let rec diff input =
  ((diff >>= fun left ->
    char '-' >> number >>= fun right -> return (Sub (left, right)))
   <|> number) input

let test p text = p (Strng.of_string text)
let _ = test diff "1-2-3"  (* never returns *)
let _ = test number "1-2-3"
