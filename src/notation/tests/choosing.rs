use super::{grammar, messages, read, with_rule};
use crate::lang::{Dialect, Mode};
use crate::notation::{Choices, Feed, Highlight, detect, highlight, load};
use crate::source::{self, Source};

const TOKENS: &str = "type t = A | B
let word = char 'a' >> return A
let lexer = many word
let scan text = List.map (fun _ -> B) (explode text)
let s = token (function A -> Some 1 | _ -> None)";

#[test]
fn the_content_decides_without_a_known_extension() {
    let texts = [
        ("# rules\nS -> aS | b", Dialect::Bnf),
        ("<s> ::= \"let\" <s>", Dialect::Bnf),
        (r#""a" "b"*"#, Dialect::Bnf),
        ("(* val *)\nlet s = digit", Dialect::OCaml),
        ("many (char 'a')", Dialect::OCaml),
        ("// let\nlazy val S = p\"a\"", Dialect::Scala),
        ("many(elem('a'))", Dialect::Scala),
        (r#""a" ~ "b""#, Dialect::Scala),
    ];
    for (text, dialect) in texts {
        assert_eq!(detect(&Source::new("grammar.txt", text)), dialect, "{text}");
    }
    assert_eq!(detect(&Source::new("G.ML", "S ::= a")), Dialect::OCaml);
}

#[test]
fn the_default_rule_is_the_one_that_is_run_or_reaches_most() {
    let start = |text: &str| grammar("g.ml", text).start.name;
    let rules = "let a = digit\nlet b = a >> a\nlet c = b\nlet d = letter\n";
    assert_eq!(start(rules), "c");
    assert_eq!(start(&format!("{rules}let _ = test a \"1\", test b \"11\"")), "b");
    assert_eq!(start(&format!("{rules}let _ = test (many d) \"x\"")), "many d");
    assert_eq!(start(&format!("{rules}(* parsescope: rule=d *)\nlet _ = test a \"1\"")), "d");
    assert_eq!(grammar("g.bnf", "T ::= x | (E)\nE ::= T + E | T").start.name, "T");
    assert_eq!(start(TOKENS), "s");
}

#[test]
fn comments_set_defaults() {
    let text = "# parsescope: mode=list rule=T input=\"a \\\"b\\\"\\n\"\n// parsescope: input=c\nS ::= T\nT ::= a";
    let grammar = grammar("g.bnf", text);
    assert_eq!((grammar.mode, grammar.start.name.as_str()), (Mode::List, "T"));
    let inputs: Vec<_> = grammar.samples.iter().map(|sample| sample.input.as_str()).collect();
    assert_eq!(inputs, ["a \"b\"\n", "c"]);
    assert_eq!(read("g.bnf", text, &with_rule("S")).unwrap().start.name, "S");
    let settings = ["mod=list", "mode=lazy", "input=\"a", "rule=T", "shows rules at work"];
    let texts = settings.map(|settings| format!("# parsescope: {settings}\nS ::= a"));
    insta::assert_snapshot!(messages("g.bnf", &texts.each_ref().map(String::as_str)));
}

#[test]
fn only_the_rules_of_the_lexer_read_text() {
    let feed = |choices| read("g.ml", TOKENS, &choices).unwrap().feed;
    for rule in ["lexer", "word", "word >> word"] {
        assert_eq!(feed(with_rule(rule)), Feed::Text, "{rule}");
    }
    assert!(matches!(feed(with_rule("many s")), Feed::LexerParser(_)));
    assert!(matches!(
        feed(Choices { lexer: Some("scan".into()), ..with_rule("s") }),
        Feed::LexerFunction(_)
    ));
    assert!(matches!(
        feed(Choices { tokens: Some("[A]".into()), ..with_rule("s") }),
        Feed::Tokens(_)
    ));
    assert_eq!(grammar("g.ml", TOKENS).lexer_rule.as_deref(), Some("lexer"));
}

#[test]
fn a_missing_lexer_is_asked_for() {
    let text = TOKENS.replace("let lexer = many word\n", "");
    let error = |lexer: Option<&str>| {
        read("g.ml", &text, &Choices { lexer: lexer.map(str::to_owned), ..with_rule("s") })
            .unwrap_err()
    };
    insta::assert_snapshot!(
        [None, Some("scam"), Some("other"), Some("gone.ml")].map(error).join("\n")
    );
}

#[test]
fn a_lexer_and_modules_may_be_in_files_beside_the_grammar() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| {
        std::fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name)
    };
    let lexer = write("words.ml", "type t = A\nlet lexer = many (any >> return A)");
    write("basics.ml", "open Grammar\nopen Basics\nlet twice p = p >> p");
    write("more.ml", "#use \"more.ml\";;\nlet thrice p = p >> Basics.twice p");
    let (source, _) =
        source::read(&write("grammar.ml", "#use \"more.ml\";;\nlet s = thrice (char A)")).unwrap();
    let choices = Choices { lexer: Some(lexer.display().to_string()), ..Choices::default() };
    let grammar = load(source, &choices).unwrap();
    assert!(matches!(grammar.feed, Feed::LexerParser(_)));
    assert_eq!(
        grammar.program.sources.iter().filter(|(_, source)| source.path.is_some()).count(),
        4
    );
}

#[test]
fn a_mistake_stops_only_the_rules_that_it_could_change() {
    let text = "let good = letter\nlet digit = (oneof \"01\"\nlet bits = many digit\nlet typo = good >> leter";
    let outcome = |choices| read("g.ml", text, &choices).map(|grammar| grammar.diagnostics.len());
    assert_eq!(outcome(with_rule("good")), Ok(2));
    // The built-in `digit` must not stand in for the broken one.
    for choices in [with_rule("bits"), with_rule("digit"), Choices::default()] {
        assert!(outcome(choices).unwrap_err().contains("never closed"));
    }
    assert!(outcome(with_rule("typo")).unwrap_err().contains("`leter` is not defined"));
    let scala = "val S = p\"a\".map { x =>\nval y = x\ny }\nval T = (S ~ S\nval U = T ~ S";
    assert_eq!(read("g.sc", scala, &with_rule("S")).unwrap().diagnostics.len(), 1);
    assert!(read("g.sc", scala, &with_rule("U")).unwrap_err().contains("never closed"));
    assert!(read("g.ml", "let s = any\nlet lexer = (any", &with_rule("s")).is_err());
    assert!(read("g.ml", "let s = any\nlet area r = (r *. r", &Choices::default()).is_ok());
}

#[test]
fn an_expression_alone_is_a_grammar() {
    for (text, dialect) in
        [("many digit", Dialect::OCaml), ("let s = any", Dialect::OCaml), ("S ::= a", Dialect::Bnf)]
    {
        assert_eq!(read("-e", "", &with_rule(text)).unwrap().program.dialect, dialect);
    }
}

#[test]
fn highlights_follow_the_notation() {
    use Highlight::{Combinator, Comment, Definition, Keyword, Literal};
    let parts = |text: &'static str, dialect| {
        highlight(text, dialect)
            .into_iter()
            .map(|(range, kind)| (&text[range], kind))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        parts("val S = p\"//\" ~ S // it", Dialect::Scala),
        [
            ("val", Keyword),
            ("S", Definition),
            ("p", Literal),
            ("\"//\"", Literal),
            ("~", Combinator),
            ("// it", Comment)
        ]
    );
    assert_eq!(
        parts("let s' (x : 'a) = '\"' <|> (* \"", Dialect::OCaml),
        [
            ("let", Keyword),
            ("s'", Definition),
            ("'\"'", Literal),
            ("<|>", Combinator),
            ("(* \"", Comment)
        ]
    );
    assert_eq!(
        parts("# it\nS → aS | ε", Dialect::Bnf),
        [
            ("# it", Comment),
            ("S", Definition),
            ("→", Keyword),
            ("a", Literal),
            ("|", Combinator),
            ("ε", Literal)
        ]
    );
}
