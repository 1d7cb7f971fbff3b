//! One step of the textbook evaluation.

use crate::engine::{CallId, Graph, PairId, SegmentId};
use crate::lang::Parser;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub call: CallId,
    pub segment: SegmentId,
    pub kind: StepKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StepKind {
    Enters,
    /// A lazy list is asked for its next pair.
    Resumes,
    /// An atom gives its pairs.
    Matches,
    /// An atom gives none.
    Fails,
    /// A pair is made, by an action if there is one, and joins the call's result.
    Joins(PairId),
    Merges {
        made: PairId,
        into: PairId,
    },
    Rejects(PairId),
    Builds(PairId, Parser),
    /// The alternatives from this one on are not tried.
    Skips(u32),
    /// A lazy list hands over a pair.
    Suspends,
    Returns,
    /// A loop, a limit or an error ends the run.
    Halts,
    /// The first complete parse is found, and nothing more is demanded.
    Stops,
}

impl StepKind {
    /// As `trace --json` prints it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Enters => "enter",
            Self::Resumes => "resume",
            Self::Matches => "match",
            Self::Fails => "fail",
            Self::Joins(_) => "join",
            Self::Merges { .. } => "merge",
            Self::Rejects(_) => "reject",
            Self::Builds(..) => "bind",
            Self::Skips(_) => "skip",
            Self::Suspends => "yield",
            Self::Returns => "return",
            Self::Halts => "halt",
            Self::Stops => "stop",
        }
    }
}

impl Step {
    /// The pair that this step is about.
    pub fn pair(self, graph: &Graph) -> Option<PairId> {
        match self.kind {
            StepKind::Joins(pair) | StepKind::Merges { made: pair, .. } => Some(pair),
            StepKind::Rejects(pair) | StepKind::Builds(pair, _) => Some(pair),
            StepKind::Matches | StepKind::Suspends | StepKind::Skips(_) => {
                graph.pairs_in(self.segment).first().copied()
            }
            _ => None,
        }
    }

    /// Whether the call's result gains this pair here.
    pub fn makes(self, graph: &Graph, pair: PairId) -> bool {
        match self.kind {
            StepKind::Joins(made) | StepKind::Merges { made, .. } => made == pair,
            StepKind::Matches => graph[pair].segment == self.segment,
            _ => false,
        }
    }

    /// Whether a call gives up here, with no pair at all.
    pub fn ends_in_failure(self, graph: &Graph) -> bool {
        matches!(self.kind, StepKind::Fails | StepKind::Returns) && graph.fails(self.segment)
    }

    pub fn adds_pair(self) -> bool {
        matches!(self.kind, StepKind::Joins(_) | StepKind::Matches)
    }

    pub fn is_failure(self) -> bool {
        matches!(self.kind, StepKind::Fails | StepKind::Rejects(_) | StepKind::Halts)
    }
}
