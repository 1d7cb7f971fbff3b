//! A frame being drawn, and the record of what is where in it.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Widget};

use crate::tui::command::Command;
use crate::tui::layout::Pane;
use crate::tui::{text, theme};

#[derive(Default)]
pub(in crate::tui) struct Drawn {
    /// The screen without its hint line.
    pub body: Rect,
    pub panes: Vec<(Pane, Rect)>,
    /// A later one lies on top.
    pub clicks: Vec<(Rect, Command)>,
    pub cursor: Option<Position>,
}

pub(in crate::tui) struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub drawn: Drawn,
}

impl Canvas<'_> {
    /// Draws a titled box and returns its inside. One that starts on the last row of a pane
    /// shares that border with it.
    pub fn frame(&mut self, area: Rect, title: Line<'_>, focused: bool) -> Rect {
        let area = area.intersection(self.buffer.area);
        if area.width < 5 || area.height < 2 {
            return Rect { width: 0, height: 0, ..area };
        }
        let joins = self.drawn.panes.iter().any(|(_, above)| {
            (above.x, above.bottom() - 1, above.width) == (area.x, area.y, area.width)
        });
        let inherited = self.buffer[area.as_position()].clone();
        let (border, heading) = if focused {
            (theme::ACTIVE_BORDER, theme::ACTIVE)
        } else {
            (theme::QUIET, theme::STRONG)
        };
        for x in area.left()..area.right() {
            self.buffer[(x, area.y)].reset();
        }
        Block::bordered()
            .border_type(BorderType::Rounded)
            .border_style(border)
            .render(area, self.buffer);
        if joins {
            let style = if focused { border } else { inherited.style() };
            self.buffer.set_style(Rect { height: 1, ..area }, style);
            self.buffer[(area.x, area.y)].set_symbol("├");
            self.buffer[(area.right() - 1, area.y)].set_symbol("┤");
        }
        let mark = if focused { " ▸ " } else { " " };
        let spans = [Span::raw(mark)].into_iter().chain(title.spans).chain([Span::raw(" ")]);
        let heading = ratatui::style::Style::new().fg(ratatui::style::Color::Reset).patch(heading);
        let line: Line<'_> =
            spans.map(|span| Span { style: heading.patch(span.style), ..span }).collect();
        text::put(self.buffer, area.inner(Margin::new(1, 0)), 0, line);
        area.inner(Margin::new(2, 1))
    }

    /// A few words at the right of a box's lower border.
    pub fn footnote(&mut self, area: Rect, note: Line<'_>) {
        self.border_note(Rect { y: area.bottom().saturating_sub(1), ..area }, note);
    }

    /// A few words at the right of a box's upper border, if its title leaves room.
    pub fn border_note(&mut self, area: Rect, note: Line<'_>) {
        let width = note.width() as u16 + 2;
        let place = Rect { x: area.right().saturating_sub(width + 2), width, height: 1, ..area };
        let is_free = |x| self.buffer.cell((x, place.y)).is_some_and(|cell| cell.symbol() == "─");
        if area.width >= width + 4 && (place.left()..place.right()).all(is_free) {
            let spans = [Span::raw(" ")].into_iter().chain(note.spans).chain([Span::raw(" ")]);
            text::put(self.buffer, place, 0, spans.collect::<Line<'_>>().style(note.style));
        }
    }

    /// Arrows on a box's right border say that rows are out of view.
    pub fn mark_scroll(&mut self, area: Rect, first: usize, rows: usize, count: usize) {
        if area.height < 3 || area.width < 5 {
            return;
        }
        let marks =
            [(first > 0, area.top() + 1, "▲"), (first + rows < count, area.bottom() - 2, "▼")];
        for (_, y, mark) in marks.into_iter().filter(|(hidden, ..)| *hidden) {
            if let Some(cell) = self.buffer.cell_mut((area.right() - 1, y)) {
                cell.set_symbol(mark).set_style(theme::ACTIVE);
            }
        }
    }

    /// Puts what is drawn so far into the background: grey, and deaf to the mouse.
    pub fn fade(&mut self, area: Rect) {
        self.buffer.set_style(area, theme::QUIET.not_bold());
        (self.drawn.clicks, self.drawn.cursor) = (Vec::new(), None);
    }

    pub fn on_click(&mut self, area: Rect, row: usize, command: Command) {
        if row < area.height.into() {
            self.drawn.clicks.push((Rect { y: area.y + row as u16, height: 1, ..area }, command));
        }
    }

    /// `offset` is from the corner of the area.
    pub fn place_cursor(&mut self, area: Rect, offset: Position) {
        let position =
            Position::new(area.x.saturating_add(offset.x), area.y.saturating_add(offset.y));
        self.drawn.cursor = area.contains(position).then_some(position);
    }

    /// The bar is on the row that the other panes show. A selection that waits elsewhere gets a dot.
    pub fn mark_selection(&mut self, inner: Rect, row: usize, is_lit: bool, is_selected: bool) {
        if is_lit {
            self.mark_row(inner, row);
        } else if is_selected {
            self.mark_margin(inner, row, "·");
        }
    }

    pub fn mark_row(&mut self, inner: Rect, row: usize) {
        self.mark_margin(inner, row, "▌");
    }

    /// The margin is to the left of a box's inside.
    fn mark_margin(&mut self, inner: Rect, row: usize, mark: &str) {
        if row < inner.height.into()
            && let Some(cell) =
                self.buffer.cell_mut((inner.x.saturating_sub(1), inner.y + row as u16))
        {
            cell.set_symbol(mark).set_style(theme::ACTIVE);
        }
    }
}
