let ( <$> ) f p = p >>| f
let ( <*> ) p q = p >>= fun f -> q >>| f

let test p text = p (Strng.of_string text)
let between opening closing p = opening >> p << closing
let sep_by1 p gap = p >>= fun first -> many (gap >> p) >>= fun others -> return (first :: others)
let sep_by p gap = sep_by1 p gap <|> return []
let choice parsers = List.fold_right ( <|> ) parsers fail

let chainl1 p operator =
  let rec more left = (operator >>= fun f -> p >>= fun right -> more (f left right)) <|> return left in
  p >>= more

let rec chainr1 p operator =
  p >>= fun left -> (operator >>= fun f -> chainr1 p operator >>= fun right -> return (f left right)) <|> return left
