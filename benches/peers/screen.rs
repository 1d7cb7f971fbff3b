//! The time from a key to its frame, with the real binary in a pseudo-terminal at 200×50.

use std::time::{Duration, Instant};

use parsescope::{Grammar, Mode};

use crate::pty::Terminal;
use crate::report::{self, Target, percentile};
use crate::workload;

const QUIET: Duration = Duration::from_millis(400);
const BETWEEN_KEYS: Duration = Duration::from_millis(15);
const FRAME_MS: f64 = 1000.0 / 60.0;

fn open(arguments: &[&str]) -> Terminal {
    let mut terminal = Terminal::open(arguments);
    terminal.wait_for("Input").resize(200, 50).wait_for("Stack: ").drain(QUIET);
    terminal
}

/// Milliseconds from a key to the first frame that satisfies `wanted`.
fn latency(terminal: &mut Terminal, key: &str, wanted: impl Fn(&str) -> bool) -> f64 {
    let pressed = Instant::now();
    (terminal.send(key).next_frame(wanted) - pressed).as_secs_f64() * 1e3
}

fn open_on(grammar: &str, name: &str, input: &str, mode: &str) -> (Terminal, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let [grammar_path, input_path] =
        [name, "input"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    std::fs::write(&grammar_path, grammar).unwrap();
    std::fs::write(&input_path, input).unwrap();
    let mut terminal = open(&[&grammar_path, "--input-file", &input_path, "--mode", mode]);
    terminal.send("\r").wait_for("p pair").drain(QUIET);
    (terminal, folder)
}

pub fn going_to_a_step() {
    let runs = [
        ("1 in 20 brackets", workload::in_brackets(20), "set", Mode::Set),
        ("100 KB", workload::expression(100_000), "first", Mode::First),
    ];
    for (what, input, mode_name, mode) in runs {
        let steps: u128 = Grammar::from_text("calculator.sc", workload::CALCULATOR)
            .unwrap()
            .run(&input, mode)
            .steps()
            .parse()
            .unwrap();
        let (mut terminal, _folder) =
            open_on(workload::CALCULATOR, "calculator.sc", &input, mode_name);
        let spread = (1..=20).map(|twentieth| steps * twentieth / 20 - 1);
        let places: Vec<_> = [100].into_iter().chain(spread).collect();
        let medians = report::medians_in_turns(places.len(), 21, |place, _| {
            for key in ["\x1b[H", "g", &format!("\x1b[200~{}\x1b[201~", places[place])] {
                latency(&mut terminal, key, |_| true);
            }
            latency(&mut terminal, "\r", |screen| !screen.contains("Go to step"))
        });
        let (early, slowest) = (medians[0], percentile(medians, 1.0));
        report::times(
            &format!("calculator.sc, {what}: slowest / step 100"),
            slowest,
            early,
            Target::AtMost(2.0),
        );
    }
}

pub fn scrolling() {
    let scrolled = |grammar: &str, input: &str, focus: &str, rows: usize| {
        let (mut terminal, folder) = open_on(grammar, "grammar.bnf", input, "set");
        terminal.send(focus).drain(QUIET).send(&"d".repeat(rows / 10)).drain(QUIET);
        (terminal, folder)
    };
    let compare = |what, mut screens: [(Terminal, _); 2]| {
        let medians = report::medians_in_turns(2, 200, |screen, press| {
            latency(&mut screens[screen].0, if press / 5 % 2 == 0 { "k" } else { "j" }, |_| true)
        });
        report::times(what, medians[0], medians[1], Target::AtMost(2.0));
    };
    let digits = |count: usize| {
        format!("S ::= {}\nD ::= {}", "D ".repeat(count), ["\"\"", "\"1\""].join(" | "))
    };
    let pairs = |count: usize| scrolled(&digits(count), &"1".repeat(count), "j", 1 << count);
    compare("131,072 pairs / 16 pairs", [17, 4].map(pairs));
    let tree = |depth: usize| {
        scrolled("S ::= \"(\" S \")\" | \"1\"", &workload::in_brackets(depth), "\t", depth * 2)
    };
    compare("a tree 10,000 deep / 10 deep", [10_000, 10].map(tree));
}

/// For each example, 200 characters that it can read most of.
fn typed_into(example: &str) -> String {
    let (start, repeated) = match example {
        "palindrome" => ("", "abaaaba"),
        "brackets" => ("", "(()(()))"),
        "dangling-else" => ("", "iixex"),
        "sums" => ("", "(12 + x) + "),
        "tags" => ("<a>", "<b>1</b>"),
        "counting" => ("", "hello world "),
        "formulas" => ("", "(p & (!q)) & "),
        "json" => ("[", "{\"a\": [1, true]}, "),
        "lists" => ("[", "ab,[c,d],"),
        "imperative" => ("", "x := x + 1; "),
        "functional" => ("", "1 + f(2, x) * "),
        _ => ("", "12+3*(4+5)+"),
    };
    start.chars().chain(repeated.chars().cycle()).take(200).collect()
}

pub fn typing() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/examples");
    let mut examples: Vec<_> = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path().file_stem().unwrap().to_str().unwrap().to_owned())
        .collect();
    examples.sort();
    println!("  99th percentile / a frame; the control is that of a key which runs nothing");
    for example in examples {
        let mut terminal = open(&[&example]);
        // The marks under the input are drawn only once they belong to the text that is there.
        let has_result = |screen: &str| {
            screen
                .lines()
                .skip(2)
                .take_while(|line| !line.starts_with('╰'))
                .any(|line| line.contains(['▲', '✗']))
        };
        let type_one = |character: char| {
            let waited = latency(&mut terminal, &character.to_string(), has_result);
            terminal.drain(BETWEEN_KEYS);
            // `End` runs nothing here, so a slow answer to it shows a stalled machine.
            let control = latency(&mut terminal, "\x1b[F", has_result);
            terminal.drain(BETWEEN_KEYS);
            (waited, control)
        };
        let (typed, control): (Vec<_>, Vec<_>) = typed_into(&example).chars().map(type_one).unzip();
        let (median, control) = (percentile(typed.clone(), 0.5), percentile(control, 0.99));
        report::times(
            &format!("{example} (median {median:.1}, control {control:.1})"),
            percentile(typed, 0.99),
            FRAME_MS,
            Target::AtMost(1.0),
        );
    }
}

pub fn idling() {
    let mut terminal = open(&["tests/cases/palindrome.sc", "--input", "abaaaba"]);
    let tasks = format!("/proc/{}/task", terminal.process_id());
    let nanoseconds = || -> u64 {
        let of = |task: std::fs::DirEntry| {
            std::fs::read_to_string(task.path().join("schedstat"))
                .ok()?
                .split(' ')
                .next()?
                .parse::<u64>()
                .ok()
        };
        std::fs::read_dir(&tasks).unwrap().flatten().filter_map(of).sum()
    };
    let before = nanoseconds();
    terminal.drain(Duration::from_secs(2));
    report::times(
        "processor time / time passed",
        (nanoseconds() - before) as f64 / 1e6,
        2000.0,
        Target::AtMost(0.0),
    );
    terminal.send("\x03").ends_restored();
}
