//! Lesson files: Markdown that is read as a series of beats. `docs/lessons.md` is the format.

mod beat;
mod check;
mod claim;
pub(crate) mod course;
mod directive;
mod draft;
mod locate;
mod markdown;
mod part;
mod place;
mod read;
mod record;
mod scene;
#[cfg(test)]
mod tests;
mod words;

use std::path::Path;

use crate::source::Source;
pub(crate) use beat::{Beat, Stop, Written};
pub(crate) use check::check;
pub(crate) use claim::Goal;
pub(crate) use markdown::{has_words, markup, prose};
pub(crate) use record::{Moment, record};
pub(crate) use scene::{Listing, Pane, Scene};

/// The newest version of the format. Every older one is read for ever.
const VERSION: u64 = 1;

#[derive(Clone, Debug)]
pub(crate) struct Lesson {
    pub source: Source,
    pub title: String,
    pub beats: Vec<Beat>,
}

impl Lesson {
    /// The Markdown that a beat was read from.
    pub fn text_of(&self, beat: usize) -> &str {
        let end =
            self.beats.get(beat + 1).map_or(self.source.text.len(), |it| it.span.start as usize);
        self.source.text[self.beats[beat].span.start as usize..end].trim()
    }

    /// The files on disk that it was read from.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let grammars = self.beats.iter().filter_map(|beat| beat.scene.grammar.as_deref());
        let sources = grammars.map(|listing| &listing.source).chain([&self.source]);
        sources.filter_map(|source| source.path.as_deref())
    }
}

/// Text in a fence that nothing in it can close.
pub(crate) fn fenced(language: &str, text: &str) -> String {
    let fence = "`".repeat(longest_run_of_backticks(text).max(2) + 1);
    let end = if text.is_empty() || text.ends_with('\n') { "" } else { "\n" };
    format!("{fence}{language}\n{text}{end}{fence}\n")
}

/// One line of text as Markdown code.
pub(crate) fn code_span(text: &str) -> String {
    let marks = "`".repeat(longest_run_of_backticks(text) + 1);
    let pad = if marks.len() > 1 { " " } else { "" };
    format!("{marks}{pad}{text}{pad}{marks}")
}

fn longest_run_of_backticks(text: &str) -> usize {
    text.split(|character| character != '`').map(str::len).max().unwrap_or(0)
}
