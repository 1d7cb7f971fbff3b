//! What the explanations are drawn with.

use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::Panel;
use crate::engine::Run;
use crate::source::{self, FileId};
use crate::tui::command::Command;
use crate::tui::layout::Pane;
use crate::tui::panes::Canvas;
use crate::tui::panes::source::Listing;
use crate::tui::workbench::{Outcome, Workbench};
use crate::tui::{text, theme};

/// From this width the source fits beside an explanation.
pub(super) const WIDE: u16 = 136;
pub(super) const POINTED: Style = theme::ACTIVE.underlined();

/// An explanation's selection, and the run that it is about.
#[derive(Clone, Copy)]
pub(super) struct Sheet<'a> {
    pub workbench: &'a Workbench,
    pub panel: &'a Panel,
    pub outcome: &'a Outcome,
    pub run: &'a Run,
}

impl Sheet<'_> {
    pub fn frame(self, canvas: &mut Canvas<'_>, area: Rect, title: impl Into<String>) -> Rect {
        canvas.frame(area, Line::from(title.into()), self.workbench.view.focus != Pane::Input)
    }

    /// Draws the rows around the selection.
    pub fn list(
        self,
        canvas: &mut Canvas<'_>,
        [frame, inner]: [Rect; 2],
        count: usize,
        line: impl Fn(usize) -> Line<'static>,
    ) {
        let (selected, height) = (self.panel.row, usize::from(inner.height));
        let first = text::scroll(selected, count, height);
        for (y, row) in (first..count).take(height).enumerate() {
            text::put(canvas.buffer, inner, y, line(row));
            canvas.on_click(inner, y, Command::Pick(row));
            if row == selected {
                canvas.mark_row(inner, y);
            }
        }
        canvas.mark_scroll(frame, first, height, count);
    }

    /// On a wide screen, draws the source with a place marked. Returns the area that is left.
    pub fn beside_source(
        self,
        canvas: &mut Canvas<'_>,
        area: Rect,
        site: Option<source::Span>,
    ) -> Rect {
        if area.width < WIDE {
            return area;
        }
        let [left, right] =
            Layout::horizontal([Constraint::Fill(5), Constraint::Fill(4)]).areas(area);
        let title = Line::from(self.workbench.document.file_name());
        self.source(canvas, right, title, site, Vec::from_iter(site.map(|site| (site, POINTED))));
        left
    }

    pub fn source(
        self,
        canvas: &mut Canvas<'_>,
        area: Rect,
        title: Line<'_>,
        anchor: Option<source::Span>,
        marks: Vec<(source::Span, Style)>,
    ) {
        let inner = canvas.frame(area, title, false);
        let text = &self.run.grammar.program.sources[FileId::MAIN].text;
        let is_current = text == self.workbench.document.text();
        let marks = marks.into_iter().filter(|(site, _)| site.file == FileId::MAIN);
        let listing = Listing {
            text,
            highlights: if is_current { &self.workbench.highlights } else { &[] },
            marks: marks.map(|(site, style)| (site.range(), style)).collect(),
            anchor: anchor
                .filter(|site| site.file == FileId::MAIN)
                .map_or(0, |site| site.start as usize),
            editing: false,
        };
        listing.draw(canvas, area, inner);
    }
}

/// Takes rows from the top of an area.
pub(super) fn take_top(area: &mut Rect, rows: usize) -> Rect {
    let height = rows.min(area.height.into()) as u16;
    let top = Rect { height, ..*area };
    *area = Rect { y: area.y + height, height: area.height - height, ..*area };
    top
}

/// Takes the rows for a sentence from the bottom of an area, where the main view has its own.
pub(super) fn say_below(canvas: &mut Canvas<'_>, area: Rect, sentence: &str) -> Rect {
    let [above, below] = Layout::vertical([Constraint::Fill(1), Constraint::Length(2)]).areas(area);
    text::paragraph(canvas.buffer, below.inner(Margin::new(1, 0)), sentence, theme::PLAIN);
    above
}

pub(super) fn last_row(area: Rect) -> Rect {
    let row = Rect { y: area.bottom().saturating_sub(1), height: area.height.min(1), ..area };
    row.inner(Margin::new(1, 0))
}

/// With a space on each side, to stand on a border.
pub(super) fn padded(line: Line<'_>) -> Line<'_> {
    let spans = [Span::raw(" ")].into_iter().chain(line.spans).chain([Span::raw(" ")]);
    spans.collect::<Line<'_>>().style(line.style)
}

/// `( parsed , rest )` in their colours, with each part in a column of its own.
pub(super) fn pair(
    value: &str,
    rest: &str,
    [value_width, rest_width]: [usize; 2],
) -> Vec<Span<'static>> {
    vec![
        Span::styled("( ", theme::QUIET),
        Span::styled(text::pad(value, value_width), theme::PARSED),
        Span::styled(" , ", theme::QUIET),
        Span::styled(text::pad(rest, rest_width), theme::REST),
        Span::styled(" )", theme::QUIET),
    ]
}

/// The columns for some pairs, within a width that includes their brackets.
pub(super) fn pair_widths<'a>(
    pairs: impl Iterator<Item = (&'a str, &'a str)>,
    width: usize,
) -> [usize; 2] {
    use unicode_width::UnicodeWidthStr;
    let widest =
        pairs.fold([0, 0], |[a, b], (value, rest)| [value.width().max(a), rest.width().max(b)]);
    let room = width.saturating_sub(7);
    let rest = widest[1].min(room.saturating_sub(widest[0]).max(room / 3));
    [widest[0].min(room - rest), rest]
}
