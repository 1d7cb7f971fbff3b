(* Applicative style, look-ahead, and parsers that count. *)
type regex = Eps | Sym of char | Cat of regex * regex | Alt of regex * regex | Star of regex
let ( <$> ) f p = p >>= fun x -> return (f x)
let ( <*> ) pf p = pf >>= fun f -> f <$> p
let option default p = p <|> return default
let rec alt () = cat () >>= fun l -> option l (char '|' >>= fun _ -> (fun r -> Alt (l, r)) <$> alt ())
and cat () = (function [] -> Eps | x :: xs -> List.fold_left (fun a b -> Cat (a, b)) x xs) <$> many (star ())
and star () = atom () >>= fun a -> many (char '*') >>= fun stars -> return (List.fold_right (fun _ r -> Star r) stars a)
and atom () = ((fun c -> Sym c) <$> letter) <|> (char '(' >>= fun _ -> alt () >>= fun r -> char ')' >> return r)

let numerals = [ ("M", 1000); ("CM", 900); ("D", 500); ("CD", 400); ("C", 100); ("XC", 90); ("L", 50); ("XL", 40); ("X", 10); ("IX", 9); ("V", 5); ("IV", 4); ("I", 1) ]
let word w = String.fold_left (fun p c -> p >> char c >> return ()) (return ()) w
let by_length = List.stable_sort (fun (a, _) (b, _) -> compare (String.length b) (String.length a)) numerals
let numeral = List.fold_right (fun (w, n) rest -> (word w >> return n) <|> rest) by_length fail
let roman = List.fold_left ( + ) 0 <$> many1 numeral
let rec count n p = if n <= 0 then return [] else return List.cons <*> p <*> count (pred n) p
let nat = (fun ds -> List.fold_left (fun n d -> 10 * n + Char.(code d - code '0')) 0 ds) <$> many1 digit
let netstring = nat >>= fun n -> char ':' >> count n any >>= fun cs -> char ',' >> return (Strng.to_string cs)
let not_followed_by p input = match p input with Some _ -> None | None -> Some ((), input)
let look p = fun input -> Option.map (fun (x, _) -> (x, input)) (p input)
let keyword w = word w >> not_followed_by letter >> return w
let rec until stop input = ((stop >> return []) <|> (any >>= fun c -> until stop >>= fun cs -> return (c :: cs))) input
let comment = word "(*" >> until (word "*)") >>= fun cs -> return (String.trim (Strng.to_string cs))
let abc = look (many1 (char 'a')) >>= fun l -> let n = List.length l in
  count n (char 'a') >> count n (char 'b') >> count n (char 'c') >> eoi >> return n
let date = count 4 digit >>= fun y -> char '-' >> nat >>= fun m -> char '-' >> nat >>= fun d ->
  let year = int_of_string @@ Strng.to_string y in
  let leap = year mod 4 = 0 && (year mod 100 <> 0 || year mod 400 = 0) in
  let days = match m with 2 when leap -> 29 | 2 -> 28 | 4 | 6 | 9 | 11 -> 30 | _ -> 31 in
  if d >= 1 && d <= days then return (year, m, d) else fail
let hex = token (function '0' .. '9' as c -> Some (Char.code c - 48) | ('a' .. 'f' | 'A' .. 'F') as c -> Some (Char.code (Char.lowercase_ascii c) - 87) | _ -> None)
let colour = char '#' >> count 3 (hex >>= fun h -> hex >>= fun l -> return (h lsl 4 lor l))
