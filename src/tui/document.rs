//! The grammar's text, and its relation to the file on disk.

use std::path::{Path, PathBuf};

use super::field::Field;
use crate::source::{self, Encoding, Source};

pub(crate) struct Document {
    name: String,
    path: Option<PathBuf>,
    encoding: Encoding,
    pub(super) field: Field,
    /// The text when it was last read or saved.
    saved: String,
}

/// What a look at the disk found.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum OnDisk {
    Same,
    Reloaded,
    /// The file has changed, and so has the text here. Both are kept.
    Diverged,
    Unreadable(String),
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum SaveError {
    #[error("this grammar has no file yet")]
    NoFile,
    #[error("the file has changed on disk")]
    ChangedOnDisk,
    #[error("cannot save: {0}")]
    Failed(String),
}

impl Document {
    pub fn new(source: Source, encoding: Encoding) -> Self {
        let Source { name, path, text, .. } = source;
        Self { name, path, encoding, field: Field::new(&text), saved: text }
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn file_name(&self) -> &str {
        Path::new(&self.name).file_name().and_then(|name| name.to_str()).unwrap_or(&self.name)
    }

    /// A name for a copy: `grammar-edited.sc`.
    pub(super) fn other_name(&self) -> String {
        let path = Path::new(&self.name);
        let mut name = path.file_stem().unwrap_or_default().to_owned();
        name.push("-edited");
        if let Some(extension) = path.extension() {
            name.extend([".".as_ref(), extension]);
        }
        path.with_file_name(name).display().to_string()
    }

    pub(super) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub(super) fn text(&self) -> &str {
        self.field.text()
    }

    pub(super) fn source(&self) -> Source {
        let mut source = Source::new(&self.name, self.text());
        source.path.clone_from(&self.path);
        source
    }

    pub(super) fn is_edited(&self) -> bool {
        self.text() != self.saved
    }

    /// Takes a changed file's text, unless that would lose an edit.
    pub(super) fn refresh(&mut self) -> OnDisk {
        match self.path.as_deref().map(source::read) {
            None => OnDisk::Same,
            Some(Err(error)) => OnDisk::Unreadable(error.to_string()),
            Some(Ok((source, encoding))) if source.text == self.saved => {
                self.encoding = encoding;
                OnDisk::Same
            }
            Some(Ok((source, _))) if self.is_edited() && source.text != self.text() => {
                OnDisk::Diverged
            }
            Some(Ok((source, encoding))) => {
                let cursor = self.field.cursor();
                (self.field, self.saved, self.encoding) =
                    (Field::new(&source.text), source.text, encoding);
                self.field.move_to(cursor);
                OnDisk::Reloaded
            }
        }
    }

    /// Gives up the edits.
    pub(super) fn revert(&mut self) {
        self.field = Field::new(&self.saved);
        self.refresh();
    }

    pub(super) fn save(&mut self) -> Result<(), SaveError> {
        let path = self.path.clone().ok_or(SaveError::NoFile)?;
        let unchanged = source::read_text(&path).is_ok_and(|text| text == self.saved);
        if path.exists() && !unchanged {
            Err(SaveError::ChangedOnDisk)
        } else {
            self.write_to(&path)
        }
    }

    /// Replaces whatever is there, and makes it this document's file.
    pub(super) fn write_to(&mut self, path: &Path) -> Result<(), SaveError> {
        let bytes = self
            .encoding
            .encode(self.text())
            .map_err(|error| SaveError::Failed(error.to_string()))?;
        source::write_atomically(path, &bytes)
            .map_err(|error| SaveError::Failed(format!("{}: {error}", path.display())))?;
        if self.path.as_deref() != Some(path) {
            (self.name, self.path) = (path.display().to_string(), Some(path.to_owned()));
        }
        self.saved = self.text().to_owned();
        Ok(())
    }

    /// Keeps unsaved edits in a temporary file, when there is no chance to ask about them.
    pub(super) fn rescue(&self) -> Option<PathBuf> {
        let suffix = format!("-{}", self.file_name());
        let file =
            tempfile::Builder::new().prefix("parsescope-").suffix(&suffix).tempfile().ok()?;
        std::fs::write(&file, self.text()).ok()?;
        file.keep().ok().map(|(_, path)| path)
    }
}
