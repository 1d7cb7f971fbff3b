(* Parsers that return a list of pairs, with a choice that commits and one that keeps all. *)
let return x input = [(x, input)]
let ( >>= ) p f input = List.concat_map (fun (x, rest) -> f x rest) (p input)
let ( <|> ) p q input = match p input with [] -> q input | found -> found
let ( ++ ) p q input = p input @ q input
let item = function [] -> [] | c :: rest -> [(c, rest)]

let rec prefixes () = (item >>= fun c -> prefixes () >>= fun cs -> return (c :: cs)) ++ return []
let committed = (item >>= fun _ -> prefixes ()) <|> return ['?']
