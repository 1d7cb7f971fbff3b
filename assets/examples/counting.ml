(* Count the spaces in a text. OCaml evaluates the operands of
   >> first, so building this parser means building it again. *)
let rec eager () =
  (space >> eager () >>= fun n -> return (n + 1))
  <|> (any >> eager ())
  <|> (eoi >> return 0)

(* Under a fun, each call waits until a character has been read. *)
let rec count () =
  (space >>= fun _ -> count () >>= fun n -> return (n + 1))
  <|> (any >>= fun _ -> count ())
  <|> (eoi >> return 0)

let test p text = p (Strng.of_string text)
let _ = test (count ()) "a b c"
let _ = test (count ()) "  "
let _ = test (eager ()) "a b c"  (* never returns *)
