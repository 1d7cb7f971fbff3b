//! Draws a whole frame: the screen, what lies over it, and the hint line.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect};

use super::{App, Overlay};
use crate::tui::help;
use crate::tui::keys::Scope;
use crate::tui::panes::{self, Canvas, Drawn};

impl App {
    /// Draws a frame, notes what is where for the mouse, and returns the place of the text cursor.
    pub fn render(&mut self, buffer: &mut Buffer) -> Option<Position> {
        if let Some(workbench) = &mut self.workbench {
            workbench.set_height(buffer.area.height);
        }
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
