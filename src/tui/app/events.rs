//! Turns keys, pastes and the mouse into commands and edits.

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::Position;

use super::{App, Overlay};
use crate::tui::command::Command;
use crate::tui::keys::{self, Scope};
use crate::tui::layout::Pane;
use crate::tui::lesson::Presenter;

impl App {
    /// Events that arrived together. A terminal without bracketed paste sends a paste as keys,
    /// and its line breaks and tabs must not act as keys.
    pub fn handle_burst(&mut self, events: Vec<Event>) {
        match pasted_text(&events).filter(|_| self.scopes().contains(&Scope::Text)) {
            Some(text) => self.handle(Event::Paste(text)),
            None => events.into_iter().for_each(|event| self.handle(event)),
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

    pub(super) fn scopes(&self) -> Vec<Scope> {
        match (&self.overlay, &self.workbench) {
            (Some(Overlay::Dialog(dialog)), _) => {
                let own = if dialog.is_prompt() { Scope::Prompt } else { Scope::List };
                vec![own, Scope::Closable, Scope::Anywhere]
            }
            (Some(Overlay::Help { .. }), _) => {
                vec![
                    Scope::Reading,
                    Scope::Elsewhere,
                    Scope::Anywhere,
                    Scope::List,
                    Scope::Ends,
                    Scope::Looking,
                ]
            }
            (None, workbench) if self.menu.is_none() && self.presenter.is_some() => {
                Presenter::scopes(workbench.as_ref())
            }
            (None, Some(workbench)) if self.menu.is_none() => workbench.scopes(),
            (None, workbench) => {
                let is_closable = workbench.is_some() || self.presenter.is_some();
                let others = [Scope::Elsewhere, Scope::Anywhere, Scope::Ends, Scope::Looking];
                [Scope::List]
                    .into_iter()
                    .chain(is_closable.then_some(Scope::Closable))
                    .chain(others)
                    .collect()
            }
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
}

/// The text that a burst spells, unless it is one key, or a line that was typed and then entered.
fn pasted_text(events: &[Event]) -> Option<String> {
    const BREAKS: [char; 2] = ['\n', '\t'];
    let is_release =
        |event: &&Event| matches!(event, Event::Key(key) if key.kind == KeyEventKind::Release);
    let characters = events.iter().filter(|event| !is_release(event)).map(|event| match *event {
        Event::Key(KeyEvent { code: KeyCode::Enter, .. }) => Some('\n'),
        Event::Key(KeyEvent { code: KeyCode::Tab, .. }) => Some('\t'),
        Event::Key(key) => keys::typed(key),
        _ => None,
    });
    let text: String = characters.collect::<Option<_>>()?;
    let is_entered = text.ends_with(BREAKS) && !text.trim_end_matches(BREAKS).contains(BREAKS);
    (text.chars().nth(1).is_some() && !is_entered).then_some(text)
}
