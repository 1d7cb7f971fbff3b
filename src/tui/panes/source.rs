//! The grammar's text, with the running expression lit. It is also the editor.

use std::ops::Range;

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::Canvas;
use crate::notation::{self, Highlight};
use crate::source::{FileId, Source};
use crate::tui::command::Command;
use crate::tui::layout::Pane;
use crate::tui::workbench::Workbench;
use crate::tui::{text, theme};

/// Text to show, and what to make of it.
pub(in crate::tui) struct Listing<'a> {
    pub text: &'a str,
    pub highlights: &'a [(Range<usize>, Highlight)],
    /// Styles on top of the highlighting; a later one wins.
    pub marks: Vec<(Range<usize>, Style)>,
    /// The byte to keep in view.
    pub anchor: usize,
    /// Whether the anchor is the text cursor.
    pub editing: bool,
}

const LIT: Style = theme::ACTIVE.underlined();
const POINTED: Style = theme::WARNING.reversed();

pub(super) fn draw(canvas: &mut Canvas<'_>, area: Rect, workbench: &Workbench) {
    let (view, document) = (&workbench.view, &workbench.document);
    let verb = if view.editing { "Editing " } else { "" };
    let title = Line::from(format!(
        "{verb}{}{}",
        document.file_name(),
        if document.is_edited() { " *" } else { "" }
    ));
    let inner = canvas.frame(area, title, view.focus == Pane::Source);

    let lit = view.pointed.clone().or_else(|| workbench.lit_source()).filter(|_| !view.editing);
    let light = if view.pointed.is_some() { POINTED } else { LIT };
    let broken = workbench
        .broken
        .as_ref()
        .filter(|broken| broken.sources[FileId::MAIN].text == document.text());
    let failed = workbench
        .run()
        .filter(|run| run.graph.is_empty() && workbench.broken.is_none() && !view.veiled)
        .and_then(|run| run.problem()?.span);
    let error = broken
        .and_then(|broken| broken.errors[0].span)
        .or(failed)
        .filter(|span| span.file == FileId::MAIN)
        .map(|span| span.range());
    let selected =
        view.line.map(|line| document.text().split_inclusive('\n').take(line).map(str::len).sum());
    let anchor = match view.editing {
        true => document.field.cursor(),
        false => selected
            .or(error.as_ref().or(lit.as_ref()).map(|range| range.start))
            .or_else(|| start_of_rule(workbench))
            .unwrap_or(0),
    };
    let selection = view.editing.then(|| (document.field.selection(), theme::SELECTED));
    let marks = [
        lit.map(|lit| (lit, light)),
        error.map(|error| (error, theme::BAD.underlined())),
        selection,
    ];
    let listing = Listing {
        text: document.text(),
        highlights: &workbench.highlights,
        marks: marks.into_iter().flatten().collect(),
        anchor,
        editing: view.editing,
    };

    let lines = listing.draw(canvas, area, inner);
    for (row, line) in lines.into_iter().enumerate().filter(|_| !view.editing) {
        canvas.on_click(inner, row, Command::SelectRow(Pane::Source, line));
        if view.line == Some(line) {
            canvas.mark_row(inner, row);
        }
    }
}

/// Where the chosen rule is defined; for an expression such as `sum ()`, the first rule in it.
fn start_of_rule(workbench: &Workbench) -> Option<usize> {
    let grammar = workbench.grammar.as_ref()?;
    let (program, entry) = (&grammar.program, grammar.start.entry);
    let definitions = [entry].into_iter().chain(program.references(entry));
    let span =
        definitions.map(|id| program.definition(id).span).find(|it| it.file == FileId::MAIN)?;
    Some(workbench.document.text().floor_char_boundary(span.start as usize))
}

pub(in crate::tui) fn draw_preview(canvas: &mut Canvas<'_>, area: Rect, source: &Source) {
    let inner = canvas.frame(area, Line::from(source.name.as_str()), false);
    let highlights = notation::highlight(&source.text, notation::detect(source));
    Listing {
        text: &source.text,
        highlights: &highlights,
        marks: Vec::new(),
        anchor: 0,
        editing: false,
    }
    .draw(canvas, area, inner);
}

/// A screen row: a whole line, or a part of one that is too long.
struct Row {
    line: usize,
    /// Only a line's first row has its number.
    is_first: bool,
    bytes: Range<usize>,
}

impl Listing<'_> {
    /// Long lines wrap. Returns the line, from 0, that each row shows.
    pub fn draw(&self, canvas: &mut Canvas<'_>, area: Rect, inner: Rect) -> Vec<usize> {
        let (anchor, height) =
            (self.text.floor_char_boundary(self.anchor), usize::from(inner.height));
        let line_count = self.text.bytes().filter(|&byte| byte == b'\n').count() + 1;
        let gutter = line_count.to_string().len() + 1;
        let width = usize::from(inner.width).saturating_sub(gutter).max(4);

        let (rows, is_whole) = self.rows_near(anchor, width, height);
        let anchor_row = rows.iter().rposition(|row| row.bytes.start <= anchor).unwrap_or(0);
        let first = text::scroll(anchor_row, rows.len(), height);
        for (y, row) in rows.iter().skip(first).take(height).enumerate() {
            let number = if row.is_first { (row.line + 1).to_string() } else { String::new() };
            let mut line =
                Line::from(Span::styled(format!("{number:>0$} ", gutter - 1), theme::QUIET));
            line.extend(self.spans(row.bytes.clone()));
            text::put(canvas.buffer, inner, y, line);
        }
        if let Some(row) = rows.get(anchor_row).filter(|_| self.editing && height > 0) {
            let x: usize = self.text[row.bytes.start..anchor]
                .graphemes(true)
                .map(|grapheme| shown(grapheme).width())
                .sum();
            let roomy = Rect { width: inner.width + 1, ..inner };
            canvas.place_cursor(
                roomy,
                Position::new((gutter + x) as u16, (anchor_row - first) as u16),
            );
        }
        let before = usize::from(rows.first().is_some_and(|row| row.bytes.start > 0));
        canvas.mark_scroll(
            area,
            first + before,
            height,
            rows.len() + before + usize::from(!is_whole),
        );
        rows.iter().skip(first).take(height).map(|row| row.line).collect()
    }

    /// The rows of a stretch of text around the anchor, and whether it reaches the end. The
    /// stretch moves in big jumps, so that the rows hold still and a long file costs no more.
    fn rows_near(&self, anchor: usize, width: usize, height: usize) -> (Vec<Row>, bool) {
        let stretch = (width * height * 2).max(4096);
        let from =
            self.text.floor_char_boundary((anchor / stretch * stretch).saturating_sub(stretch));
        let line_start = self.text[..from].rfind('\n').map_or(0, |newline| newline + 1);
        let start = if from - line_start < stretch { line_start } else { from };
        let end = self.text.floor_char_boundary(anchor + stretch);

        let (mut rows, mut offset) = (Vec::new(), start);
        let first_line = self.text[..start].bytes().filter(|&byte| byte == b'\n').count();
        for (line, content) in (first_line..).zip(self.text[start..end].split('\n')) {
            let (mut row_start, mut used, mut is_first) = (offset, 0, true);
            let mut after_space = None;
            for (at, grapheme) in content
                .grapheme_indices(true)
                .filter(|_| content.len() > width || content.contains('\t') || !content.is_ascii())
            {
                let cells = shown(grapheme).width();
                if used + cells > width {
                    let (cut, carried) = after_space
                        .take()
                        .filter(|&(_, before)| before > width / 2)
                        .map_or((offset + at, 0), |(cut, before)| (cut, used - before));
                    rows.push(Row { line, is_first, bytes: row_start..cut });
                    (row_start, used, is_first) = (cut, carried, false);
                }
                used += cells;
                if grapheme == " " {
                    after_space = Some((offset + at + 1, used));
                }
            }
            rows.push(Row { line, is_first, bytes: row_start..offset + content.len() });
            offset += content.len() + 1;
        }
        (rows, end == self.text.len())
    }

    fn spans(&self, bytes: Range<usize>) -> Vec<Span<'static>> {
        let row = &self.text[bytes.clone()];
        let indent = row.len() - row.trim_start().len();
        let mut spans: Vec<Span<'static>> = Vec::new();
        for (at, grapheme) in row.grapheme_indices(true) {
            let style = self.style_at(bytes.start + at, at < indent && !self.editing);
            match spans.last_mut().filter(|span| span.style == style) {
                Some(span) => span.content.to_mut().push_str(&shown(grapheme)),
                None => spans.push(Span::styled(shown(grapheme).into_owned(), style)),
            }
        }
        spans
    }

    fn style_at(&self, offset: usize, is_indent: bool) -> Style {
        let next = self.highlights.partition_point(|(range, _)| range.end <= offset);
        let syntax = match self.highlights.get(next).filter(|(range, _)| range.contains(&offset)) {
            Some((_, Highlight::Keyword)) => theme::KEYWORD,
            Some((_, Highlight::Literal)) => theme::LITERAL,
            Some((_, Highlight::Comment)) => theme::QUIET,
            Some((_, Highlight::Combinator | Highlight::Definition)) => theme::STRONG,
            None => theme::PLAIN,
        };
        let marks = self.marks.iter().filter(|(range, _)| !is_indent && range.contains(&offset));
        marks.fold(syntax, |style, (_, mark)| style.patch(*mark))
    }
}

/// In source code a space is a space.
fn shown(grapheme: &str) -> std::borrow::Cow<'_, str> {
    match grapheme {
        " " => " ".into(),
        "\t" => "  ".into(),
        _ => text::visible(grapheme),
    }
}
