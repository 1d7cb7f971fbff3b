//! The engine beside other tracers, and beside itself on a longer input.

use std::path::Path;
use std::process::Command;
use std::sync::{Arc, Mutex};

use parsescope::{Grammar, Mode, Run, Status};

use crate::report::{self, Target, time};
use crate::workload::{self, expression};

const USUAL_SIZE: usize = 100_000;
/// The argument with which the benchmark runs itself, to measure a fresh process.
pub const CHILD: &str = "--child";

const PROCESSES: usize = 9;
/// A name, the grammar, and the same for pest.
const GRAMMARS: [(&str, &str, &str); 2] = [
    ("arithmetic.bnf", workload::ARITHMETIC, workload::ARITHMETIC_FOR_PEST),
    ("calculator.sc", workload::CALCULATOR, workload::CALCULATOR_FOR_PEST),
];

/// Of one process. Times are in milliseconds.
struct Figures {
    /// It includes fresh pages of memory, and in JavaScript a cold compiler.
    first: f64,
    later: f64,
    /// The peak of the first run.
    kilobytes: f64,
}

fn parse(grammar: &Grammar, input: &str, mode: Mode) -> Run {
    let run = grammar.run(input, mode);
    assert!(run.status() == Status::Ok && run.pairs().any(|pair| pair.is_complete()));
    run
}

pub fn against_pest() {
    for (name, ..) in GRAMMARS {
        let [own, peer] =
            in_turns([child("ours", name, USUAL_SIZE), child("pest", name, USUAL_SIZE)]).unwrap();
        let target = Target::AtMost(2.0);
        report::times(&format!("{name}, first run: ours / pest_vm"), own.first, peer.first, target);
        report::times(
            &format!("{name}, later runs: ours / pest_vm"),
            own.later,
            peer.later,
            target,
        );
    }
}

/// Prints what [`Figures`] holds, as ohm's script does.
pub fn measure_as_child(who: &str, name: &str, size: usize) {
    let (_, ours, theirs) = GRAMMARS.into_iter().find(|grammar| grammar.0 == name).unwrap();
    let input = expression(size);
    if who == "ours" {
        let grammar = Grammar::from_text(name, ours).unwrap();
        return print_figures(|| parse(&grammar, &input, Mode::First));
    }
    // pest recurses on the native stack.
    let roomy = std::thread::Builder::new().stack_size(1 << 30);
    roomy.spawn(move || measure_pest(theirs, &input)).unwrap().join().unwrap();
}

fn measure_pest(grammar: &str, input: &str) {
    let log = Arc::new(Mutex::new(Vec::new()));
    let logged = Arc::clone(&log);
    let listener = Box::new(move |rule: String, position: &pest::Position<'_>| {
        logged.lock().unwrap().push((rule, position.pos()));
        false
    });
    let machine =
        pest_vm::Vm::new_with_listener(pest_meta::parse_and_optimize(grammar).unwrap().1, listener);
    print_figures(|| {
        assert_eq!(machine.parse("sum", input).unwrap().as_str().len(), input.len());
        std::mem::take(&mut *log.lock().unwrap())
    });
}

fn print_figures<T>(mut work: impl FnMut() -> T) {
    let first = time(1, &mut work);
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    println!("{first} {} {}", time(3, work), peak.trim_end_matches("kB"));
}

fn child(who: &str, grammar: &str, size: usize) -> Command {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args([CHILD, who, grammar, &size.to_string()]);
    command
}

/// The numbers that a command prints, or `None` if it cannot run.
fn numbers<const COUNT: usize>(command: &mut Command) -> Option<[f64; COUNT]> {
    let output = command.output().ok().filter(|output| output.status.success())?;
    let printed = String::from_utf8_lossy(&output.stdout);
    let numbers: Option<Vec<_>> =
        printed.split_whitespace().map(|word| word.parse().ok()).collect();
    numbers?.try_into().ok()
}

/// The medians of fresh processes. They take turns, so that a busy spell slows both.
fn in_turns(mut commands: [Command; 2]) -> Option<[Figures; 2]> {
    let mut runs = [Vec::new(), Vec::new()];
    for turn in 0..2 * PROCESSES {
        runs[turn % 2].push(numbers::<3>(&mut commands[turn % 2])?);
    }
    Some(runs.map(|runs| {
        let median = |at: usize| report::percentile(runs.iter().map(|run| run[at]).collect(), 0.5);
        Figures { first: median(0), later: median(1), kilobytes: median(2) }
    }))
}

fn memory(what: &str, one: f64, other: f64, target: Target) {
    report::ratio(
        what,
        &format!("{:.0} MiB / {:.0} MiB", one / 1024.0, other / 1024.0),
        one / other,
        target,
    );
}

fn beside_this_file(name: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/peers").join(name)
}

pub fn against_ohm() {
    let (folder, input) = (beside_this_file("ohm"), tempfile::NamedTempFile::new().unwrap());
    std::fs::write(&input, expression(USUAL_SIZE)).unwrap();
    if !folder.join("node_modules/ohm-js").exists() {
        let _ = Command::new("npm")
            .args(["install", "--omit=dev", "--no-package-lock"])
            .current_dir(&folder)
            .output();
    }
    let mut node = Command::new("node");
    node.arg("--max-old-space-size=8000").arg(folder.join("trace.js")).arg(input.path());
    let Some([own, peer]) = in_turns([child("ours", "arithmetic.bnf", USUAL_SIZE), node]) else {
        return println!("  skipped: it needs node and npm");
    };
    report::times("first run: ohm-js / ours", peer.first, own.first, Target::AtLeast(20.0));
    report::times("later runs: ohm-js / ours", peer.later, own.later, Target::AtLeast(20.0));
    memory("peak memory: ours / ohm-js", own.kilobytes, peer.kilobytes, Target::AtMost(0.2));
}

pub fn against_scala() {
    let classes = tempfile::tempdir().unwrap();
    let _ = Command::new("scalac")
        .arg("-d")
        .arg(classes.path())
        .arg(beside_this_file("Textbook.scala"))
        .output();
    let Some([brackets, ones]) = numbers(
        Command::new("scala").args(["-J-Xmx4g", "-cp"]).arg(classes.path()).arg("Textbook"),
    ) else {
        return println!("  skipped: it needs scala");
    };
    let own = |text, rule, input: String| {
        let grammar = Grammar::from_text("grammar.sc", text).unwrap().with_rule(rule).unwrap();
        time(101, || parse(&grammar, &input, Mode::Set))
    };
    report::times(
        "1 in 8 brackets: Scala / ours",
        brackets,
        own(workload::CALCULATOR, "Sum", workload::in_brackets(8)),
        Target::AtLeast(1000.0),
    );
    report::times(
        "15 ones: Scala / ours",
        ones,
        own(workload::AMBIGUOUS, "Ones", "1".repeat(15)),
        Target::AtLeast(1000.0),
    );
}

pub fn ten_times_the_input() {
    let children = [1, 10].map(|times| child("ours", "arithmetic.bnf", times * USUAL_SIZE));
    let [small, big] = in_turns(children).unwrap();
    report::times("first run: 1 MB / 100 KB", big.first, small.first, Target::AtMost(12.0));
    memory("peak memory: 1 MB / 100 KB", big.kilobytes, small.kilobytes, Target::AtMost(12.0));
}
