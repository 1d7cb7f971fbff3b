//! Reading and saving files.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::{DecodeError, Encoding, Source, decode};

/// The most bytes in a grammar or a lesson.
pub(crate) const MAX_SOURCE_BYTES: usize = 2 << 20;
/// The most bytes in an input.
pub(crate) const MAX_INPUT_BYTES: usize = 64 << 20;

#[derive(Debug, thiserror::Error)]
#[error("cannot read {}: {cause}", path.display())]
pub(crate) struct ReadError {
    pub path: PathBuf,
    pub cause: Cause,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error("there is no such file")]
    Missing,
    #[error("it is a folder, not a file")]
    Folder,
    #[error("the file is empty")]
    Empty,
    #[error("it is bigger than the limit of {} MiB", .0 >> 20)]
    TooBig(usize),
    #[error(transparent)]
    Decode(#[from] DecodeError),
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// A grammar or a lesson.
pub(crate) fn read(path: &Path) -> Result<(Source, Encoding), ReadError> {
    let (text, encoding) = read_within(path, MAX_SOURCE_BYTES)?;
    if text.trim().is_empty() {
        return Err(ReadError { path: path.to_owned(), cause: Cause::Empty });
    }
    let mut source = Source::new(path.display().to_string(), text);
    source.path = Some(path.to_owned());
    Ok((source, encoding))
}

/// An input, which may be empty.
pub(crate) fn read_text(path: &Path) -> Result<String, ReadError> {
    Ok(read_within(path, MAX_INPUT_BYTES)?.0)
}

fn read_within(path: &Path, limit: usize) -> Result<(String, Encoding), ReadError> {
    let decoded = match File::open(path) {
        _ if path.is_dir() => Err(Cause::Folder),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Err(Cause::Missing),
        Err(error) => Err(error.into()),
        Ok(file) => read_stream(file, limit),
    };
    decoded.map_err(|cause| ReadError { path: path.to_owned(), cause })
}

/// Decodes a stream such as standard input, of at most `limit` bytes.
pub(crate) fn read_stream(stream: impl Read, limit: usize) -> Result<(String, Encoding), Cause> {
    let mut bytes = Vec::new();
    if stream.take(limit as u64 + 1).read_to_end(&mut bytes)? > limit {
        return Err(Cause::TooBig(limit));
    }
    Ok(decode(&bytes)?)
}

/// Replaces or creates a file so that a crash leaves either the old content or the new.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Renaming over a link would replace the link, and not the file that it names.
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let existing = fs::metadata(&target).ok();
    match &existing {
        // A device or a pipe, such as /dev/stdout, is written to and never replaced.
        Some(metadata) if !metadata.is_file() => return fs::write(path, bytes),
        Some(metadata) if metadata.permissions().readonly() => {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        _ => {}
    }
    // `File::create_new` gives a new file the usual permissions, where `tempfile` makes it private.
    let folder = target.parent().unwrap_or(&target);
    let mut file = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    if let Some(metadata) = existing {
        file.as_file().set_permissions(metadata.permissions())?;
    }
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(&target)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cause_is_named() {
        let folder = tempfile::tempdir().unwrap();
        let cause = |name: &str, bytes: Option<&[u8]>| {
            let path = folder.path().join(name);
            bytes.inspect(|bytes| fs::write(&path, bytes).unwrap());
            read(&path).unwrap_err().cause.to_string()
        };
        assert_eq!(cause("", None), "it is a folder, not a file");
        assert_eq!(cause("gone.sc", None), "there is no such file");
        assert_eq!(cause("empty.sc", Some(b"\xEF\xBB\xBF\r\n")), "the file is empty");
        assert_eq!(cause("a.class", Some(b"\xCA\xFE\0\0\x01")), "it is a binary file, not text");
        let big = vec![b'a'; MAX_SOURCE_BYTES + 1];
        assert_eq!(cause("big.sc", Some(&big)), "it is bigger than the limit of 2 MiB");
        assert_eq!(read_text(&folder.path().join("empty.sc")).unwrap(), "\n");
    }

    #[cfg(unix)]
    #[test]
    fn saving_follows_links_and_keeps_permissions() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let (file, link) = (folder.path().join("file"), folder.path().join("link"));
        write_atomically(&file, b"old").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o750)).unwrap();
        symlink(&file, &link).unwrap();
        write_atomically(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&file).unwrap(), b"new");
        assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o750);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
