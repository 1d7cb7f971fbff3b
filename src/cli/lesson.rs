//! `parsescope lesson`: presents a lesson, checks it, or writes its handout.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ratatui::layout::Size;

use super::report::{self, Exit, Failure};
use super::view::ScreenArguments;
use crate::lang::Limits;
use crate::lesson::{self, Lesson, course};
use crate::source::{self, Sources};
use crate::timeline::counted;
use crate::tui::{App, HANDOUT_SIZE, Handout};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A Markdown file, or the name or number of a built-in lesson
    #[arg(value_hint = clap::ValueHint::FilePath)]
    lesson: Option<PathBuf>,
    /// Run every beat and verify what it states; all built-in lessons if none is named
    #[arg(long, conflicts_with = "export")]
    check: bool,
    /// Write a handout
    #[arg(long, value_name = "FORMAT", requires = "lesson")]
    export: Option<Handout>,
    /// Write the handout to a file, and not to standard output
    #[arg(short, long, value_name = "FILE", requires = "export")]
    output: Option<PathBuf>,
    /// The size of the screen in a handout's pictures
    #[arg(long, value_name = "COLUMNSxROWS", requires = "export", value_parser = super::export::size)]
    size: Option<Size>,
    #[command(flatten)]
    screen: ScreenArguments,
}

pub(super) fn execute(arguments: &Arguments) -> Result<Exit, Failure> {
    let lesson = arguments.lesson.as_deref().map(open).transpose()?.map(Arc::new);
    match (lesson, arguments.export) {
        (Some(lesson), _) if arguments.check => check(&lesson),
        (None, _) if arguments.check => {
            course::ALL.iter().try_fold(Exit::Found, |exit, built_in| {
                let checked =
                    check(&Lesson::read(built_in.source()).map_err(Failure::Unreadable)?)?;
                Ok(if checked == Exit::Found { exit } else { checked })
            })
        }
        (Some(lesson), Some(handout)) => {
            let text = handout.write(&lesson, arguments.size.unwrap_or(HANDOUT_SIZE));
            super::export::write(
                &text,
                arguments.output.as_deref(),
                lesson.source.path.as_deref(),
            )?;
            Ok(Exit::Found)
        }
        (lesson, _) => {
            let instead = "parsescope lesson LESSON --export html";
            arguments.screen.open(Limits::default(), instead, |settings| match lesson {
                Some(lesson) => App::presenting(settings, lesson),
                None => App::new(settings, None),
            })
        }
    }
}

/// A file wins over a built-in lesson of the same name.
fn open(path: &Path) -> Result<Lesson, Failure> {
    let source = match path.to_str().and_then(course::find) {
        Some(built_in) if !path.is_file() => built_in.source(),
        _ => source::read(path).map(|(source, _)| source).map_err(|error| {
            let names: Vec<_> = course::ALL.iter().map(|lesson| lesson.name).collect();
            match path.exists() || path.extension().is_some() {
                true => Failure::wrong(error),
                false => Failure::Wrong(format!(
                    "{error}\nthe built-in lessons are: {}",
                    names.join(", ")
                )),
            }
        })?,
    };
    Lesson::read(source).map_err(Failure::Unreadable)
}

fn check(lesson: &Lesson) -> Result<Exit, Failure> {
    const MOST_SHOWN: usize = 100;
    let (found, sources) = (lesson::check(lesson), Sources::new(lesson.source.clone()));
    found.problems.iter().take(MOST_SHOWN).for_each(|problem| report::complain(problem, &sources));
    report::print(&format!(
        "{}: {}, {}, {}; {}\n",
        lesson.source.name.escape_debug(),
        counted(lesson.beats.len(), "beat"),
        counted(found.claims, "claim"),
        counted(found.solutions, "solution"),
        counted(found.problems.len(), "problem"),
    ))?;
    Ok(if found.problems.is_empty() { Exit::Found } else { Exit::Nothing })
}
