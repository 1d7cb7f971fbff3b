//! A lesson as files, made from the real screen with no terminal.

use std::sync::Arc;
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};

use super::{Position, Presenter, prose};
use crate::export::{self, Palette};
use crate::lesson::Lesson;
use crate::timeline::Direction;
use crate::tui::command::Command;
use crate::tui::panes::{Canvas, Drawn};
use crate::tui::{App, Settings};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Handout {
    /// One page that steps by the arrow keys
    Html,
    /// Markdown with every result, and the answers at the end
    Md,
    /// An animation of the screen
    Svg,
}

impl Handout {
    /// `size` is that of the screen in cells.
    pub fn write(self, lesson: &Arc<Lesson>, size: Size) -> String {
        let mut app = App::presenting(Settings::default(), Arc::clone(lesson));
        match self {
            Self::Md => export::markdown::write(lesson),
            Self::Html => {
                export::html::write(lesson, |beat, stop| stage(&mut app, beat, stop, size))
            }
            Self::Svg => export::screen::animation(&film(&mut app, size), &Palette::DARK),
        }
    }
}

/// What a stop shows apart from its prose.
fn stage(app: &mut App, beat: usize, stop: usize, size: Size) -> Option<Buffer> {
    app.presenter.as_mut()?.go(Position { beat, stop, page: 0 }, &mut app.workbench);
    app.settle();
    let area = Rect::from((Default::default(), size));
    let mut buffer = Buffer::empty(area);
    let mut canvas = Canvas { buffer: &mut buffer, drawn: Drawn::default() };
    app.presenter.as_ref()?.draw_stage(&mut canvas, area, app.workbench.as_ref()?);
    Some(buffer)
}

/// The screen after each click, with the time that it takes to read.
fn film(app: &mut App, size: Size) -> Vec<(Buffer, Duration)> {
    let (mut screens, mut shown) = (Vec::new(), None);
    while let Some(presenter) = app.presenter.as_ref().filter(|it| shown != Some(it.position)) {
        shown = Some(presenter.position);
        let time = presenter.reading_time();
        app.settle();
        screens.push((app.screen(size.width, size.height), time));
        app.execute(Command::Click(Direction::Forward));
    }
    screens
}

impl Presenter {
    fn reading_time(&self) -> Duration {
        let (beat, stop) = (self.beat(), self.stop());
        let is_fresh = self.position.stop == 0 || stop.answered && stop.place.unwrap_or(0) == 0;
        let lines = if is_fresh { prose::lines(beat.prose_at(stop), 80).len() } else { 0 };
        let look = if stop.typed < beat.scene.input.len() { 450 } else { 2200 };
        Duration::from_millis(look + 3000 * lines.min(6) as u64)
    }
}
