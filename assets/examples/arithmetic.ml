(* Arithmetic to a syntax tree. Each primed rule is handed the
   tree so far, so 1-2-3 groups to the left with no left recursion. *)
type tree = Num of int | Sub of tree * tree | Mul of tree * tree

let number =
  many1 digit >>= fun digits ->
  return (Num (int_of_string (Strng.to_string digits)))

let rec diff () = product () >>= diff'
and diff' left =
  (char '-' >> product () >>= fun right -> diff' (Sub (left, right)))
  <|> return left
and product () = factor () >>= product'
and product' left =
  (char '*' >> factor () >>= fun right -> product' (Mul (left, right)))
  <|> return left
and factor () =
  (char '(' >>= fun _ -> diff () >>= fun tree -> char ')' >> return tree)
  <|> number

let test p text = p (Strng.of_string text)
let _ = test (diff ()) "9-2*3"
let _ = test (diff ()) "1-2-3"
let _ = test (diff ()) "(1-2)*3"
let _ = test (diff ()) "1-"
