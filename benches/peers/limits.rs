//! Grammars and inputs that could take for ever, under an address-space cap of 3 GiB.

use std::process::Command;
use std::time::Instant;

use crate::pty::Terminal;
use crate::workload;

struct Case {
    what: &'static str,
    file: &'static str,
    grammar: String,
    input: String,
    mode: &'static str,
}

fn cases() -> Vec<Case> {
    let case = |what, file, grammar: &str, input: String, mode| Case {
        what,
        file,
        grammar: grammar.to_owned(),
        input,
        mode,
    };
    let action = |what, definitions: &str, call: &str| {
        case(
            what,
            "g.sc",
            &format!("{definitions}\nval rule = p\"a\".map(a => {call})"),
            "a".into(),
            "set",
        )
    };
    let nested = format!("val rule = {}p\"a\"{}", "(".repeat(100_000), ")".repeat(100_000));
    vec![
        case(
            "10,000 nested brackets",
            "g.sc",
            workload::CALCULATOR,
            workload::in_brackets(10_000),
            "set",
        ),
        case(
            "many digit on 500,000 digits",
            "g.ml",
            "let rule = many digit",
            "7".repeat(500_000),
            "first",
        ),
        case(
            "calculator.sc on 1 MiB",
            "g.sc",
            workload::CALCULATOR,
            workload::expression(1 << 20),
            "first",
        ),
        case(
            "S ::= 1 S S | ε on 40 ones, as a list",
            "g.bnf",
            "S ::= 1 S S | ε",
            "1".repeat(40),
            "list",
        ),
        action("an action that never returns", "def spin(n: Int): Int = spin(n + 1)", "spin(0)"),
        action(
            "an action that recurses for ever",
            "def dive(n: Int): Int = 1 + dive(n + 1)",
            "dive(0)",
        ),
        action(
            "a string doubled 60 times",
            "def twice(s: String, n: Int): String = if (n == 0) s else twice(s + s, n - 1)",
            "twice(a, 60)",
        ),
        action(
            "a value that prints as terabytes",
            "def share(v: Any, n: Int): Any = if (n == 0) v else share((v, v), n - 1)",
            "share(a, 60)",
        ),
        case(
            "a huge regex",
            "g.sc",
            "val rule = RegexParser(\"((a{1000}){1000}){1000}\".r)",
            "a".into(),
            "set",
        ),
        case("a source nested 100,000 deep", "g.sc", &nested, "a".into(), "set"),
    ]
}

pub fn under_a_memory_cap() {
    for Case { what, file, grammar, input, mode } in cases() {
        let folder = tempfile::tempdir().unwrap();
        let [grammar_path, input_path] =
            [file, "input"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
        std::fs::write(&grammar_path, grammar).unwrap();
        std::fs::write(&input_path, input).unwrap();
        let arguments = [grammar_path.as_str(), "--input-file", &input_path, "--mode", mode];

        let started = Instant::now();
        let capped =
            ["-c", "ulimit -v 3145728; exec \"$@\"", "sh", env!("CARGO_BIN_EXE_parsescope"), "run"];
        let output = Command::new("sh").args(capped).args(arguments).output().unwrap();
        let printing = started.elapsed().as_secs_f64();
        let complaint = String::from_utf8_lossy(&output.stderr);
        let ending = if output.status.success() {
            "an answer"
        } else {
            complaint.lines().next().unwrap_or("killed")
        };

        let started = Instant::now();
        let shown = Terminal::open(&arguments).next_frame(|screen| {
            screen.contains("Input") && !screen.contains("no steps") || screen.contains('✗')
        });
        println!(
            "  {what:<40} run {printing:5.2} s, screen {:5.2} s  {ending}",
            (shown - started).as_secs_f64()
        );
    }
}
