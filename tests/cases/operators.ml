let ( <$> ) f p = p >>= fun x -> return (f x)
let ( <*> ) pf px = pf >>= fun f -> f <$> px
let ( <* ) p q = p >>= fun x -> q >>= fun _ -> return x
let ( *> ) = ( >> )
let ( ++ ) p q = p >>= fun x -> q >>= fun y -> return (x, y)
let ( ^^^ ) p x = p >> return x
let ( !! ) c = char c
let ( let* ) = ( >>= )
let ( let+ ) p f = f <$> p
let ( and+ ) = ( ++ )

let pair = (fun a b -> (b, a)) <$> letter <* !!',' <*> digit
(* Each of these binds tighter than the choice. *)
let levels = letter ++ digit ^^^ "both" <|> !!'-' *> digit ^^^ "minus"
let triple = let+ a = letter and+ b = digit and+ _ = eoi in [b; a]
let piped = digit |> many1 |> (<$>) List.length
let applied = many @@ (char 'a' <|> char 'b')
let block = begin let* x = digit in let* y = digit in if x < y then return (x, y) else fail end
(* A fun takes all that follows it, the choice too. *)
let greedy = digit >>= fun d -> char '!' <|> return d
let branch = digit >>= function '0' -> letter | '1' -> digit <|> letter | _ -> fail
let conditional = digit >>= fun d -> if d = '0' then letter else digit <|> return '?'
let tupled = digit >>= fun d -> return @@ (d, - 1 :: 2 - -3 * 2 :: [7 mod -2; -7 / 2] @ [1 lsl 4])
let folded = List.fold_left ( <|> ) fail (List.map char ['x'; 'y'])
