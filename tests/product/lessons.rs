//! `lesson` and `export`.

use std::fs;

use crate::commands::call;

#[test]
fn the_whole_course_checks() {
    let (status, out, err) = call(&["lesson", "--check"], "");
    assert_eq!((status, out.matches("no problems").count()), (0, 9), "{err}");
}

#[test]
fn a_false_claim_fails_with_its_line() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("false.md");
    let check = |text: &str| {
        fs::write(&path, text).unwrap();
        call(&["lesson", "--check", path.to_str().unwrap()], "")
    };
    let lesson = include_str!("../../assets/lessons/calculator.md");
    let line = lesson.lines().position(|line| line == "expect: parses to 8").unwrap() + 1;
    let (status, _, err) = check(&lesson.replace("parses to 8", "parses to 4"));
    assert_eq!(status, 1);
    assert!(
        err.contains("\"9-3-2\" parses to 8") && err.contains(&format!("false.md:{line}:")),
        "{err}"
    );
    assert_eq!(check(&lesson.replace("expect: loops", "expects: loops")).0, 2);
    assert_eq!(check(&lesson.replace("## ", "##\u{a0}")).0, 0);
    assert_eq!(check(&format!("\u{feff}{}", lesson.replace('\n', "\r\n"))).0, 0);
}

#[test]
fn the_readmes_animation_is_of_todays_screen() {
    let arguments = ["lesson", "assets/demo.md", "--export", "svg"];
    let is_current = call(&arguments, "").1 == include_str!("../../assets/demo.svg");
    assert!(is_current, "run: cargo run -- {} --output assets/demo.svg", arguments.join(" "));
}

#[test]
fn export_takes_its_format_from_the_file_and_spares_the_grammar() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    fs::write(path("g.bnf"), "S ::= a b").unwrap();
    let export =
        |output: &str, input| call(&["export", &path("g.bnf"), "--output", &path(output)], input).0;
    assert_eq!((export("t.tex", "ab"), export("none.svg", "x"), export("t.png", "ab")), (0, 1, 2));
    let over_itself = ["export", &path("g.bnf"), "--format", "text", "--output", &path("g.bnf")];
    assert_eq!(call(&over_itself, "ab").0, 2);
    assert!(fs::read_to_string(path("t.tex")).unwrap().contains("\\begin{forest}"));
    assert!(!fs::exists(path("none.svg")).unwrap() && !fs::exists(path("t.png")).unwrap());
    assert_eq!(fs::read_to_string(path("g.bnf")).unwrap(), "S ::= a b");
}

#[test]
fn export_prints_trees_and_screens() {
    let export = |options: &[&str]| call(&[&["export", "palindrome"], options].concat(), "aba");
    assert_eq!(export(&["--format", "dot"]).1.matches("subgraph").count(), 3);
    assert_eq!(export(&["--format", "dot", "--all"]).1.matches("subgraph").count(), 1);
    assert!(export(&["--screen", "--at", "1"]).1.contains("starts on &quot;aba&quot;"));
    assert_eq!(export(&["--screen", "--at", "9999"]).0, 2);
}

#[cfg(unix)]
#[test]
fn a_lesson_is_presented_and_reloaded_in_a_terminal() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("l.md");
    let save = |words: &str| {
        fs::write(&path, format!("<!-- parsescope lesson 1 -->\n# A\nfirst\n# B\n{words}")).unwrap()
    };
    save("second");
    let mut terminal = crate::pty::Terminal::open(&["lesson", path.to_str().unwrap()]);
    terminal.wait_for("first").send("\x1b[6~").wait_for("second");
    save("changed");
    terminal.wait_for("changed").send("\x1b[5~").wait_for("first").send("q").ends_restored();
}
