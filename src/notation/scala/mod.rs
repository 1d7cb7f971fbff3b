//! Scala 2 and 3: tidy grammars, and whole coursework files.
//!
//! Reading takes three passes. `declare` enters every name in a [`Scope`], so that order does not
//! matter. Each definition is then lowered, sooner if another needs to know its type. Last,
//! `survey` picks out the rules, lexers and sample inputs.
//!
//! Types are inferred only as far as is easy. They tell rules from other definitions and say where
//! a conversion may be needed; which method or conversion applies is settled by values at run time.

mod arguments;
mod block;
mod buffer;
mod call;
mod class;
mod comprehension;
mod declare;
mod expr;
mod function;
mod imports;
mod layout;
mod library;
mod literal;
mod method;
mod modules;
mod node;
mod operators;
mod partial;
mod pattern;
mod scope;
mod siblings;
mod spacing;
mod survey;
mod textbook;
mod trials;
mod types;

use std::cell::LazyCell;
use std::ops::Deref;
use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::reader::{Lexer, Reading, Reads, Request};
use crate::lang::{DefId, Dialect, Expr, Local, Program, Type};
use crate::source::{Code, Diagnostic, FileId, Span};
use class::Class;
use function::{Item, ItemId};
use imports::Files;
use node::Node;
use scope::{Scope, ScopeId};
use siblings::Siblings;
pub(super) use spacing::{join_continuations, simplify, without_layout};
use textbook::Style;

struct Lowering<'t> {
    program: Program,
    diagnostics: Vec<Diagnostic>,
    files: &'t Files,
    style: Style<'t>,
    scopes: Vec<Scope<'t>>,
    /// Where names are looked up now.
    scope: ScopeId,
    items: Vec<Item<'t>>,
    classes: Vec<Class<'t>>,
    /// The file's own methods of each name, in any class or extension.
    methods: FxHashMap<&'t str, Vec<ItemId>>,
    /// The parameters that `_` has made in the expression in hand.
    placeholders: Vec<(Local, Span)>,
    /// Inside a `def` that has a `return`, the constructor that carries its value out.
    returning: Option<crate::lang::CtorId>,
    /// The thunks for default arguments; `None` while one is being lowered.
    defaults: FxHashMap<(ScopeId, Span), Option<Expr>>,
    /// An expression that is to be read as this variable: the text in a call of the lexer.
    stand_in: Option<(Span, Local)>,
    /// The names that were used and not found.
    missing: Vec<String>,
    /// The places that would read or write a file.
    file_uses: Vec<Span>,
}

/// An expression, with its type as far as that is known.
struct Typed {
    expr: Expr,
    ty: Type,
}

impl From<Expr> for Typed {
    fn from(expr: Expr) -> Self {
        Self { expr, ty: Type::Unknown }
    }
}

impl Typed {
    fn named(expr: Expr, type_name: &str) -> Self {
        Self { expr, ty: Type::named(type_name) }
    }
}

/// A sibling may need another in turn, and each round reads everything again.
const MAX_ROUNDS: usize = 4;

pub(super) fn read(request: Request) -> Reading {
    let siblings = LazyCell::new(|| Siblings::of(&request.sources[FileId::MAIN]));
    let reading = read_project(&request, &siblings, Vec::new());
    let has_lexer = |it: &Reading| it.lexers.iter().any(Lexer::has_usual_name);
    let reads_tokens = reading.rules.iter().any(|rule| rule.reads == Reads::Tokens);
    if !reads_tokens || has_lexer(&reading) || request.lexer_file.is_some() {
        return reading;
    }
    // Often only the project's main file brings the lexer and the parser together.
    let wider = siblings.driver().map(|it| read_project(&request, &siblings, vec![it.clone()]));
    wider.filter(has_lexer).unwrap_or(reading)
}

/// Adds the siblings that define what is missing.
fn read_project(
    request: &Request,
    siblings: &impl Deref<Target = Siblings>,
    mut needed: Vec<PathBuf>,
) -> Reading {
    let (mut reading, mut missing) = read_with(request, &needed);
    for _ in 0..MAX_ROUNDS {
        let known = needed.len();
        for file in missing.iter().filter_map(|name| siblings.defining(name)) {
            if !needed.contains(file) {
                needed.push(file.clone());
            }
        }
        if needed.len() == known {
            break;
        }
        (reading, missing) = read_with(request, &needed);
    }
    reading
}

/// Also gives the names that nothing defines.
fn read_with(request: &Request, siblings: &[PathBuf]) -> (Reading, Vec<String>) {
    let (mut sources, expressions) = (request.sources.clone(), &request.expressions);
    let files = Files::read(&mut sources, request.lexer_file, siblings, expressions);
    let mut lowering = Lowering {
        program: Program::new(sources, Dialect::Scala),
        diagnostics: files.errors.clone(),
        files: &files,
        style: Style::of(&files),
        scopes: Vec::new(),
        scope: ScopeId::default(),
        items: Vec::new(),
        classes: Vec::new(),
        methods: FxHashMap::default(),
        placeholders: Vec::new(),
        returning: None,
        defaults: FxHashMap::default(),
        stand_in: None,
        missing: Vec::new(),
        file_uses: Vec::new(),
    };
    lowering.declare_files();
    lowering.lower_items();
    let expressions = expressions.iter().map(|&file| lowering.expression_file(file)).collect();
    let mut missing = std::mem::take(&mut lowering.missing);
    let parents = files.roots().flat_map(Node::children).flat_map(Node::parents);
    // The built-in `Parser` has type arguments; without them it is a class of the project's.
    let is_built_in = |it: &Node| it.is("generic_type") && library::knows(it.head().name());
    let parents = parents.map(|it| it.0).filter(|it| !is_built_in(it)).map(|it| it.head().name());
    let is_unknown = |name: &&str| !lowering.style.defines_class(name);
    missing.extend(parents.filter(is_unknown).map(str::to_owned));
    (lowering.survey(expressions), missing)
}

impl<'t> Lowering<'t> {
    /// An expression from the command line. It sees into every object, so a rule's name is enough.
    fn expression_file(&mut self, file: FileId) -> DefId {
        let source = &self.program.sources[file];
        let (name, span) = (source.text.trim().to_owned(), Span::new(file, 0..source.text.len()));
        let id = self.program.declare(&name, span, span);
        let scope = self.scope_for_expressions(FileId::MAIN);
        let value = match self.files.root(file) {
            Some(root) => {
                self.within(scope, |it| it.block(&root.children(), &Type::Unknown, span).expr)
            }
            None => Expr::unreadable(Diagnostic::error(Code::Syntax, span, "this cannot be read")),
        };
        self.program.define_anonymous(id, value);
        id
    }

    /// Reports an error, and gives the expression that stands for it.
    fn fail(&mut self, error: Diagnostic) -> Typed {
        self.diagnostics.push(error.clone());
        Expr::unreadable(error).into()
    }

    fn unsupported(&mut self, what: &str, span: Span) -> Typed {
        self.fail(Diagnostic::error(Code::Unsupported, span, format!("{what} is not supported")))
    }

    fn mistake(&mut self, message: String, span: Span) -> Typed {
        self.fail(Diagnostic::error(Code::Syntax, span, message))
    }

    /// For a kind of node that has no lowering.
    fn unsupported_node(&mut self, node: Node<'t>) -> Typed {
        self.unsupported(&format!("this {}", node.kind().replace('_', " ")), node.span())
    }
}
