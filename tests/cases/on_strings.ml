(* Parsers whose input is a string. *)
type 'a parser = string -> ('a * string) option

let return x s = Some (x, s)
let ( >>= ) p f s = match p s with None -> None | Some (x, rest) -> f x rest
let drop n s = String.sub s n (String.length s - n)
let next s = if s = "" then None else Some (s.[0], drop 1 s)
let prefix word s =
  let n = String.length word in
  if String.length s >= n && String.sub s 0 n = word then Some (word, drop n s) else None

let tagged = prefix "no." >>= fun word -> next >>= fun c -> return (word, c)
