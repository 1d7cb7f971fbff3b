//! Why there is no complete parse or no end, and the grammar's warnings.

use std::sync::Arc;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::excerpts;
use super::parts::Sheet;
use crate::engine::Run;
use crate::explain::{Failure, Finding, Rewriting, Sight, Wanted};
use crate::lang::Watch;
use crate::source::{self, Code, Diagnostic, Severity, Sources};
use crate::timeline::counted;
use crate::tui::command::Command;
use crate::tui::panes::Canvas;
use crate::tui::workbench::Outcome;
use crate::tui::{text, theme};

/// No block is taller than a small screen, so that selecting each in turn shows everything.
const LINES_IN_A_BLOCK: usize = 8;
const MOST_FINDINGS: usize = 200;

/// What can be selected.
#[derive(Default)]
pub(super) struct Block {
    parts: Vec<Part>,
    pub sight: Option<Sight>,
    pub rewriting: Option<Arc<Result<Rewriting, String>>>,
    site: Option<source::Span>,
}

enum Part {
    /// Wrapped, after a mark in the margin.
    Prose(&'static str, Style, String),
    Fixed(Line<'static>),
    /// The line on which the selection is marked, if that is not the first.
    Choice(Line<'static>),
    Gap,
}

pub(super) fn blocks(outcome: &Outcome, watch: &Watch) -> Vec<Block> {
    let (run, sources) = (&outcome.run, &outcome.run.grammar.program.sources);
    let (mut findings, far): (Vec<_>, Vec<_>) =
        outcome.review.findings.iter().cloned().partition(|it| it.is_near);
    // A coursework file has dozens of these, in its interpreter and its tests.
    let (unneeded, far): (Vec<_>, Vec<_>) = far.into_iter().partition(|it| {
        (it.diagnostic.code, it.diagnostic.severity) == (Code::Unsupported, Severity::Note)
    });
    findings.extend(far);
    let mut blocks = Vec::new();
    if let Some(failure) = Failure::of(run) {
        blocks.extend(failure_blocks(run, &failure, watch));
    } else if let Some(problem) = run.problem() {
        // The warning that foresaw this loop says more than the run's own message.
        let looping = run.graph.looping.map(|call| run.node(run.graph[call].parser).site);
        let foresees = |it: &Finding| {
            it.diagnostic.code == problem.code && (it.is_near || it.shown_by == looping)
        };
        let exact = findings.iter().position(|it| foresees(it) && it.shown_by == looping);
        let known = exact.or_else(|| findings.iter().position(foresees));
        let finding = known.map_or(problem.into(), |index| findings.remove(index));
        let halting =
            Finding { diagnostic: finding.diagnostic.with_severity(Severity::Error), ..finding };
        blocks.extend(finding_blocks(&halting, sources, Some(Sight::End)));
    } else {
        let good = if findings.is_empty() { ", and the grammar raises no warning" } else { "" };
        let parts =
            vec![Part::Prose("✓", theme::GOOD, format!("The input has a complete parse{good}."))];
        let sight = outcome.complete.first().map(|&pair| Sight::Pair(pair));
        blocks.push(Block { parts, sight, ..Block::default() });
    }
    for finding in findings.iter().take(MOST_FINDINGS) {
        let sight = finding.shown_by.or(finding.diagnostic.span).map(Sight::Written);
        let mut more = finding_blocks(finding, sources, sight);
        more[0].parts.insert(0, Part::Gap);
        blocks.extend(more);
    }
    let left_out = [
        (findings.len().saturating_sub(MOST_FINDINGS), "more finding", ""),
        (unneeded.len(), "note", " on unsupported code that no rule needs"),
    ];
    for (count, noun, about) in left_out.into_iter().filter(|(count, ..)| *count > 0) {
        let words = format!("`parsescope check` lists {}{about}.", counted(count, noun));
        let parts = vec![Part::Gap, Part::Prose("…", theme::QUIET, words)];
        blocks.push(Block { parts, ..Block::default() });
    }
    blocks
}

fn failure_blocks(run: &Run, failure: &Failure, watch: &Watch) -> Vec<Block> {
    let width = failure.wanted.iter().map(|wanted| wanted.label.width()).max().unwrap_or(0);
    let block = |wanted: &Wanted| Block {
        parts: vec![Part::Choice(Line::from(vec![
            Span::styled("wanted ", theme::QUIET),
            Span::styled(text::pad(&wanted.label, width + 2), theme::STRONG),
            Span::raw(wanted.rules.clone()),
        ]))],
        sight: Some(wanted.sight),
        rewriting: None,
        site: wanted.site,
    };
    let mut blocks: Vec<_> = failure.wanted.iter().map(block).collect();
    if blocks.is_empty() {
        blocks.push(Block { sight: Some(Sight::End), ..Block::default() });
    }
    let mut head =
        vec![Part::Prose("✗", theme::BAD, format!("No complete parse: {}.", failure.headline))];
    head.extend(failure.advice(run, watch).into_iter().map(|it| Part::Prose("", theme::PLAIN, it)));
    head.push(Part::Gap);
    head.extend(excerpts::input(run, failure.at).map(Part::Fixed));
    blocks[0].parts.splice(..0, head);
    blocks
}

fn finding_blocks(finding: &Finding, sources: &Sources, sight: Option<Sight>) -> Vec<Block> {
    let Diagnostic { severity, message, span, labels, help, .. } = &finding.diagnostic;
    let (mark, style) = match severity {
        Severity::Error => ("✗", theme::BAD),
        Severity::Warning => ("⚠", theme::WARNING),
        Severity::Note => ("•", theme::STRONG),
    };
    let block = |parts| Block { parts, sight, rewriting: finding.rewriting.clone(), site: *span };
    let mut parts = vec![Part::Prose(mark, style, message.clone())];
    let labels = labels.iter().take(3).map(|(span, label)| (*span, label.as_str(), theme::ACTIVE));
    let mut places: Vec<_> = span.map(|span| (span, "", style)).into_iter().chain(labels).collect();
    places.sort_by_key(|(span, ..)| *span);
    let line_of = |span: source::Span| (span.file, sources[span.file].line_of(span.start as usize));
    for places in places.chunk_by(|one, other| line_of(one.0) == line_of(other.0)) {
        parts.extend(excerpts::source(sources, places).into_iter().map(Part::Fixed));
    }
    parts.extend(help.iter().map(|help| Part::Prose("", theme::PLAIN, format!("help: {help}"))));
    let mut blocks = vec![block(parts)];
    match finding.rewriting.as_deref() {
        None => {}
        Some(Err(reason)) => {
            blocks[0].parts.push(Part::Prose(
                "",
                theme::QUIET,
                format!("It cannot be rewritten: {reason}."),
            ));
        }
        Some(Ok(rewriting)) => {
            let heading = vec![
                Span::styled("Without left recursion", theme::GOOD),
                Span::styled("  W", theme::ACTIVE),
                Span::styled(" runs it", theme::QUIET),
            ];
            for lines in excerpts::rules(&rewriting.rules).chunks(LINES_IN_A_BLOCK) {
                blocks.push(block(lines.iter().cloned().map(Part::Fixed).collect()));
            }
            blocks[1].parts.splice(..0, [Part::Gap, Part::Choice(heading.into())]);
            let caveats =
                rewriting.caveats.iter().map(|it| Part::Prose("", theme::QUIET, it.clone()));
            let last = blocks.len() - 1;
            blocks[last].parts.extend(caveats);
        }
    }
    blocks
}

impl Block {
    /// With the index of the line that marks the selection.
    fn lines(&self, width: usize) -> (Vec<Line<'static>>, usize) {
        let (mut lines, mut marked) =
            (Vec::new(), usize::from(matches!(self.parts.first(), Some(Part::Gap))));
        let indented = |mark: Span<'static>, line: Line<'static>| {
            [mark].into_iter().chain(line.spans).collect()
        };
        for part in &self.parts {
            match part {
                Part::Gap => lines.push(Line::default()),
                Part::Fixed(line) => lines.push(indented("  ".into(), line.clone())),
                Part::Choice(line) => {
                    marked = lines.len();
                    lines.push(indented("  ".into(), line.clone()));
                }
                Part::Prose(mark, style, words) => {
                    let wrapped =
                        text::wrap(&[Span::styled(words, *style)], width.saturating_sub(3), 6);
                    for (row, line) in wrapped.into_iter().enumerate() {
                        let mark = if row == 0 { mark } else { "" };
                        lines.push(indented(Span::styled(format!("{mark:2}"), *style), line));
                    }
                }
            }
        }
        (lines, marked)
    }
}

pub(super) fn draw(canvas: &mut Canvas<'_>, area: Rect, sheet: Sheet<'_>, blocks: &[Block]) {
    let selected = sheet.panel.row;
    let area = sheet.beside_source(canvas, area, blocks[selected].site);
    let inner = sheet.frame(canvas, area, "Why");
    let (width, height) = (usize::from(inner.width), usize::from(inner.height));
    // As many earlier blocks as leave the selected one wholly in view.
    let mut used = 0;
    let fitting = (0..=selected).rev().take_while(|&index| {
        used += blocks[index].lines(width).0.len();
        used <= height
    });
    let (first, mut y) = (fitting.last().unwrap_or(selected), 0);
    for (index, block) in blocks.iter().enumerate().skip(first) {
        if y > height {
            break;
        }
        let (lines, marked) = block.lines(width);
        if index == selected {
            canvas.mark_row(inner, y + marked);
        }
        for line in lines {
            text::put(canvas.buffer, inner, y, line);
            canvas.on_click(inner, y, Command::Pick(index));
            y += 1;
        }
    }
    canvas.mark_scroll(area, first, height, first + y);
}
