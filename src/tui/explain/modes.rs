//! The pairs of all three modes in one table.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::parts::{self, Sheet};
use crate::explain::{Modes, Presence};
use crate::lang::Mode;
use crate::tui::panes::Canvas;
use crate::tui::{text, theme};

const COLUMN: usize = 10;

pub(super) fn draw(canvas: &mut Canvas<'_>, area: Rect, sheet: Sheet<'_>, modes: &Modes) {
    let story = modes.rows.get(sheet.panel.row).map(|row| &row.story);
    let area = sheet.beside_source(canvas, area, story.and_then(|story| story.site));
    let mut inner = sheet.frame(canvas, area, "Modes side by side");
    let rows = text::paragraph(canvas.buffer, inner, &modes.summary, theme::STRONG);
    parts::take_top(&mut inner, rows + 1);
    if modes.left_out > 0 {
        canvas.footnote(
            area,
            Line::styled(format!("{} more are not shown", modes.left_out), theme::QUIET),
        );
    }

    let pairs = modes.rows.iter().map(|row| (&*row.value, &*row.rest));
    let widths =
        parts::pair_widths(pairs, usize::from(inner.width).saturating_sub(3 * COLUMN + 10));
    let heading = parts::take_top(&mut inner, 2);
    let names = Mode::ALL.map(|mode| {
        let style = if mode == sheet.run.request.mode { theme::ACTIVE } else { theme::STRONG };
        Span::styled(text::pad(mode.name(), COLUMN), style)
    });
    let results =
        modes.results.iter().map(|it| Span::styled(text::pad(it, COLUMN - 1) + " ", theme::QUIET));
    text::put(canvas.buffer, heading, 0, Line::from_iter(names));
    text::put(canvas.buffer, heading, 1, Line::from_iter(results));
    let sentence = Span::raw(story.map_or("", |story| &story.sentence));
    let height = modes.rows.len().min(usize::from(inner.height).saturating_sub(4).max(1));
    let table = parts::take_top(&mut inner, height);
    for (row, line) in text::wrap(&[sentence], inner.width.into(), 3).into_iter().enumerate() {
        text::put(canvas.buffer, inner, row + 1, line);
    }
    sheet.list(canvas, [area, table], modes.rows.len(), |index| {
        let row = &modes.rows[index];
        let marks = row.presence.map(|presence| {
            let style = match presence {
                Presence::Found(_) => theme::GOOD,
                Presence::Lost => theme::BAD,
                Presence::Unreached => theme::QUIET,
            };
            Span::styled(text::pad(&presence.mark(), COLUMN), style)
        });
        let complete = row.is_complete.then(|| Span::styled("  complete", theme::GOOD.not_bold()));
        marks
            .into_iter()
            .chain(parts::pair(&row.value, &row.rest, widths))
            .chain(complete)
            .collect()
    });
}
