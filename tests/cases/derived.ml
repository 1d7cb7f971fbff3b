let number = many1 digit >>= fun ds -> return (int_of_string (Strng.to_string ds))
let numbers = between (char '[') (char ']') (sep_by number (char ','))
let path = sep_by1 (many1 letter) (string "::")
let statement = string "let" << many1 space << eoi <|> string "le"
let minus = char '-' >> return ( - )
let rec difference input = chainl1 operand (minus <|> (char '/' >> return ( / ))) input
and operand input = (number <|> between (char '(') (char ')') difference) input
let power = chainr1 number (char '^' >> return (fun x y -> int_of_float (float x ** float y)))
let sign = optional (choice [char '+'; char '-'])
