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
    let shown = &pairs[first..pairs.len().min(first + height)];
    let lines_each = (height / pairs.len()).clamp(1, MOST_LINES_EACH);
    let rows: Vec<_> =
        shown.iter().map(|&pair| Row::new(moment, pair, width * lines_each)).collect();

    let table = Table::new(&rows, width);
    let mut y = 0;
    for (index, row) in (first..).zip(&rows) {
        let lines = if table.is_tight && lines_each > 1 {
            row.wrapped(width, lines_each)
        } else {
            vec![table.line(row)]
        };
        for line in lines {
            text::put(canvas.buffer, inner, y, line);
            canvas.on_click(inner, y, Command::SelectRow(Pane::Pairs, index));
            canvas.mark_selection(inner, y, lit == Some(index), selected == Some(index));
            y += 1;
        }
    }
    canvas.mark_scroll(area, first, height, pairs.len());
    if pairs.len() > height {
        let place = format!("{}–{} of {}", first + 1, first + rows.len(), pairs.len());
        canvas.footnote(area, Line::styled(place, theme::QUIET));
    }
}

const MOST_LINES_EACH: usize = 12;
const BRACKETS: usize = "(, )".len();

/// One line for each pair, in columns.
struct Table {
    value_width: usize,
    rest_width: usize,
    /// Something has to be cut or abbreviated.
    is_tight: bool,
}

impl Table {
    fn new(rows: &[Row], width: usize) -> Self {
        let widest = |cell: &dyn Fn(&Row) -> usize| rows.iter().map(cell).max().unwrap_or(0);
        let (value_needs, rest_needs) =
            (widest(&|row| row.value.width()), widest(&|row| row.rest.width()));
        let is_tight =
            value_needs + rest_needs + BRACKETS + widest(&|row| row.tags(false).width()) > width;
        let room = width.saturating_sub(BRACKETS + widest(&|row| row.tags(is_tight).width()));
        let rest_width = rest_needs.min(room.saturating_sub(value_needs).max(room / 3));
        Self { value_width: value_needs.min(room - rest_width), rest_width, is_tight }
    }

    fn line(&self, row: &Row) -> Line<'static> {
        row.spans(
            text::pad(&row.value, self.value_width),
            text::pad(&row.rest, self.rest_width),
            self.is_tight,
        )
    }
}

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
        Self {
            value,
            rest,
            alternative,
            is_complete: scene.depth == 0 && run.is_complete(pair),
            news,
        }
    }

    fn spans(&self, value: String, rest: String, is_tight: bool) -> Line<'static> {
        let mut line = Line::from(vec![
            Span::styled("(", theme::QUIET),
            Span::styled(value, theme::PARSED),
            Span::styled(", ", theme::QUIET),
            Span::styled(rest, theme::REST),
            Span::styled(")", theme::QUIET),
        ]);
        line.extend(self.tags(is_tight));
        line
    }

    /// As much of the pair as fits some lines.
    fn wrapped(&self, width: usize, most_lines: usize) -> Vec<Line<'static>> {
        let rest = text::fit(
            &self.rest,
            width.saturating_sub(self.tags(false).width() + 3).max(8) * most_lines.div_ceil(4),
        );
        let cut_to = |value_width| {
            text::fold(
                self.spans(text::fit(&self.value, value_width).into(), rest.to_string(), false),
                width,
            )
        };
        let longest = self.value.width().clamp(1, (width * most_lines).max(1));
        let mut attempts = (1..=longest).rev().step_by((longest / 12).max(6)).map(cut_to);
        attempts
            .find(|lines| lines.len() <= most_lines)
            .unwrap_or_else(|| cut_to(1).into_iter().take(most_lines).collect())
    }

    fn tags(&self, is_tight: bool) -> Line<'static> {
        let from = self
            .alternative
            .map(|number| format!(" {}{number}", if is_tight { "#" } else { "alt " }));
        let complete = self
            .is_complete
            .then(|| Span::styled(if is_tight { " ✓" } else { " complete" }, theme::GOOD));
        let news = self.news.map(|news| Span::styled(format!(" {news}"), theme::ACTIVE));
        [from.map(|from| Span::styled(from, theme::QUIET)), complete, news]
            .into_iter()
            .flatten()
            .collect()
    }
}

fn title(moment: Moment<'_>, count: usize) -> Line<'static> {
    let Moment { run, scene, outcome, workbench, .. } = moment;
    let kind = match run.request.mode {
        Mode::Set => "set",
        Mode::List => "list",
        Mode::First => "result",
    };
    // An inner call's pairs must not be taken for the answer.
    let noun = match (scene.depth, run.rule_name(scene.call)) {
        (0, _) if outcome.wanted != Wanted::Parse => "Complete".to_owned(),
        (0, _) => format!("The {kind}"),
        (_, name) => format!(
            "{}@{}'s {kind}",
            text::fit(name.unwrap_or("choice"), 14),
            run.position(run.graph[scene.call].at)
        ),
    };
    let pairs = counted(count, "pair");
    match () {
        () if workbench.broken.is_some() => Line::from(vec![
            Span::raw(format!("{noun}: {pairs}, ")),
            Span::styled("stale", theme::BAD),
        ]),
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
        Mode::Set => "The empty set: no start of this input fits the whole rule.",
        Mode::List => "The empty list: no start of this input fits the whole rule.",
        Mode::First => "No pair: no start of this input fits the whole rule.",
    }
}
