//! Writes a lesson by exploring: what is on the screen becomes its next beat.

use std::path::Path;

use super::claim::Claim;
use super::directive::{Key, name_of};
use super::place::{Nth, Place};
use super::{Lesson, Pane, Scene, VERSION, code_span, fenced, scene};
use crate::engine::{PairId, Run, Wanted};
use crate::examples;
use crate::explain::Topic;
use crate::lang::{brief_text, one_line};
use crate::notation::{Choices, Unreadable};
use crate::source::{self, Cause, Encoding, FileId, ReadError, Source};
use crate::timeline::Cursor;
use crate::tree::Look;

/// What the screen shows.
pub(crate) struct Moment<'a> {
    pub run: &'a Run,
    pub cursor: Option<&'a Cursor>,
    pub choices: &'a Choices,
    pub wanted: Wanted,
    pub selected: Option<PairId>,
    pub panes: Option<Vec<Pane>>,
    pub look: Look,
    pub explanation: Option<Topic>,
}

/// A longer grammar is named and not copied, if it is saved.
const MOST_FENCED_LINES: usize = 40;

/// Appends a beat to a lesson file, which need not exist, and returns the beat's number.
/// A file that is not a lesson is left alone.
pub(crate) fn record(path: &Path, moment: &Moment<'_>) -> Result<usize, String> {
    let (mut text, encoding) = match source::read(path) {
        Ok((source, encoding)) => (source.text, encoding),
        Err(ReadError { cause: Cause::Missing | Cause::Empty, .. }) => {
            let title = plain_words(&path.file_stem().unwrap_or_default().to_string_lossy());
            (format!("<!-- parsescope lesson {VERSION} -->\n# {title}\n"), Encoding::default())
        }
        Err(error) => return Err(error.to_string()),
    };
    let read = |text: &str| {
        let mut source = Source::new(path.display().to_string(), text);
        source.path = Some(path.to_owned());
        Lesson::read(source).map_err(|unreadable| unreadable.summary())
    };
    let before = read(&text)?.beats.pop().map(|beat| beat.scene).unwrap_or_default();
    text.truncate(text.trim_end_matches('\n').len());
    text.extend(["\n\n", &moment.beat(&before, path)]);
    let beats = read(&text)?.beats.len();
    let cannot = |why: &dyn std::fmt::Display| format!("cannot write {}: {why}", path.display());
    let bytes = encoding.encode(&text).map_err(|why| cannot(&why))?;
    source::write_atomically(path, &bytes).map_err(|why| cannot(&why))?;
    Ok(beats)
}

fn plain_words(text: &str) -> String {
    text.replace(|character: char| !character.is_alphanumeric(), " ").trim().to_owned()
}

impl Unreadable {
    /// The first error on one line, with its place.
    pub fn summary(&self) -> String {
        let error = &self.errors[0];
        let Some(span) = error.span else { return error.message.clone() };
        let source = &self.sources[span.file];
        let line = source.line_and_column(span.start as usize).0;
        format!("{}, line {line}: {}", source.name, error.message)
    }
}

impl Moment<'_> {
    fn beat(&self, before: &Scene, lesson: &Path) -> String {
        let run = self.run;
        let (program, input) = (&run.grammar.program, brief_text(&run.request.input, usize::MAX));
        let source = &program.sources[FileId::MAIN];
        let rule = run.grammar.start.name.replace('\n', " ");
        let mut text = format!(
            "## {} on {}\n\n",
            code_span(&one_line(&rule, 30)),
            code_span(&brief_text(&run.request.input, 30))
        );
        let mut directives = Vec::new();
        let is_same = before.grammar.is_some()
            && before.source().text.trim_end() == source.text.trim_end()
            && before.choices.lexer == self.choices.lexer;
        match self.grammar_name(lesson) {
            _ if is_same => {}
            Some(name) => directives.push((Key::Grammar, name)),
            None => text.extend([&fenced(scene::language(program.dialect), &source.text), "\n"]),
        }
        directives.extend([(Key::Rule, rule), (Key::Mode, name_of(&run.request.mode))]);
        directives.extend(self.choices.lexer.as_ref().filter(|_| !is_same).map(|lexer| {
            let file = Some(Path::new(lexer)).filter(|path| path.is_file());
            (Key::Lexer, file.map_or(lexer.clone(), |file| relative(file, lesson)))
        }));
        directives.push((Key::Input, input));
        directives
            .extend(self.choices.tokens.as_ref().map(|it| (Key::Tokens, it.replace('\n', " "))));
        if self.wanted != if is_same { before.wanted } else { Wanted::Parse } {
            directives.push((Key::Keep, name_of(&self.wanted)));
        }
        self.add_view(before, &mut directives);
        match Claim::about(run, self.wanted) {
            Claim::Pairs(pairs) => directives.extend(pairs.into_iter().map(|it| (Key::Expect, it))),
            claim => directives.push((Key::Expect, claim.to_string())),
        }
        let lines = directives.iter().map(|(key, value)| format!("{}: {value}\n", key.name()));
        text + &fenced("beat", &lines.collect::<String>())
    }

    fn add_view(&self, before: &Scene, directives: &mut Vec<(Key, String)>) {
        if self.panes != before.panes {
            let names =
                |panes: &Vec<Pane>| panes.iter().map(name_of).collect::<Vec<_>>().join(", ");
            directives.push((Key::Panes, self.panes.as_ref().map_or("auto".into(), names)));
        }
        if self.look != before.look {
            directives.push((Key::Tree, name_of(&self.look)));
        }
        directives.extend(self.explanation.map(|topic| (Key::Explain, name_of(&topic))));
        let place = self.cursor.map_or(Place::End, |cursor| Place::near(self.run, cursor));
        let selected = self.wanted.pairs(self.run).position(|pair| Some(pair) == self.selected);
        match selected {
            _ if place != Place::End => directives.push((Key::RunTo, place.to_string())),
            Some(index) => {
                directives
                    .push((Key::Select, format!("the {} pair", Nth::Number(index as u64 + 1))));
            }
            None => {}
        }
    }

    /// What `grammar:` would say, unless the text is better copied.
    fn grammar_name(&self, lesson: &Path) -> Option<String> {
        let sources = &self.run.grammar.program.sources;
        let source = &sources[FileId::MAIN];
        if let Some(example) = examples::ALL.iter().find(|example| example.text == source.text) {
            return Some(example.name.to_owned());
        }
        let path = source.path.as_deref()?;
        let is_saved = source::read(path).is_ok_and(|(saved, _)| saved.text == source.text);
        let imports = sources.iter().skip(1).any(|(_, other)| other.path.is_some());
        (is_saved && (imports || source.line_count() > MOST_FENCED_LINES))
            .then(|| relative(path, lesson))
    }
}

/// The path to a file from the folder of a lesson.
fn relative(file: &Path, lesson: &Path) -> String {
    let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = lesson.parent().filter(|folder| !folder.as_os_str().is_empty());
    let (file, folder) = (real(file), real(folder.unwrap_or(Path::new("."))));
    let mut ancestors = folder.ancestors().enumerate();
    let found = ancestors.find_map(|(up, ancestor)| Some((up, file.strip_prefix(ancestor).ok()?)));
    match found {
        Some((up, below)) => format!("{}{}", "../".repeat(up), below.display()),
        None => file.display().to_string(),
    }
}
