//! Finds the parts of a Markdown file that give a lesson its structure.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::words::Words;

/// The dialect of Markdown that lessons are written in.
const MARKDOWN: Options = Options::ENABLE_TABLES;

/// A part of the file that is not prose.
pub(super) enum Block {
    Heading(usize, String),
    Break,
    /// The words after the opening fence, and the text between the fences.
    Fence(String, String),
    Version(String),
}

/// The length of the settings that site generators keep at the top of a file.
pub(super) fn front_matter(text: &str) -> usize {
    let inside = text.strip_prefix("---\n").filter(|inside| !inside.starts_with('\n'));
    inside.and_then(|inside| inside.find("\n---\n")).map_or(0, |end| end + "---\n\n---\n".len())
}

/// The blocks from `start` on, and whether each stands inside a list or a quotation.
pub(super) fn blocks(text: &str, start: usize) -> Vec<(Block, Range<usize>, bool)> {
    let (mut blocks, mut depth, mut is_open) = (Vec::new(), 0, false);
    // A heading that was copied from a web page may have a no-break space, which is two bytes long.
    let mend = |line: &str| match line.trim_start_matches('#').starts_with('\u{a0}')
        && line.starts_with('#')
    {
        true => line.replacen('\u{a0}', "  ", 1),
        false => line.to_owned(),
    };
    let text: String = text[start..].split_inclusive('\n').map(mend).collect();
    for (event, range) in Parser::new_ext(&text, MARKDOWN).into_offset_iter() {
        let range = start + range.start..start + range.end;
        let block = match &event {
            Event::Start(Tag::Heading { level, .. }) if depth == 0 => {
                Some(Block::Heading(*level as usize, String::new()))
            }
            Event::Rule if depth == 0 => Some(Block::Break),
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(words))) => {
                Some(Block::Fence(words.to_lowercase(), String::new()))
            }
            Event::Html(html) => version_in(html).map(Block::Version),
            _ => None,
        };
        if let Some(block) = block {
            is_open = matches!(block, Block::Heading(..) | Block::Fence(..));
            blocks.push((block, range, depth > 0));
        }
        let open = match blocks.last_mut() {
            Some((Block::Heading(_, text) | Block::Fence(_, text), ..)) if is_open => Some(text),
            _ => None,
        };
        match (event, open) {
            (Event::Start(_), _) => depth += 1,
            (Event::End(end), _) => {
                depth -= 1;
                is_open &= depth > 0 && end != TagEnd::CodeBlock;
            }
            (Event::Text(more) | Event::Code(more) | Event::InlineHtml(more), Some(text)) => {
                text.push_str(&more);
            }
            (Event::SoftBreak | Event::HardBreak, Some(text)) => text.push(' '),
            _ => {}
        }
    }
    blocks
}

fn version_in(html: &str) -> Option<String> {
    let mut words = Words::new(html.trim().strip_prefix("<!--")?.strip_suffix("-->")?);
    words.expect("parsescope lesson").map(|()| words.rest().to_owned())
}

/// Prose as it is shown. Comments are the presenter's own notes, and other HTML is only text.
pub(crate) fn prose(markdown: &str) -> impl Iterator<Item = Event<'_>> {
    let mut in_note = false;
    Parser::new_ext(markdown, MARKDOWN).filter_map(move |event| match event {
        Event::Start(Tag::HtmlBlock) => Some(Event::Start(Tag::Paragraph)),
        Event::End(TagEnd::HtmlBlock) => Some(Event::End(TagEnd::Paragraph)),
        Event::Html(html) | Event::InlineHtml(html) => {
            let shown = outside_notes(&html, &mut in_note);
            (!shown.trim().is_empty()).then(|| Event::Text(shown.replace('\n', " ").into()))
        }
        event => Some(event),
    })
}

/// Where the HTML in some prose is, and the text that [`prose`] shows for it.
pub(crate) fn markup(markdown: &str) -> impl Iterator<Item = (Range<usize>, String)> {
    let mut in_note = false;
    Parser::new_ext(markdown, MARKDOWN).into_offset_iter().filter_map(move |(event, range)| {
        let (Event::Html(html) | Event::InlineHtml(html)) = event else { return None };
        Some((range, outside_notes(&html, &mut in_note)))
    })
}

/// A block of HTML comes line by line, so a comment may have begun earlier.
fn outside_notes(mut html: &str, in_note: &mut bool) -> String {
    let mut shown = String::new();
    loop {
        let split = html.split_once(if *in_note { "-->" } else { "<!--" });
        shown.push_str(if *in_note { "" } else { split.map_or(html, |(before, _)| before) });
        let Some((_, after)) = split else { return shown };
        (html, *in_note) = (after, !*in_note);
    }
}

/// Whether anything of it is shown.
pub(crate) fn has_words(markdown: &str) -> bool {
    prose(markdown).any(|event| matches!(event, Event::Text(_) | Event::Code(_)))
}
