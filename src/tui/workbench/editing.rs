//! Edits of the input and the grammar, and the grammar's file.

use std::path::{Path, PathBuf};

use crossterm::event::{KeyCode, KeyEvent};

use super::{Effect, Workbench};
use crate::tui::command::Command;
use crate::tui::dialog::{Choice, Dialog};
use crate::tui::document::{OnDisk, SaveError};
use crate::tui::field::Field;
use crate::tui::keys;
use crate::tui::layout::Pane;

impl Workbench {
    pub fn is_in_text(&self) -> bool {
        self.view.focus == Pane::Input || self.view.editing
    }

    /// A key that no binding took.
    pub fn press(&mut self, key: KeyEvent) {
        match key.code {
            // One line has no use for these, so they browse the pairs while the user types.
            KeyCode::Up | KeyCode::Down
                if self.view.focus == Pane::Input && self.input.is_one_line() =>
            {
                self.execute(Command::Select(if key.code == KeyCode::Up { -1 } else { 1 }), &[]);
            }
            _ => self.edit(keys::typed(key).is_some(), |field| field.press(key)),
        }
    }

    pub fn paste(&mut self, text: &str) {
        if !self.is_in_text() {
            self.view.focus_on(Pane::Input);
        }
        self.edit(true, |field| field.paste(text));
    }

    fn edit(&mut self, inserts: bool, change: impl FnOnce(&mut Field) -> bool) {
        if self.view.editing {
            if change(&mut self.document.field) {
                self.reload();
            }
        } else if self.view.focus == Pane::Input {
            let replaced =
                std::mem::take(&mut self.input_is_sample) && inserts && self.input.clear();
            if change(&mut self.input) || replaced {
                let tokens = self.given_tokens.clone().filter(|_| self.input.text().is_empty());
                if std::mem::replace(&mut self.choices.tokens, tokens) == self.choices.tokens {
                    self.rerun()
                } else {
                    self.reload()
                }
            }
        }
    }

    pub(super) fn edit_command(&mut self, command: &Command) -> Option<Effect> {
        match command {
            Command::EditGrammar => self.start_editing(),
            Command::NewLine => self.edit(false, |field| field.paste("\n")),
            Command::ClearInput => self.edit(false, Field::clear),
            Command::Undo => self.edit(false, Field::undo),
            Command::Redo => self.edit(false, Field::redo),
            Command::Revert => {
                self.document.revert();
                self.reload();
            }
            Command::Save => {
                let saved = self.document.save();
                return Some(self.after_saving(saved));
            }
            Command::AskSaveAs => return Some(self.ask_path(&self.document.other_name(), "")),
            Command::SaveAs(path) if Path::new(path).exists() => {
                let replace = Choice::new("Replace it", "", Command::Overwrite(path.into()));
                let choices =
                    vec![Choice::new("Choose another name", "", Command::AskSaveAs), replace];
                return Some(Effect::ask(Dialog::confirm(
                    "Save",
                    format!("{path} exists."),
                    choices,
                )));
            }
            Command::SaveAs(path) => return Some(self.write_to(path.as_ref())),
            Command::Overwrite(path) => return Some(self.write_to(path)),
            _ => return None,
        }
        Some(Effect::None)
    }

    /// The cursor starts on the selected line, or on the error, or on what is running.
    fn start_editing(&mut self) {
        let text = self.document.text();
        let selected =
            self.view.line.map(|line| text.split_inclusive('\n').take(line).map(str::len).sum());
        let error = self.broken.as_ref().and_then(|broken| broken.errors[0].span);
        let error = error
            .filter(|span| span.file == crate::source::FileId::MAIN)
            .map(|span| span.start as usize);
        let running = self.lit_source().map(|lit| lit.start).filter(|_| !self.document.is_edited());
        if let Some(offset) = selected.or(error).or(running) {
            self.document.field.move_to(offset);
        }
        (self.view.focus, self.view.editing, self.view.line) = (Pane::Source, true, None);
        self.view.brought = Some(Pane::Source);
    }

    fn write_to(&mut self, path: &Path) -> Effect {
        match self.document.write_to(path) {
            Ok(()) => {
                self.reload();
                self.after_saving(Ok(()))
            }
            Err(error) => self.ask_path(&path.to_string_lossy(), &error.to_string()),
        }
    }

    fn ask_path(&self, suggestion: &str, note: &str) -> Effect {
        Effect::ask(Dialog::prompt("Save as", suggestion, Command::SaveAs).with_note(note))
    }

    fn after_saving(&self, saved: Result<(), SaveError>) -> Effect {
        let name = self.document.name();
        match (saved, self.document.path()) {
            (Ok(()), _) => Effect::Notice(format!("Saved {name}.")),
            (Err(SaveError::ChangedOnDisk), Some(path)) => {
                let choices = vec![
                    Choice::new("Save under another name", "keeps both", Command::AskSaveAs),
                    Choice::new(
                        "Take the file on disk",
                        "loses the edits made here",
                        Command::Revert,
                    ),
                    Choice::new(
                        "Overwrite it",
                        "loses the change on disk",
                        Command::Overwrite(path.to_owned()),
                    ),
                ];
                Effect::ask(Dialog::confirm(
                    "Not saved",
                    format!("{name} has changed on disk since it was read."),
                    choices,
                ))
            }
            (Err(error), _) => self.ask_path(name, &format!("Not saved: {error}.")),
        }
    }

    /// The grammar's file and those that it imports.
    pub fn files(&self) -> Vec<PathBuf> {
        let read = self
            .grammar
            .iter()
            .map(|grammar| &grammar.program.sources)
            .chain(self.broken.iter().map(|broken| &broken.sources));
        let imported = read
            .flat_map(|sources| sources.iter())
            .filter_map(|(_, source)| source.path.as_deref());
        let mut files: Vec<_> =
            self.document.path().into_iter().chain(imported).map(Path::to_owned).collect();
        files.sort();
        files.dedup();
        files
    }

    /// One of [`Self::files`] may have changed.
    pub fn files_changed(&mut self) -> Effect {
        let is_outdated = |source: &crate::source::Source| {
            let path = source.path.as_deref().filter(|&path| Some(path) != self.document.path());
            path.is_some_and(|path| {
                crate::source::read_text(path).is_ok_and(|text| text != source.text)
            })
        };
        let sources = self
            .broken
            .as_ref()
            .map(|broken| &broken.sources)
            .or(self.grammar.as_ref().map(|grammar| &grammar.program.sources));
        let import_changed =
            sources.is_some_and(|sources| sources.iter().any(|(_, source)| is_outdated(source)));
        let name = self.document.file_name().to_owned();
        match self.document.refresh() {
            OnDisk::Same if !import_changed => Effect::None,
            OnDisk::Same | OnDisk::Reloaded => {
                self.reload();
                Effect::Notice(format!("Reloaded {name}."))
            }
            OnDisk::Diverged => Effect::Notice(format!(
                "{name} has changed on disk. Your edits are kept; saving will ask."
            )),
            OnDisk::Unreadable(cause) => {
                Effect::Notice(format!("{cause}. The last text that was read is still here."))
            }
        }
    }
}
