//! The engine beside other tracers, and beside itself on a longer input.

use std::path::Path;
use std::process::Command;
use std::sync::{Arc, Mutex};

use parsescope::{Grammar, Mode, Run, Status};

use crate::report::{self, Target, time};
use crate::workload::{self, expression};

const USUAL_SIZE: usize = 100_000;
/// The argument with which the benchmark runs itself, to measure memory from nothing.
pub const CHILD: &str = "--child";

fn parse(grammar: &Grammar, input: &str, mode: Mode) -> Run {
    let run = grammar.run(input, mode);
    assert!(run.status() == Status::Ok && run.pairs().any(|pair| pair.is_complete()));
    run
}

pub fn against_pest() {
    let input = expression(USUAL_SIZE);
    let grammars = [
        ("arithmetic.bnf", workload::ARITHMETIC, workload::ARITHMETIC_FOR_PEST),
        ("calculator.sc", workload::CALCULATOR, workload::CALCULATOR_FOR_PEST),
    ];
    for (name, ours, theirs) in grammars {
        let grammar = Grammar::from_text(name, ours).unwrap();
        let own = time(15, || parse(&grammar, &input, Mode::First));
        let peer = time_pest(15, theirs, &input);
        report::times(&format!("{name}, 100 KB: ours / pest_vm"), own, peer, Target::AtMost(2.0));
    }
    // A first run also pays for the pages of its memory, which later ones reuse.
    let [own, peer] = ["ours", "pest"].map(|who| in_fresh_processes(who, USUAL_SIZE)[0]);
    report::times("arithmetic.bnf, first run: ours / pest_vm", own, peer, Target::AtMost(2.0));
}

fn time_pest(runs: usize, grammar: &str, input: &str) -> f64 {
    // pest recurses on the native stack.
    let roomy = std::thread::Builder::new().stack_size(1 << 30);
    std::thread::scope(|scope| {
        roomy.spawn_scoped(scope, || time_pest_here(runs, grammar, input)).unwrap().join().unwrap()
    })
}

fn time_pest_here(runs: usize, grammar: &str, input: &str) -> f64 {
    let log = Arc::new(Mutex::new(Vec::new()));
    let logged = Arc::clone(&log);
    let listener = Box::new(move |rule: String, position: &pest::Position<'_>| {
        logged.lock().unwrap().push((rule, position.pos()));
        false
    });
    let machine =
        pest_vm::Vm::new_with_listener(pest_meta::parse_and_optimize(grammar).unwrap().1, listener);
    time(runs, || {
        assert_eq!(machine.parse("sum", input).unwrap().as_str().len(), input.len());
        std::mem::take(&mut *log.lock().unwrap())
    })
}

/// Prints milliseconds and peak kilobytes, as the peers' scripts do.
pub fn measure_as_child(who: &str, size: usize) {
    let (grammar, input) =
        (Grammar::from_text("arithmetic.bnf", workload::ARITHMETIC).unwrap(), expression(size));
    let elapsed = match who {
        "pest" => time_pest(1, workload::ARITHMETIC_FOR_PEST, &input),
        _ => time(1, || parse(&grammar, &input, Mode::First)),
    };
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    println!("{elapsed} {}", peak.trim_end_matches("kB"));
}

/// The two numbers that a command prints, or `None` if it cannot run.
fn numbers(command: &mut Command) -> Option<[f64; 2]> {
    let output = command.output().ok().filter(|output| output.status.success())?;
    let printed = String::from_utf8_lossy(&output.stdout);
    printed
        .split_whitespace()
        .map(|word| word.parse().ok())
        .collect::<Option<Vec<_>>>()?
        .try_into()
        .ok()
}

/// The medians of time and memory.
fn in_fresh_processes(who: &str, size: usize) -> [f64; 2] {
    let once = |_| {
        numbers(Command::new(std::env::current_exe().unwrap()).args([
            CHILD,
            who,
            &size.to_string(),
        ]))
        .unwrap()
    };
    let runs: Vec<_> = (0..9).map(once).collect();
    [0, 1].map(|figure| report::percentile(runs.iter().map(|run| run[figure]).collect(), 0.5))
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
    let Some([peer_time, peer_memory]) = numbers(
        node.arg("--max-old-space-size=8000").arg(folder.join("trace.js")).arg(input.path()),
    ) else {
        return println!("  skipped: it needs node and npm");
    };
    let [own_time, own_memory] = in_fresh_processes("ours", USUAL_SIZE);
    report::times(
        "arithmetic.bnf, 100 KB: ohm-js / ours",
        peer_time,
        own_time,
        Target::AtLeast(20.0),
    );
    memory("peak memory: ours / ohm-js", own_memory, peer_memory, Target::AtMost(0.2));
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
    let ([small_time, small_memory], [big_time, big_memory]) =
        (in_fresh_processes("ours", USUAL_SIZE), in_fresh_processes("ours", 10 * USUAL_SIZE));
    report::times("time: 1 MB / 100 KB", big_time, small_time, Target::AtMost(12.0));
    memory("peak memory: 1 MB / 100 KB", big_memory, small_memory, Target::AtMost(12.0));
}
