//! How a command ends: its exit status, and its messages.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use crate::engine::Run;
use crate::lang::Halt;
use crate::notation::Unreadable;
use crate::source::{Diagnostic, Sources};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exit {
    /// At least one pair, or nothing to complain of.
    Found = 0,
    /// No pair, or a warning.
    Nothing = 1,
    /// A wrong call, or a grammar that cannot be read.
    Wrong = 2,
    /// A loop, a limit or an error.
    Halted = 3,
}

impl Exit {
    pub fn of(run: &Run, found: bool) -> Self {
        match run.halt {
            Some(Halt::Unreadable(_)) => Self::Wrong,
            Some(_) => Self::Halted,
            None if found => Self::Found,
            None => Self::Nothing,
        }
    }
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
    }
}

/// Why a command could not do its work.
#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error("{0}")]
    Wrong(String),
    #[error("{}", .0.errors[0].message)]
    Unreadable(Unreadable),
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl Failure {
    pub fn wrong(cause: impl ToString) -> Self {
        Self::Wrong(cause.to_string())
    }

    pub fn report(self) -> Exit {
        match self {
            Self::Unreadable(Unreadable { sources, errors }) => {
                errors.iter().for_each(|error| complain(error, &sources))
            }
            other => say(&format!("error: {other}")),
        }
        Exit::Wrong
    }
}

/// Writes to standard output.
pub(super) fn print(text: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    unless_unread(out.write_all(text.as_bytes()).and_then(|()| out.flush()))
}

/// A reader that has seen enough is no failure, and must not change the exit status.
pub(super) fn unless_unread(written: io::Result<()>) -> io::Result<()> {
    written.or_else(
        |error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) },
    )
}

/// Writes a line to standard error, which may be closed. Control characters cannot act there.
pub(super) fn say(message: &str) {
    let _ = writeln!(io::stderr(), "{}", inert(message));
}

/// Without control characters other than line breaks.
pub(super) fn inert(text: &str) -> String {
    text.replace(|character: char| character.is_control() && character != '\n', "\u{fffd}")
}

pub(super) fn complain(diagnostic: &Diagnostic, sources: &Sources) {
    const WIDTH: usize = 140;
    let _ =
        writeln!(io::stderr(), "{}", diagnostic.render(sources, has_colour(&io::stderr()), WIDTH));
}

pub(super) fn has_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// Says why a run did not end with the status `ok`, if it did not.
pub(super) fn complain_of_halt(run: &Run) {
    if let Some(problem) = run.problem() {
        complain(&problem, &run.grammar.program.sources);
    }
}
