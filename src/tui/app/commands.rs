//! Hands each command to what is on top: an overlay, the menu, a lesson or the workbench.

use std::sync::Arc;

use super::{App, Overlay};
use crate::lesson::Lesson;
use crate::source::Encoding;
use crate::tui::command::Command;
use crate::tui::dialog::{Choice, Dialog};
use crate::tui::lesson::Presenter;
use crate::tui::menu::Menu;
use crate::tui::workbench::{Effect, Setup, Workbench};
use crate::tui::{Document, help};

impl App {
    pub(in crate::tui) fn execute(&mut self, command: Command) {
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
            if let Some(dialog) = self.ask_about_edits(&command) {
                return self.apply(Effect::ask(dialog));
            }
        }
        match command {
            Command::Saving(then) => {
                self.execute_on_workbench(Command::Save);
                if self.overlay.is_none() {
                    self.execute_on_screen(*then);
                }
            }
            Command::Discarding(then) => {
                (self.workbench, self.presenter) = (None, None);
                self.execute_on_screen(*then);
            }
            Command::Quit => self.has_quit = true,
            Command::OpenExample(example) => {
                self.open(Setup::of(Document::new(example.source(), Encoding::default())))
            }
            Command::OpenLesson(built_in) => match Lesson::read(built_in.source()) {
                Ok(lesson) => self.present(Arc::new(lesson)),
                Err(unreadable) => self.notice = Some(unreadable.summary()),
            },
            Command::Help => self.overlay = Some(Overlay::Help { scroll: 0 }),
            Command::Menu => {
                self.menu = Some(Menu::after(self.presenter.as_ref().map(|it| &*it.lesson)));
            }
            Command::GoToBeat(_) => {
                self.menu = None;
                self.execute_on_workbench(command);
            }
            command if self.menu.is_some() => self.execute_in_menu(command),
            command => self.execute_on_workbench(command),
        }
    }

    /// `None` if leaving what is open loses nothing.
    fn ask_about_edits(&self, leaving: &Command) -> Option<Dialog> {
        let edited = self.workbench.as_ref().map(|it| &it.document).filter(|it| it.is_edited());
        let attempt = self.presenter.as_ref().and_then(|it| it.attempts().next());
        let then = || Box::new(leaving.clone());
        let save = edited.map(|document| {
            let note = format!("{} has edits that are not saved.", document.name());
            (note, Choice::new("Save them", "", Command::Saving(then())))
        });
        let show = attempt.map(|(beat, _)| {
            let note = format!("Your attempt at the exercise of beat {} is not saved.", beat + 1);
            (note, Choice::new("Show the attempt", "Ctrl+S saves it", Command::GoToBeat(beat)))
        });
        let (notes, mut choices): (Vec<_>, Vec<_>) = save.into_iter().chain(show).unzip();
        choices.extend([
            Choice::new("Discard the edits", "", Command::Discarding(then())),
            Choice::new("Go back", "", Command::Nothing),
        ]);
        (!notes.is_empty()).then(|| Dialog::confirm("Unsaved edits", notes.join(" "), choices))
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

    pub(super) fn present(&mut self, lesson: Arc<Lesson>) {
        self.presenter = Some(Presenter::new(lesson, &self.settings, &mut self.workbench));
        self.menu = None;
    }

    pub(super) fn apply(&mut self, effect: Effect) {
        match effect {
            Effect::None => {}
            Effect::Notice(notice) => self.notice = Some(notice),
            Effect::Ask(dialog) => self.overlay = Some(Overlay::Dialog(dialog)),
        }
    }
}
