//! The whole interface with no terminal in it: events in, frames out.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect};

use super::command::Command;
use super::dialog::{Choice, Dialog};
use super::export::Exporter;
use super::job::Waker;
use super::keys::{self, Scope};
use super::layout::Pane;
use super::lesson::Presenter;
use super::menu::Menu;
use super::panes::{self, Canvas, Drawn};
use super::workbench::{Effect, Setup, Workbench};
use super::{Appearance, Document, help};
use crate::lang::Limits;
use crate::lesson::Lesson;
use crate::source::Encoding;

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

    /// Events that arrived together. A terminal without bracketed paste sends a paste as keys,
    /// and its line breaks and tabs must not act as keys.
    pub fn handle_burst(&mut self, events: Vec<Event>) {
        let is_release =
            |event: &&Event| matches!(event, Event::Key(key) if key.kind == KeyEventKind::Release);
        let as_text = events.iter().filter(|event| !is_release(event)).map(|event| match *event {
            Event::Key(KeyEvent { code: KeyCode::Enter, .. }) => Some('\n'),
            Event::Key(KeyEvent { code: KeyCode::Tab, .. }) => Some('\t'),
            Event::Key(key) => keys::typed(key),
            _ => None,
        });
        let pasted = as_text
            .collect::<Option<String>>()
            .filter(|text| text.trim_end_matches(['\n', '\t']).chars().nth(1).is_some());
        let is_in_text = self.scopes().contains(&Scope::Text);
        match pasted {
            Some(text)
                if is_in_text && text.trim_end_matches(['\n', '\t']).contains(['\n', '\t']) =>
            {
                self.handle(Event::Paste(text))
            }
            Some(text) if is_in_text && !text.ends_with(['\n', '\t']) => {
                self.handle(Event::Paste(text))
            }
            _ => events.into_iter().for_each(|event| self.handle(event)),
        }
    }

    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => self.press(key),
            Event::Paste(text) => match (&mut self.overlay, &mut self.workbench) {
                (Some(Overlay::Dialog(dialog)), _) => dialog.paste(&text),
                (None, Some(workbench)) if self.menu.is_none() => workbench.paste(&text),
                _ => {}
            },
            Event::Mouse(mouse) => self.point(mouse),
            _ => {}
        }
    }

    fn scopes(&self) -> Vec<Scope> {
        match (&self.overlay, &self.workbench) {
            (Some(Overlay::Dialog(_)), _) => vec![Scope::List, Scope::Anywhere],
            (Some(Overlay::Help { .. }), _) => {
                vec![Scope::Reading, Scope::Elsewhere, Scope::Anywhere, Scope::List, Scope::Looking]
            }
            (None, workbench) if self.menu.is_none() && self.presenter.is_some() => {
                Presenter::scopes(workbench.as_ref())
            }
            (None, Some(workbench)) if self.menu.is_none() => workbench.scopes(),
            _ => vec![Scope::List, Scope::Elsewhere, Scope::Anywhere, Scope::Looking],
        }
    }

    fn press(&mut self, key: KeyEvent) {
        self.notice = None;
        match (keys::command(&self.scopes(), key), &mut self.overlay, &mut self.workbench) {
            (Some(command), ..) => self.execute(command),
            (None, Some(Overlay::Dialog(dialog)), _) => dialog.press(key),
            (None, None, Some(workbench)) if self.menu.is_none() => workbench.press(key),
            _ => {}
        }
    }

    fn point(&mut self, mouse: MouseEvent) {
        let position = Position::new(mouse.column, mouse.row);
        let mut wheel = |by| {
            let pane = self
                .drawn
                .panes
                .iter()
                .find(|(pane, area)| *pane != Pane::Input && area.contains(position));
            if let Some(&(pane, _)) = pane.filter(|_| self.overlay.is_none()) {
                self.execute(Command::FocusOn(pane));
            }
            self.execute(Command::Select(by));
        };
        match mouse.kind {
            MouseEventKind::ScrollUp => wheel(-1),
            MouseEventKind::ScrollDown => wheel(1),
            MouseEventKind::Down(MouseButton::Left) | MouseEventKind::Drag(MouseButton::Left) => {
                if let Some((_, command)) =
                    self.drawn.clicks.iter().rfind(|(area, _)| area.contains(position))
                {
                    self.notice = None;
                    self.execute(command.clone());
                }
            }
            _ => {}
        }
    }

    pub(super) fn execute(&mut self, command: Command) {
        match (self.overlay.take(), command) {
            (Some(Overlay::Dialog(dialog)), Command::Quit) if dialog.guards(&Command::Quit) => {
                self.has_quit = true
            }
            (Some(Overlay::Help { .. }), Command::Escape | Command::Help) => {}
            (Some(Overlay::Help { scroll }), Command::Select(by)) => {
                let scroll =
                    scroll.saturating_add_signed(by).min(help::last_scroll(self.drawn.body));
                self.overlay = Some(Overlay::Help { scroll });
            }
            (Some(Overlay::Dialog(dialog)), command) if command != Command::Quit => {
                self.answer_dialog(dialog, &command)
            }
            (Some(help), command) if command != Command::Quit => self.overlay = Some(help),
            (_, command) => self.execute_on_screen(command),
        }
    }

    fn answer_dialog(&mut self, mut dialog: Box<Dialog>, command: &Command) {
        match *command {
            Command::Escape => return,
            Command::Select(by) => dialog.select(by),
            Command::Pick(row) => dialog.select_row(row),
            _ => {}
        }
        match dialog.answer().filter(|_| matches!(command, Command::Activate | Command::Pick(_))) {
            Some(answer) => self.execute_on_screen(answer),
            None => self.overlay = Some(Overlay::Dialog(dialog)),
        }
    }

    fn execute_on_screen(&mut self, command: Command) {
        if matches!(command, Command::Quit | Command::OpenExample(_) | Command::OpenLesson(_)) {
            self.workbench.as_mut().map(Workbench::leave_rewritten);
        }
        let edited = self
            .workbench
            .as_ref()
            .map(|workbench| &workbench.document)
            .filter(|document| document.is_edited());
        match (command, edited) {
            (
                command @ (Command::Quit | Command::OpenExample(_) | Command::OpenLesson(_)),
                Some(document),
            ) => {
                let choices = vec![
                    Choice::new("Save them", "", Command::Saving(Box::new(command.clone()))),
                    Choice::new("Discard them", "", Command::Discarding(Box::new(command))),
                    Choice::new("Go back", "", Command::Nothing),
                ];
                let note = format!("{} has edits that are not saved.", document.name());
                self.apply(Effect::Ask(Dialog::confirm("Unsaved edits", note, choices)));
            }
            (Command::Saving(then), _) => {
                self.execute_on_workbench(Command::Save);
                if self.overlay.is_none() {
                    self.execute_on_screen(*then);
                }
            }
            (Command::Discarding(then), _) => {
                self.workbench = None;
                self.execute_on_screen(*then);
            }
            (Command::Quit, _) => self.has_quit = true,
            (Command::OpenExample(example), _) => {
                self.open(Setup::of(Document::new(example.source(), Encoding::default())))
            }
            (Command::OpenLesson(built_in), _) => match Lesson::read(built_in.source()) {
                Ok(lesson) => self.present(Arc::new(lesson)),
                Err(unreadable) => self.notice = Some(unreadable.summary()),
            },
            (Command::Help, _) => self.overlay = Some(Overlay::Help { scroll: 0 }),
            (Command::Menu, _) => {
                self.menu = Some(Menu::after(self.presenter.as_ref().map(|it| &*it.lesson)));
            }
            (command, _) if self.menu.is_some() => self.execute_in_menu(command),
            (command, _) => self.execute_on_workbench(command),
        }
    }

    fn execute_in_menu(&mut self, command: Command) {
        let Some(menu) = &mut self.menu else { return };
        match command {
            Command::Select(by) => menu.select(by),
            Command::Escape if self.workbench.is_some() || self.presenter.is_some() => {
                self.menu = None
            }
            Command::Activate | Command::Pick(_) => {
                if let Command::Pick(row) = command {
                    menu.select_row(row);
                }
                let answer = menu.answer();
                self.execute_on_screen(answer);
            }
            Command::AskSaveAs | Command::SaveAs(_) | Command::Overwrite(_) | Command::Revert => {
                self.execute_on_workbench(command)
            }
            _ => {}
        }
    }

    fn execute_on_workbench(&mut self, command: Command) {
        let presenter = self.presenter.as_mut();
        let of_lesson =
            presenter.and_then(|it| it.execute(&command, &mut self.workbench, self.drawn.body));
        if let Some(effect) = of_lesson.or_else(|| self.export_command(&command)) {
            return self.apply(effect);
        }
        let shown: Vec<_> = self.drawn.panes.iter().map(|&(pane, _)| pane).collect();
        if let Some(effect) =
            self.workbench.as_mut().map(|workbench| workbench.execute(command, &shown))
        {
            self.apply(effect);
        }
    }

    fn open(&mut self, setup: Setup) {
        self.workbench =
            Some(Workbench::new(setup, self.settings.limits, self.settings.waker.clone()));
        (self.menu, self.presenter) = (None, None);
    }

    fn present(&mut self, lesson: Arc<Lesson>) {
        self.presenter = Some(Presenter::new(lesson, &self.settings, &mut self.workbench));
        self.menu = None;
    }

    fn apply(&mut self, effect: Effect) {
        match effect {
            Effect::None => {}
            Effect::Notice(notice) => self.notice = Some(notice),
            Effect::Ask(dialog) => self.overlay = Some(Overlay::Dialog(Box::new(dialog))),
        }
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

    /// Unsaved edits go to a temporary file, whose path this returns.
    pub fn rescue_edits(&self) -> Option<PathBuf> {
        self.workbench
            .as_ref()
            .map(Workbench::own_document)
            .filter(|document| document.is_edited())?
            .rescue()
    }

    /// Draws a frame, notes what is where for the mouse, and returns the place of the text cursor.
    pub fn render(&mut self, buffer: &mut Buffer) -> Option<Position> {
        self.drawn = self.draw(buffer);
        self.drawn.cursor
    }

    /// A frame of this size, with no terminal.
    pub fn screen(&mut self, width: u16, height: u16) -> Buffer {
        let mut buffer = Buffer::empty(Rect::new(0, 0, width, height));
        self.render(&mut buffer);
        buffer
    }

    fn draw(&self, buffer: &mut Buffer) -> Drawn {
        let [body, hints] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(1)]).areas(buffer.area);
        let mut canvas = Canvas { buffer, drawn: Drawn { body, ..Drawn::default() } };
        match (&self.menu, &self.workbench) {
            (Some(menu), _) => menu.draw(&mut canvas, body),
            (None, workbench) if let Some(presenter) = &self.presenter => {
                presenter.draw(&mut canvas, body, workbench.as_ref());
            }
            (None, Some(workbench)) => panes::draw(&mut canvas, body, workbench),
            (None, None) => {}
        }
        if let Some(overlay) = &self.overlay {
            canvas.fade(body);
            match overlay {
                Overlay::Help { scroll } => help::draw(&mut canvas, body, *scroll),
                Overlay::Dialog(dialog) => dialog.draw(&mut canvas, body),
            }
        }
        let scopes: Vec<_> = self
            .scopes()
            .into_iter()
            .take_while(|&scope| scope != Scope::Anywhere)
            .chain([Scope::Anywhere])
            .collect();
        panes::status::draw_hints(&mut canvas, hints, self.notice.as_deref(), &scopes);
        self.settings.appearance.apply(canvas.buffer);
        canvas.drawn
    }
}
