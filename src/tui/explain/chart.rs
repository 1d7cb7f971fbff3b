//! Steps against the length of the input.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::explain::{Growth, amount, magnitude};
use crate::tui::panes::Canvas;
use crate::tui::{text, theme};

const EIGHTHS: [&str; 9] = [" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];
/// A scale is linear until the textbook takes this many powers of ten more than a memo table.
const LOG_FROM: f64 = 1.0;
const ROWS_PER_TICK: usize = 3;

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
    let legend = [("█ textbook", theme::REST), ("  ", theme::PLAIN), ("▒ memoised", theme::PARSED)];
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
        let height = (rows - row) as f64 / rows as f64;
        let (tick, axis) = match row {
            0 => (label.clone(), '┤'),
            _ if row % ROWS_PER_TICK > 0 => (String::new(), '│'),
            _ if is_log => (roughly(top * height), '┤'),
            _ => (roughly(top + height.log10()), '┤'),
        };
        let mut line =
            Line::from(Span::styled(format!("{tick:>0$} {axis}", label.len()), theme::QUIET));
        for point in &points {
            let textbook = EIGHTHS[filled(magnitude(&point.steps))];
            let is_memoised = filled(magnitude(&point.memoised_steps.into()))
                >= if row + 1 == rows { 1 } else { 4 };
            let thin = (cell - 1 - bar).max(1);
            line.extend([
                Span::raw(" ".repeat(cell - bar - thin)),
                Span::styled(textbook.repeat(bar), theme::REST),
                Span::styled(if is_memoised { "▒" } else { " " }.repeat(thin), theme::PARSED),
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

/// The number with this logarithm, to two digits.
fn roughly(magnitude: f64) -> String {
    let zeros = (magnitude.floor() - 1.0).max(0.0);
    let digits = 10f64.powf(magnitude - zeros).round() as u32;
    match zeros {
        ..4.0 => amount(&(digits * 10u32.pow(zeros as u32)).into()),
        _ => format!("{:.1}e{}", f64::from(digits) / 10.0, zeros + 1.0),
    }
}
