//! What is said of a grammar without an input, and what is not.

use std::fmt::Write;
use std::path::Path;

use insta::assert_snapshot;

use super::{case, load};
use crate::explain::Review;
use crate::lang::{Mode, Watch};
use crate::notation::{self, Choices, Grammar};
use crate::source::{self, Severity};

fn review(grammar: &Grammar) -> Review {
    Review::new(grammar, grammar.mode, &Watch::default())
}

/// Each grammar's messages, of which it must have some.
fn messages(name: &str, grammars: &[&str]) -> String {
    let mut said = String::new();
    for text in grammars {
        let grammar = load(name, text);
        let findings = review(&grammar).findings;
        assert!(!findings.is_empty(), "nothing is said of {text}");
        for finding in findings {
            let message = finding.diagnostic.render(&grammar.program.sources, false, 140);
            writeln!(said, "{message}").unwrap();
            match finding.rewriting.as_deref() {
                Some(Ok(rewriting)) => writeln!(said, "{}", rewriting.source().text).unwrap(),
                Some(Err(reason)) => writeln!(said, "not rewritten: {reason}\n").unwrap(),
                None => said.push('\n'),
            }
        }
    }
    said
}

#[test]
fn loops_in_bnf() {
    assert_snapshot!(messages(
        "g.bnf",
        &[
            "e ::= e + t | t\nt ::= t * f | f\nf ::= ( e ) | Number",
            "A ::= B x | y\nB ::= A z | w",
            "S ::= S a | ε",
            "S ::= S S | a | ε",
            "A ::= A a",
            r#"list ::= gap list "," /[a-z]+/ | "x"
           gap ::= /\s*/"#,
            r#"all ::= ("a"?)* "b""#,
        ]
    ));
}

#[test]
fn loops_in_scala() {
    assert_snapshot!(messages(
        "g.sc",
        &[
            r#"lazy val S: Parser[String, Any] = (p"x" || p"") ~ S ~ p"a" || p"b""#,
            r#"lazy val S: Parser[Any] = S ~ elem(_.isDigit).filter(_ != '0') | elem('/')"#,
            r#"lazy val S: Parser[Any] = (for { s <- S; c <- item; d <- elem(c) } yield d) | item"#,
            r#"val blanks = many(many(elem(' ')))"#,
            r#"val S: Parser[String, String] = (p"a" ~ S).map(_._2) || p"""#,
        ]
    ));
}

#[test]
fn loops_in_ocaml() {
    assert_snapshot!(messages(
        "g.ml",
        &[
            "let rec e () = many space >>= fun _ -> e () >>= fun n -> digit >> return n",
            "let rec e () = (e () >> char '+') <|> digit",
            "let lines = letter >>= fun c -> many (many (char c))",
        ]
    ));
}

#[test]
fn shapes_that_differ() {
    assert_snapshot!(
        messages(
            "g.sc",
            &[
                r#"val S = p"a" || (p"a" ~ p"b")"#,
                "val N = RegexParser(\"[0-9]+\".r).map(_.toInt)\n\
             lazy val E: Parser[String, Int] = N ~ p\"+\" ~ E || N",
                r#"val S = p"a" || RegexParser("[0-9]+".r).map(_.toInt)"#,
                r#"lazy val S = p"a" ~ S || p"""#,
                r#"val S: Parser[String, String] = p"a" ~ p"b""#,
            ]
        ) + &messages("g.ml", &["let s = many1 digit <|> letter"])
    );
}

#[test]
fn patterns_that_do_not_fit() {
    let map = |action: &str| format!(r#"val S = (p"a" ~ p"b" ~ p"c").map{action}"#);
    let grammars = [
        map("{ case (x, y, z) => x + z }"),
        map("{ case (x, (_, z)) => x + z }"),
        map("{ case x ~ (y ~ z) => x }"),
        map("{ case w ~ x ~ y ~ z => x }"),
        map("((x, y, z) => x)"),
        r#"val S = (p"a" ~ (p"b" ~ p"c")).map{ case x ~ y ~ z => x }"#.to_owned(),
        r#"val S = p"a".map{ case (x, y) => x }"#.to_owned(),
    ];
    assert_snapshot!(
        messages("g.sc", &grammars.each_ref().map(String::as_str))
            + &messages("g.ml", &["let s = digit >>= fun (a, b) -> return a"])
    );
}

#[test]
fn alternatives_that_are_never_chosen() {
    let first = |rules: &str| format!("// parsescope: mode=first\n{rules}");
    let grammars = [
        first(r#"val S = p"in" || p"int""#),
        first(r#"val S = RegexParser("[a-z]+".r) || p"if""#),
        first("lazy val E: Parser[String, Any] = T || T ~ p\"+\" ~ E\nval T = p\"1\" || p\"2\""),
    ];
    assert_snapshot!(
        messages("g.sc", &grammars.each_ref().map(String::as_str))
            + &messages(
                "g.ml",
                &[
                    "let s = many digit <|> many1 letter",
                    "let s = letter <|> (char 'a' >> digit)",
                    "let s = (digit >>= fun a -> return [a]) <|> (digit >>= fun a -> digit >>= fun b -> return [a; b])",
                ]
            )
    );
}

#[test]
fn correct_grammars_are_quiet() {
    let scala = [
        r#"val S = p"in" || p"int""#,
        r#"val S: Parser[String, Any] = (p"a" || p"a" ~ p"b") ~ p"c""#,
        r#"val S = p"a".map[Any](x => x) || p"a" ~ p"b""#,
        r#"val S = p"a".map(_ => 1) || p"b".map(_ => 2.5)"#,
        r#"val S = p"a".map(_ => Nil) || p"b".map(List(_))"#,
        r#"val S = p"a".map(_ => None) || p"b".map(Some(_))"#,
        r#"val S = p"a".map(x => x.toInt) || p"b""#,
        r#"val S = (p"a" || p"a" ~ p"b").map{ case (x, y) => 2; case x => 1 }"#,
        r#"val S = (p"a" ~ p"b" ~ p"c").map{ case (both, z) => z }"#,
        r#"val S = many(many(elem('a')).filter(_.nonEmpty) <~ elem(','))"#,
        r#"val S = (elem('a') | many(elem('b'))) ~> elem('c')"#,
        r#"def P(n: Int): Parser[String, Any] = p"a" ~ P(n + 1) || p""; val S = P(0)"#,
        r#"def spin(n: Int): Int = spin(n + 1); val S = p"a".map(_ => spin(0)) || p"b""#,
        "trait T; trait U extends T; case object A extends U; case object B extends T\n\
         val S = p\"a\".map(_ => A) || p\"b\".map(_ => B)",
    ];
    let ocaml = [
        "let s = (char 'a' >> char 'b') <|> char 'a'",
        "let s = (any >>= fun c -> if c = '1' then return c else fail) <|> char 'b'",
        "let s = (digit >>= fun c -> char c) <|> (digit >> char '1')",
        "let s = (eoi >> return 'x') <|> any",
        "let rec count n = if n = 0 then return () else return () >>= fun _ -> count (n - 1)\nlet s = count 3",
    ];
    let grammars = scala.map(|text| ("g.sc", text)).into_iter().chain(ocaml.map(|it| ("g.ml", it)));
    for (name, text) in grammars {
        let findings = review(&load(name, text)).findings;
        assert!(findings.is_empty(), "{text}\n{findings:#?}");
    }
}

/// The grammars that are there to show a mistake, each with the warnings that it deserves.
const MISTAKEN: [(&str, &str); 9] = [
    ("chains.sc", "left-recursion"),
    ("arithmetic-loop.ml", "left-recursion"),
    ("arithmetic.ml", "left-recursion"),
    ("basics.ml", "unreachable-alternative empty-repetition"),
    ("counting.ml", "left-recursion"),
    ("left-recursion.sc", "left-recursion"),
    ("loops.sc", "left-recursion"),
    ("other_meanings.ml", "unreachable-alternative"),
    ("sums.sc", "empty-repetition"),
];

#[test]
fn the_examples_and_the_cases_raise_no_false_alarm() {
    let (mut alarms, mut reviewed) = (Vec::new(), 0);
    for folder in ["assets/examples", "tests/cases"] {
        for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().unwrap() {
            let path = entry.unwrap().path();
            let source = source::read(&path).ok().filter(|_| path.extension().unwrap() != "jsonl");
            let Some(Ok(grammar)) = source.map(|it| notation::load(it.0, &Choices::default()))
            else {
                continue;
            };
            let name = path.file_name().unwrap().to_str().unwrap();
            let own = folder == "tests/cases" || !["arithmetic.ml", "sums.sc"].contains(&name);
            let deserved = MISTAKEN.iter().find(|it| own && it.0 == name).map_or("", |it| it.1);
            let found = review(&grammar).findings.into_iter().map(|finding| finding.diagnostic);
            let undeserved = found
                .filter(|it| it.severity > Severity::Note && !deserved.contains(it.code.name()));
            alarms.extend(undeserved.map(|it| format!("{folder}/{name}: {}", it.message)));
            reviewed += 1;
        }
    }
    assert!(reviewed > 40 && alarms.is_empty(), "{reviewed} grammars: {alarms:#?}");
}

#[test]
fn a_lexer_commits_in_every_mode() {
    let text = "val lexer: Parser[String, List[String]] = many(p\"<\" || p\"<=\")\nval S = item";
    let findings = Review::new(&load("g.sc", text), Mode::Set, &Watch::default()).findings;
    assert_eq!(findings[0].diagnostic.code, source::Code::UnreachableAlternative);
}

#[test]
fn shapes_in_each_notation() {
    let rules = [
        ("calculator.sc", "Atom"),
        ("tags.sc", "element"),
        ("tokens.sc", "Line"),
        ("formulas.ml", "lexer"),
        ("quoted.bnf", "list"),
    ];
    let mut said = String::new();
    for (name, rule) in rules {
        for part in review(&case(name, rule)).shapes.outline {
            writeln!(said, "{}{} : {}", "  ".repeat(part.depth), part.label, part.shape).unwrap();
        }
        said.push('\n');
    }
    assert_snapshot!(said);
}
