//! The command line: one file for each command.

mod arguments;
mod check;
mod export;
mod lesson;
mod report;
mod run;
mod trace;
mod view;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use report::{Exit, Failure};

const EXAMPLES: &str = "\
Examples:
  parsescope                                       the menu of lessons and examples
  parsescope grammar.sc                            step through your own grammar
  parsescope run calculator --input '4*(2+3)'      print the pairs of a built-in example
  parsescope run -e 'p\"a\" ~ p\"b\"' --input abc      try a parser with no file
  parsescope trace palindrome --input aba --at 20  the state at one step
  parsescope check grammar.ml                      shapes, loops and other warnings
  parsescope lesson lecture.md                     present a lesson";

/// Watch parser combinators at work: step through the (parsed, rest) pairs of a Scala, OCaml or
/// BNF grammar.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    view: view::Arguments,
}

#[derive(Subcommand)]
enum Command {
    /// Print the pairs
    Run(run::Arguments),
    /// Print the steps, or the state at one step
    Trace(trace::Arguments),
    /// Print each rule's shape and all warnings; with an input, explain its run too
    Check(check::Arguments),
    /// Write the trees of the pairs as SVG, DOT, LaTeX or text
    Export(export::Arguments),
    /// Present a lesson, check it, or write its handout
    Lesson(lesson::Arguments),

    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

/// Runs the `parsescope` program on the process's arguments.
pub fn command_line() -> ExitCode {
    let Cli { command, view } = Cli::parse();
    let outcome = match command {
        Some(Command::Run(arguments)) => run::execute(&arguments),
        Some(Command::Trace(arguments)) => trace::execute(&arguments),
        Some(Command::Export(arguments)) => export::execute(&arguments),
        Some(Command::Lesson(arguments)) => lesson::execute(&arguments),
        Some(Command::Check(arguments)) => check::execute(&arguments),
        Some(Command::Completions { shell }) => completions(shell),
        None => view::execute(&view),
    };
    outcome.unwrap_or_else(Failure::report).into()
}

fn completions(shell: clap_complete::Shell) -> Result<Exit, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "parsescope", &mut script);
    report::print(&String::from_utf8_lossy(&script))?;
    Ok(Exit::Found)
}
