use super::{grammar, messages, rule_names};
use crate::lang::Mode;
use crate::notation::Feed;

#[test]
fn rules_are_the_parsers_that_need_no_arguments() {
    let text = "let helper x = x + 1
let sign c = char c
let plain = sign '+'
let rec dummy () = passed_on and passed_on input = (dummy () <|> digit) input
let by_hand = function [] -> None | c :: rest -> Some (c, rest)
let parse text = plain (Strng.of_string text)
let plain = letter
module M = struct let inner = any end";
    let grammar = grammar("g.ml", text);
    assert_eq!(rule_names(&grammar), ["dummy ()", "passed_on", "by_hand", "plain", "M.inner"]);
    assert_eq!(grammar.mode, Mode::First);
}

#[test]
fn a_library_in_the_file_leaves_only_the_grammar_as_rules() {
    let own = grammar("g.ml", include_str!("../../../tests/cases/own_library.ml"));
    assert_eq!(rule_names(&own), ["digit", "binary", "backwards", "e ()"]);
    let definitions = |text| {
        let program = grammar("g.ml", text).program;
        let own = program.definitions().filter(|(_, it)| !program.sources[it.span.file].built_in);
        own.map(|(_, definition)| definition.name.clone()).collect::<Vec<_>>()
    };
    assert_eq!(
        definitions(include_str!("../../../tests/cases/by_hand.ml"))[..2],
        ["followed_by", "longest"]
    );
    assert_eq!(
        definitions(include_str!("../../../tests/cases/wrapped.ml"))[..2],
        ["parse", "several"]
    );
}

#[test]
fn a_choice_that_appends_means_list_mode() {
    assert_eq!(
        grammar("g.ml", "let (<|>) p q cs = p cs @ q cs\nlet s = digit <|> any").mode,
        Mode::List
    );
}

#[test]
fn samples_are_the_strings_that_parsers_are_tried_on() {
    let text = r#"let rec e () = many digit
let parse text = e () (Strng.of_string text)
let () = assert (test (e()) "1" = None); Printf.printf "%s" "no input"
let result = e () (Strng.of_string "2");;
"3" |> explode |> e ();;
List.map (test (many letter)) ["4"; "5"];;
parse "6";;"#;
    let samples = grammar("g.ml", text).samples;
    let samples: Vec<_> =
        samples.iter().map(|it| (it.rule.as_deref().unwrap_or("-"), &*it.input)).collect();
    let (e, letters) = ("e ()", "many letter");
    assert_eq!(samples, [(e, "1"), (e, "2"), (e, "3"), (letters, "4"), (letters, "5"), ("-", "6")]);
}

#[test]
fn a_lexer_may_be_a_function_on_a_string_or_a_list() {
    for lexer in [
        "let tokenize s = explode s",
        "let rec lexer = function [] -> [] | c :: cs -> c :: lexer cs",
    ] {
        let grammar = grammar("g.ml", &format!("{lexer}\nlet s = any"));
        assert!(matches!(grammar.feed, Feed::LexerFunction(_)), "{lexer}");
    }
}

#[test]
fn mistakes_are_named() {
    let texts = [
        "let number = many1 digt",
        "let s = char 'a' >>= fun _ -> s",
        "let first = second >> digit\nlet second = letter",
        "let rec e () = digit >>= fun _ -> e <|> eoi",
        "let rec s = char 'a' >>= fun _ -> s",
        "type t = Add of int * int\nlet s = return (Add 1 2)",
        "type t = Add of int * int\nlet s = return (Add (1, 2, 3))",
        "type t = Num of int\nlet s = return (List.map Num [])",
        "type t = Number\nlet s = return Numbr",
        "let s = return (List.lenght [])",
        "let s = digit\nlet table = Hashtbl.create 8\nlet count = ref 0\nlet f ~x = [| x |]",
        "open Course\nlet s = digit",
        "let square x = x * x",
    ];
    insta::assert_snapshot!(messages("g.ml", &texts));
}
