//! Writing files from the screen: exports, and beats of a lesson.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use ratatui::layout::Size;

use super::App;
use super::command::Command;
use super::dialog::{Choice, Dialog};
use super::job::Job;
use super::lesson::stills::Handout;
use super::panes::Moment;
use super::workbench::Effect;
use crate::export::{Figure, Format, Palette, screen};
use crate::lesson::{self, Lesson};
use crate::source;
use crate::tree::Subject;

/// What can be exported.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Export {
    Tree(Format),
    Screen(&'static Palette),
    Lesson(Handout),
}

#[derive(Clone)]
enum Content {
    Ready(String),
    Lesson(Handout, Arc<Lesson>),
}

#[derive(Default)]
pub(super) struct Exporter {
    /// It waits for the name of its file.
    content: Option<Content>,
    /// Each ends with what to tell the user.
    jobs: Vec<Job<String>>,
    /// The lesson that the last beat went to.
    recording: Option<String>,
}

/// The screen that a handout's pictures have.
pub(crate) const HANDOUT_SIZE: Size = Size::new(88, 24);

impl Exporter {
    pub fn is_busy(&self) -> bool {
        !self.jobs.is_empty()
    }

    pub fn catch_up(&mut self, patience: Duration) -> Option<String> {
        let notice = self.jobs.first_mut()?.finish(patience)?;
        self.jobs.remove(0);
        Some(notice)
    }
}

impl App {
    /// `None` if the command writes no file, or there is nothing to write.
    pub(super) fn export_command(&mut self, command: &Command) -> Option<Effect> {
        Some(match command {
            Command::AskExport => Effect::ask(Dialog::choose("Export", self.exports())),
            &Command::Export(export) => {
                let (content, name) = self.content(export)?;
                self.exporter.content = Some(content);
                ask_path(&name, "")
            }
            Command::AskExportPath(path) => ask_path(path, ""),
            Command::ExportTo(path) if Path::new(path).symlink_metadata().is_ok() => {
                let choices = vec![
                    Choice::new("Choose another name", "", Command::AskExportPath(path.clone())),
                    Choice::new("Replace it", "", Command::ExportOver(path.into())),
                ];
                Effect::ask(Dialog::confirm("Export", format!("{path} exists."), choices))
            }
            Command::ExportTo(path) => self.write(path.into())?,
            Command::ExportOver(path) => self.write(path.clone())?,
            Command::AskRecord => {
                let presented =
                    self.presenter.as_ref().and_then(|it| it.lesson.source.path.as_deref());
                let path = self
                    .exporter
                    .recording
                    .clone()
                    .or(presented.map(|it| it.display().to_string()));
                ask_lesson(
                    path.as_deref().unwrap_or("lesson.md"),
                    "This screen becomes the file's last beat.",
                )
            }
            Command::RecordTo(path) => self.record(path),
            _ => return None,
        })
    }

    fn exports(&self) -> Vec<Choice> {
        let all = [
            ("This tree as SVG", "for slides", Export::Tree(Format::Svg)),
            ("This tree as DOT", "for Graphviz", Export::Tree(Format::Dot)),
            ("This tree as LaTeX", "with forest", Export::Tree(Format::Latex)),
            ("This tree as text", "", Export::Tree(Format::Text)),
            ("The screen as SVG, dark", "", Export::Screen(&Palette::DARK)),
            ("The screen as SVG, light", "", Export::Screen(&Palette::LIGHT)),
            (
                "The lesson as HTML",
                "one page that steps by arrow keys",
                Export::Lesson(Handout::Html),
            ),
            ("The lesson as Markdown", "with results and answers", Export::Lesson(Handout::Md)),
        ];
        let is_offered = |export: &Export| match export {
            Export::Tree(_) => self.workbench.as_ref().and_then(Moment::of).is_some(),
            Export::Screen(_) => true,
            Export::Lesson(_) => self.presenter.is_some(),
        };
        let offered = all.into_iter().filter(|(.., export)| is_offered(export));
        offered.map(|(label, detail, it)| Choice::new(label, detail, Command::Export(it))).collect()
    }

    /// With a name for its file.
    fn content(&mut self, export: Export) -> Option<(Content, String)> {
        Some(match export {
            Export::Tree(format) => {
                let moment @ Moment { run, scene, path, workbench, .. } =
                    Moment::of(self.workbench.as_ref()?)?;
                let title = match scene.subject {
                    Subject::Pair(pair) => run.brief_pair(pair, 100),
                    _ => format!(
                        "{} at step {}",
                        moment.call_name(60),
                        workbench.cursor.as_ref()?.number()
                    ),
                };
                let figure = Figure::new(
                    run,
                    &title,
                    scene.subject,
                    workbench.view.tree_options(path),
                    format,
                );
                (Content::Ready(format.write(&[figure])), format!("tree.{}", format.extension()))
            }
            Export::Screen(palette) => {
                let body = self.drawn.body;
                let picture = screen::svg(&self.screen(body.width, body.height + 1), palette);
                (Content::Ready(picture), "screen.svg".to_owned())
            }
            Export::Lesson(handout) => {
                let lesson = Arc::clone(&self.presenter.as_ref()?.lesson);
                let stem = Path::new(&lesson.source.name).file_stem()?.display();
                let name = format!(
                    "{stem}-handout.{}",
                    if handout == Handout::Md { "md" } else { "html" }
                );
                (Content::Lesson(handout, lesson), name)
            }
        })
    }

    fn write(&mut self, path: PathBuf) -> Option<Effect> {
        let write =
            move |path: &Path, text: &str| match source::write_atomically(path, text.as_bytes()) {
                Ok(()) => Ok(format!("Wrote {}.", path.display())),
                Err(why) => Err(format!("Cannot write {}: {why}.", path.display())),
            };
        Some(match self.exporter.content.clone()? {
            Content::Ready(text) => write(&path, &text)
                .map_or_else(|why| ask_path(&path.to_string_lossy(), &why), Effect::Notice),
            // Every beat has to run, which may take a while.
            Content::Lesson(handout, lesson) => {
                let notice = format!("Writing {}…", path.display());
                self.exporter.jobs.push(Job::start(&self.settings.waker, move |_| {
                    write(&path, &handout.write(&lesson, HANDOUT_SIZE)).unwrap_or_else(|why| why)
                }));
                Effect::Notice(notice)
            }
        })
    }

    fn record(&mut self, path: &str) -> Effect {
        let ready = self.workbench.as_ref().filter(|it| it.broken.is_none() && !it.is_busy());
        let Some((workbench, run)) = ready.and_then(|it| Some((it, it.run()?))) else {
            return Effect::Notice("There is no result to record yet.".to_owned());
        };
        let view = &workbench.view;
        let shown = self.drawn.panes.iter().map(|&(pane, _)| pane);
        let is_chosen = (view.zoomed || view.brought.is_some() || view.panes.is_some())
            && workbench.explaining.topic().is_none();
        let is_selected = view.inspect == super::workbench::Inspect::Pair;
        let moment = lesson::Moment {
            run,
            cursor: workbench.cursor.as_ref(),
            choices: &workbench.choices,
            wanted: workbench.wanted,
            selected: workbench.scene.as_ref().and_then(|scene| scene.pair).filter(|_| is_selected),
            panes: is_chosen.then(|| shown.collect()),
            look: view.look,
            explanation: workbench.explaining.topic(),
        };
        match lesson::record(path.as_ref(), &moment) {
            Ok(beat) => {
                self.exporter.recording = Some(path.to_owned());
                Effect::Notice(format!("Added beat {beat} to {path}."))
            }
            Err(why) => ask_lesson(path, &format!("Not recorded: {why}.")),
        }
    }
}

fn ask_path(suggestion: &str, note: &str) -> Effect {
    Effect::ask(Dialog::prompt("Export to", suggestion, Command::ExportTo).with_note(note))
}

fn ask_lesson(suggestion: &str, note: &str) -> Effect {
    Effect::ask(Dialog::prompt("Add a beat to", suggestion, Command::RecordTo).with_note(note))
}
