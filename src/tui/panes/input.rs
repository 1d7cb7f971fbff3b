//! The input, with what is parsed and what is the rest; and its tokens, if it has any.

use std::borrow::Cow;
use std::ops::Range;

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::Canvas;
use crate::engine::Run;
use crate::notation::Feed;

use crate::tree::Subject;
use crate::tui::layout::Pane;
use crate::tui::workbench::Workbench;
use crate::tui::{text, theme};

/// A character or a token, as it is shown.
struct Item<'a> {
    /// In bytes of the text, or in tokens.
    at: Range<usize>,
    text: Cow<'a, str>,
}

/// How a row of items is coloured and marked, in their own units.
#[derive(Default)]
struct Marks {
    /// What comes before it was consumed by callers, and what follows is the rest.
    parsed: Option<Range<usize>>,
    /// Where something failed.
    failure: Option<usize>,
    cursor: Option<usize>,
    selection: Range<usize>,
}

fn has_tokens(workbench: &Workbench) -> bool {
    workbench.grammar.as_ref().is_some_and(|grammar| grammar.feed != Feed::Text)
}

/// It depends on the text and the screen, never on the step.
pub(in crate::tui) fn height(workbench: &Workbench, area: Rect) -> u16 {
    let most_rows = usize::from(area.height.saturating_sub(12) / 9).clamp(1, 4);
    let (typed, width) = (workbench.input.text(), usize::from(area.width.saturating_sub(5)).max(1));
    let lines = typed[..typed.floor_char_boundary(width * most_rows)].split('\n');
    let rows = lines.map(|line| line.width() / width + 1).sum::<usize>().min(most_rows);
    let tokens = u16::from(has_tokens(workbench)) * if area.height >= 26 { 2 } else { 1 };
    2 + 2 * rows as u16 + tokens
}

pub(super) fn draw(canvas: &mut Canvas<'_>, area: Rect, workbench: &Workbench) {
    let (field, focused) = (&workbench.input, workbench.view.focus == Pane::Input);
    let inner = canvas.frame(
        area,
        Line::from(if has_tokens(workbench) { "Input and its tokens" } else { "Input" }),
        focused,
    );
    if focused && workbench.input_is_sample && !field.text().is_empty() {
        canvas.border_note(area, Line::styled("a sample: typing replaces it", theme::QUIET));
    }
    // While a run is under way, the last one's marks belong to another text.
    let run = workbench.run().filter(|run| run.request.input == field.text());
    // What the lexer makes of the text may be the very thing to predict.
    let run = run.filter(|_| !workbench.view.veiled || workbench.choices.tokens.is_some());
    let scene = workbench.scene.as_ref().zip(run);
    let failure = scene.and_then(|(scene, run)| {
        let has_failed = matches!(scene.subject, Subject::Failed(_))
            || scene.step.ends_in_failure(&run.graph) && !matches!(scene.subject, Subject::Pair(_));
        let stuck_at = || {
            let at = workbench.outcome.as_ref()?.notice.as_ref()?.stuck_at?;
            (scene.is_last && at > scene.extent.end).then_some(at)
        };
        has_failed.then_some(scene.extent.end).or_else(stuck_at)
    });

    let token_rows = if has_tokens(workbench) { 2.min(inner.height.saturating_sub(1)) } else { 0 };
    let text_marks = Marks {
        parsed: scene.map(|(scene, run)| run.text_range(scene.extent.clone())),
        failure: run
            .and_then(|run| run.lexer_stuck_at.or(failure.map(|at| run.text_range(at..at).start))),
        cursor: focused.then(|| field.cursor()),
        selection: field.selection(),
    };
    let tokens = run.filter(|run| !run.input.is_text());
    let text_rows = if tokens.is_some() { inner.height - token_rows } else { inner.height };
    draw_text(canvas, Rect { height: text_rows, ..inner }, field.text(), &text_marks);
    if let Some(run) = tokens {
        let parsed = scene.map(|(scene, _)| scene.extent.start as usize..scene.extent.end as usize);
        let marks = Marks { parsed, failure: failure.map(|at| at as usize), ..Marks::default() };
        draw_tokens(
            canvas,
            Rect { y: inner.y + text_rows, height: token_rows, ..inner },
            run,
            &marks,
        );
    }
    if field.text().is_empty() && workbench.choices.tokens.is_none() {
        let hint =
            if focused { "type an input, and watch its pairs appear" } else { "the empty string" };
        text::put(
            canvas.buffer,
            Rect { x: inner.x + 2, width: inner.width.saturating_sub(2), ..inner },
            0,
            Line::styled(hint, theme::QUIET),
        );
    }
}

fn draw_text(canvas: &mut Canvas<'_>, area: Rect, typed: &str, marks: &Marks) {
    let (width, strips) = (usize::from(area.width), usize::from(area.height / 2).max(1));
    let anchor = typed.floor_char_boundary(
        marks
            .cursor
            .or(marks.failure)
            .or(marks.parsed.as_ref().map(|parsed| parsed.end))
            .unwrap_or(0),
    );
    // Only a stretch around the anchor is measured, so a long input costs no more than a short one.
    let nearby = &typed.as_bytes()
        [anchor.saturating_sub(width * strips * 2)..typed.len().min(anchor + width * strips * 2)];
    let stretch = width.max(1) * strips * if nearby.is_ascii() { 1 } else { 8 };
    let start = typed.floor_char_boundary((anchor / stretch * stretch).saturating_sub(stretch));
    let end = typed.ceil_char_boundary(anchor + stretch);
    let item = |(at, grapheme)| Item {
        at: start + at..start + at + str::len(grapheme),
        text: text::visible(grapheme),
    };
    let mut items: Vec<_> = typed[start..end].grapheme_indices(true).map(item).collect();
    items.push(Item { at: end..end + 1, text: " ".into() });

    let cells: usize = items.iter().map(|item| item.text.width()).sum();
    let gap = usize::from(cells + items.len() <= width.min(100));
    let rows = if strips == 1 {
        vec![window(&items, anchor, width, gap)]
    } else {
        break_into_rows(&items, width, gap)
    };
    let anchor_row = rows
        .iter()
        .position(|row| row.last().is_some_and(|item| item.at.end > anchor))
        .unwrap_or(0);
    let first = text::scroll(anchor_row, rows.len(), strips);
    let shown = &rows[first..rows.len().min(first + strips)];
    for (index, row) in shown.iter().enumerate() {
        let strip =
            Rect { y: area.y + 2 * index as u16, height: area.height - 2 * index as u16, ..area };
        let cut = [
            index == 0 && row.first().is_some_and(|item| item.at.start > 0),
            index + 1 == shown.len() && row.last().is_some_and(|item| item.at.end < typed.len()),
        ];
        draw_strip(canvas, strip, row, gap, marks, cut);
    }
}

fn draw_tokens(canvas: &mut Canvas<'_>, area: Rect, run: &Run, marks: &Marks) {
    let (width, count) = (usize::from(area.width), run.input.end() as usize);
    let anchor = marks.parsed.as_ref().map_or(0, |parsed| parsed.end);
    let stretch = width.max(1);
    let item = |index: usize| {
        let token = run.input.item(run.heap(), index as u32);
        Item {
            at: index..index + 1,
            text: token.map_or(" ".into(), |(token, _)| run.printer().brief(token, 24).into()),
        }
    };
    let items: Vec<_> = ((anchor / stretch * stretch).saturating_sub(stretch)
        ..=count.min(anchor + stretch))
        .map(item)
        .collect();
    // Two cells apart, because a token may have a space in it.
    let row = window(&items, anchor, width, 2);
    let cut = [
        row.first().is_some_and(|item| item.at.start > 0),
        row.last().is_some_and(|item| item.at.end < count),
    ];
    draw_strip(canvas, area, row, 2, marks, cut);
}

/// As many items as fit one row, the anchor among them.
fn window<'a>(items: &'a [Item<'a>], anchor: usize, width: usize, gap: usize) -> &'a [Item<'a>] {
    let starts: Vec<_> = items
        .iter()
        .scan(0, |x, item| Some(std::mem::replace(x, *x + item.text.width() + gap)))
        .collect();
    let end_of = |index: usize| starts[index] + items[index].text.width();
    let anchored = items.iter().position(|item| item.at.end > anchor).unwrap_or(items.len() - 1);
    let left = text::scroll(starts[anchored], end_of(items.len() - 1), width)
        .max(end_of(anchored).saturating_sub(width));
    let first = starts.partition_point(|&start| start < left).min(anchored);
    let count =
        (first..items.len()).take_while(|&index| end_of(index) <= starts[first] + width).count();
    &items[first..first + count]
}

fn break_into_rows<'a>(items: &'a [Item<'a>], width: usize, gap: usize) -> Vec<&'a [Item<'a>]> {
    let (mut rows, mut start, mut used) = (Vec::new(), 0, 0);
    for (index, item) in items.iter().enumerate() {
        let follows_newline =
            index > start && items[index - 1].text == "↵" && items[index - 1].at.len() == 1;
        if follows_newline || used + item.text.width() > width && index > start {
            rows.push(&items[start..index]);
            (start, used) = (index, 0);
        }
        used += item.text.width() + gap;
    }
    rows.push(&items[start..]);
    rows
}

/// A row of items, and their marks in the row below. `cut` says at which ends items are missing.
fn draw_strip(
    canvas: &mut Canvas<'_>,
    area: Rect,
    items: &[Item<'_>],
    gap: usize,
    marks: &Marks,
    cut: [bool; 2],
) {
    let (mut line, mut under, mut x) = (Line::default(), Line::default(), 0);
    for item in items {
        let (style, mark, mark_style) = marks.of(item);
        let cells = item.text.width();
        let is_underlined = mark == "▔";
        let joins_next =
            is_underlined && marks.parsed.as_ref().is_some_and(|parsed| item.at.end < parsed.end);
        let mark = if is_underlined {
            mark.repeat(cells + if joins_next { gap } else { 0 })
        } else {
            mark.to_owned()
        };
        let room = (cells + gap).min(usize::from(area.width).saturating_sub(x));
        line.push_span(Span::styled(
            &*item.text,
            if marks.selection.contains(&item.at.start) {
                style.patch(theme::SELECTED)
            } else {
                style
            },
        ));
        line.push_span(" ".repeat(room.saturating_sub(cells)));
        under.push_span(Span::styled(text::pad(&mark, room), mark_style));
        if marks.cursor.is_some_and(|cursor| item.at.contains(&cursor)) {
            canvas.place_cursor(area, Position::new(x as u16, 0));
        }
        x += cells + gap;
    }
    text::put(canvas.buffer, area, 0, line);
    text::put(canvas.buffer, area, 1, under);
    for (x, _) in
        [area.x.saturating_sub(1), area.right()].into_iter().zip(cut).filter(|(_, is_cut)| *is_cut)
    {
        text::put(canvas.buffer, Rect { x, width: 1, ..area }, 0, Line::styled("…", theme::QUIET));
    }
}

impl Marks {
    /// The item's style, and the mark below it.
    fn of(&self, item: &Item<'_>) -> (Style, &'static str, Style) {
        match &self.parsed {
            _ if self.failure.is_some_and(|failure| item.at.contains(&failure)) => {
                (theme::BAD, "✗", theme::BAD)
            }
            None => (theme::STRONG, "", theme::PLAIN),
            Some(parsed) if item.at.contains(&parsed.end) => (theme::REST, "▲", theme::REST),
            Some(parsed) if item.at.start > parsed.end => (theme::REST, "", theme::PLAIN),
            Some(parsed) if item.at.end > parsed.start => (theme::PARSED, "▔", theme::PARSED),
            Some(_) => (theme::QUIET, "", theme::PLAIN),
        }
    }
}
