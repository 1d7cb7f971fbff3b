//! From Markdown to beats.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::directive::{Directive, Key, mistake};
use super::draft::Draft;
use super::markdown::{Block, blocks, front_matter};
use super::{Beat, Lesson, Listing, VERSION};
use crate::notation::Unreadable;
use crate::source::{Diagnostic, FileId, Source, Sources, Span};

const MOST_BEATS: usize = 1000;
const MOST_ERRORS: usize = 20;

impl Lesson {
    pub fn read(source: Source) -> Result<Self, Unreadable> {
        let mut reader =
            Reader { source: &source, beats: vec![], errors: vec![], draft: Draft::default() };
        reader.read();
        let Reader { beats, mut errors, .. } = reader;
        if !errors.is_empty() {
            errors.sort_by_key(|error| error.span);
            errors.truncate(MOST_ERRORS);
            return Err(Unreadable { sources: Sources::new(source), errors });
        }
        let headings = beats.iter().flat_map(|beat| {
            let sections = beat.sections.iter().map(|(level, text)| (*level, text));
            sections.chain([(beat.level, &beat.heading)])
        });
        let title = headings.into_iter().find(|(level, _)| *level == 1).map(|(_, it)| it.clone());
        let stem = || Path::new(&source.name).file_stem().unwrap_or_default().display().to_string();
        Ok(Self { title: title.unwrap_or_else(stem), source, beats })
    }
}

fn span(range: Range<usize>) -> Span {
    Span::new(FileId::MAIN, range)
}

struct Reader<'a> {
    source: &'a Source,
    beats: Vec<Beat>,
    errors: Vec<Diagnostic>,
    draft: Draft,
}

impl Reader<'_> {
    fn read(&mut self) {
        let text = &self.source.text;
        let mut prose_from = front_matter(text);
        let blocks = blocks(text, prose_from);
        // What a newer version means by anything else is unknown.
        if let Err(error) = self.check_version(&blocks) {
            return self.errors.push(error);
        }
        let mut starts =
            blocks.iter().filter(|it| matches!(it.0, Block::Heading(..) | Block::Break));
        if let Some((_, range, _)) = starts.nth(MOST_BEATS) {
            let message = format!("this beat is past the limit of {MOST_BEATS} in a lesson");
            return self.errors.push(mistake(self.first_line(range.clone()), message));
        }
        for (block, range, is_nested) in blocks {
            if let Block::Fence(words, inside) = &block
                && !self.is_ours(words, inside, range.clone(), is_nested)
            {
                continue;
            }
            self.add_prose(&text[prose_from.min(range.start)..range.start]);
            prose_from = range.end;
            match block {
                Block::Heading(level, heading) => self.begin(level, heading, range),
                Block::Break => self.begin(0, self.draft.beat.heading.clone(), range),
                Block::Fence(words, inside) => self.add_fence(&words, inside, range),
                Block::Version(_) => {}
            }
        }
        self.add_prose(&text[prose_from..]);
        let has_content = self.draft.has_content() || !self.beats.is_empty();
        // A file of headings alone is a lesson that has just been begun.
        self.finish(!has_content);
    }

    fn check_version(&self, blocks: &[(Block, Range<usize>, bool)]) -> Result<(), Diagnostic> {
        let stated = blocks.iter().find_map(|(block, range, _)| match block {
            Block::Version(version) => Some((version, self.first_line(range.clone()))),
            _ => None,
        });
        let help = format!("its first line should be <!-- parsescope lesson {VERSION} -->");
        let Some((version, span)) = stated else {
            let message = "this file does not say that it is a lesson";
            return Err(mistake(span(self.source.line_range(0)), message).with_help(help));
        };
        match version.parse() {
            Ok(1..=VERSION) => Ok(()),
            Ok(newer @ 1..) => {
                Err(mistake(span, format!("this lesson is in version {newer} of the format"))
                    .with_help(format!(
                        "this parsescope reads up to version {VERSION}; install a newer one"
                    )))
            }
            _ => {
                Err(mistake(span, "the version of the format is a whole number from 1")
                    .with_help(help))
            }
        }
    }

    fn first_line(&self, range: Range<usize>) -> Span {
        let line = self.source.line_range(self.source.line_of(range.start));
        span(range.start..line.end)
    }

    /// Whether a fence holds directives or a grammar. Any other is part of the prose.
    fn is_ours(&mut self, words: &str, inside: &str, range: Range<usize>, is_nested: bool) -> bool {
        let (opening, whole) = (self.first_line(range.clone()), self.source.text[range].trim());
        let (language, role) = language_and_role(words);
        let is_directive = |line: &str| Directive::read(line, opening).is_ok();
        let is_closed = whole.lines().count() > inside.lines().count() + 1;
        let error = match language {
            "beat" if is_nested => "directives cannot stand inside a list or a quotation",
            _ if is_nested => return false,
            _ if !is_closed => "this fence is never closed",
            "beat" => return true,
            _ if extension(language).is_some() => return role != Some("snippet"),
            "text" => return false,
            _ if !inside.is_empty() && inside.lines().all(is_directive) => {
                "these look like directives; mark the fence `beat`, or `text` if they are prose"
            }
            _ => return false,
        };
        self.errors.push(mistake(opening, error));
        false
    }

    fn add_fence(&mut self, words: &str, inside: String, range: Range<usize>) {
        let opening = self.first_line(range.clone());
        let first = self.source.line_of(range.start) + 1;
        let lines = first..first + inside.lines().count();
        let (language, role) = language_and_role(words);
        let Some(extension) = extension(language) else {
            return lines.for_each(|line| self.add_directive(self.source.line_range(line)));
        };
        let source =
            Source::new(format!("{}.{extension}", role.unwrap_or("grammar")), inside.trim_end());
        let span = span(opening.end as usize + 1..range.end);
        let listing = Listing { source, encoding: Default::default(), span, is_fenced: true };
        let (is_repeated, kind) = match role {
            None => (self.draft.grammar.replace(listing).is_some(), "grammar"),
            Some("solution") => {
                self.draft.is_answering = true;
                (self.draft.beat.solution.replace(Arc::new(listing)).is_some(), "solution")
            }
            Some(other) => {
                let error = mistake(opening, format!("`{other}` is not a kind of fence"));
                let help = "after the language comes nothing, `solution` or `snippet`";
                return self.errors.push(error.with_help(help));
            }
        };
        if is_repeated {
            let help = format!(
                "a heading or `---` starts a new beat; `{language} snippet` only shows code"
            );
            let error = mistake(opening, format!("this beat has a {kind} already"));
            self.errors.push(error.with_help(help));
        }
    }

    fn add_directive(&mut self, line: Range<usize>) {
        let text = self.source.text[line.clone()].trim();
        if text.is_empty() || text.starts_with('#') || self.errors.len() > MOST_ERRORS {
            return;
        }
        match Directive::read(text, span(line)) {
            Ok(directive) => {
                self.draft.is_answering |= directive.key == Key::Predict;
                self.draft.directives.push(directive);
            }
            Err(error) => self.errors.push(error),
        }
    }

    fn add_prose(&mut self, text: &str) {
        let Draft { beat, is_answering, .. } = &mut self.draft;
        let prose = if *is_answering { &mut beat.answer } else { &mut beat.prose };
        if !text.trim().is_empty() {
            prose.extend([text.trim_start_matches('\n').trim_end(), "\n\n"]);
        }
    }

    fn begin(&mut self, level: usize, heading: String, range: Range<usize>) {
        let sections = self.finish(false);
        let scene = self.beats.last().map(|beat| beat.scene.clone()).unwrap_or_default();
        let span = self.first_line(range);
        self.draft.beat = Beat { heading, level, sections, span, scene, ..Beat::default() };
    }

    /// Returns the headings that are still without a beat.
    fn finish(&mut self, even_if_empty: bool) -> Vec<(usize, String)> {
        let draft = std::mem::take(&mut self.draft);
        if draft.has_content() || even_if_empty {
            let folder = self.source.path.as_deref().and_then(Path::parent);
            self.beats.push(draft.finish(folder, &mut self.errors));
            return Vec::new();
        }
        let Beat { mut sections, level, heading, .. } = draft.beat;
        sections.extend((level > 0).then_some((level, heading)));
        sections
    }
}

fn language_and_role(words: &str) -> (&str, Option<&str>) {
    let mut words =
        words.split(|it: char| it.is_whitespace() || it == ',').filter(|word| !word.is_empty());
    (words.next().unwrap_or_default(), words.next())
}

/// Of the files in a language that grammars are written in.
fn extension(language: &str) -> Option<&'static str> {
    match language {
        "scala" | "sc" => Some("sc"),
        "ocaml" | "ml" => Some("ml"),
        "bnf" | "ebnf" => Some("bnf"),
        _ => None,
    }
}
