//! What a beat puts on the screen, and hands on to the next one.

use std::sync::Arc;

use crate::engine::{Demand, PairId, Request, Run};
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
    pub kept: Kept,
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

/// Which of a run's pairs count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Kept {
    #[default]
    All,
    Complete,
    /// The first complete pair; a lazy list stops there.
    One,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Pane {
    Input,
    Alternatives,
    Pairs,
    Tree,
    Gallery,
    Source,
    Stack,
}

impl Kept {
    pub fn pairs(self, run: &Run) -> impl Iterator<Item = PairId> {
        let counts = move |&pair: &PairId| self == Self::All || run.is_complete(pair);
        let most = if self == Self::One { 1 } else { usize::MAX };
        run.pairs().iter().copied().filter(counts).take(most)
    }

    pub fn demand(self) -> Demand {
        if self == Self::One { Demand::FirstComplete } else { Demand::All }
    }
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
        (self.choices, self.mode, self.kept) = Default::default();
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
        let request = Request { demand: self.kept.demand(), ..request };
        Run::new(Arc::clone(grammar), request, watch)
    }
}
