//! What each name means, and where.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::class::ClassId;
use super::function::{ItemId, Signature};
use super::node::Node;
use super::{Lowering, Typed, library};
use crate::lang::{Expr, Local, Type};
use crate::notation::names;
use crate::source::{Code, Diagnostic, FileId, Span};

/// The first are those of the files, in order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct ScopeId(pub usize);

#[derive(Default)]
pub(super) struct Scope<'t> {
    pub parent: Option<ScopeId>,
    /// More than one meaning is an overload, a companion, or a later definition of the same name.
    pub terms: FxHashMap<&'t str, Vec<(Term<'t>, Span)>>,
    pub types: FxHashMap<&'t str, TypeTerm<'t>>,
    /// Imported and inherited scopes; later ones hide earlier ones.
    pub opened: Vec<ScopeId>,
    pub opened_libraries: Vec<String>,
    /// The `given` and `implicit` values: the name of each one's type, and its own.
    pub givens: Vec<(String, &'t str)>,
    /// In a class or an extension, whose members these are.
    pub this: Option<Local>,
    /// A trait of scala-parser-combinators, which gives the usual operators other meanings.
    pub foreign_parent: Option<Node<'t>>,
    /// For a file or an object, the path to it.
    pub path: Option<String>,
}

#[derive(Clone)]
pub(super) enum Term<'t> {
    Local(Local, Access<'t>, Type),
    Item(ItemId),
    Class(ClassId),
    Namespace(ScopeId),
    /// A field or a method of the scope's `this`.
    Member,
    /// A member, as it is found: with its receiver.
    MemberOf(Local),
    /// Something built in, by its key in [`library`].
    Library(Rc<str>),
}

#[derive(Clone)]
pub(super) enum Access<'t> {
    Plain,
    /// A by-name parameter, a `lazy val`, a `def` without parameters.
    Thunk,
    Variable,
    Function(Rc<Signature<'t>>),
}

#[derive(Clone)]
pub(super) enum TypeTerm<'t> {
    Class(ClassId),
    Alias(Node<'t>, ScopeId),
    /// A type parameter.
    Is(Type),
}

/// Every meaning of a name in the nearest scope that has one, the likeliest first.
pub(super) type Meanings<'t> = Vec<Term<'t>>;

impl<'t> Lowering<'t> {
    pub(super) fn new_scope(&mut self, parent: Option<ScopeId>) -> ScopeId {
        self.scopes.push(Scope { parent, ..Scope::default() });
        ScopeId(self.scopes.len() - 1)
    }

    pub(super) fn within<T>(&mut self, scope: ScopeId, run: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.scope, scope);
        let result = run(self);
        self.scope = outer;
        result
    }

    pub(super) fn nested<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        let scope = self.new_scope(Some(self.scope));
        self.within(scope, run)
    }

    pub(super) fn bind(&mut self, name: &'t str, term: Term<'t>, span: Span) {
        self.scopes[self.scope.0].terms.entry(name).or_default().push((term, span));
    }

    pub(super) fn bind_local(&mut self, name: Node<'t>, access: Access<'t>, ty: Type) -> Local {
        let local = self.program.local();
        let meaning = (Term::Local(local, access, ty), name.span());
        let meanings = self.scopes[self.scope.0].terms.entry(name.name()).or_default();
        // Only functions are overloaded.
        meanings.retain(|(term, _)| matches!(term, Term::Local(_, Access::Function(_), _)));
        meanings.push(meaning);
        local
    }

    pub(super) fn copy_binding(&mut self, source: ScopeId, name: &str, alias: &'t str) {
        let source = &self.scopes[source.0];
        let (terms, ty) = (source.terms.get(name).cloned(), source.types.get(name).cloned());
        let here = &mut self.scopes[self.scope.0];
        if let Some(terms) = terms {
            here.terms.entry(alias).or_insert(terms);
        }
        here.types.extend(ty.map(|ty| (alias, ty)));
    }

    pub(super) fn enclosing(&self) -> impl Iterator<Item = &Scope<'t>> {
        let scope = |id: ScopeId| &self.scopes[id.0];
        std::iter::successors(Some(scope(self.scope)), move |inner| inner.parent.map(scope))
    }

    /// A scope, then those that it opens.
    pub(super) fn with_opened<'s>(
        &'s self,
        scope: &'s Scope<'t>,
    ) -> impl Iterator<Item = &'s Scope<'t>> {
        [scope].into_iter().chain(scope.opened.iter().rev().map(|id| &self.scopes[id.0]))
    }

    /// Empty if nothing defines the name.
    pub(super) fn look_up(&self, name: &str, at: Span) -> Meanings<'t> {
        let mut own = self.enclosing().map(|scope| self.member_of(scope, name, at));
        own.find(|meanings| !meanings.is_empty()).unwrap_or_else(|| {
            let opened = self.enclosing().flat_map(|scope| &scope.opened_libraries);
            let owners = opened.map(|path| path.rsplit('.').next().unwrap_or_default());
            let keys = [""].into_iter().chain(owners).map(|owner| library::member(owner, name));
            keys.filter(|key| library::knows(key))
                .take(1)
                .map(|key| Term::Library(key.into()))
                .collect()
        })
    }

    pub(super) fn member_of(&self, scope: &Scope<'t>, name: &str, at: Span) -> Meanings<'t> {
        let found = self.with_opened(scope).find_map(|scope| scope.terms.get(name));
        let mut found: Vec<_> = found.into_iter().flatten().collect();
        // A script may define a name again. A use means the latest before it, unless it is lazy.
        found.sort_by_key(|(term, span)| {
            let is_lazy = matches!(term, Term::Item(id) if self.items[id.0].is_lazy());
            match span.file == at.file {
                true => (span.start > at.start && !is_lazy, span.start.abs_diff(at.start)),
                false => (false, u32::MAX - span.start),
            }
        });
        let meaning = |(term, _): &(Term<'t>, Span)| match (term, scope.this) {
            (Term::Member, Some(this)) => Term::MemberOf(this),
            _ => term.clone(),
        };
        let mut meanings: Vec<_> = found.into_iter().map(meaning).collect();
        // `import $file.lexer, lexer._` may well bring in a `lexer` of its own.
        if let [Term::Namespace(file)] = meanings[..]
            && file.0 < self.files.modules.len()
            && scope.opened.contains(&file)
        {
            let inner = self.scopes[file.0].terms.get(name).into_iter().flatten();
            meanings.splice(..0, inner.map(meaning));
        }
        meanings
    }

    /// The object or file that a path of names leads to.
    pub(super) fn namespace_at(&self, path: &[&str], at: Span) -> Option<ScopeId> {
        let (first, others) = path.split_first()?;
        let start = namespace_among(&self.look_up(first, at))?;
        others.iter().try_fold(start, |scope, name| {
            namespace_among(&self.member_of(&self.scopes[scope.0], name, at))
        })
    }

    /// The scope at a file's end, and behind it the inside of every object and file.
    pub(super) fn scope_for_expressions(&mut self, file: FileId) -> ScopeId {
        let ScopeId(home) = self.scope_of_file(file);
        let named = (0..self.scopes.len()).filter(|&index| self.scopes[index].path.is_some());
        let opened = named
            .chain(self.scopes[home].opened.iter().map(|id| id.0))
            .chain([home])
            .map(ScopeId)
            .collect();
        let scope = self.new_scope(None);
        self.scopes[scope.0].opened = opened;
        self.scopes[scope.0].opened_libraries = self.scopes[home].opened_libraries.clone();
        scope
    }

    pub(super) fn undefined(&mut self, name: &str, span: Span) -> Typed {
        self.missing.push(name.to_owned());
        let opened = self.enclosing().flat_map(|scope| &scope.opened_libraries);
        if let Some(path) = opened.filter(|path| library::is_package(path)).last() {
            let message = format!("`{name}` is not defined here, and `{path}` is not supported");
            return self.fail(Diagnostic::error(Code::Unsupported, span, message));
        }
        let scopes = self.enclosing().flat_map(|scope| self.with_opened(scope));
        let known =
            scopes.flat_map(|scope| scope.terms.keys().copied()).chain(library::parser_names());
        let suggestions =
            if self.diagnostics.len() < names::MAX_SUGGESTIONS { usize::MAX } else { 0 };
        let known: Vec<_> = known.take(suggestions).collect();
        let meant =
            names::nearest(name, known.iter().copied()).map(|other| self.look_up(other, span));
        let mut error = names::undefined(name, span, known);
        if let Some(Diagnostic { span: Some(import), message, .. }) = self.files.missing.first() {
            error = error
                .with_label(*import, "this import may be meant to define it")
                .with_help(message);
        }
        let failure = self.fail(error);
        // Mentioning what was meant keeps the default rule the same, so that the slip is reported.
        let Some(&[Term::Item(meant), ..]) = meant.as_deref() else { return failure };
        Expr::global(self.items[meant.0].id, span)
            .after(vec![super::block::effect(failure.expr)], span)
            .into()
    }
}

pub(super) fn namespace_among(meanings: &[Term<'_>]) -> Option<ScopeId> {
    meanings.iter().find_map(|term| match term {
        Term::Namespace(scope) => Some(*scope),
        _ => None,
    })
}
