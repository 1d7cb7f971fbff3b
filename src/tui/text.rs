//! Text measured in cells, and made safe and visible.

use std::borrow::Cow;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

/// One grapheme as something that can be seen, and that cannot act on the terminal.
pub(super) fn visible(grapheme: &str) -> Cow<'_, str> {
    let first = grapheme.chars().next().unwrap_or(' ');
    match first {
        ' ' if grapheme.len() == 1 => "␣".into(),
        '\n' => "↵".into(),
        '\t' => "→".into(),
        '\0'..='\x1f' | '\x7f' => {
            grapheme.bytes().flat_map(|byte| ['^', char::from(byte ^ 0x40)]).collect()
        }
        _ if first.is_control() || first.is_whitespace() || grapheme.width() == 0 => {
            grapheme.chars().map(|character| format!("<{:04X}>", character as u32)).collect()
        }
        _ => grapheme.into(),
    }
}

/// Cuts with `…` to at most `width` cells.
pub(super) fn fit(text: &str, width: usize) -> Cow<'_, str> {
    if text.width() <= width {
        return text.into();
    }
    let mut used = 1;
    let kept = text.graphemes(true).take_while(|grapheme| {
        used += grapheme.width();
        used <= width
    });
    kept.chain((width > 0).then_some("…")).collect()
}

/// Cuts or fills to exactly `width` cells.
pub(super) fn pad(text: &str, width: usize) -> String {
    let text = fit(text, width);
    format!("{text}{}", " ".repeat(width - text.width().min(width)))
}

/// Draws a row of an area, ending in `…` if it is too long. A row outside the area is ignored.
pub(super) fn put<'a>(buffer: &mut Buffer, area: Rect, row: usize, line: impl Into<Line<'a>>) {
    let area = area.intersection(buffer.area);
    if row >= usize::from(area.height) || area.width == 0 {
        return;
    }
    let (line, y) = (line.into(), area.y + row as u16);
    let padding = line
        .spans
        .last()
        .map_or(0, |span| span.content.len() - span.content.trim_end_matches(' ').len());
    let too_long = line.width() - padding > usize::from(area.width);
    let (end, _) = buffer.set_line(area.x, y, &line, area.width - u16::from(too_long));
    if too_long && end < area.right() {
        buffer[(end, y)].set_symbol("…");
    }
}

/// Breaks styled text between words. Text that needs more than `most_lines` ends in `…`.
pub(super) fn wrap(spans: &[Span<'_>], width: usize, most_lines: usize) -> Vec<Line<'static>> {
    let (mut lines, mut used) = (vec![Line::default()], 0);
    for span in spans {
        for word in span.content.split_inclusive([' ', '\n']) {
            let is_last_line = lines.len() >= most_lines;
            if used > 0 && used + word.trim_end().width() > width && !is_last_line {
                lines.push(Line::default());
                used = 0;
            }
            used += word.width();
            // A space that ends a full line is not text that was cut off.
            let word =
                if used == width + 1 { word.strip_suffix(' ').unwrap_or(word) } else { word };
            lines
                .last_mut()
                .expect("there is a first line")
                .push_span(Span::styled(word.replace('\n', " "), span.style));
            if word.ends_with('\n') {
                used = width + 1;
            }
        }
    }
    lines
}

/// Breaks a line of code into rows, the later ones indented. It breaks between spans or after a
/// comma where it can, and anywhere where it must.
pub(super) fn fold(line: Line<'_>, width: usize) -> Vec<Line<'static>> {
    const INDENT: &str = "  ";
    let (mut rows, mut used) = (vec![Line::default()], 0);
    for span in &line.spans {
        let whole = |word: &&str| word.width() + INDENT.len() + 1 < width;
        let words = span.content.split_inclusive(", ");
        for piece in words.flat_map(|word| {
            Some(word)
                .filter(whole)
                .map_or_else(|| word.graphemes(true).collect(), |word| vec![word])
        }) {
            // The last cell is kept for punctuation, which would look lost on a row of its own.
            let room = if matches!(piece, ", " | ")") { width } else { width.saturating_sub(1) };
            if used + piece.trim_end().width() > room && used > INDENT.len() {
                rows.push(Line::from(INDENT));
                used = INDENT.len();
            }
            let piece = if used + piece.width() > width { piece.trim_end() } else { piece };
            used += piece.width();
            rows.last_mut()
                .expect("there is a first row")
                .push_span(Span::styled(piece.to_owned(), span.style));
        }
    }
    rows
}

/// Draws wrapped text from the top of an area, and returns the rows that it took.
pub(super) fn paragraph(buffer: &mut Buffer, area: Rect, text: &str, style: Style) -> usize {
    let lines = wrap(&[Span::styled(text, style)], area.width.into(), area.height.into());
    let rows = lines.len();
    lines.into_iter().enumerate().for_each(|(row, line)| put(buffer, area, row, line));
    rows
}

/// The first of `count` rows to show so that `anchor` is in view. It moves in jumps, so that the
/// rows hold still while the anchor moves among them.
pub(super) fn scroll(anchor: usize, count: usize, height: usize) -> usize {
    let jump = (height / 2).max(1);
    let first = (anchor / jump * jump).saturating_sub((height - jump.min(height)) / 2);
    first.min(count.saturating_sub(height))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_anchor_is_always_in_view() {
        for (count, height) in (1..40).flat_map(|count| (1..12).map(move |height| (count, height)))
        {
            for anchor in 0..count {
                let first = scroll(anchor, count, height);
                assert!(
                    (first..first + height).contains(&anchor),
                    "{anchor} of {count} in {height} rows"
                );
            }
        }
    }

    #[test]
    fn nothing_invisible_stays_so() {
        let shown: Vec<_> =
            [" ", "\x1b", "\u{202e}", "\u{a0}", "e\u{301}"].into_iter().map(visible).collect();
        assert_eq!(shown, ["␣", "^[", "<202E>", "<00A0>", "e\u{301}"]);
    }
}
