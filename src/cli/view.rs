//! `parsescope [GRAMMAR]`: the interactive view.

use std::io::{self, IsTerminal};

use super::arguments::RunArguments;
use super::report::{self, Exit, Failure};
use crate::lang::Limits;
use crate::tui::{self, App, Appearance, Document, Settings, Setup, Wanted};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    target: RunArguments,
    #[command(flatten)]
    screen: ScreenArguments,
}

#[derive(clap::Args)]
pub(super) struct ScreenArguments {
    /// Draw with ASCII characters only
    #[arg(long)]
    ascii: bool,
}

impl ScreenArguments {
    /// Runs the app that `start` makes. `instead` is the command to suggest if there is no terminal.
    pub fn open(
        &self,
        limits: Limits,
        instead: &str,
        start: impl FnOnce(Settings) -> App,
    ) -> Result<Exit, Failure> {
        if !io::stdin().is_terminal() || !io::stdout().is_terminal() {
            return Err(Failure::Wrong(format!(
                "the interactive view needs a terminal; without one, use `{instead}`"
            )));
        }
        let appearance =
            Appearance { colour: report::has_colour(&io::stdout()), ascii: self.ascii };
        tui::run(Settings { appearance, limits, ..Settings::default() }, start)?;
        Ok(Exit::Found)
    }
}

pub(super) fn execute(Arguments { target, screen }: &Arguments) -> Result<Exit, Failure> {
    let setup = target.grammar.is_given().then(|| setup(target)).transpose()?;
    screen.open(target.grammar.limits(), "parsescope run GRAMMAR --input TEXT", |settings| {
        App::new(settings, setup)
    })
}

pub(super) fn setup(target: &RunArguments) -> Result<Setup, Failure> {
    let (source, encoding, choices) = target.grammar.source()?;
    let wanted = match (target.input.one, target.input.all) {
        (true, _) => Wanted::FirstComplete,
        (false, true) => Wanted::ParseAll,
        (false, false) => Wanted::Parse,
    };
    let input = target.input.given()?.or_else(|| choices.tokens.as_ref().map(|_| String::new()));
    Ok(Setup {
        document: Document::new(source, encoding),
        choices,
        mode: target.grammar.mode,
        input,
        wanted,
    })
}
