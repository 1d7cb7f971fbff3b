//! A screen, or a series of them, as SVG.

use std::time::Duration;

use indexmap::IndexSet;
use ratatui::buffer::Buffer;

use super::cells::{self, CELL_HEIGHT, CELL_WIDTH, FONT};
use super::{MONOSPACE, Palette};

const MARGIN: usize = 10;

pub(crate) fn svg(screen: &Buffer, palette: &Palette) -> String {
    let place = |(y, row)| format!("<g transform=\"translate(0 {y})\">{row}</g>\n");
    frame(screen, palette, &rows(screen, palette).map(place).collect::<String>())
}

/// Shows each screen for its time, for ever. A viewer that does not animate shows the first.
pub(crate) fn animation(screens: &[(Buffer, Duration)], palette: &Palette) -> String {
    let Some((first, _)) = screens.first() else { return String::new() };
    let total = screens.iter().map(|(_, time)| time.as_secs_f64()).sum::<f64>();
    let mut shared = SharedRows::default();
    let (mut styles, mut groups, mut start) = (String::new(), String::new(), 0.0);
    for (index, (screen, time)) in screens.iter().enumerate() {
        let end = start + 100.0 * time.as_secs_f64() / total;
        let before = if index == 0 { "" } else { "0%{opacity:0}" };
        styles += &format!(
            "@keyframes s{index}{{{before}{start:.3}%{{opacity:1}}{end:.3}%,100%{{opacity:0}}}}\
             #s{index}{{animation:s{index} {total:.2}s step-end infinite}}\n"
        );
        let opacity = u8::from(index == 0);
        groups += &format!(
            "<g id=\"s{index}\" opacity=\"{opacity}\">{}</g>\n",
            shared.uses(screen, palette)
        );
        start = end;
    }
    frame(first, palette, &format!("<style>\n{styles}</style>\n{}{groups}", shared.definitions()))
}

/// Most rows stay the same from one screen to the next, and are written once.
#[derive(Default)]
struct SharedRows(IndexSet<String>);

impl SharedRows {
    fn uses(&mut self, screen: &Buffer, palette: &Palette) -> String {
        let place = |(y, row)| format!("<use href=\"#r{}\" y=\"{y}\"/>", self.0.insert_full(row).0);
        rows(screen, palette).map(place).collect()
    }

    fn definitions(&self) -> String {
        let rows =
            self.0.iter().enumerate().map(|(id, row)| format!("<g id=\"r{id}\">{row}</g>\n"));
        format!("<defs>\n{}</defs>\n", rows.collect::<String>())
    }
}

/// Each row that shows something, with its distance from the top.
fn rows(screen: &Buffer, palette: &Palette) -> impl Iterator<Item = (usize, String)> {
    let rows = screen.content.chunks(usize::from(screen.area.width).max(1));
    let rows = rows.enumerate().map(|(y, row)| (y * CELL_HEIGHT, cells::row(row, palette)));
    rows.filter(|(_, row)| !row.is_empty())
}

fn frame(screen: &Buffer, palette: &Palette, body: &str) -> String {
    let width = usize::from(screen.area.width) * CELL_WIDTH + 2 * MARGIN;
    let height = usize::from(screen.area.height) * CELL_HEIGHT + 2 * MARGIN;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"{MONOSPACE}\" font-size=\"{FONT}\" \
         xml:space=\"preserve\">\n\
         <style>text{{white-space:pre}}</style>\n\
         <rect width=\"100%\" height=\"100%\" rx=\"8\" fill=\"#{:06x}\"/>\n\
         <g transform=\"translate({MARGIN} {MARGIN})\">\n{body}</g>\n</svg>\n",
        palette.paper
    )
}
