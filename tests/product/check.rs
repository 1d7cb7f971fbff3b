//! `check`, and what `run` says of a missing parse.

use serde_json::{Value, json};

use crate::commands::{answer, call};

fn codes(answer: &Value) -> Vec<&str> {
    let diagnostics = answer["diagnostics"].as_array().unwrap();
    diagnostics.iter().map(|diagnostic| diagnostic["code"].as_str().unwrap()).collect()
}

#[test]
fn a_clean_grammar_gets_only_its_shapes() {
    let (status, out, messages) = call(&["check", "tests/cases/palindrome.sc"], "");
    assert_eq!((status, &*out, &*messages), (0, "Mirror : String\nRaw    : Any\n", ""));
    let (_, out, _) = call(&["check", "-e", r#"p"a" ~ p"b""#, "--shapes"], "");
    assert!(out.contains(": (String, String)\n  \"a\""), "{out}");
}

#[test]
fn a_warning_has_its_code_and_its_place() {
    let (status, answer) = answer(&["check", "-e", r#"val S = p"a" || (p"a" ~ p"b")"#], "");
    assert_eq!((status, codes(&answer)), (1, vec!["shape-mismatch"]));
    assert_eq!(answer["rules"], json!([{"name": "S", "shape": "String | (String, String)"}]));
    let warning = &answer["diagnostics"][0];
    assert_eq!((&warning["severity"], &warning["line"]), (&json!("warning"), &json!(1)));
}

#[test]
fn the_mode_decides_whether_an_alternative_is_reachable() {
    let status = |mode| call(&["check", "-e", r#"p"in" || p"int""#, "--mode", mode], "").0;
    assert_eq!([status("set"), status("list"), status("first")], [0, 0, 1]);
}

#[test]
fn notes_leave_a_grammar_clean() {
    let (status, notes) =
        answer(&["check", "-e", r#"val S: Parser[String, Any] = p"a" ~ S || p"""#], "");
    assert_eq!((status, codes(&notes)), (0, vec!["needs-lazy"]));
    assert_eq!(call(&["check", "tests/cases/coursework.sc"], "").0, 0);
}

#[test]
fn the_rest_of_an_unreadable_file_is_still_checked() {
    let text = "val S = A ~ Missing\nlazy val A: Parser[String, Any] = A ~ p\"a\" || p\"b\"";
    let (status, broken) = answer(&["check", "-e", text], "");
    assert_eq!((status, codes(&broken)), (2, vec!["undefined-name", "left-recursion"]));
    assert_eq!(broken["rules"][1], json!({"name": "A", "shape": "Any"}));
    let (status, missing) = answer(&["check", "missing.sc"], "");
    assert!(status == 2 && missing["message"].as_str().unwrap().contains("no such file"));
}

#[test]
fn the_rewritten_grammar_can_be_run() {
    let grammar = "e ::= e + t | t\nt ::= Number";
    let (status, out, _) = call(&["check", "-e", grammar], "");
    assert!(status == 1 && out.starts_with("e ::= e \"+\" t | t\n"), "{out}");
    assert!(out.contains("e'     ::= \"+\" t e' | ε"), "{out}");
    let rewritten = answer(&["check", "-e", grammar], "").1["diagnostics"][0]["rewritten"].take();
    assert_eq!(call(&["run", "-e", rewritten.as_str().unwrap(), "--all"], "1+2+3").0, 0);
}

#[test]
fn an_input_gets_its_run_explained() {
    let arguments = ["check", "tests/cases/ambiguous.sc", "--input", "111"];
    let (status, out, _) = call(&arguments, "");
    assert!(status == 0 && out.contains("has 5 derivations") && out.contains("\ncost: "), "{out}");
    assert!(answer(&arguments, "").1["explanations"]["modes"].as_str().unwrap().contains("loses"));
}

#[test]
fn run_says_why_there_is_no_complete_parse() {
    let (status, out, messages) = call(&["run", "calculator", "--all"], "1 + 2");
    assert!(status == 1 && out.is_empty() && messages.contains("no rule for the space"));
    assert_eq!(call(&["run", "calculator"], "1+2").2, "");
    let why = answer(&["run", "calculator"], "1+").1["why"].take();
    assert_eq!(why, "the input is unfinished: wanted \"(\" or Number");
}
