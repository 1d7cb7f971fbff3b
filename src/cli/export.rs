//! `parsescope export`: the trees of the pairs, or a picture of the screen.

use std::path::{Path, PathBuf};

use num_bigint::BigUint;
use ratatui::layout::Size;

use super::arguments::RunArguments;
use super::report::{self, Exit, Failure};
use crate::export::{Figure, Format, Palette, screen};
use crate::source;
use crate::timeline::counted;
use crate::tree::Look;
use crate::tui::{App, Settings};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    target: RunArguments,
    /// Without it, the output file's extension decides; else text
    #[arg(long)]
    format: Option<Format>,
    /// Write to a file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// What the trees show
    #[arg(long, value_name = "KIND", default_value = "pairs", conflicts_with = "screen")]
    tree: Look,
    /// A picture of the whole screen at this size, as SVG
    #[arg(long, value_name = "COLUMNSxROWS", num_args = 0..=1, default_missing_value = "80x24", value_parser = size)]
    screen: Option<Size>,
    /// The step that the screen shows, counted from 1
    #[arg(long, value_name = "N", requires = "screen")]
    at: Option<BigUint>,
    /// The screen on white
    #[arg(long, requires = "screen")]
    light: bool,
}

impl Arguments {
    /// `None` if neither the option nor an extension says.
    fn format(&self) -> Result<Option<Format>, Failure> {
        let extension = self.output.as_deref().and_then(Path::extension);
        let (None, Some(extension)) = (self.format, extension) else { return Ok(self.format) };
        let unknown = || {
            Failure::Wrong(format!(
                "no format has the extension .{}; use .svg, .dot, .tex or .txt, or give --format",
                extension.display()
            ))
        };
        Format::of_extension(extension).map(Some).ok_or_else(unknown)
    }
}

const MOST_TREES: usize = 100;

pub(super) fn execute(arguments: &Arguments) -> Result<Exit, Failure> {
    let format = arguments.format()?;
    if arguments.screen.is_some() && format.is_some_and(|format| format != Format::Svg) {
        return Err(Failure::wrong("the screen is exported only as SVG"));
    }
    let run = arguments.target.run()?;
    let mut pairs = arguments.target.wanted_pairs(&run).peekable();
    let exit = Exit::of(&run, pairs.peek().is_some());
    if let Some(size) = arguments.screen {
        let picture = picture(arguments, &run.request.input, size)?;
        write(&picture, arguments.output.as_deref(), arguments.target.grammar.grammar.as_deref())?;
        return Ok(exit);
    }
    let format = format.unwrap_or(Format::Text);
    let figure = |pair| Figure::of_pair(&run, pair, arguments.tree, format);
    let figures: Vec<_> = pairs.by_ref().take(MOST_TREES).map(figure).collect();
    if figures.is_empty() {
        report::say("There are no pairs, so there is no tree to export.");
    } else {
        write(
            &format.write(&figures),
            arguments.output.as_deref(),
            arguments.target.grammar.grammar.as_deref(),
        )?;
    }
    if figures.iter().any(Figure::is_cut) {
        report::say("A tree is too big for one figure; its title says how much of it is there.");
    }
    if let left_out @ 1.. = pairs.count() {
        let left_out = counted(left_out, "pair");
        report::say(&format!(
            "The limit of {MOST_TREES} trees leaves out {left_out}; try --all or --one."
        ));
    }
    report::complain_of_halt(&run);
    Ok(exit)
}

fn picture(arguments: &Arguments, input: &str, size: Size) -> Result<String, Failure> {
    let mut setup = super::view::setup(&arguments.target)?;
    setup.input = Some(input.to_owned());
    let settings = Settings { limits: arguments.target.grammar.limits(), ..Settings::default() };
    let mut app = App::new(settings, Some(setup));
    app.settle();
    if let Some(step) = arguments.at.as_ref().filter(|&step| !app.go_to_step(step.clone())) {
        return Err(Failure::Wrong(format!("there is no step {step}")));
    }
    let palette = if arguments.light { Palette::LIGHT } else { Palette::DARK };
    Ok(screen::svg(&app.screen(size.width, size.height), &palette))
}

/// To the output file, unless that is the file that it was made from.
pub(super) fn write(
    text: &str,
    output: Option<&Path>,
    origin: Option<&Path>,
) -> Result<(), Failure> {
    let Some(path) = output else { return Ok(report::print(text)?) };
    let cannot = |why: &dyn std::fmt::Display| {
        Failure::Wrong(format!("cannot write {}: {why}", path.display()))
    };
    let real = |path: &Path| path.canonicalize().ok();
    if real(path).is_some_and(|path| origin.and_then(real) == Some(path)) {
        return Err(cannot(&"it is the file that is being exported"));
    }
    source::write_atomically(path, text.as_bytes()).map_err(|why| cannot(&why))
}

pub(super) fn size(text: &str) -> Result<Size, &'static str> {
    let size = text
        .split_once(['x', '×'])
        .and_then(|(width, height)| width.parse().ok().zip(height.parse().ok()));
    match size {
        Some((width @ 40..=400, height @ 12..=200)) => Ok(Size::new(width, height)),
        _ => Err("a size is columns and rows, from 40x12 to 400x200"),
    }
}
