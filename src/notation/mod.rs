//! The readers. Each lowers a file to `lang`; nothing later knows which it was, except to print.

mod bnf;
mod detect;
mod directives;
mod feed;
mod highlight;
mod load;
mod names;
mod ocaml;
mod outline;
mod reader;
mod scala;
mod scan;
mod syntax_errors;
#[cfg(test)]
mod tests;
mod tree;
mod typography;
mod uses;

use std::sync::Arc;

use crate::lang::{DefId, Mode, Program};
use crate::source::{Diagnostic, Sources};
pub(crate) use detect::detect;
pub(crate) use highlight::{Highlight, highlight};
pub(crate) use load::{is_of_chosen_rule, load};
pub(crate) use names::nearest;

/// What the user chose on top of the file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Choices {
    /// A name, or any parser expression in the file's notation.
    pub rule: Option<String>,
    /// The name of a definition, or the path of a file that defines `lexer`.
    pub lexer: Option<String>,
    /// The input as a token list in the file's notation.
    pub tokens: Option<String>,
}

/// A file that has been read, with one rule chosen to run.
#[derive(Clone, Debug)]
pub(crate) struct Grammar {
    pub program: Arc<Program>,
    /// The mode that the file implies or asks for.
    pub mode: Mode,
    /// The rules that can run without further arguments, in the file's order.
    pub rules: Vec<Rule>,
    /// The rule to run. Its definition may be an expression from the command line.
    pub start: Rule,
    /// Where the items that `start` reads come from.
    pub feed: Feed,
    /// The file's lexer if it is a parser, and so can be stepped through, as a rule to choose.
    pub lexer_rule: Option<String>,
    pub samples: Vec<Sample>,
    /// What the reader found wrong in parts that `start` does not need, and its notes.
    pub diagnostics: Vec<Diagnostic>,
    /// The grammar as it was understood, for a notation that leaves room for doubt.
    pub understood: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    /// As `--rule` takes it: `Sum`, `sum ()`.
    pub name: String,
    /// A definition without parameters whose value is the parser.
    pub entry: DefId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Feed {
    /// The characters of the input.
    Text,
    /// A parser that turns the whole input into a list of tokens.
    LexerParser(DefId),
    /// A function from the input, as a string, to a list of tokens.
    LexerFunction(DefId),
    /// A definition whose value is the list of tokens; the text is not used.
    Tokens(DefId),
}

/// An input that the file itself tries.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Sample {
    pub rule: Option<String>,
    pub input: String,
}

/// Why a grammar cannot run.
#[derive(Clone, Debug)]
pub(crate) struct Unreadable {
    pub sources: Sources,
    /// At least one.
    pub errors: Vec<Diagnostic>,
}
