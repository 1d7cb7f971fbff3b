//! Pieces of the input, the source and a rewritten grammar, to stand in an explanation.

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::engine::Run;
use crate::explain::place;
use crate::lang::Dialect;
use crate::notation::{self, Highlight};
use crate::source::{self, FileId, Sources};
use crate::tui::{text, theme};

/// The room that a screen of 80 columns leaves.
const NARROWEST: usize = 72;

/// The input around the furthest place, and a mark under that.
pub(super) fn input(run: &Run, at: u32) -> [Line<'static>; 2] {
    const AROUND: usize = 32;
    let (before, after) = run.request.input.split_at(run.text_range(at..at).start);
    let mut shown: Vec<_> = before.graphemes(true).rev().take(AROUND).map(text::visible).collect();
    shown.extend(before.graphemes(true).nth_back(AROUND).map(|_| "…".into()));
    let before: String = shown.into_iter().rev().collect();
    let after: String = after.graphemes(true).take(4 * AROUND).map(text::visible).collect();
    let mark = vec![
        Span::styled(format!("{}▲", " ".repeat(before.width())), theme::REST),
        Span::styled(format!(" furthest: {}", place(run, at)), theme::QUIET),
    ];
    [
        vec![Span::styled(before, theme::PARSED), Span::styled(after, theme::REST)].into(),
        mark.into(),
    ]
}

/// One line of the source, then the marks under some places in it.
pub(super) fn source(
    sources: &Sources,
    places: &[(source::Span, &str, Style)],
) -> Vec<Line<'static>> {
    const BEFORE: usize = 30;
    const LONGEST: usize = 300;
    let (first, source) = (places[0].0, &sources[places[0].0.file]);
    let number = source.line_of(first.start as usize);
    let (line, text) = (source.line_range(number), &source.text);
    let indented = line.end - text[line.clone()].trim_start().len();
    let start = text.floor_char_boundary((first.start as usize).saturating_sub(BEFORE));
    let start = if line.end - indented <= 2 * BEFORE + 6 { indented } else { start.max(indented) };
    let word = text[start..].find(' ').map(|space| start + space + 1);
    let start =
        word.filter(|&word| start > indented && word <= first.start as usize).unwrap_or(start);
    let end = text.floor_char_boundary(line.end.min(start + LONGEST));
    let shown = |from: usize, to: usize| text[from..to].replace(char::is_control, " ");
    let column =
        |at: u32| shown(start, text.floor_char_boundary(at as usize).clamp(start, end)).width();
    let file = if first.file == FileId::MAIN { String::new() } else { format!("{}:", source.name) };
    let gutter = format!("{file}{:>3} │ {}", number + 1, if start > indented { "…" } else { "" });
    let code =
        Line::from(vec![Span::styled(gutter.clone(), theme::QUIET), Span::raw(shown(start, end))]);
    let (mut marks, mut labels) = (Line::default(), Vec::new());
    for (index, (span, label, style)) in places.iter().enumerate() {
        let from = (column(span.start) + gutter.width()).max(marks.width());
        let length = (column(span.end) + gutter.width()).saturating_sub(from).max(1);
        marks.push_span(Span::styled(
            " ".repeat(from - marks.width()) + &"▔".repeat(length),
            *style,
        ));
        if index + 1 == places.len() && marks.width() + label.width() < NARROWEST {
            marks.push_span(Span::styled(format!(" {label}"), style.not_bold()));
        } else if !label.is_empty() {
            let from = from.min(NARROWEST.saturating_sub(label.width()));
            labels.push(Line::from(Span::styled(format!("{:from$}{label}", ""), style.not_bold())));
        }
    }
    [vec![code, marks], labels].concat()
}

/// BNF in its colours. A rule that is too long for a small screen breaks before a bar.
pub(super) fn rules(rules: &str) -> Vec<Line<'static>> {
    let indent = rules.find("::=").map_or(0, |arrow| rules[..arrow].width()) + 4;
    let (mut lines, mut line, mut done) = (Vec::new(), Line::from("  "), 0);
    let end = (rules.len()..rules.len(), Highlight::Comment);
    for (range, highlight) in notation::highlight(rules, Dialect::Bnf).into_iter().chain([end]) {
        for plain in rules[done..range.start].split_inclusive('\n') {
            line.push_span(plain.trim_end_matches('\n').to_owned());
            lines.extend(
                plain.ends_with('\n').then(|| std::mem::replace(&mut line, Line::from("  "))),
            );
        }
        let word = &rules[range.clone()];
        let ahead = rules[range.end..].split(['|', '\n']).next().unwrap_or_default();
        if word == "|" && line.width() + ahead.width() > NARROWEST {
            lines.push(std::mem::replace(&mut line, Line::from(" ".repeat(indent))));
        }
        let style = if highlight == Highlight::Literal { theme::LITERAL } else { theme::STRONG };
        line.push_span(Span::styled(word.to_owned(), style));
        done = range.end;
    }
    lines
}
