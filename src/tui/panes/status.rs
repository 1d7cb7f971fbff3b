//! The lines around the panes: where you are, what this step does, and which keys to press.

use num_bigint::BigUint;
use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::{Canvas, Moment};

use crate::explain::amount_within;
use crate::lang::Mode;
use crate::timeline::{StepKind, counted, sentence};
use crate::tui::command::Command;
use crate::tui::keys::{self, Scope};
use crate::tui::workbench::{Wanted, Workbench};
use crate::tui::{text, theme};

pub(in crate::tui) fn draw_header(canvas: &mut Canvas<'_>, area: Rect, workbench: &Workbench) {
    let area = area.inner(Margin::new(1, 0));
    let width = usize::from(area.width);
    let steps = workbench.run().map(|run| run.graph.steps()).zip(workbench.cursor.as_ref());
    // Even the number of steps could give a prediction away.
    let steps = steps.filter(|_| !workbench.view.veiled);
    let none = if workbench.view.veiled { "step ? of ?" } else { "no steps" };
    let place = steps.as_ref().map_or(none.to_owned(), |(steps, cursor)| {
        let most_digits = if width >= 150 {
            30
        } else if width >= 110 {
            19
        } else {
            9
        };
        let total = amount_within(steps, most_digits);
        // Padded to the total's width, so that nothing beside it moves.
        format!(
            "step {:>1$} of {total}",
            amount_within(cursor.number(), most_digits.min(total.len() * 3 / 4 + 1).max(6)),
            total.len().min(12)
        )
    });
    let title = title(workbench, width.saturating_sub(place.width() + 2));
    let bar = width.saturating_sub(title.width() + place.width() + 4).min(width / 4);
    let bar = if steps.is_some() && bar >= 6 { bar } else { 0 };
    let right = Rect {
        x: area
            .right()
            .saturating_sub((place.width() + bar + if bar > 0 { 2 } else { 0 }) as u16)
            .max(area.x),
        ..area
    }
    .intersection(area);
    text::put(canvas.buffer, Rect { width: right.x.saturating_sub(area.x + 1), ..area }, 0, title);
    text::put(canvas.buffer, right, 0, Line::styled(place, theme::STRONG));
    if let Some((steps, cursor)) = steps.filter(|_| bar > 0) {
        draw_timeline(
            canvas,
            Rect { x: area.right() - bar as u16, width: bar as u16, ..area },
            cursor.number(),
            &steps,
        );
    }
}

fn title(workbench: &Workbench, width: usize) -> Line<'static> {
    let mode = match workbench.run().map_or(workbench.mode(), |run| run.request.mode) {
        Mode::Set => "set of pairs",
        Mode::List => "lazy list",
        Mode::First => "first only",
    };
    let wanted = match workbench.wanted {
        Wanted::Parse => "",
        Wanted::ParseAll => " · parse_all",
        Wanted::FirstComplete => " · one parse",
    };
    let rule = workbench
        .grammar
        .as_ref()
        .map_or(workbench.document.file_name(), |grammar| &grammar.start.name);
    let rule = crate::lang::one_line(
        rule,
        width.saturating_sub(mode.len() + wanted.len() + 3).clamp(8, 60),
    );
    let mut line = Line::from(vec![
        Span::styled(rule, theme::ACTIVE),
        Span::raw(format!(" · {mode}{wanted}")),
    ]);
    let stale = workbench.broken.is_some() && workbench.outcome.is_some();
    let states = [
        stale.then(|| ("stale".to_owned(), theme::BAD)),
        workbench
            .progress()
            .map(|share| (format!("working… {share}% of the limit"), theme::WARNING)),
        workbench.playing.map(|_| (format!("▶ {}/s", workbench.speed()), theme::GOOD)),
        workbench.document.is_edited().then(|| ("edited".to_owned(), theme::WARNING)),
        workbench.explaining.is_rewritten().then(|| ("rewritten".to_owned(), theme::GOOD)),
        workbench.coarse.then(|| ("rules only".to_owned(), theme::QUIET)),
    ];
    for (state, style) in states.into_iter().flatten() {
        line.extend([Span::raw(" · "), Span::styled(state, style)]);
    }
    line
}

fn draw_timeline(canvas: &mut Canvas<'_>, area: Rect, number: &BigUint, steps: &BigUint) {
    let last = area.width - 1;
    let reached = if *steps > BigUint::from(1u8) {
        (number - 1u8) * last / (steps - 1u8)
    } else {
        last.into()
    };
    let reached = usize::try_from(reached).unwrap_or(0);
    let behind = Span::styled("━".repeat(reached) + "●", theme::ACTIVE);
    text::put(
        canvas.buffer,
        area,
        0,
        vec![behind, Span::styled("─".repeat(usize::from(last) - reached), theme::QUIET)],
    );
    for cell in 0..area.width {
        let thousandths = (u32::from(cell) * 1000 / u32::from(last)) as u16;
        canvas.on_click(
            Rect { x: area.x + cell, width: 1, ..area },
            0,
            Command::Scrub(thousandths),
        );
    }
}

pub(in crate::tui) fn draw_footer(canvas: &mut Canvas<'_>, area: Rect, workbench: &Workbench) {
    let Some(moment) = Moment::of(workbench) else { return };
    let area = area.inner(Margin::new(1, 0));
    if area.height == 1 {
        return draw_sentence(canvas, area, moment);
    }
    text::put(canvas.buffer, area, 0, trail(moment, area.width.into()));
    draw_sentence(
        canvas,
        Rect { y: area.y + 1, height: area.height.saturating_sub(1), ..area },
        moment,
    );
}

/// Values are cut shorter until the sentence fits.
pub(in crate::tui) fn draw_sentence(canvas: &mut Canvas<'_>, area: Rect, moment: Moment<'_>) {
    let (width, rows) = (usize::from(area.width), usize::from(area.height));
    let style = if moment.scene.step.kind == StepKind::Halts { theme::BAD } else { theme::PLAIN };
    let wrapped =
        |value_width| text::wrap(&[Span::styled(told(moment, value_width), style)], width, rows);
    let fitting = [60, 40, 28, 20]
        .into_iter()
        .map(wrapped)
        .find(|lines| lines.iter().all(|line| line.width() <= width + 1));
    for (row, line) in fitting.unwrap_or_else(|| wrapped(14)).into_iter().enumerate() {
        text::put(canvas.buffer, area, row, line);
    }
}

/// The step's sentence; at the end, what `parse_all` makes of the result.
fn told(moment: Moment<'_>, width: usize) -> String {
    let Moment { run, path, scene, outcome, .. } = moment;
    let dropped = run.pairs().len() - outcome.complete.len();
    if outcome.wanted != Wanted::ParseAll || !scene.is_last || run.halt.is_some() || dropped == 0 {
        return sentence(run, path, width);
    }
    let kept = match outcome.complete.len() {
        0 => "none, because none has an empty rest".to_owned(),
        1 => "the one whose rest is empty".to_owned(),
        several => format!("the {several} whose rest is empty"),
    };
    format!(
        "{} returns {}, and parse_all keeps {kept}.",
        moment.call_name(width),
        counted(run.pairs().len(), "pair")
    )
}

/// The rules and alternatives that lead to this step, as many of the innermost as fit.
fn trail(Moment { run, path, .. }: Moment<'_>, width: usize) -> Line<'static> {
    let graph = &run.graph;
    let crumbs =
        path.stack().iter().enumerate().rev().take(width * 4).flat_map(|(depth, frame)| {
            let call = graph[frame.call(graph)];
            let rule = (depth == 0 || run.node(call.parser).rule.is_some()).then(|| {
                Span::styled(
                    format!("{}@{}", run.labeller().name(call.parser, 24), run.position(call.at)),
                    theme::QUIET.bold(),
                )
            });
            let alternative = path
                .alternative(run, depth)
                .map(|index| Span::styled(format!("alternative {}", index + 1), theme::QUIET));
            rule.into_iter().chain(alternative)
        });
    let (mut spans, mut used) = (Vec::new(), 0);
    for crumb in crumbs {
        used += crumb.width() + 3;
        if !spans.is_empty() {
            spans.push(Span::styled(" › ", theme::QUIET));
        }
        if used + 1 > width {
            spans.push(Span::styled("…", theme::QUIET));
            break;
        }
        spans.push(crumb);
    }
    spans.into_iter().rev().collect()
}

/// A notice if there is one; otherwise as many hints as fit, the least useful left out.
pub(in crate::tui) fn draw_hints(
    canvas: &mut Canvas<'_>,
    area: Rect,
    notice: Option<&str>,
    scopes: &[Scope],
) {
    let area = area.inner(Margin::new(1, 0));
    if let Some(notice) = notice {
        return text::put(canvas.buffer, area, 0, Line::styled(notice, theme::WARNING));
    }
    let mut hints = keys::hints(scopes);
    while hints.iter().map(|(_, keys, word)| keys.width() + word.len() + 3).sum::<usize>()
        > usize::from(area.width) + 2
    {
        let least = (0..hints.len()).max_by_key(|&index| hints[index].0).unwrap_or(0);
        hints.remove(least);
    }
    let spans = hints.into_iter().enumerate().flat_map(|(index, (_, keys, word))| {
        [
            Span::styled(format!("{}{keys}", if index == 0 { "" } else { "  " }), theme::ACTIVE),
            Span::styled(format!(" {word}"), theme::QUIET),
        ]
    });
    text::put(canvas.buffer, area, 0, spans.collect::<Line<'_>>());
}
