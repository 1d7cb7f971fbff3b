//! Whole Scala projects: their imports, their lexers and their default rules.

use crate::commands::call;
use crate::scala::{TOKENS, run, run_files};

#[test]
fn scala_3_coursework_runs_with_the_lexer_that_it_imports() {
    let parse =
        |rule: &str, input| call(&["run", "tests/scala/parser.sc", "--all", "--rule", rule], input);
    assert_eq!(
        call(&["run", "tests/scala/parser.sc", "--all"], "x := 1 + y; print (2)").1,
        "(List(Node(\"x\", List(Node(\"+\", List(Leaf(1), Leaf(\"y\"))))), \
         Node(\"print\", List(Leaf(2)))), List())\n"
    );
    assert_eq!(parse("Nested", "a").1, "(List(Node(\"+\", List(Leaf(\"a\"), Leaf(1)))), List())\n");
    // A rule that is still `???` matters only when the input reaches it.
    assert_eq!(parse("Later", "1").0, 0);
    let (status, _, message) = parse("Later", "1,2");
    assert!(status == 3 && message.contains("`Unfinished` is not written yet"), "{message}");
}

#[test]
fn without_a_named_lexer_the_files_own_call_shows_how_to_lex() {
    for usage in [
        r#"println(Twice.parse_all(words(KINDS, "x+").filter(_._1 != "w")))"#,
        r#"def drop(ts: List[Token]) = ts.filterNot { case (kind, _) => kind == "w" }
           def test(path: String) = { val ts = words(KINDS, os.read(path)); Twice.parse(drop(ts)) }"#,
    ] {
        assert_eq!(run(&format!("{TOKENS}{usage}"), "x +"), r#"(("x", "+"), List())"#);
    }
}

#[test]
fn a_call_of_one_function_shows_that_it_is_the_lexer() {
    let usage = r#"def scan(text: String) = words(KINDS, text); Twice.parse(scan("x"))"#;
    assert_eq!(run(&format!("{TOKENS}{usage}"), "x+"), r#"(("x", "+"), List())"#);
}

#[test]
fn a_call_in_an_imported_file_shows_how_to_lex_with_that_files_names() {
    let parser = format!("{TOKENS}def front(text: String) = Twice.parse(words(KINDS, text))");
    let compiler = "import $file.parser\nval KINDS = Map()\ndef go(s: String) = parser.front(s)";
    let pairs = run_files(&[("compiler.sc", compiler), ("parser.sc", &parser)], "x+", &[]);
    assert_eq!(pairs, r#"(("x", "+"), List())"#);
}

#[test]
fn a_lexer_file_needs_no_name_if_one_function_fits() {
    let one = r#"def cut(text: String) = List(("i", text.take(1)), ("o", text.drop(1)))"#;
    let with = |lexer| run_files(&[("g.sc", TOKENS), ("l.sc", lexer)], "x+", &["--lexer", "l.sc"]);
    assert_eq!(with(one), r#"(("x", "+"), List())"#);
    let two = format!("{one}\ndef chop(text: String) = cut(text).reverse");
    assert!(with(&two).contains("l.sc defines no `lexer`"));
}

#[test]
fn a_call_that_is_commented_out_shows_how_to_lex() {
    for usage in [
        r#"// println(Twice.parse_all(words(KINDS, sample).filter(_._1 != "w")))"#,
        r#"/* Try it (with Twice.parse) like this:
            * val ts = words(KINDS, "x+").filter(_._1 != "w")
            * Twice.parse(ts)
            */"#,
    ] {
        assert_eq!(run(&format!("{TOKENS}{usage}"), "x +"), r#"(("x", "+"), List())"#);
    }
}

#[test]
fn a_grammar_may_be_a_class_that_extends_its_lexer() {
    let grammar = r#"package demo
        class Parser extends Words {
          abstract class Parser[I, T] { def parse(in: I): Set[(T, I)] }
          lazy val two: Parser[List[Token], Any] = elem(Word("a")) ~ elem(Stop)
        }"#;
    let words = r#"package demo
class Words extends Kinds {
  def tokenise(text: String): List[Token] = text.toList.map(c => if (c == '.') Stop else Word(s"$c"))
}"#;
    let kinds = "package demo\ntrait Kinds {
        trait Token; case object Stop extends Token; case class Word(s: String) extends Token }";
    let files = [("Parser.scala", grammar), ("Words.scala", words), ("Kinds.scala", kinds)];
    assert_eq!(run_files(&files, "a.", &[]), r#"((Word("a"), Stop), List())"#);
}

#[test]
fn files_of_one_package_see_each_other_but_drafts_do_not() {
    let (grammar, atoms) = (("g.scala", "val s = a ~ a"), ("atoms.scala", "val a = p\"a\""));
    assert_eq!(run_files(&[grammar, atoms], "aa", &[]), r#"(("a", "a"), "")"#);
    for files in [
        &[grammar, atoms, ("draft.scala", "val a = p\"b\"")][..],
        &[grammar, ("draft.scala", "val a = p\"a\"\nval s = a")],
        &[grammar, ("atoms.scala", "package other\nval a = p\"a\"")],
        &[("g.sc", grammar.1), atoms],
    ] {
        assert!(run_files(files, "aa", &[]).contains("`a` is not defined"), "{files:?}");
    }
}

#[test]
fn a_sibling_is_found_despite_a_library_name_or_a_wildcard_import() {
    for files in [
        [
            ("g.scala", "class Machine extends Parser"),
            ("h.scala", "class Parser { val s: Parser[String, Any] = p\"a\" }"),
        ],
        [("g.scala", "import scala.math._\nval s = a || a"), ("h.scala", "val a = p\"a\"")],
    ] {
        assert_eq!(run_files(&files, "a", &[]), r#"("a", "")"#, "{files:?}");
    }
}

#[test]
fn the_one_sibling_that_runs_the_grammar_shows_how_to_lex() {
    let grammar = format!("object Front {{ {TOKENS} }}");
    let main = "object Main { def go(s: String) = Front.Twice.parse(Cut.up(Front.KINDS, s)) }";
    let cut = "object Cut { def up(kinds: Any, s: String) = Front.words(kinds, s) }";
    let draft = main.replace("Main", "Draft");
    let files = [("g.scala", &*grammar), ("m.scala", main), ("c.scala", cut), ("d.scala", &*draft)];
    assert_eq!(run_files(&files[..3], "x+", &[]), r#"(("x", "+"), List())"#);
    assert!(run_files(&files, "x+", &[]).contains("has no `lexer`"));
}

#[test]
fn a_list_of_statements_is_the_default_rather_than_one() {
    let grammar = r#"
        lazy val Stmt: Parser[String, Any] = p"a" || p"{" ~ Stmts ~ p"}"
        lazy val Stmts: Parser[String, Any] = Stmt ~ Stmts || Stmt"#;
    assert_eq!(run(grammar, "aa"), r#"(("a", "a"), "")"#);
}

#[test]
fn a_lexer_file_supplies_the_functions_that_the_files_own_call_uses() {
    let grammar = format!("{TOKENS}Twice.parse(lex(KINDS, \"x+\"))");
    let lexer = "def lex(kinds: Map[String, String], text: String) =
        text.toList.map(c => (kinds.getOrElse(s\"$c\", \"o\"), s\"$c\"))";
    let pairs = run_files(&[("g.sc", &grammar), ("l.sc", lexer)], "x+", &["--lexer", "l.sc"]);
    assert_eq!(pairs, r#"(("x", "+"), List())"#);
}

#[test]
fn a_lexer_of_another_name_is_offered() {
    let grammar = format!(
        "{TOKENS}def scan(text: String) = words(KINDS, text)
        def load(path: String): List[Token] = scan(os.read(path))
        Twice.parse(load(\"sample.txt\"))"
    );
    assert!(run(&grammar, "x+").ends_with("these could fit: --lexer scan"));
    let chosen = run_files(&[("g.sc", &grammar)], "x+", &["--lexer", "scan"]);
    assert_eq!(chosen, r#"(("x", "+"), List())"#);
}

#[test]
fn the_default_rule_is_the_one_that_the_file_runs_most() {
    let grammar = r#"
        lazy val One: Parser[String, Any] = p"a" || p"{" ~ Many ~ p"}"
        lazy val Many: Parser[String, Any] = One ~ Many || One
        def test(text: String) = { One.parse(text); Many.parse(text); Many.parse_all(text) }"#;
    assert_eq!(run(grammar, "aa"), r#"(("a", "a"), "")"#);
}

#[test]
fn every_kind_of_import_finds_its_file() {
    let atoms = "val a = p\"a\"\nobject Atoms { val b = p\"b\" }";
    for (import, file, rule) in [
        ("import $file.atoms, atoms._", "here/atoms.sc", "a ~ Atoms.b"),
        (
            "import $file.^.lib.{atoms => lib}\nimport lib.Atoms.{b => c}",
            "lib/atoms.sc",
            "lib.a ~ c",
        ),
        ("@ import $file.atoms, atoms._", "here/atoms.sc", "a ~ Atoms.b"),
        ("import $exec.atoms", "here/atoms.sc", "a ~ Atoms.b"),
        ("//> using file atoms.scala", "here/atoms.scala", "a ~ Atoms.b"),
        ("import demo.front.Atoms._", "here/Atoms.scala", "a ~ b"),
        ("import Atoms._", "here/Atoms.scala", "a ~ b"),
    ] {
        let grammar = format!("{import}\nval both = {rule}");
        let pairs = run_files(&[("here/g.sc", &grammar), (file, atoms)], "ab", &[]);
        assert_eq!(pairs, r#"(("a", "b"), "")"#, "{import}");
    }
    let cycle = [
        ("g.sc", "import $file.h\nval s = p\"a\" ~ h.t"),
        ("h.sc", "import $file.g\nval t = p\"b\""),
    ];
    assert_eq!(run_files(&cycle, "ab", &[]), r#"(("a", "b"), "")"#);
}
