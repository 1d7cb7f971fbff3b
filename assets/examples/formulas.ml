(* Two stages. The lexer turns characters into tokens and drops
   the spaces; the other rules read its tokens. *)
type token = LPAR | RPAR | NOT | AND | OR | VAR of string
type formula =
  | Var of string | Not of formula
  | And of formula * formula | Or of formula * formula

let sign c t = char c >> return t
let one_token =
  sign '(' LPAR <|> sign ')' RPAR
  <|> sign '!' NOT <|> sign '&' AND <|> sign '|' OR
  <|> (many1 letter >>= fun cs -> return (VAR (Strng.to_string cs)))
let lexer =
  many space >> many (one_token >>= fun t -> many space >> return t)

let is t = sat ((=) t)
let rec disjunction () =
  conjunction () >>= fun f ->
  (is OR >> disjunction () >>= fun g -> return (Or (f, g))) <|> return f
and conjunction () =
  literal () >>= fun f ->
  (is AND >> conjunction () >>= fun g -> return (And (f, g))) <|> return f
and literal () =
  token (function VAR name -> Some (Var name) | _ -> None)
  <|> (is NOT >>= fun _ -> literal () >>= fun f -> return (Not f))
  <|> (is LPAR >>= fun _ -> disjunction () >>= fun f -> is RPAR >> return f)

(* parsescope: input="p & !q | r" *)
(* parsescope: input="!(rain | snow)" *)
(* parsescope: input="p q" *)
(* parsescope: input="p ? q" *)
