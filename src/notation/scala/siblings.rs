//! The `.scala` files of one folder and package see each other's definitions without an import.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::lang::Dialect;
use crate::notation::outline::Outline;
use crate::source::{self, Source};

/// A folder with more is no coursework.
const MAX_SIBLINGS: usize = 64;

/// The files beside a grammar.
pub(super) struct Siblings(Vec<Sibling>);

struct Sibling {
    file: PathBuf,
    /// What it defines at its top level.
    names: FxHashSet<String>,
    /// Whether it mentions what the grammar defines, and calls a parser.
    is_driver: bool,
}

impl Siblings {
    pub fn of(main: &Source) -> Self {
        let is_scala = |path: &Path| path.extension().is_some_and(|it| it == "scala");
        let Some(own) = main.path.as_deref().filter(|it| is_scala(it)) else {
            return Self(Vec::new());
        };
        let folder = own.parent().unwrap_or(own).join(".");
        let paths = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|it| it.path());
        let paths =
            paths.filter(|it| is_scala(it) && it.is_file() && it.file_name() != own.file_name());
        let paths: Vec<_> = paths.take(MAX_SIBLINGS + 1).collect();
        let own_names = top_level_names(&Outline::new(&main.text, Dialect::Scala));
        let describe = |path: &PathBuf| {
            let text = source::read(path).ok()?.0.text;
            let outline = Outline::new(&text, Dialect::Scala);
            let names = top_level_names(&outline);
            let is_driver = outline.code.iter().any(|it| own_names.contains(it.text))
                && outline
                    .code
                    .windows(2)
                    .any(|it| it[0].text == "." && it[1].text.starts_with("parse"));
            // Two files that define the same name are not compiled together.
            let belongs = package(&text) == package(&main.text) && names.is_disjoint(&own_names);
            belongs.then_some(Sibling { file: path.file_name()?.into(), names, is_driver })
        };
        Self(paths.iter().filter(|_| paths.len() <= MAX_SIBLINGS).filter_map(describe).collect())
    }

    /// The name of the file that defines a name. Where several do, they are drafts and not a project.
    pub fn defining(&self, name: &str) -> Option<&PathBuf> {
        self.only(|it| it.names.contains(name))
    }

    /// The name of the file that runs the grammar, if just one does.
    pub fn driver(&self) -> Option<&PathBuf> {
        self.only(|it| it.is_driver)
    }

    fn only(&self, fits: impl Fn(&&Sibling) -> bool) -> Option<&PathBuf> {
        let mut files = self.0.iter().filter(fits);
        files.next().filter(|_| files.next().is_none()).map(|it| &it.file)
    }
}

fn package(text: &str) -> Option<&str> {
    text.lines().find_map(|line| line.strip_prefix("package ")).map(str::trim)
}

fn top_level_names(outline: &Outline) -> FxHashSet<String> {
    let is_top = |&at: &usize| outline.indent(at) == Some(0) && outline.starts_definition(at);
    let starts = (0..outline.code.len()).filter(is_top);
    let name = |at: usize| outline.names_in(at..at + 4).next().map(str::to_owned);
    starts.filter_map(name).collect()
}
