//! The work that a keystroke asks for, and what comes back from it.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Wanted;
use crate::engine::{Demand, PairId, Request, Run};
use crate::explain::Review;
use crate::lang::{Limits, Mode, Watch};
use crate::notation::{self, Choices, Grammar, Unreadable};
use crate::source::Source;
use crate::timeline::Spine;
use crate::tui::explain::Notice;

pub(super) struct Order {
    /// The text to read first, if it or the choices have changed.
    pub source: Option<(Source, Choices)>,
    pub grammar: Option<Arc<Grammar>>,
    /// The grammar's first sample if `None`.
    pub input: Option<String>,
    pub mode: Option<Mode>,
    pub wanted: Wanted,
    pub limits: Limits,
    /// Of the same grammar, if there is one.
    pub review: Option<Arc<Review>>,
    pub previous: Option<Arc<Fingerprints>>,
}

pub(super) struct Reply {
    /// `None` if nothing had to be read.
    pub loaded: Option<Result<(), Unreadable>>,
    /// From the last good grammar, if the present one cannot be read.
    pub outcome: Option<Outcome>,
}

/// The pairs of a run, in a form that can be compared with those of another.
pub(super) type Fingerprints = FxHashSet<u64>;

/// Only so many pairs are compared with the run before.
const COMPARED: usize = 2000;

/// A run, and what the screen would otherwise have to search it for.
pub(in crate::tui) struct Outcome {
    pub run: Run,
    pub wanted: Wanted,
    /// The rule's complete pairs.
    pub complete: Vec<PairId>,
    /// The first of the pairs that parsed the most.
    pub best: Option<PairId>,
    /// The pairs that the run before did not have.
    pub added: FxHashSet<PairId>,
    pub review: Arc<Review>,
    pub notice: Option<Notice>,
    fingerprints: Arc<Fingerprints>,
    pub spine: Spine,
}

impl Order {
    pub fn fulfil(mut self, watch: &Watch) -> Reply {
        let read = self.source.take().map(|(source, choices)| notation::load(source, &choices));
        let loaded = read.map(|read| read.map(|grammar| self.grammar = Some(Arc::new(grammar))));
        let outcome = self.grammar.take().map(|grammar| self.run(grammar, watch));
        Reply { loaded, outcome }
    }

    fn run(self, grammar: Arc<Grammar>, watch: &Watch) -> Outcome {
        let own = grammar
            .samples
            .iter()
            .find(|sample| sample.rule.as_ref().is_none_or(|rule| *rule == grammar.start.name));
        let input =
            self.input.or_else(|| own.map(|sample| sample.input.clone())).unwrap_or_default();
        let demand =
            if self.wanted == Wanted::FirstComplete { Demand::FirstComplete } else { Demand::All };
        let request =
            Request { input, mode: self.mode.unwrap_or(grammar.mode), demand, limits: self.limits };
        let review = self.review.filter(|review| review.mode == request.mode);
        let review = review.unwrap_or_else(|| Arc::new(Review::new(&grammar, request.mode, watch)));
        let run = Run::new(grammar, request, watch);

        let pairs = || run.pairs().iter().copied();
        let most_complete = if self.wanted == Wanted::FirstComplete { 1 } else { usize::MAX };
        let fingerprint =
            |pair| FxBuildHasher.hash_one((run.brief_value(pair, 64), run.graph[pair].rest));
        let prints: Vec<_> = pairs().take(COMPARED).map(|pair| (pair, fingerprint(pair))).collect();
        let is_added =
            |print| self.previous.as_ref().is_some_and(|previous| !previous.contains(print));
        Outcome {
            spine: Spine::new(&run.graph),
            wanted: self.wanted,
            complete: pairs().filter(|&pair| run.is_complete(pair)).take(most_complete).collect(),
            best: pairs().rev().max_by_key(|&pair| run.graph[pair].rest),
            added: prints
                .iter()
                .filter(|(_, print)| is_added(print))
                .map(|&(pair, _)| pair)
                .collect(),
            fingerprints: Arc::new(prints.iter().map(|&(_, print)| print).collect()),
            notice: Notice::of(&run, &review, watch),
            review,
            run,
        }
    }
}

impl Outcome {
    pub(super) fn fingerprints(&self) -> Arc<Fingerprints> {
        Arc::clone(&self.fingerprints)
    }

    /// The most alternatives that an early call has, so that one height serves the whole run.
    pub fn widest_choice(&self) -> usize {
        self.run
            .graph
            .calls()
            .take(1000)
            .map(|call| self.run.alternative_count(call))
            .max()
            .unwrap_or(1)
    }
}
