//! Tells when a file changes on disk.

use std::path::{Path, PathBuf};

use notify::{RecommendedWatcher, RecursiveMode, Watcher as _};

/// It watches folders, because an editor that saves by renaming replaces the file itself.
#[derive(Default)]
pub(super) struct Watcher {
    files: Vec<PathBuf>,
    /// Watches for as long as it lives. `None` where the system has no watch to give.
    _watching: Option<RecommendedWatcher>,
}

impl Watcher {
    pub fn follow(&mut self, files: Vec<PathBuf>, changed: impl Fn() + Send + 'static) {
        if files != self.files {
            *self = Self { _watching: watch(&files, changed), files };
        }
    }
}

fn watch(files: &[PathBuf], changed: impl Fn() + Send + 'static) -> Option<RecommendedWatcher> {
    // A link may be replaced, and so may its target.
    let spellings = files.iter().flat_map(|file| [std::path::absolute(file), file.canonicalize()]);
    let paths: Vec<_> = spellings.flatten().collect();
    let names: Vec<_> =
        paths.iter().filter_map(|path| path.file_name()).map(ToOwned::to_owned).collect();
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        let is_ours =
            |path: &PathBuf| names.iter().any(|name| Some(name.as_os_str()) == path.file_name());
        // Reading the file is an event too, and must not cause another read.
        if event.is_ok_and(|event| {
            event.need_rescan() || !event.kind.is_access() && event.paths.iter().any(is_ours)
        }) {
            changed();
        }
    })
    .ok()?;
    for folder in paths.iter().map(PathBuf::as_path).filter_map(Path::parent) {
        // The other folders are still worth watching.
        let _ = watcher.watch(folder, RecursiveMode::NonRecursive);
    }
    Some(watcher)
}
