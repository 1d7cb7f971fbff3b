//! The whole interface with no terminal in it: events in, frames out.

mod commands;
mod events;
mod frame;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::command::Command;
use super::dialog::Dialog;
use super::export::Exporter;
use super::job::Waker;
use super::layout::Pane;
use super::lesson::Presenter;
use super::menu::Menu;
use super::panes::Drawn;
use super::workbench::{Setup, Workbench};
use super::{Appearance, Document};
use crate::lang::Limits;
use crate::lesson::Lesson;

#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub appearance: Appearance,
    pub limits: Limits,
    pub waker: Waker,
}

enum Overlay {
    Help { scroll: usize },
    Dialog(Box<Dialog>),
}

pub(crate) struct App {
    pub(super) settings: Settings,
    pub(super) workbench: Option<Workbench>,
    /// While a lesson is open, it sets the workbench up.
    pub(super) presenter: Option<Presenter>,
    pub(super) exporter: Exporter,
    /// It hides the workbench.
    menu: Option<Menu>,
    overlay: Option<Overlay>,
    notice: Option<String>,
    /// What the last frame had, and where.
    pub(super) drawn: Drawn,
    has_quit: bool,
}

/// How often the progress of slow work is redrawn.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

impl App {
    /// With nothing to open, it starts at the menu.
    pub fn new(settings: Settings, setup: Option<Setup>) -> Self {
        let menu = setup.is_none().then(Menu::new);
        let workbench =
            setup.map(|setup| Workbench::new(setup, settings.limits, settings.waker.clone()));
        Self {
            settings,
            workbench,
            presenter: None,
            exporter: Exporter::default(),
            menu,
            overlay: None,
            notice: None,
            drawn: Drawn::default(),
            has_quit: false,
        }
    }

    pub fn presenting(settings: Settings, lesson: Arc<Lesson>) -> Self {
        let mut app = Self::new(settings, None);
        app.present(lesson);
        app
    }

    /// Returns whether the run has such a step.
    pub fn go_to_step(&mut self, number: num_bigint::BigUint) -> bool {
        self.execute(Command::FocusOn(Pane::Pairs));
        self.workbench.as_mut().is_some_and(|workbench| {
            workbench.go_to(number).inspect(|()| workbench.refresh_scene()).is_some()
        })
    }

    pub fn has_quit(&self) -> bool {
        self.has_quit
    }

    #[cfg(test)]
    pub(super) fn is_asking_for_text(&self) -> bool {
        matches!(&self.overlay, Some(Overlay::Dialog(dialog)) if dialog.is_prompt())
    }

    /// The files whose changes [`Self::files_changed`] wants to hear of.
    pub fn files(&self) -> Vec<PathBuf> {
        let of_lesson = self.presenter.iter().flat_map(Presenter::files);
        self.workbench.iter().flat_map(Workbench::files).chain(of_lesson).collect()
    }

    pub fn files_changed(&mut self) {
        if let Some(effect) = self.workbench.as_mut().map(Workbench::files_changed) {
            self.apply(effect);
        }
        if let Some(effect) =
            self.presenter.as_mut().and_then(|it| it.files_changed(&mut self.workbench))
        {
            self.apply(effect);
        }
    }

    /// Does what is due without a key: takes finished work, waiting up to `patience`, and plays.
    pub fn catch_up(&mut self, patience: Duration) {
        if let Some(workbench) = &mut self.workbench {
            workbench.collect(patience);
            workbench.play(Instant::now());
        }
        let of_lesson =
            self.presenter.as_mut().and_then(|it| it.catch_up(&mut self.workbench, patience));
        self.notice = self.exporter.catch_up(patience).or(of_lesson).or(self.notice.take());
    }

    pub fn is_busy(&self) -> bool {
        self.workbench.as_ref().is_some_and(Workbench::is_busy)
            || self.presenter.as_ref().is_some_and(Presenter::is_busy)
            || self.exporter.is_busy()
    }

    /// Waits for all work in progress.
    pub fn settle(&mut self) {
        while self.is_busy() {
            self.catch_up(PROGRESS_INTERVAL);
        }
    }

    /// When the screen next changes by itself. `None` while it is idle.
    pub fn next_due(&self) -> Option<Instant> {
        let progress = self.is_busy().then(|| Instant::now() + PROGRESS_INTERVAL);
        progress
            .into_iter()
            .chain(self.workbench.as_ref().and_then(|workbench| workbench.playing))
            .min()
    }

    /// Unsaved edits go to temporary files, whose paths this returns.
    pub fn rescue_edits(&self) -> Vec<PathBuf> {
        let open = self.workbench.iter().map(Workbench::own_document).filter(|it| it.is_edited());
        let attempts = self.presenter.iter().flat_map(Presenter::attempts).map(|(_, it)| it);
        open.chain(attempts).filter_map(Document::rescue).collect()
    }
}
