//! The step that shows what an explanation says.

use crate::engine::{CallId, PairId, Run};
use crate::source::Span;
use crate::timeline::{Cursor, Step, StepKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sight {
    End,
    Entry(CallId),
    /// Where a call fails, drops a pair, commits or returns.
    Decision(CallId),
    Pair(PairId),
    /// The first decision of any parser that is written here.
    Written(Span),
}

impl Sight {
    /// `None` if the run never gets there. It may search the whole graph.
    pub fn find(self, run: &Run) -> Option<Cursor> {
        let graph = &run.graph;
        let decides = |step: Step| {
            step.is_failure()
                || matches!(step.kind, StepKind::Skips(_) | StepKind::Returns | StepKind::Matches)
        };
        match self {
            Self::End => Cursor::last(graph),
            Self::Entry(call) => Cursor::find(graph, |step| step.call == call),
            Self::Decision(call) => Cursor::find(graph, |step| step.call == call && decides(step)),
            Self::Pair(pair) => Cursor::find(graph, |step| step.makes(graph, pair)),
            Self::Written(span) => {
                let site = |call: CallId| run.node(graph[call].parser).site;
                if graph.looping.is_some_and(|call| site(call) == span) {
                    return Cursor::last(graph);
                }
                let sites = graph.calls().map(site).filter(|site| site.contains(span));
                let nearest = sites.min_by_key(|site| site.end - site.start)?;
                let is_there = |step: Step| site(step.call) == nearest;
                let tells = |step: Step| matches!(step.kind, StepKind::Skips(_) | StepKind::Halts);
                Cursor::find(graph, |step| is_there(step) && tells(step))
                    .or_else(|| Cursor::find(graph, |step| is_there(step) && decides(step)))
                    .or_else(|| Cursor::find(graph, is_there))
            }
        }
    }
}
