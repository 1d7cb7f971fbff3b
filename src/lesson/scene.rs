//! What a beat puts on the screen, and hands on to the next one.

use std::sync::Arc;

use crate::engine::{Request, Run, Wanted};
use crate::lang::{Dialect, Mode, Watch};
use crate::notation::{self, Choices, Grammar, Unreadable};
use crate::source::{Encoding, Source, Span};
use crate::tree::Look;

#[derive(Clone, Debug, Default)]
pub(crate) struct Scene {
    pub grammar: Option<Arc<Listing>>,
    pub choices: Choices,
    /// `None` leaves it to the grammar.
    pub mode: Option<Mode>,
    pub input: String,
    pub wanted: Wanted,
    /// `None` leaves them to the size of the screen.
    pub panes: Option<Vec<Pane>>,
    /// A screen with room for more than these panes shows more.
    pub has_least_panes: bool,
    pub look: Look,
}

/// A grammar that a lesson holds or names.
#[derive(Debug)]
pub(crate) struct Listing {
    pub source: Source,
    pub encoding: Encoding,
    /// The text between its fences, or the directive that names it.
    pub span: Span,
    pub is_fenced: bool,
}

/// A part of the screen. Lessons name it, so the names are for ever.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub(crate) enum Pane {
    Input,
    Alternatives,
    Pairs,
    Tree,
    Gallery,
    Source,
    Stack,
}

impl Listing {
    /// What its fence is marked with.
    pub fn language(&self) -> &'static str {
        language(notation::detect(&self.source))
    }
}

pub(super) fn language(dialect: Dialect) -> &'static str {
    match dialect {
        Dialect::Scala => "scala",
        Dialect::OCaml => "ocaml",
        Dialect::Bnf => "bnf",
    }
}

impl Scene {
    /// What was chosen for the grammar before means nothing to a new one.
    pub(super) fn set_grammar(&mut self, listing: Listing) {
        self.grammar = Some(Arc::new(listing));
        (self.choices, self.mode, self.wanted) = Default::default();
    }

    /// Until a lesson has a grammar, its beats are only prose.
    pub fn has_parser(&self) -> bool {
        self.grammar.is_some() || self.choices.rule.is_some()
    }

    /// Without a grammar, the rule is the whole parser.
    pub fn source(&self) -> Source {
        let own = |listing: &Arc<Listing>| listing.source.clone();
        self.grammar.as_ref().map_or_else(|| Source::new("rule", ""), own)
    }

    pub fn load(&self) -> Result<Arc<Grammar>, Unreadable> {
        notation::load(self.source(), &self.choices).map(Arc::new)
    }

    /// With its own input.
    pub fn run(&self, grammar: &Arc<Grammar>) -> Run {
        self.run_on(grammar, &self.input, &Watch::default())
    }

    pub(super) fn run_on(&self, grammar: &Arc<Grammar>, input: &str, watch: &Watch) -> Run {
        let request = Request::new(input, self.mode.unwrap_or(grammar.mode));
        let request = Request { demand: self.wanted.demand(), ..request };
        Run::new(Arc::clone(grammar), request, watch)
    }
}
