//! How often each rule is evaluated, as heat over the input and over the source.

use num_bigint::BigUint;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Color, Style};
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::chart;
use super::parts::{self, Sheet};
use crate::engine::Run;
use crate::explain::{Cost, Growth, amount, magnitude, place, times};
use crate::timeline::Direction;
use crate::tui::panes::Canvas;
use crate::tui::{text, theme};

/// From cool to hot. Each has a glyph and a weight as well, for a screen without colour.
const HEAT: [(&str, Style); 5] = [
    ("·", theme::QUIET),
    ("░", Style::new().fg(Color::Indexed(32))),
    ("▒", Style::new().fg(Color::Indexed(136))),
    ("▓", Style::new().fg(Color::Indexed(166)).bold()),
    ("█", Style::new().fg(Color::Indexed(197)).bold().underlined()),
];

/// The coolest is for once. The others share a log scale up to the hottest, or to ten.
fn heat(magnitude: f64, hottest: f64) -> (&'static str, Style) {
    HEAT[((magnitude / hottest.max(1.0) * 4.0).ceil() as usize).min(4)]
}

/// The place one character or token away.
pub(super) fn neighbour(run: &Run, at: u32, direction: Direction) -> Option<u32> {
    match (direction, run.input.text(run.heap())) {
        (Direction::Forward, _) => Some(run.input.item(run.heap(), at)?.1),
        (Direction::Backward, Some(text)) => {
            Some(text.floor_char_boundary(at.checked_sub(1)? as usize) as u32)
        }
        (Direction::Backward, None) => at.checked_sub(1),
    }
}

pub(super) fn draw(
    canvas: &mut Canvas<'_>,
    area: Rect,
    sheet: Sheet<'_>,
    cost: &Cost,
    growth: &Growth,
) {
    let Some(rule) = cost.rules.get(sheet.panel.row) else {
        let inner = sheet.frame(canvas, area, "Cost");
        return text::put(canvas.buffer, inner, 0, "The run has no steps.");
    };
    let at = sheet.panel.at.unwrap_or(rule.hottest);
    let (name, place) = (&rule.name, place(sheet.run, at));
    let mut sentence = match rule.by_place.get(&at) {
        Some(it) => format!(
            "{name} at {place}: {}, but {} if memoised.",
            times(&it.textbook),
            times(&it.memoised.into())
        ),
        None => format!("{name} is never evaluated at {place}."),
    };
    if rule.by_place.get(&at).is_some_and(|it| it.textbook == it.memoised.into()) {
        sentence =
            format!("{name} is evaluated {} at {place}.", times(&rule.by_place[&at].textbook));
    }
    let is_roomy = area.width >= parts::WIDE || area.height >= 30;
    let repeats = &cost.repeats[..cost.repeats.len().min(if area.height >= 30 { 5 } else { 1 })];
    let mut area = area;
    let most_rules = usize::from(area.height).saturating_sub(10).div_ceil(2).max(1);
    let top = parts::take_top(&mut area, cost.rules.len().min(most_rules) + repeats.len() + 4);
    let mut inner = sheet.frame(canvas, top, cost.summary(sheet.run).trim_end_matches('.'));
    let height = usize::from(inner.height).saturating_sub(repeats.len() + 1);
    let grid = parts::take_top(&mut inner, height);
    draw_grid(canvas, [top, grid], sheet, cost, at);
    text::put(canvas.buffer, inner, 0, sentence);
    for (row, repeat) in repeats.iter().enumerate() {
        text::put(canvas.buffer, inner, row + 1, Line::styled(repeat, theme::WARNING.not_bold()));
    }

    let halves = [Constraint::Fill(1); 2];
    let [source, chart] = match (is_roomy, sheet.panel.shows_source) {
        (true, _) if area.width >= parts::WIDE => Layout::horizontal(halves).areas(area),
        (true, _) => Layout::vertical(halves).areas(area),
        (false, true) => [area, Rect::ZERO],
        (false, false) => [Rect::ZERO, area],
    };
    if !source.is_empty() {
        draw_source(canvas, source, sheet, cost, rule.site);
    }
    if !chart.is_empty() {
        chart::draw(canvas, chart, growth);
    }
}

fn draw_source(
    canvas: &mut Canvas<'_>,
    area: Rect,
    sheet: Sheet<'_>,
    cost: &Cost,
    anchor: crate::source::Span,
) {
    /// More than a screen shows, on each side of the anchor.
    const NEAR: usize = 400;
    let middle = cost.sites.partition_point(|(site, _)| site.start < anchor.start);
    let near = &cost.sites[middle.saturating_sub(NEAR)..cost.sites.len().min(middle + NEAR)];
    let plain = Style::new().not_bold().not_underlined();
    let whole = crate::source::Span { start: 0, end: u32::MAX, ..Default::default() };
    // Whole expressions differ by small factors, so here the scale is linear.
    let level = |magnitude: f64| match magnitude {
        0.0 => 0,
        _ => (10f64.powf(magnitude - cost.hottest_site) * 4.0).ceil().clamp(1.0, 4.0) as usize,
    };
    let marks = near.iter().map(|&(site, magnitude)| (site, plain.patch(HEAT[level(magnitude)].1)));
    let marks = [(whole, plain.patch(theme::QUIET))].into_iter().chain(marks).collect();
    sheet.source(canvas, area, Line::from("Heat over the source"), Some(anchor), marks);
    let scale = HEAT.iter().map(|(glyph, style)| Span::styled(*glyph, style.not_underlined()));
    let ends = ["once ", " most"].map(|word| Span::styled(word, theme::QUIET));
    canvas.footnote(
        area,
        [ends[0].clone()].into_iter().chain(scale).chain([ends[1].clone()]).collect(),
    );
}

/// A row for each rule, and a column for each place in the input.
fn draw_grid(
    canvas: &mut Canvas<'_>,
    [frame, mut area]: [Rect; 2],
    sheet: Sheet<'_>,
    cost: &Cost,
    at: u32,
) {
    let run = sheet.run;
    let name_width =
        cost.rules.iter().take(100).map(|rule| rule.name.width()).max().unwrap_or(0).min(16);
    let total_width = amount(&cost.rules[0].total.textbook).len().max(8);
    let room = usize::from(area.width).saturating_sub(name_width + total_width + 12);
    let hottest =
        cost.rules.iter().take(100).map(|rule| &rule.by_place[&rule.hottest].textbook).max();
    let hottest = hottest.unwrap_or(&BigUint::ZERO);

    // Numbers if the whole input has room for them, and otherwise shades.
    let walk = |from, direction| {
        std::iter::successors(Some(from), move |&at| neighbour(run, at, direction))
    };
    let count = walk(0, Direction::Forward).take(room + 1).count();
    let number_width = amount(hottest).len().max(2) + 1;
    let narrowest =
        if run.input.is_text() && run.request.input.is_ascii() && count * 2 > room { 1 } else { 2 };
    let shows_numbers = count * number_width <= room;
    let cell = if shows_numbers { number_width } else { (room / count).clamp(narrowest, 4) };
    let columns = (room / cell).max(1);
    let after = walk(at, Direction::Forward).take(columns / 2 + 1).count();
    let first =
        walk(at, Direction::Backward).take((columns + 1).saturating_sub(after).max(1)).last();
    let places: Vec<_> = walk(first.unwrap_or(at), Direction::Forward).take(columns).collect();
    let right = |text: &str| {
        let text = if cell == 1 { text.chars().take(1).collect() } else { text::fit(text, cell) };
        format!("{}{text}", " ".repeat(cell.saturating_sub(text.width())))
    };

    let lead = |name: &str, textbook: &str, memoised: &str| {
        format!("{} {textbook:>total_width$} {memoised:>8} ", text::pad(name, name_width))
    };
    let is_cut = [places[0] > 0, places[places.len() - 1] < run.input.end()];
    let [before, beyond] =
        is_cut.map(|is_cut| Span::styled(if is_cut { "…" } else { "" }, theme::QUIET));
    let mut heading = Line::from(vec![
        Span::styled(lead("", "textbook", "memoised"), theme::QUIET),
        before.clone(),
    ]);
    heading.extend(places.iter().map(|&place| {
        let style = if place == at { theme::ACTIVE } else { theme::STRONG };
        Span::styled(right(&item_at(run, place)), style)
    }));
    heading.push_span(beyond);
    text::put(canvas.buffer, parts::take_top(&mut area, 1), 0, heading);
    sheet.list(canvas, [frame, area], cost.rules.len(), |row| {
        let rule = &cost.rules[row];
        let totals =
            lead(&rule.name, &amount(&rule.total.textbook), &amount(&rule.total.memoised.into()));
        let mut line = Line::from(totals + &" ".repeat(before.width()));
        for &place in &places {
            let count = rule.by_place.get(&place).map(|it| &it.textbook);
            let (glyph, style) =
                count.map_or((" ", theme::PLAIN), |it| heat(magnitude(it), magnitude(hottest)));
            let is_selected = (row, place) == (sheet.panel.row, at);
            let text = match count {
                _ if is_selected && !shows_numbers => right("◆"),
                Some(count) if shows_numbers => right(&amount(count)),
                _ if glyph == "·" => right(glyph),
                _ => glyph.repeat(cell),
            };
            line.push_span(Span::styled(
                text,
                if is_selected { theme::ACTIVE.reversed() } else { style.not_underlined() },
            ));
        }
        line
    });
}

fn item_at(run: &Run, at: u32) -> String {
    let typed = match run.input.item(run.heap(), at) {
        None => return String::new(),
        Some((token, _)) if !run.input.is_text() && run.token_spans.is_empty() => {
            return run.printer().brief(token, 8);
        }
        Some((_, after)) => &run.request.input[run.text_range(at..after)],
    };
    typed
        .chars()
        .take(12)
        .map(|character| text::visible(&character.to_string()).into_owned())
        .collect()
}
