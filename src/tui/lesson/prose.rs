//! Markdown as styled lines of a given width.

use pulldown_cmark::{Event, Tag, TagEnd};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::lesson;
use crate::tui::{text, theme};

const CODE: Style = theme::LITERAL.bold();

/// An empty line separates blocks, and no other line is without spans.
pub(super) fn lines(markdown: &str, width: usize) -> Vec<Line<'static>> {
    let mut writer =
        Writer { width: width.max(1), styles: vec![theme::PLAIN], ..Writer::default() };
    lesson::prose(markdown).for_each(|event| writer.take(event));
    writer.end_paragraph();
    writer.lines.pop_if(|line| line.spans.is_empty());
    writer.lines
}

/// A grapheme, as it is shown.
struct Piece {
    text: String,
    style: Style,
    /// A space at which the line may break.
    is_gap: bool,
}

#[derive(Default)]
struct Writer {
    width: usize,
    lines: Vec<Line<'static>>,
    paragraph: Vec<Piece>,
    styles: Vec<Style>,
    /// What each open list item or quotation puts before its next line.
    margins: Vec<String>,
    /// The next number of each open list.
    numbers: Vec<Option<u64>>,
    is_in_code: bool,
    table: Vec<Vec<Vec<Piece>>>,
}

impl Writer {
    fn style(&self) -> Style {
        self.styles.last().copied().unwrap_or_default()
    }

    fn take(&mut self, event: Event<'_>) {
        match event {
            Event::Start(tag) => self.open(&tag),
            Event::End(tag) => self.close(tag),
            Event::Text(code) if self.is_in_code => code.lines().for_each(|line| {
                self.add(&format!("  {}", line.replace('\t', "  ")), CODE, false);
                self.end_paragraph();
            }),
            Event::Text(words) => self.add(&words, self.style(), true),
            // Code is easier to read in one piece.
            Event::Code(code) => {
                self.add(&code, self.style().patch(CODE), code.width() > self.width / 3)
            }
            Event::SoftBreak => self.add(" ", self.style(), true),
            Event::HardBreak | Event::Rule => self.end_paragraph(),
            _ => {}
        }
    }

    fn open(&mut self, tag: &Tag<'_>) {
        let style = self.style();
        self.styles.push(match tag {
            Tag::Emphasis => style.italic(),
            Tag::Strong | Tag::Heading { .. } | Tag::TableHead => style.bold(),
            Tag::Link { .. } => style.underlined(),
            _ => style,
        });
        if matches!(tag, Tag::List(_) | Tag::CodeBlock(_) | Tag::BlockQuote(_)) {
            self.end_paragraph();
        }
        match tag {
            Tag::List(first) => self.numbers.push(*first),
            Tag::Item => self.margins.push(match self.numbers.last_mut() {
                Some(Some(number)) => format!("{}. ", std::mem::replace(number, *number + 1)),
                _ => "• ".to_owned(),
            }),
            Tag::BlockQuote(_) => self.margins.push("│ ".to_owned()),
            Tag::CodeBlock(_) => self.is_in_code = true,
            Tag::TableHead | Tag::TableRow => self.table.push(Vec::new()),
            _ => {}
        }
    }

    fn close(&mut self, tag: TagEnd) {
        self.styles.pop();
        match tag {
            TagEnd::Emphasis | TagEnd::Strong | TagEnd::Link | TagEnd::Image => return,
            TagEnd::TableHead | TagEnd::TableRow => return,
            TagEnd::TableCell => {
                let cell = std::mem::take(&mut self.paragraph);
                return self
                    .table
                    .last_mut()
                    .into_iter()
                    .zip([cell])
                    .for_each(|(row, cell)| row.push(cell));
            }
            TagEnd::Table => self.end_table(),
            _ => self.end_paragraph(),
        }
        match tag {
            TagEnd::List(_) => _ = self.numbers.pop(),
            TagEnd::Item | TagEnd::BlockQuote(_) => _ = self.margins.pop(),
            _ => self.is_in_code = false,
        }
        if self.margins.is_empty()
            && self.numbers.is_empty()
            && self.lines.last().is_some_and(|it| !it.spans.is_empty())
        {
            self.lines.push(Line::default());
        }
    }

    fn add(&mut self, words: &str, style: Style, may_break: bool) {
        self.paragraph.extend(words.graphemes(true).map(|grapheme| match grapheme {
            " " | "\t" | "\n" => Piece { text: " ".to_owned(), style, is_gap: may_break },
            "\u{a0}" => Piece { text: " ".to_owned(), style, is_gap: false },
            _ => Piece { text: text::visible(grapheme).into_owned(), style, is_gap: false },
        }));
    }

    fn end_table(&mut self) {
        let table = std::mem::take(&mut self.table);
        let mut widths = Vec::new();
        for (column, cell) in table.iter().flat_map(|row| row.iter().enumerate()) {
            widths.resize(widths.len().max(column + 1), 0);
            widths[column] = width_of(cell).max(widths[column]).min(self.width);
        }
        for row in table {
            for (cell, width) in row.into_iter().zip(&widths) {
                let padding = width.saturating_sub(width_of(&cell)) + 2;
                self.paragraph.extend(cell);
                self.add(&" ".repeat(padding), theme::PLAIN, true);
            }
            self.end_paragraph();
        }
    }

    /// A word that is longer than a line is broken, so that nothing is ever cut off.
    fn end_paragraph(&mut self) {
        let paragraph = std::mem::take(&mut self.paragraph);
        let mut rest = &paragraph[..];
        while let Some(start) = rest.iter().position(|piece| !piece.is_gap) {
            rest = &rest[start..];
            let margin = text::fit(&self.margins.concat(), self.width / 2).into_owned();
            let mut room = self.width - margin.width();
            let fits = |piece: &&Piece| {
                room.checked_sub(piece.text.width()).map(|left| room = left).is_some()
            };
            let fitting = rest.iter().take_while(fits).count().max(1);
            let gap = rest.get(..=fitting).and_then(|it| it.iter().rposition(|piece| piece.is_gap));
            let (line, after) = rest.split_at(gap.unwrap_or(fitting));
            let runs = line.chunk_by(|left, right| left.style == right.style).map(|run| {
                Span::styled(
                    run.iter().map(|piece| piece.text.as_str()).collect::<String>(),
                    run[0].style,
                )
            });
            self.lines
                .push([Span::styled(margin, theme::ACTIVE)].into_iter().chain(runs).collect());
            for bullet in self.margins.iter_mut().filter(|margin| !margin.starts_with('│')) {
                *bullet = " ".repeat(bullet.width());
            }
            rest = after;
        }
    }
}

fn width_of(pieces: &[Piece]) -> usize {
    pieces.iter().map(|piece| piece.text.width()).sum()
}
