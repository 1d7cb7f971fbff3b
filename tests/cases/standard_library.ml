(* Actions that lean on the standard library. *)
type re = Eps | Chr of char | Alt of re * re | Seq of re list | Star of re | Rep of re * int * int option
let ( >>| ) p f = p >>= fun x -> return (f x)
let ( << ) p q = p >>= fun x -> q >> return x
let between a b p = a >> p << b
let sep_by1 p g = p >>= fun x -> many (g >> p) >>= fun xs -> return (x :: xs)
let sep_by p g = sep_by1 p g <|> return []
let nat = many1 digit >>| List.fold_left (fun n d -> 10 * n + Char.code d - Char.code '0') 0
let opt p = (p >>| fun x -> Some x) <|> return None
let rec alt () = seq () >>= fun a -> (char '|' >>= fun _ -> alt () >>| fun b -> Alt (a, b)) <|> return a
and seq () = many (post ()) >>| function [] -> Eps | [x] -> x | xs -> Seq xs
and post () = atom () >>= suffix
and suffix a =
  (char '*' >>= fun _ -> suffix (Star a))
  <|> (between (char '{') (char '}') (nat >>= fun lo -> opt (char ',' >> nat) >>| fun hi -> lo, hi) >>= fun (lo, hi) -> suffix (Rep (a, lo, hi)))
  <|> return a
and atom () = (char '(' >>= fun _ -> alt () << char ')') <|> (char '\\' >> any >>| fun c -> Chr c) <|> (noneof "()|*{}\\" >>| fun c -> Chr c)
let csv = sep_by1 (sep_by1 (many (noneof ",\n") >>| Strng.to_string >>| String.trim >>| String.capitalize_ascii) (char ',')) (char '\n') << eoi
let rec count n p = if n <= 0 then return [] else p >>= fun x -> count (n-1) p >>= fun xs -> return (x :: xs)
let netstring = nat >>= fun n -> char ':' >> count n any >>= fun cs -> char ',' >> return (n, Strng.to_string (List.rev cs))
let hex = sat (function '0'..'9' | 'a'..'f' -> true | _ -> false)
let colour = char '#' >> count 3 (count 2 hex >>| fun ds -> int_of_string ("0x" ^ Strng.to_string ds)) >>| function [r;g;b] -> (r lsl 16) lor (g lsl 8) lor b, -r / 7, -g mod 7, b asr 1, lnot r land 15 | _ -> assert false
let stats = sep_by1 nat (many1 space) >>| fun xs -> let s = List.sort (fun a b -> compare b a) xs in (s, List.mapi (fun i x -> i * x) s, List.partition (fun x -> x mod 2 = 0) xs, List.assoc_opt 2 (List.combine xs s), String.concat ";" (List.map string_of_int xs), List.sort_uniq compare xs, max "a" "B", compare (Some 1) None, List.nth_opt xs 5)
let real = many1 digit >>= fun a -> char '.' >> many digit >>= fun b -> return (string_of_float (float_of_string (Strng.to_string (a @ '.' :: b)) *. 2.), Printf.sprintf "%05d|%-4s|%.2f|%x|%c|%S" 42 "a" 1.005 255 'z' "q\n")
let roman = let v c n = char c >> return n in many1 (v 'I' 1 <|> v 'V' 5 <|> v 'X' 10) >>| fun l -> fst (List.fold_right (fun x (sum, top) -> if x < top then sum - x, top else sum + x, x) l (0, 0))
let words = sep_by (many1 letter >>| Strng.to_string) (char ' ') >>| fun ws -> List.map (fun w -> String.sub w 0 1, w.[String.length w - 1], String.index_opt w 'a', String.split_on_char 'a' w, String.init 2 (fun i -> w.[0]), String.map Char.uppercase_ascii w) ws
let lists = sep_by1 nat space >>| fun xs -> let ys = List.rev xs in
  (List.map2 ( - ) xs ys, List.fold_left2 (fun s x y -> 2 * s + x - y) 0 xs ys, List.fold_right2 (fun x y s -> x :: y :: s) xs ys [],
   List.for_all2 ( = ) xs ys, List.filteri (fun i _ -> i <> 1) xs, List.find_map (fun x -> if x > 2 then Some (-x) else None) xs,
   List.remove_assoc 1 (List.combine xs ys), (try List.map2 max xs [] with Invalid_argument _ -> [0]), Option.join (Some (List.nth_opt xs 1)),
   Result.to_option (Result.bind (Result.map succ (Ok 1)) (fun x -> if x > List.hd xs then Error "big" else Ok x)))
let strings = many any >>| Strng.to_string >>| fun s ->
  (String.uncapitalize_ascii s, String.rindex_opt s 'a', String.index_from_opt s 2 'a', (try String.index_from s 1 'B' with Not_found -> -1),
   Printf.sprintf "%6s|%C|%X|%8.1f|%.0f|%-4d|%04d|100%%" s '\'' (-1) 0.25 2.5 (-7) (-7))
