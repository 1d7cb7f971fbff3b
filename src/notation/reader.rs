//! What the driver asks of each notation's reader.
//!
//! A reader lowers everything and never fails: it reports what is wrong, and the driver decides
//! whether the chosen rule is affected. A diagnostic belongs to each definition whose
//! [`span`](crate::lang::Definition::span) holds it.

use super::feed::LEXER_NAMES;
use super::{Rule, Sample};
use crate::lang::{DefId, Mode, Program};
use crate::source::{Diagnostic, FileId, Sources};

/// Runs on a stack that is deep enough to recurse over any [`Tree`](super::tree::Tree).
pub(super) type Reader = fn(Request) -> Reading;

pub(super) struct Request {
    /// The grammar is [`FileId::MAIN`], and may be empty. A reader may add imports and a prelude.
    pub sources: Sources,
    /// The `--lexer` file, to be read as if the grammar imported it.
    pub lexer_file: Option<FileId>,
    /// Texts that are each one expression, to be lowered in the scope at the grammar's end.
    pub expressions: Vec<FileId>,
}

pub(super) struct Reading {
    pub program: Program,
    /// A definition without parameters for each of [`Request::expressions`], in order.
    pub expressions: Vec<DefId>,
    /// The user's definitions that look like parsers and need no arguments, in the file's order.
    pub rules: Vec<Candidate>,
    /// The user's definitions that could serve as a lexer, whatever their names.
    pub lexers: Vec<Lexer>,
    /// The mode that the file's style implies. The driver reads `parsescope:` comments.
    pub mode: Mode,
    /// The calls in the file, in order, with each rule written as `--rule` takes it.
    pub samples: Vec<Sample>,
    /// Errors of kind `Syntax`, `UndefinedName` and `Limit` stop the rules that need them from
    /// loading. `Unsupported` ones wait until evaluation reaches them.
    pub diagnostics: Vec<Diagnostic>,
    /// The grammar written out again, if the notation leaves room for doubt.
    pub understood: Option<String>,
}

impl Reading {
    /// A rule by its name; `sum` will do for `sum ()`.
    pub fn find(&self, name: &str) -> Option<&Candidate> {
        let plain = name.trim_end_matches("()").trim_end();
        let fits = |rule: &Rule| {
            rule.name == name
                || rule.name.strip_suffix("()").is_some_and(|it| it.trim_end() == plain)
        };
        self.rules.iter().rev().find(|candidate| fits(&candidate.rule))
    }
}

pub(super) struct Candidate {
    pub rule: Rule,
    pub reads: Reads,
    /// How many calls in the file run it, with or without a sample input.
    pub runs: usize,
}

/// What a rule's own text shows about its input. The driver looks at the rules that it uses, too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reads {
    Text,
    Tokens,
    Unknown,
}

#[derive(Clone)]
pub(super) struct Lexer {
    /// As `--lexer` takes it.
    pub name: String,
    /// A definition without parameters whose value is the parser or the function.
    pub entry: DefId,
    pub form: LexerForm,
}

impl Lexer {
    /// Whether it runs without being chosen.
    pub fn has_usual_name(&self) -> bool {
        LEXER_NAMES.contains(&self.name.as_str())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LexerForm {
    /// A parser that returns a list.
    Parser,
    /// A function from a string to a list.
    Function,
}
