//! The `(parsed, rest)` pairs that the call has so far.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::{Canvas, Moment};
use crate::engine::{Graph, Origin, PairId};
use crate::lang::Mode;
use crate::timeline::{StepKind, counted};
use crate::tui::command::Command;
use crate::tui::layout::Pane;
use crate::tui::workbench::Wanted;
use crate::tui::{text, theme};

pub(super) fn draw(canvas: &mut Canvas<'_>, area: Rect, moment: Moment<'_>) {
    let Moment { scene, outcome, workbench, .. } = moment;
    let pairs = scene.pairs(outcome);
    let inner = canvas.frame(area, title(moment, pairs.len()), moment.has_focus(Pane::Pairs));
    let legend = vec![
        Span::raw("("),
        Span::styled("parsed", theme::PARSED),
        Span::raw(", "),
        Span::styled("rest", theme::REST),
        Span::raw(")"),
    ];
    canvas.border_note(area, Line::from(legend).style(theme::QUIET));
    if pairs.is_empty() {
        text::paragraph(canvas.buffer, inner, emptiness(moment), theme::QUIET);
        return;
    }

    let (width, height) = (usize::from(inner.width), usize::from(inner.height));
    let lit = scene.pair.and_then(|pair| pairs.binary_search(&pair).ok());
    let selected = workbench.view.pair.row_in(scene.call);
    let first = text::scroll(
        lit.or(selected).unwrap_or(usize::MAX).min(pairs.len() - 1),
        pairs.len(),
        height,
    );
    let rows: Vec<_> =
        pairs[first..].iter().take(height).map(|&pair| Row::new(moment, pair, width)).collect();

    let widest = |cell: fn(&Row) -> usize| rows.iter().map(cell).max().unwrap_or(0);
    let (value_needs, rest_needs) =
        (widest(|row| row.value.width()), widest(|row| row.rest.width()));
    let is_tight =
        value_needs + rest_needs + BRACKETS + widest(|row| row.tags(false).width()) > width;
    let room = width.saturating_sub(
        BRACKETS
            + widest(if is_tight {
                |row| row.tags(true).width()
            } else {
                |row| row.tags(false).width()
            }),
    );
    let rest_width = rest_needs.min(room.saturating_sub(value_needs).max(room / 3));
    let value_width = value_needs.min(room - rest_width);
    for (index, row) in (first..).zip(&rows) {
        let mut line = Line::from(vec![
            Span::styled("(", theme::QUIET),
            Span::styled(text::pad(&row.value, value_width), theme::PARSED),
            Span::styled(", ", theme::QUIET),
            Span::styled(text::pad(&row.rest, rest_width), theme::REST),
            Span::styled(")", theme::QUIET),
        ]);
        line.extend(row.tags(is_tight));
        text::put(canvas.buffer, inner, index - first, line);
        canvas.on_click(inner, index - first, Command::SelectRow(Pane::Pairs, index));
        if lit == Some(index) || selected == Some(index) {
            canvas.mark_row(
                inner,
                index - first,
                if lit == Some(index) { theme::ACTIVE } else { theme::QUIET },
            );
        }
    }
    canvas.mark_scroll(area, first, height, pairs.len());
    if pairs.len() > height {
        canvas.footnote(
            area,
            Line::styled(
                format!("{}–{} of {}", first + 1, first + rows.len(), pairs.len()),
                theme::QUIET,
            ),
        );
    }
}

const BRACKETS: usize = "(, )".len();

struct Row {
    value: String,
    rest: String,
    alternative: Option<u32>,
    is_complete: bool,
    news: Option<&'static str>,
}

impl Row {
    fn new(Moment { run, scene, outcome, .. }: Moment<'_>, pair: PairId, width: usize) -> Self {
        let news = match scene.step.kind {
            _ if scene.is_last => outcome.added.contains(&pair).then_some("new"),
            StepKind::Merges { into, .. } if into == pair => Some("merged"),
            _ => scene.step.makes(&run.graph, pair).then_some("new"),
        };
        let alternative = match run.graph[pair].origin {
            Origin::Alternative(index, _) if scene.lanes.len() > 1 => Some(index + 1),
            _ => None,
        };
        let (value, rest) =
            (run.brief_value(pair, width), run.brief_rest(run.graph[pair].rest, width));
        Self { value, rest, alternative, is_complete: run.is_complete(pair), news }
    }

    fn tags(&self, is_tight: bool) -> Line<'static> {
        let from = self.alternative.map(|number| {
            Span::styled(
                format!(" {}{number}", if is_tight { "#" } else { " from " }),
                theme::QUIET,
            )
        });
        let complete = self
            .is_complete
            .then(|| Span::styled(if is_tight { " ✓" } else { " complete" }, theme::GOOD));
        let news = self.news.map(|news| Span::styled(format!(" {news}"), theme::ACTIVE));
        [from, complete, news].into_iter().flatten().collect()
    }
}

fn title(Moment { run, scene, outcome, .. }: Moment<'_>, count: usize) -> Line<'static> {
    let noun = match (outcome.wanted, run.request.mode) {
        (Wanted::ParseAll | Wanted::FirstComplete, _) if scene.call == Graph::ROOT => "Complete",
        (_, Mode::Set) => "The set",
        (_, Mode::List) => "The list",
        (_, Mode::First) => "The result",
    };
    let pairs = counted(count, "pair");
    match () {
        () if scene.is_last && run.halt.is_some() => Line::from(vec![
            Span::raw(format!("{noun}: {pairs}, ")),
            Span::styled("partial", theme::BAD),
        ]),
        () if scene.is_settled(&run.graph) || scene.is_last => {
            Line::from(format!("{noun}: {pairs}"))
        }
        () => Line::from(format!("{noun} so far")),
    }
}

fn emptiness(Moment { run, scene, outcome, .. }: Moment<'_>) -> &'static str {
    match run.request.mode {
        _ if scene.is_last && run.halt.is_some() => "None before the run stopped.",
        _ if !scene.is_settled(&run.graph) => "No pair yet.",
        _ if scene.call == Graph::ROOT && outcome.best.is_some() => "No pair has an empty rest.",
        Mode::Set => "The empty set: nothing at the start of this input fits.",
        Mode::List => "The empty list: nothing at the start of this input fits.",
        Mode::First => "No pair: nothing at the start of this input fits.",
    }
}
