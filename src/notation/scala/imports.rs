//! Import clauses, and reading the files that they name.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::Lowering;
use super::node::Node;
use super::scope::{ScopeId, Term, namespace_among};
use crate::lang::Dialect;
use crate::notation::outline::is_among;
use crate::notation::tree::Tree;
use crate::source::{self, Code, Diagnostic, FileId, Severity, Sources, Span};

const MAX_FILES: usize = 64;

/// `import a.b.{c => d, _}` is two of these.
pub(super) struct Import<'t> {
    pub path: Vec<&'t str>,
    /// The name that the path's last member gets; `None` to open the path.
    pub alias: Option<&'t str>,
    pub span: Span,
}

pub(super) fn imports_in(clause: Node<'_>) -> Vec<Import<'_>> {
    let (mut imports, mut path, mut previous) = (Vec::new(), Vec::new(), None);
    let plain = |path: Vec<_>, span| Import { alias: path.last().copied(), path, span };
    for child in clause.children() {
        if clause.text_between(previous, Some(child)).contains(',') && !path.is_empty() {
            imports.push(plain(std::mem::take(&mut path), clause.span()));
        }
        previous = Some(child);
        if child.is_name() && child.text() != "*" {
            path.push(child.name());
            continue;
        }
        let selectors =
            if child.is("namespace_selectors") { child.children() } else { vec![child] };
        for selector in selectors {
            let name = selector.field("name").or(selector.is_name().then_some(selector));
            let alias = selector.field("alias").or(name).map(Node::name);
            let path = path.iter().copied().chain(name.map(Node::name)).collect();
            imports.push(Import { path, alias, span: clause.span() });
        }
        path.clear();
    }
    imports.extend((!path.is_empty()).then(|| plain(path, clause.span())));
    imports
}

/// `Tokens.SEMI` for a project's own `compiler.front.Tokens.SEMI`.
fn without_packages<'a, 't>(path: &'a [&'t str]) -> &'a [&'t str] {
    let is_own = path.first().is_some_and(|it| !it.starts_with('$') && !is_among(it, "scala java"));
    let object = path.iter().position(|step| step.starts_with(char::is_uppercase));
    &path[object.filter(|_| is_own).unwrap_or(0)..]
}

/// The trees of the grammar, of all that it imports, and of the expressions beside it.
pub(super) struct Files {
    trees: FxHashMap<FileId, Tree>,
    /// The calls of rules that the grammar has commented out.
    comments: Option<Tree>,
    /// All but the expressions; the grammar comes first.
    pub modules: Vec<FileId>,
    /// The file that `--lexer` names.
    pub lexer: Option<FileId>,
    /// By the importing file and the path as it is written.
    targets: FxHashMap<(FileId, String), FileId>,
    /// Importers, and files whose definitions they see without a further import.
    pub included: Vec<(FileId, FileId)>,
    pub errors: Vec<Diagnostic>,
    /// The imports of files that could not be read.
    pub missing: Vec<Diagnostic>,
}

impl Files {
    pub fn read(
        sources: &mut Sources,
        lexer: Option<FileId>,
        siblings: &[PathBuf],
        expressions: &[FileId],
    ) -> Self {
        let mut files = Self {
            trees: FxHashMap::default(),
            comments: None,
            modules: [FileId::MAIN].into_iter().chain(lexer).collect(),
            lexer,
            targets: FxHashMap::default(),
            included: Vec::from_iter(lexer.map(|lexer| (FileId::MAIN, lexer))),
            errors: Vec::new(),
            missing: Vec::new(),
        };
        let folder =
            sources[FileId::MAIN].path.as_deref().and_then(Path::parent).map(Path::to_owned);
        let mut package = vec![FileId::MAIN];
        for name in siblings {
            package.extend(files.load(sources, folder.as_deref(), name.clone(), Span::default()));
        }
        for &file in &package {
            files.included.extend(package.iter().filter(|it| **it != file).map(|&it| (file, it)));
        }
        let trials = super::spacing::commented_trials(&sources[FileId::MAIN].text);
        if trials.contains(".parse") {
            files.comments = Tree::parse_text(&trials, FileId::MAIN, Dialect::Scala).ok();
        }
        let mut next = 0;
        while let Some(&file) = files.modules.get(next) {
            next += 1;
            if let Some(tree) = files.parse(sources, file) {
                files.follow_imports(sources, Node::root(&tree));
                files.trees.insert(file, tree);
            }
        }
        for &file in expressions {
            let tree = files.parse(sources, file);
            files.trees.extend(tree.map(|tree| (file, tree)));
        }
        let warning = |error: &Diagnostic| error.clone().with_severity(Severity::Warning);
        files.errors.extend(files.missing.iter().map(warning));
        files
    }

    pub fn root(&self, file: FileId) -> Option<Node<'_>> {
        self.trees.get(&file).map(Node::root)
    }

    pub fn comments(&self) -> Option<Node<'_>> {
        self.comments.as_ref().map(Node::root)
    }

    pub fn roots(&self) -> impl Iterator<Item = Node<'_>> {
        self.modules.iter().filter_map(|&file| self.root(file))
    }

    fn parse(&mut self, sources: &Sources, file: FileId) -> Option<Tree> {
        let tree = Tree::parse(sources, file, Dialect::Scala);
        self.errors.extend(tree.as_ref().map_or_else(|error| vec![error.clone()], Tree::errors));
        tree.ok()
    }

    fn follow_imports(&mut self, sources: &mut Sources, root: Node<'_>) {
        let file = root.span().file;
        let folder = sources[file].path.as_deref().and_then(Path::parent).map(Path::to_owned);
        let is_object =
            |node: &Node| matches!(node.kind(), "object_definition" | "enum_definition");
        let objects: Vec<_> = root.walk().filter(is_object).map(Node::defined_name).collect();
        for node in root.walk() {
            if node.is("using_directive") {
                let mut words =
                    node.text().split_whitespace().skip_while(|word| !word.starts_with("file"));
                words.next();
                for name in words.map(|word| word.trim_matches(['"', ','])) {
                    let target = self.load(sources, folder.as_deref(), name.into(), node.span());
                    self.included.extend(target.map(|target| (file, target)));
                }
            }
            for import in
                node.is("import_declaration").then(|| imports_in(node)).into_iter().flatten()
            {
                let target = match without_packages(&import.path)[..] {
                    [kind @ ("$file" | "$exec"), ref steps @ ..] => {
                        let steps = steps.iter().map(|&step| if step == "^" { ".." } else { step });
                        let name = steps.collect::<Vec<_>>().join("/") + ".sc";
                        let target =
                            self.load(sources, folder.as_deref(), name.into(), import.span);
                        self.included
                            .extend(target.filter(|_| kind == "$exec").map(|it| (file, it)));
                        target
                    }
                    // In a compiled project, the object `Lexer` is usually in `Lexer.scala`.
                    [first, ..]
                        if !objects.contains(&first) && !self.imports_file_as(file, first) =>
                    {
                        let names = [first.to_owned(), first.to_lowercase()]
                            .map(|it| PathBuf::from(it + ".scala"));
                        let exists = |name: &PathBuf| {
                            folder.as_ref().is_some_and(|it| it.join(name).is_file())
                        };
                        let name = names.into_iter().find(exists);
                        let target = name.and_then(|name| {
                            self.load(sources, folder.as_deref(), name, import.span)
                        });
                        self.included.extend(target.map(|target| (file, target)));
                        None
                    }
                    _ => None,
                };
                self.targets.extend(target.map(|target| ((file, import.path.join(".")), target)));
            }
        }
    }

    fn imports_file_as(&self, file: FileId, name: &str) -> bool {
        self.targets
            .keys()
            .any(|(importer, path)| *importer == file && path.rsplit('.').next() == Some(name))
    }

    fn load(
        &mut self,
        sources: &mut Sources,
        folder: Option<&Path>,
        name: PathBuf,
        span: Span,
    ) -> Option<FileId> {
        let path = folder.map(|folder| folder.join(&name));
        let identity = |path: Option<&Path>| path?.canonicalize().ok();
        if let Some(wanted) = identity(path.as_deref()) {
            let is_wanted = |file: &&FileId| {
                identity(sources[**file].path.as_deref()).as_ref() == Some(&wanted)
            };
            if let Some(&known) = self.modules.iter().find(is_wanted) {
                return Some(known);
            }
        }
        let is_scala = name.extension().is_some_and(|it| it == "sc" || it == "scala");
        let read = match path {
            _ if !is_scala => Err(format!("{} is not a Scala file", name.display())),
            _ if self.modules.len() >= MAX_FILES => {
                Err(format!("a grammar may import at most {MAX_FILES} files"))
            }
            Some(path) => source::read(&path).map_err(|error| error.to_string()),
            None => {
                Err(format!("cannot import {}: this grammar is not in a folder", name.display()))
            }
        };
        let read = read.map_err(|message| {
            self.missing.push(Diagnostic::error(Code::UndefinedName, span, message))
        });
        let file = sources.add(read.ok()?.0);
        self.modules.push(file);
        Some(file)
    }
}

impl<'t> Lowering<'t> {
    /// The scope of a file's own definitions.
    pub(super) fn scope_of_file(&self, file: FileId) -> ScopeId {
        ScopeId(self.files.modules.iter().position(|&other| other == file).unwrap_or(0))
    }

    /// After `val Short = long.Path`, the object's members are found under either name.
    pub(super) fn alias_object(&mut self, definition: Node<'t>) {
        let meanings = definition.field("value").and_then(|it| self.meanings_of(it.bare()));
        if let Some(name) = definition.field("pattern").filter(|it| it.is_name())
            && let Some(object) = meanings.as_deref().and_then(namespace_among)
        {
            self.bind(name.name(), Term::Namespace(object), name.span());
        }
    }

    pub(super) fn import(&mut self, clause: Node<'t>) {
        for Import { path, alias, span } in imports_in(clause) {
            if let Some(&file) = self.files.targets.get(&(span.file, path.join("."))) {
                self.bind(
                    alias.unwrap_or_default(),
                    Term::Namespace(self.scope_of_file(file)),
                    span,
                );
                continue;
            }
            let (owner, member) = path.split_at(path.len() - usize::from(alias.is_some()));
            let source = self
                .namespace_at(owner, span)
                .or_else(|| self.namespace_at(without_packages(owner), span));
            let here = &mut self.scopes[self.scope.0];
            match (source, member.first().zip(alias)) {
                (Some(source), None) => here.opened.push(source),
                (Some(source), Some((name, alias))) => self.copy_binding(source, name, alias),
                (None, _)
                    if path.contains(&"language")
                        || path.first().is_some_and(|it| it.starts_with('$')) => {}
                (None, None) => here.opened_libraries.push(path.join(".")),
                (None, Some((_, alias))) => {
                    let key = path
                        .iter()
                        .fold(String::new(), |key, name| super::library::member(&key, name));
                    self.bind(alias, Term::Library(key.into()), span);
                }
            }
        }
    }
}
