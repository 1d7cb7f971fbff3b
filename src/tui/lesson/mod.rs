//! Presents a lesson: each click sets the workbench up as the file says, whatever was done to it.

mod draw;
mod exercise;
mod layout;
mod outline;
mod prose;
mod stage;
pub(crate) mod stills;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use ratatui::layout::Rect;

use super::command::Command;
use super::keys::Scope;
use super::workbench::{Effect, Workbench};
use super::{Document, Settings};
use crate::lesson::{Beat, Lesson, Stop};
use crate::source;
use crate::timeline::Direction;
use exercise::Exercise;
use stage::Stage;

/// A place in a lesson, as indices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Position {
    beat: usize,
    stop: usize,
    /// Of the prose. How many there are depends on the screen, so any later one is the last.
    page: usize,
}

pub(super) struct Presenter {
    pub lesson: Arc<Lesson>,
    position: Position,
    stage: Stage,
    exercise: Exercise,
    /// Why the file on disk cannot be read. The last good lesson stays.
    broken: Option<String>,
}

impl Presenter {
    pub fn new(lesson: Arc<Lesson>, settings: &Settings, bench: &mut Option<Workbench>) -> Self {
        let (stage, exercise) = (Stage::new(settings.clone()), Exercise::default());
        let mut presenter =
            Self { lesson, position: Position::default(), stage, exercise, broken: None };
        *bench = None;
        presenter.go(Position::default(), bench);
        presenter
    }

    pub fn scopes(workbench: Option<&Workbench>) -> Vec<Scope> {
        let own = [Scope::Lesson, Scope::Presenting];
        let own = if workbench.is_some_and(Workbench::is_in_text) { &own[..1] } else { &own };
        let without = || vec![Scope::Files, Scope::Elsewhere, Scope::Anywhere];
        [own, &workbench.map_or_else(without, Workbench::scopes)].concat()
    }

    fn beat(&self) -> &Beat {
        &self.lesson.beats[self.position.beat]
    }

    fn stop(&self) -> Stop {
        self.beat().stops()[self.position.stop]
    }

    fn go(&mut self, position: Position, bench: &mut Option<Workbench>) {
        self.position = position;
        let (beat, stop) = (&self.lesson.beats[position.beat], self.stop());
        self.stage.set(beat, stop, bench);
    }

    /// `None` if the command is not the lesson's. `screen` is where it was last drawn.
    pub fn execute(
        &mut self,
        command: &Command,
        bench: &mut Option<Workbench>,
        screen: Rect,
    ) -> Option<Effect> {
        match *command {
            Command::Click(direction) => match self.neighbour(direction, screen) {
                Some(position) => self.go(position, bench),
                None if direction == Direction::Backward => self.go(self.position, bench),
                None => {
                    let end =
                        "That is the end of the lesson. PgUp goes back, and x opens the menu.";
                    return Some(Effect::Notice(end.to_owned()));
                }
            },
            Command::BackToBeat => self.go(self.position, bench),
            Command::AskBeat => return Some(Effect::ask(self.outline_dialog())),
            Command::GoToBeat(beat) if beat < self.lesson.beats.len() => {
                self.go(Position { beat, ..Position::default() }, bench);
            }
            // These are other ways to find the answer to a prediction.
            Command::Move(..)
            | Command::Play
            | Command::AskStep
            | Command::Scrub(_)
            | Command::Explain(_) => {
                bench.as_mut()?.view.veiled = false;
                return None;
            }
            _ => return None,
        }
        Some(Effect::None)
    }

    /// Prose is paged through at the first stop that shows it.
    fn neighbour(&self, direction: Direction, screen: Rect) -> Option<Position> {
        let (beat, here) = (self.beat(), self.position);
        let stops = beat.stops();
        let last_page = layout::Words::new(beat, stops[here.stop], screen).pages() - 1;
        let page = here.page.min(last_page);
        let is_fresh =
            |stop: usize| stop == 0 || beat.prose_at(stops[stop]) != beat.prose_at(stops[stop - 1]);
        let stop = here.stop;
        Some(match direction {
            Direction::Forward if page < last_page => Position { page: page + 1, ..here },
            Direction::Forward if stop + 1 < stops.len() => {
                let page = if is_fresh(stop + 1) { 0 } else { usize::MAX };
                Position { stop: stop + 1, page, ..here }
            }
            Direction::Forward => {
                self.lesson.beats.get(here.beat + 1)?;
                Position { beat: here.beat + 1, stop: 0, page: 0 }
            }
            Direction::Backward if page > 0 && is_fresh(stop) => {
                Position { page: page - 1, ..here }
            }
            Direction::Backward if stop > 0 => {
                Position { stop: stop - 1, page: usize::MAX, ..here }
            }
            Direction::Backward => {
                let beat = here.beat.checked_sub(1)?;
                Position { beat, stop: self.lesson.beats[beat].stops().len() - 1, page: usize::MAX }
            }
        })
    }

    /// Takes finished work. Returns why the beat cannot be shown as it is written, if it cannot.
    pub fn catch_up(
        &mut self,
        bench: &mut Option<Workbench>,
        patience: Duration,
    ) -> Option<String> {
        let (beat, stop) = (&self.lesson.beats[self.position.beat], self.stop());
        let workbench = bench.as_mut()?;
        self.exercise.follow(
            &self.lesson,
            self.position.beat,
            workbench,
            &self.stage.settings,
            patience,
        );
        let (span, why) = self.stage.finish(beat, stop, workbench).err()?;
        Some(format!("Line {}: {why}.", self.lesson.source.line_and_column(span.start as usize).0))
    }

    /// The unsaved attempts at exercises that are not on the screen, by their beats.
    pub fn attempts(&self) -> impl Iterator<Item = (usize, &Document)> {
        let beats = self.lesson.beats.iter().enumerate();
        beats.filter_map(|(index, beat)| Some((index, self.stage.attempt_at(beat)?)))
    }

    pub fn is_busy(&self) -> bool {
        self.stage.is_pending() || self.exercise.is_busy()
    }

    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.lesson.files().map(Path::to_owned)
    }

    /// Reads the lesson again. The place in it stays, and so does an exploration if it can.
    pub fn files_changed(&mut self, bench: &mut Option<Workbench>) -> Option<Effect> {
        let read = source::read(self.lesson.source.path.as_deref()?).map_err(|why| why.to_string());
        let read = read.and_then(|(source, _)| Lesson::read(source).map_err(|it| it.summary()));
        self.broken = read.as_ref().err().cloned();
        let (old, new) = (Arc::clone(&self.lesson), Arc::new(read.ok()?));
        self.lesson = Arc::clone(&new);
        let beat = same_beat(&old, self.position.beat, &new);
        let stop = self.position.stop.min(new.beats[beat].stops().len() - 1);
        let is_unchanged = old.text_of(self.position.beat) == new.text_of(beat);
        self.position = Position { beat, stop, ..self.position };
        if !is_unchanged || !bench.as_ref().is_some_and(|it| self.is_exploring(it)) {
            self.go(self.position, bench);
        }
        (old.source.text != new.source.text)
            .then(|| Effect::Notice("Reloaded the lesson.".to_owned()))
    }

    fn is_exploring(&self, workbench: &Workbench) -> bool {
        self.stage.has_changed(workbench)
    }
}

/// The beat that is most like one of an earlier version: by its text, its heading or its number.
fn same_beat(old: &Lesson, index: usize, new: &Lesson) -> usize {
    let unlikeness = |&other: &usize| {
        let is_renamed = new.beats[other].heading != old.beats[index].heading;
        (new.text_of(other) != old.text_of(index), is_renamed, other.abs_diff(index))
    };
    (0..new.beats.len()).min_by_key(unlikeness).unwrap_or(0)
}
