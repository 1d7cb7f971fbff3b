//! Looking names up, and saying why one is missing.

use super::super::names::{self, MAX_SUGGESTIONS};
use super::super::outline::{Outline, is_among};
use super::super::uses::MAX_ERRORS;
use super::Lowering;
use super::primitive::Primitive;
use super::scope::{Entity, Module, Space};
use super::syntax::Syntax;
use crate::lang::{Dialect, Expr};
use crate::source::{Code, Diagnostic};

/// Values of the standard library that are not built in.
const ABSENT: &str = "lsr exit stdin stdout stderr flush read_line read_int input_line \
    open_in open_out close_in close_out max_int min_int \
    asin acos atan atan2 sinh cosh tanh mod_float infinity neg_infinity nan max_float min_float";

/// What stops one expression from being lowered.
pub(super) type Lowered<T> = Result<T, Diagnostic>;

pub(super) fn unsupported(node: Syntax, what: &str) -> Diagnostic {
    Diagnostic::error(
        Code::Unsupported,
        node.span(),
        format!("{what} is outside the OCaml that parsescope reads"),
    )
}

impl Lowering {
    /// What a path, a name or an operator stands for.
    pub fn find(&self, space: Space, path: Syntax) -> Option<Entity> {
        let name = if space == Space::Module {
            path.children().last().unwrap_or(&path).text()
        } else {
            path.name()
        };
        match path.child("module_path") {
            Some(module) => self.find_module(module)?.get(space, name).cloned(),
            None => self.scope.get(space, name).cloned(),
        }
    }

    pub fn find_module(&self, path: Syntax) -> Option<Module> {
        match self.find(Space::Module, path)? {
            Entity::Module(module) => Some(module),
            _ => None,
        }
    }

    pub fn primitive(&self, node: Syntax) -> Option<Primitive> {
        let is_name =
            |node: &Syntax| node.kind() == "value_path" || node.kind().ends_with("_operator");
        match self.find(Space::Value, Some(node.bare()).filter(is_name)?)? {
            Entity::Primitive(primitive) => Some(primitive),
            _ => None,
        }
    }

    pub fn is_wrapper(&self, node: Syntax) -> bool {
        node.kind() == "constructor_path"
            && matches!(self.find(Space::Constructor, node), Some(Entity::Wrapper))
    }

    pub fn open_if_known(&mut self, path: Syntax) {
        if let Some(module) = self.find_module(path) {
            self.scope.open(&module, false);
        }
    }

    /// As [`find`](Self::find), but reads a module from the file of its name if need be.
    pub fn resolve(&mut self, space: Space, path: Syntax) -> Lowered<Entity> {
        let Some(prefix) = path.child("module_path") else {
            let imported = |this: &mut Self| {
                (space == Space::Module).then(|| this.import_module(path)).flatten()
            };
            return self
                .find(space, path)
                .or_else(|| imported(self).map(Entity::Module))
                .ok_or_else(|| self.unbound(space, path));
        };
        let module = self.resolve_module(prefix)?;
        let name = path.children().last().map_or("", |last| last.name());
        module.get(space, name).cloned().ok_or_else(|| {
            let known = module
                .entries
                .iter()
                .filter(|entry| entry.0 == space)
                .map(|entry| entry.1.as_str());
            let help = names::nearest(name, known)
                .map(|other| format!("did you mean `{}.{other}`?", prefix.text()));
            let error = match module.partial {
                true => unsupported(path, &format!("`{}`", path.text())),
                false => names::undefined(path.text(), path.span(), []),
            };
            Diagnostic { help, ..error }
        })
    }

    pub fn resolve_module(&mut self, path: Syntax) -> Lowered<Module> {
        match self.resolve(Space::Module, path)? {
            Entity::Module(module) => Ok(module),
            _ => Err(self.unbound(Space::Module, path)),
        }
    }

    fn unbound(&self, space: Space, path: Syntax) -> Diagnostic {
        let (name, span) = (path.name(), path.span());
        if space == Space::Value && is_among(name, ABSENT) {
            return unsupported(path, &format!("`{name}`"));
        }
        if self.diagnostics.len() >= MAX_SUGGESTIONS {
            return names::undefined(name, span, []);
        }
        let error = names::undefined(name, span, self.scope.names(space));
        // This reads the whole file again, so only the first few errors get it.
        if self.diagnostics.iter().filter(|it| it.code == Code::UndefinedName).count() >= MAX_ERRORS
        {
            return error;
        }
        let outline = Outline::new(&self.program.sources[span.file].text, Dialect::OCaml);
        let here = outline.definition_around(outline.index_at(span.start as usize));
        if outline.names_in(here.start..here.start + 1).any(|defined| defined == name) {
            error.with_help(format!(
                "a definition sees itself only if it starts with `let rec {name}`"
            ))
        } else if space == Space::Value
            && (here.end..outline.code.len()).any(|at| {
                outline.starts_definition(at)
                    && outline.names_in(at..at + 2).any(|defined| defined == name)
            })
        {
            error.with_help(
                "it is defined further down: move it up, or join the two with `let rec … and …`",
            )
        } else {
            error
        }
    }

    /// Reports an error, and leaves an expression that halts any run that reaches it.
    pub fn or_unreadable(&mut self, lowered: Lowered<Expr>) -> Expr {
        lowered.unwrap_or_else(|error| {
            self.diagnostics.push(error.clone());
            Expr::unreadable(error)
        })
    }
}
