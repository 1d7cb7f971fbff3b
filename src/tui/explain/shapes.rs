//! What each rule and each of its parts returns.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::parts::{self, Sheet};
use crate::tui::panes::Canvas;
use crate::tui::{text, theme};

pub(super) fn draw(canvas: &mut Canvas<'_>, area: Rect, sheet: Sheet<'_>) {
    let outline = &sheet.outcome.review.shapes.outline;
    let selected = outline.get(sheet.panel.row);
    let sentence = selected.map(|it| match it.shape.as_str() {
        "?" => format!("What {} gives cannot be told without running it.", it.label),
        shape => format!("{} gives {shape}.", it.label),
    });
    let area = parts::say_below(canvas, area, &sentence.unwrap_or_default());
    let area = sheet.beside_source(canvas, area, selected.and_then(|it| it.site));
    let inner = sheet.frame(canvas, area, "Shapes: what each parser gives");
    let label = |row: usize| "  ".repeat(outline[row].depth.min(8)) + &outline[row].label;
    // From the first rows only, so that the column holds still and a long list costs no more.
    let widest = (0..outline.len().min(200)).map(|row| label(row).width()).max().unwrap_or(0);
    let width = widest.min(usize::from(inner.width) * 5 / 9);
    sheet.list(canvas, [area, inner], outline.len(), |row| {
        let (label_style, shape_style) = match outline[row].depth {
            0 => (theme::STRONG, theme::PARSED),
            _ => (theme::PLAIN, theme::PARSED.not_bold()),
        };
        Line::from(vec![
            Span::styled(text::pad(&label(row), width), label_style),
            Span::styled(" : ", theme::QUIET),
            Span::styled(outline[row].shape.clone(), shape_style),
        ])
    });
}
