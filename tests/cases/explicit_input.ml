type tree = Leaf | Node of tree * tree

let rec tree input = (node <|> (char '.' >> return Leaf)) input
and node = fun input ->
  let inside = tree >>= fun l -> tree >>= fun r -> return (Node (l, r)) in
  input |> (char '(' >> inside >>= fun t -> char ')' >> return t)

let rec count n p input =
  if n = 0 then return [] input
  else (p >>= fun x -> count (n - 1) p >>= fun xs -> return (x :: xs)) input
let counted = digit >>= fun d -> count (Char.code d - 48) letter

(* These look at the input themselves. *)
let peek p input = match p input with Some (x, _) -> Some (x, input) | None -> None
let unless p input = match p input with Some _ -> None | None -> Some ((), input)
let keyword = char 'i' >> char 'f' >> unless letter >> peek any

let rec by_hand input =
  match digit input with
  | Some (d, '+' :: rest) ->
    begin match by_hand rest with
    | Some (n, rest) -> Some (Char.code d - 48 + n, rest)
    | None -> None
    end
  | Some (d, rest) -> Some (Char.code d - 48, rest)
  | None -> None

let double = function
  | a :: b :: rest when a = b -> Some (a, rest)
  | _ -> None
let doubles = many1 double
let remaining input = return (List.length input) input
let rec stuck input = match stuck input with None -> digit input | found -> found
