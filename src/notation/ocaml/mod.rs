//! OCaml, with parsers as functions from a list of tokens to an option of a pair.
//!
//! One pass lowers the file from top to bottom, as the compiler reads it. Types are not checked;
//! [`sort`] works out just enough of them to know which definitions are parsers.

mod expression;
mod function;
mod item;
mod library;
mod literal;
mod loops;
mod module;
mod names;
mod normal_form;
mod pattern;
mod primitive;
mod rules;
mod scope;
mod sort;
mod stdlib;
mod syntax;
mod types;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Sample;
use super::reader::{Candidate, Lexer, Reading, Request};
use super::tree::Tree;
use crate::lang::{CtorId, DefId, Dialect, Mode, Program};
use crate::source::{Code, Diagnostic, FileId, Source, Span};
use names::Lowered;
use scope::{Module, Scope};
use sort::Sort;
use syntax::Syntax;

/// A node's place and kind, which stay unique across the trees of several files.
type NodeId = (Span, u16);

struct Lowering {
    program: Program,
    scope: Scope,
    /// The scope in which every file starts.
    built_in: Module,
    /// The modules around the current definition.
    module_path: Vec<String>,
    /// Other files by name; `None` for one that is missing or is still being read.
    imports: FxHashMap<String, Option<Module>>,
    /// By name and number of fields.
    variants: FxHashMap<(String, usize), CtorId>,
    sorts: FxHashMap<NodeId, Sort>,
    /// Calls whose last argument is the input of the function around them, and is left out.
    inputs_passed_on: FxHashSet<NodeId>,
    /// The file's own type of parsers takes a string, and not a list.
    parses_strings: bool,
    mode: Mode,
    rules: Vec<Candidate>,
    lexers: Vec<Lexer>,
    samples: Vec<Sample>,
    diagnostics: Vec<Diagnostic>,
}

pub(super) fn read(request: Request) -> Reading {
    let mut lowering = Lowering::new(Program::new(request.sources, Dialect::OCaml));
    request.lexer_file.into_iter().for_each(|file| lowering.file(file));
    lowering.file(FileId::MAIN);
    let expressions =
        request.expressions.iter().map(|&file| lowering.lone_expression(file)).collect();
    let Lowering { program, mut rules, lexers, mode, samples, diagnostics, .. } = lowering;
    // A later definition hides an earlier one of the same name.
    let mut seen = FxHashSet::default();
    rules.reverse();
    rules.retain(|candidate| seen.insert(candidate.rule.name.trim_end_matches(" ()").to_owned()));
    rules.reverse();
    Reading { program, expressions, rules, lexers, mode, samples, diagnostics, understood: None }
}

const PRELUDE: &str = concat!(include_str!("stdlib/derived.ml"), include_str!("prelude.ml"));

impl Lowering {
    fn new(mut program: Program) -> Self {
        let mut prelude = Source::new("built-in", PRELUDE);
        prelude.built_in = true;
        let prelude = program.sources.add(prelude);
        let mut lowering = Self {
            program,
            scope: primitive::initial_scope(),
            built_in: Module::default(),
            module_path: Vec::new(),
            imports: FxHashMap::default(),
            variants: FxHashMap::default(),
            sorts: FxHashMap::default(),
            inputs_passed_on: FxHashSet::default(),
            parses_strings: false,
            mode: Mode::First,
            rules: Vec::new(),
            lexers: Vec::new(),
            samples: Vec::new(),
            diagnostics: Vec::new(),
        };
        lowering.file(prelude);
        lowering.built_in = lowering.scope.close(0);
        lowering.scope.open(&lowering.built_in, false);
        lowering
    }

    /// Runs `inside`, and then forgets the names that it bound.
    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.scope.mark();
        let result = inside(self);
        self.scope.close(mark);
        result
    }

    fn lone_expression(&mut self, file: FileId) -> DefId {
        let text = self.program.sources[file].text.clone();
        let span = Span::new(file, 0..text.len());
        let id = self.program.declare(&text, span, span);
        let value: Lowered<_> =
            Tree::parse(&self.program.sources, file, Dialect::OCaml).and_then(|tree| {
                match (tree.errors().pop(), &Syntax::root(&tree).children()[..]) {
                    (Some(error), _) => Err(error),
                    (_, [only]) if only.kind() == "expression_item" => {
                        Ok(self.expression(only.children()[0]))
                    }
                    _ => {
                        Err(Diagnostic::error(Code::Syntax, span, "one expression is needed here"))
                    }
                }
            });
        let value = self.or_unreadable(value);
        self.program.define_anonymous(id, value);
        id
    }
}
