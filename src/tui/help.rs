//! The help screen, made from the table of keys.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Widget};

use super::keys::{BINDINGS, Binding};
use super::panes::Canvas;
use super::{text, theme};

const COLUMN_WIDTH: u16 = 38;
const KEYS_WIDTH: usize = 8;

const MARKS: [(&str, ratatui::style::Style, &str); 11] = [
    ("▔▔", theme::PARSED, "what is parsed"),
    ("▲", theme::REST, "where the rest begins"),
    ("✓", theme::GOOD, "gave at least one pair"),
    ("✗", theme::BAD, "gave none"),
    ("▶ ‖", theme::ACTIVE, "running, paused"),
    ("· –", theme::QUIET, "waiting, never tried"),
    ("‹p›", theme::QUIET, "p has yet to run"),
    ("!", theme::BAD, "the run stopped here"),
    ("⇑", theme::ACTIVE, "an action made this value"),
    ("▾", theme::PLAIN, "a folded part of a tree"),
    ("Sum@2", theme::QUIET, "Sum, after 2 items of input"),
];

fn entry(keys: String, style: ratatui::style::Style, help: &'static str) -> Vec<Line<'static>> {
    let help = Span::raw(help);
    if keys.chars().count() < KEYS_WIDTH + 1 {
        return vec![Line::from(vec![Span::styled(text::pad(&keys, KEYS_WIDTH + 1), style), help])];
    }
    if keys.chars().count() + help.width() < usize::from(COLUMN_WIDTH) - 2 {
        return vec![Line::from(vec![Span::styled(keys + " ", style), help])];
    }
    vec![Line::styled(keys, style), Line::from(vec![Span::raw(" ".repeat(KEYS_WIDTH + 1)), help])]
}

fn sections() -> Vec<Vec<Line<'static>>> {
    let mut grouped = indexmap::IndexMap::<_, Vec<&Binding>>::new();
    for binding in BINDINGS {
        grouped.entry(binding.scope.heading()).or_default().push(binding);
    }
    let keys =
        |binding: &Binding| binding.keys.iter().map(|(key, _)| *key).collect::<Vec<_>>().join(" ");
    let of_keys = grouped.into_iter().map(|(heading, bindings)| {
        (
            heading,
            bindings
                .into_iter()
                .flat_map(|binding| entry(keys(binding), theme::ACTIVE, binding.help))
                .collect(),
        )
    });
    let marks: Vec<_> = MARKS
        .into_iter()
        .flat_map(|(mark, style, meaning)| entry(mark.to_owned(), style, meaning))
        .collect();
    let section = |(heading, lines): (&'static str, Vec<_>)| {
        [vec![Line::styled(heading, theme::STRONG)], lines, vec![Line::default()]].concat()
    };
    of_keys.chain([("Marks", marks)]).map(section).collect()
}

/// Each section goes into the column that is shortest so far.
fn columns(width: u16) -> Vec<Vec<Line<'static>>> {
    let mut columns =
        vec![Vec::new(); usize::from((width.saturating_sub(4) / COLUMN_WIDTH).clamp(1, 4))];
    for section in sections() {
        if let Some(shortest) = columns.iter_mut().min_by_key(|column| column.len()) {
            shortest.extend(section);
        }
    }
    columns
}

fn height(columns: &[Vec<Line<'_>>]) -> usize {
    columns.iter().map(Vec::len).max().unwrap_or(1) - 1
}

/// How far the help can scroll on a screen of this size.
pub(super) fn last_scroll(screen: Rect) -> usize {
    height(&columns(screen.width)).saturating_sub(screen.height.saturating_sub(2).into())
}

pub(super) fn draw(canvas: &mut Canvas<'_>, screen: Rect, scroll: usize) {
    let columns = columns(screen.width);
    let rows = height(&columns);
    let width = (columns.len() as u16 * (COLUMN_WIDTH + 2) + 2).min(screen.width);
    let area = screen.centered(Constraint::Length(width), Constraint::Length(rows as u16 + 2));
    Clear.render(area, canvas.buffer);
    let inner = canvas.frame(area, Line::from("Keys"), true);
    let first = scroll.min(last_scroll(screen));
    let places =
        Layout::horizontal(columns.iter().map(|_| Constraint::Fill(1))).spacing(1).split(inner);
    for (column, &place) in columns.into_iter().zip(places.iter()) {
        column
            .into_iter()
            .skip(first)
            .enumerate()
            .for_each(|(row, line)| text::put(canvas.buffer, place, row, line));
    }
    canvas.mark_scroll(area, first, inner.height.into(), rows);
}
