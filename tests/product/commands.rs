//! `run` and `trace`: their output and exit statuses.

use serde_json::{Value, json};

use crate::parsescope;

/// The exit status, standard output and standard error.
pub fn call(arguments: &[&str], stdin: &str) -> (i32, String, String) {
    let output = parsescope().args(arguments).write_stdin(stdin).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

pub(crate) fn answer(arguments: &[&str], stdin: &str) -> (i32, Value) {
    let (status, out, _) = call(&[arguments, &["--json"]].concat(), stdin);
    (status, serde_json::from_str(&out).unwrap())
}

#[test]
fn run_prints_pairs_in_the_files_language() {
    let (status, out, _) = call(&["run", "tests/cases/palindrome.sc"], "aba\n");
    assert_eq!((status, out.as_str()), (0, "(\"aba\", \"\")\n(\"a\", \"ba\")\n(\"\", \"aba\")\n"));
    assert_eq!(
        call(&["run", "tests/cases/basics.ml", "--rule", "swapped"], "123").1,
        "(['2'; '1'], \"3\")\n"
    );
    assert_eq!(call(&["run", "-e", "p\"a\" ~ p\"b\""], "abc").1, "((\"a\", \"b\"), \"c\")\n");
    assert_eq!(call(&["run", "-e", "S ::= aS | ε", "--all"], "a").1, "((\"a\", \"\"), \"\")\n");
}

#[test]
fn one_final_newline_is_dropped_unless_kept() {
    assert_eq!(call(&["run", "-e", "p\"a\""], "a\n\n").1, "(\"a\", \"\\n\")\n");
    assert_eq!(call(&["run", "-e", "p\"a\"", "--keep-newline"], "a\n").1, "(\"a\", \"\\n\")\n");
}

#[test]
fn exit_statuses_tell_the_outcomes_apart() {
    let status = |arguments: &[&str]| call(arguments, "1+").0;
    assert_eq!(status(&["run", "calculator"]), 0);
    assert_eq!(status(&["run", "calculator", "--all"]), 1);
    assert_eq!(status(&["run", "calculator", "--rule", "Missing"]), 2);
    assert_eq!(status(&["run", "no-such-file.sc"]), 2);
    assert_eq!(status(&["run"]), 2);
    assert_eq!(status(&["run", "tests/cases/loops.sc", "--rule", "Direct"]), 3);
}

#[test]
fn json_has_the_promised_keys() {
    let results = json!([{"value": {"tuple": ["a", "b"]}, "rest": "c"}]);
    let (_, found) = answer(&["run", "-e", "p\"a\" ~ p\"b\""], "abc");
    assert_eq!(
        [&found["status"], &found["mode"], &found["steps"], &found["results"]],
        [&json!("ok"), &json!("set"), &json!("5"), &results]
    );
    let (status, failed) = answer(&["run", "tests/cases/loops.sc", "--rule", "BadNumber"], "1x");
    assert_eq!(
        (status, &failed["status"], failed["message"].is_string()),
        (3, &json!("error"), true)
    );
}

#[test]
fn tokens_can_be_given_directly() {
    let tokens = "List(NUM(\"1\"), OP(\"+\"), NUM(\"2\"))";
    assert_eq!(
        call(&["run", "tests/cases/tokens.sc", "--rule", "Sum", "--all", "--tokens", tokens], "").1,
        "(3, List())\n"
    );
}

#[test]
fn trace_prints_steps_and_states() {
    let trace = |more: &[&str]| {
        call(&[&["trace", "tests/cases/brackets.sc", "--input", "()"], more].concat(), "")
    };
    insta::assert_snapshot!("steps", trace(&[]).1);
    insta::assert_snapshot!("state", trace(&["--at", "20"]).1);
    let steps: Vec<Value> =
        trace(&["--json"]).1.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let state: Value = serde_json::from_str(&trace(&["--json", "--at", "20"]).1).unwrap();
    assert_eq!(
        (&state["sentence"], &state["steps"]),
        (&steps[19]["sentence"], &json!(steps.len().to_string()))
    );
    assert_eq!(trace(&["--at", "0"]).0, 2);
}

#[test]
fn a_closed_pipe_ends_an_endless_trace_quietly() {
    use std::io::Read;
    use std::process::{Command, Stdio};
    let input = format!("{}1{}", "(".repeat(20), ")".repeat(20));
    let mut command = Command::new(env!("CARGO_BIN_EXE_parsescope"));
    command
        .args(["trace", "calculator", "--input", &input])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn without_a_terminal_the_view_points_to_run() {
    let (status, _, message) = call(&["palindrome"], "");
    assert!(status == 2 && message.contains("parsescope run"));
}

#[test]
fn version_and_completions() {
    assert!(call(&["--version"], "").1.contains(env!("CARGO_PKG_VERSION")));
    assert!(call(&["completions", "bash"], "").1.contains("--input-file"));
}

/// With small budgets, so that the tests are quick. The benchmark runs these at full size.
#[test]
fn runaway_grammars_end_with_a_named_limit() {
    let ones = "1".repeat(40);
    let runaways = [
        ("S ::= 1 S S | ε", ones.as_str(), "list"),
        ("def spin(n: BigInt): Int = spin(n + 1)\nval rule = p\"a\".map(_ => spin(0))", "a", "set"),
        (
            "def twice(s: String, n: Int): String = if (n == 0) s else twice(s + s, n - 1)\nval rule = p\"a\".map(twice(_, 60))",
            "a",
            "set",
        ),
        (
            "def share(v: Any, n: Int): Any = if (n == 0) v else share((v, v), n - 1)\nval rule = p\"a\".map(share(_, 60))",
            "a",
            "set",
        ),
    ];
    for (grammar, input, mode) in runaways {
        let limits = ["--max-work", "1", "--max-memory", "32"];
        let (status, _, message) =
            call(&[&["run", "-e", grammar, "--mode", mode][..], &limits].concat(), input);
        assert!(status == 3 && message.contains(" limit of "), "{grammar}: {message}");
    }
}
