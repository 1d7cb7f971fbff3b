exception Too_big of int
let all f = many any >>= fun cs -> return (f (Strng.to_string cs))

let integer = all int_of_string
let caught = all (fun s -> try int_of_string s with Failure message -> String.length message)
let divided = all (fun s -> try 10 / int_of_string s with Division_by_zero -> -1)
let bounded = all (fun s ->
  match (let n = int_of_string s in if n > 9 then raise (Too_big n) else n) with
  | 0 -> "none"
  | n -> Printf.sprintf "%d%% of %s, %c %b" n s s.[0] (n > 4)
  | exception Too_big n -> "over by " ^ string_of_int (n - 9))
let looked_up = all (fun s -> try List.assoc s ["a", 1; "b", 2] with Not_found -> 0)
let partial = all (function "a" -> 1)
let real = all (fun s -> string_of_float (float_of_string s *. 2.))

let strings = all (fun s ->
  (String.split_on_char ',' s |> List.map String.trim |> List.map String.capitalize_ascii,
   String.uppercase_ascii s, String.index_opt s ',', String.contains s 'b',
   String.concat "-" [s; s], String.map (fun c -> if c = ' ' then '_' else c) s,
   String.init 3 (fun i -> Char.chr (65 + i)), compare s "b", "\065\x42\
   C" ^ {|\d|} = "ABC\\d"))

let lists = many digit >>= fun ds ->
  let ns = List.map (fun d -> Char.code d - 48) ds in
  return
    (List.sort compare ns, List.sort_uniq (fun a b -> b - a) ns, List.partition (fun n -> n mod 2 = 0) ns,
     List.mapi ( * ) ns, List.fold_right ( - ) ns 0, List.nth_opt ns 2, List.concat_map (fun n -> [n; n]) ns,
     List.filter_map (fun n -> if n > 2 then Some (-n) else None) ns, List.rev_append ns [0],
     (List.exists ((<) 3) ns, List.for_all ((<) 0) ns), Option.value ~default:9 (List.find_opt ((=) 1) ns),
     List.split (List.combine ns ds), max ns [3], List.init 3 succ)
let head = many digit >>= fun ds -> return (List.hd ds)

let loops = many digit >>= fun ds ->
  let total = ref 0 and order = Buffer.create 8 in
  for i = List.length ds - 1 downto 0 do
    total := !total + i;
    Buffer.add_char order (List.nth ds i)
  done;
  let rec even n = n = 0 || odd (n - 1) and odd n = n <> 0 && even (n - 1) in
  return (!total, Buffer.contents order, even !total)
