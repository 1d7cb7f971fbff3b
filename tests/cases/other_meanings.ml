(* Familiar names with other meanings, which must win over the built-in ones. *)
let token p = p >>= fun x -> many space >>= fun _ -> return x
let ( >> ) f g x = g (f x)
let char c = token (char c)
let fail message = fun _ -> failwith message
let rec many p = return [] <|> (p >>= fun x -> many p >>= fun xs -> return (x :: xs))
let any = letter <|> digit

let number = token (many1 digit) >>= (Strng.to_string >> int_of_string >> return)
let sum = number >>= fun a -> char '+' >>= fun _ -> number >>= fun b -> return (a + b)
let reluctant = many digit
let strict = any <|> fail "not a word"

let ( >>= ) option f = match option with None -> None | Some x -> f x
let halved = function
  | c :: rest -> int_of_string_opt (String.make 1 c) >>= fun n -> Some (n / 2, rest)
  | [] -> None
