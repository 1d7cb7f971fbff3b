//! Modules, and the files beside the grammar that stand for them.

use super::super::tree::Tree;
use super::Lowering;
use super::literal::literal;
use super::names::{Lowered, unsupported};
use super::scope::{Entity, Module, Space};
use super::syntax::Syntax;
use crate::lang::{Dialect, Literal};
use crate::source::{self, Code, Diagnostic, FileId, Severity, Source};

/// The most files behind one grammar.
const MAX_FILES: usize = 32;

impl Lowering {
    /// Brings a file's definitions into scope.
    pub fn file(&mut self, file: FileId) {
        match Tree::parse(&self.program.sources, file, Dialect::OCaml) {
            Ok(tree) => {
                self.diagnostics.extend(tree.errors());
                self.items(Syntax::root(&tree));
            }
            Err(error) => self.diagnostics.push(error),
        }
    }

    pub fn module_binding(&mut self, binding: Syntax) {
        let (Some(name), Some(body)) = (binding.child("module_name"), binding.field("body")) else {
            return;
        };
        self.module_path.push(name.text().to_owned());
        let module = match binding.child("module_parameter") {
            Some(parameter) => Err(unsupported(parameter, "a functor")),
            None => self.module(body),
        };
        self.module_path.pop();
        let mut module = module.unwrap_or_else(|error| {
            self.diagnostics.push(error);
            Module { partial: true, ..Module::default() }
        });
        module.partial |= self.program.sources[name.span().file].built_in;
        self.scope.bind(Space::Module, name.text(), Entity::Module(module));
    }

    fn module(&mut self, node: Syntax) -> Lowered<Module> {
        match node.kind() {
            "structure" => {
                let mark = self.scope.mark();
                self.items(node);
                Ok(self.scope.close(mark))
            }
            "module_path" => self.resolve_module(node),
            "typed_module_expression" | "parenthesized_module_expression" => {
                self.module(node.children()[0])
            }
            _ => Err(unsupported(node, "a functor")),
        }
    }

    /// A missing module is most likely the course's library, which is built in.
    pub fn open(&mut self, node: Syntax, exported: bool) {
        match self.module(node) {
            Ok(module) => self.scope.open(&module, exported),
            Err(error) if error.code == Code::UndefinedName => self.note_missing(node),
            Err(error) => self.diagnostics.push(error),
        }
    }

    fn note_missing(&mut self, name: Syntax) {
        let message = format!(
            "{} is not beside this file, so only the built-in names stand in for it",
            name.text()
        );
        self.diagnostics.push(
            Diagnostic::error(Code::UndefinedName, name.span(), message)
                .with_severity(Severity::Note),
        );
    }

    /// `#use "file.ml"`. Other directives only set up the toplevel.
    pub fn directive(&mut self, directive: Syntax) -> Lowered<()> {
        if let [word, argument] = directive.children()[..]
            && word.text() == "#use"
            && let Some(Literal::Text(name)) = literal(argument).transpose()?
            && !self.imports.contains_key(&*name)
        {
            self.imports.insert(name.to_string(), None);
            match self.read_beside(&name) {
                Some(source) => {
                    let file = self.program.sources.add(source);
                    self.file(file);
                }
                None => self.note_missing(argument),
            }
        }
        Ok(())
    }

    /// The module `Lexer` is the file `lexer.ml`, which sees none of the importer's names.
    pub fn import_module(&mut self, name: Syntax) -> Option<Module> {
        let name = name.text();
        if !self.imports.contains_key(name) {
            // Entered first, so that files which open each other come to an end.
            self.imports.insert(name.to_owned(), None);
            let (first, others) = name.split_at(name.ceil_char_boundary(1));
            let spellings = [format!("{}{others}.ml", first.to_lowercase()), format!("{name}.ml")];
            let source = spellings.iter().find_map(|spelling| self.read_beside(spelling))?;
            let file = self.program.sources.add(source);
            let importer = (
                std::mem::take(&mut self.scope),
                std::mem::replace(&mut self.module_path, vec![name.to_owned()]),
            );
            self.scope.open(&self.built_in, false);
            self.file(file);
            self.imports.insert(name.to_owned(), Some(self.scope.close(0)));
            (self.scope, self.module_path) = importer;
        }
        self.imports[name].clone()
    }

    /// Only OCaml files in the grammar's own folder can be named.
    fn read_beside(&mut self, name: &str) -> Option<Source> {
        let name = name.strip_prefix("./").unwrap_or(name);
        let sources = &self.program.sources;
        let path = sources[FileId::MAIN].path.as_ref()?.with_file_name(name);
        let allowed = name.ends_with(".ml") && !name.contains(['/', '\\', ':']) && path.is_file();
        let is_new = sources.iter().all(|(_, source)| source.path.as_ref() != Some(&path));
        if !allowed || !is_new || sources.iter().count() >= MAX_FILES {
            return None;
        }
        let unreadable = |error: source::ReadError| {
            self.diagnostics.push(Diagnostic::error(Code::Syntax, None, error.to_string()))
        };
        source::read(&path).map(|(source, _)| source).map_err(unreadable).ok()
    }
}
