//! Steps against the length of the input.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::explain::{Growth, amount, magnitude};
use crate::tui::panes::Canvas;
use crate::tui::{text, theme};

const EIGHTHS: [&str; 9] = [" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];
/// A scale is linear until the textbook takes this many powers of ten more than a memo table.
const LOG_FROM: f64 = 1.0;
const ROWS_PER_TICK: f64 = 2.0;
const TEXTBOOK: Style = theme::WARNING;
const MEMOISED: Style = theme::GOOD;

pub(super) fn draw(canvas: &mut Canvas<'_>, area: Rect, growth: &Growth) {
    let highest = growth.points.iter().map(|point| &point.steps).max();
    let memoised = growth.points.iter().map(|point| point.memoised_steps).max().unwrap_or(0);
    let top = highest.map_or(0.0, magnitude);
    let is_log = top - magnitude(&memoised.into()) > LOG_FROM;
    let scale = if is_log { ", log scale" } else { "" };
    let inner = canvas.frame(
        area,
        Line::from(format!("Steps on the first n {}{scale}", growth.unit)),
        false,
    );
    let Some(highest) = highest.filter(|_| growth.points.len() > 1 && inner.height > 1) else {
        return text::put(
            canvas.buffer,
            inner,
            0,
            Line::styled("A longer input that runs to its end gives a chart.", theme::QUIET),
        );
    };
    let legend = [("█ textbook", TEXTBOOK), ("  ", theme::PLAIN), ("▒ memoised", MEMOISED)];
    canvas.footnote(
        area,
        legend.map(|(words, style)| Span::styled(words, style.not_bold())).into_iter().collect(),
    );

    let (rows, label) = (usize::from(inner.height) - 1, format!("{:>7}", amount(highest)));
    let room = usize::from(inner.width).saturating_sub(label.len() + 2);
    let every = (growth.points.len() * 2).div_ceil(room.max(1));
    let mut points: Vec<_> = growth.points.iter().rev().step_by(every).collect();
    points.reverse();
    let cell = (room / points.len()).clamp(2, 7);
    let bar = (cell - 1).div_ceil(2);
    let share = |magnitude: f64| if is_log { magnitude / top } else { 10f64.powf(magnitude - top) };
    for row in 0..rows {
        let filled = |magnitude| {
            let eighths = (share(magnitude) * (rows * 8) as f64).round() as usize;
            eighths.max(1).saturating_sub((rows - 1 - row) * 8).min(8)
        };
        let tick = if row == 0 { Some(label.clone()) } else { tick(top, is_log, row, rows) };
        let (axis, tick) = (if tick.is_some() { '┤' } else { '│' }, tick.unwrap_or_default());
        let mut line =
            Line::from(Span::styled(format!("{tick:>0$} {axis}", label.len()), theme::QUIET));
        for point in &points {
            let textbook = EIGHTHS[filled(magnitude(&point.steps))];
            let is_memoised = filled(magnitude(&point.memoised_steps.into()))
                >= if row + 1 == rows { 1 } else { 4 };
            let thin = (cell - 1 - bar).max(1);
            line.extend([
                Span::raw(" ".repeat(cell - bar - thin)),
                Span::styled(textbook.repeat(bar), TEXTBOOK),
                Span::styled(if is_memoised { "▒" } else { " " }.repeat(thin), MEMOISED),
            ]);
        }
        text::put(canvas.buffer, inner, row, line);
    }
    let mut lengths = format!("{:>1$}  ", "n", label.len());
    for (index, point) in points.iter().enumerate() {
        let start = label.len() + 2 + index * cell + usize::from(cell > 2);
        if lengths.len() < start || index == 0 {
            lengths = format!("{lengths:start$}{}", point.length);
        }
    }
    text::put(canvas.buffer, inner, rows, Line::styled(lengths, theme::QUIET));
}

/// The round number that lies in a row, if one does. `top` is the logarithm of the highest.
fn tick(top: f64, is_log: bool, row: usize, rows: usize) -> Option<String> {
    let per_row = if is_log { top } else { 10f64.powf(top) } / rows as f64;
    let least = (per_row * ROWS_PER_TICK).max(1.0);
    let unit = 10f64.powf(least.log10().floor());
    let stride = [1.0, 2.0, 5.0, 10.0].map(|it| it * unit).into_iter().find(|&it| it >= least)?;
    let upper = per_row * (rows - row) as f64;
    let round = (upper / stride).floor() * stride;
    (round > 0.0 && round > upper - per_row).then(|| match is_log {
        true if round > 6.0 => format!("1e{round}"),
        true => amount(&10u32.pow(round as u32).into()),
        false => amount(&(round as u64).into()),
    })
}
