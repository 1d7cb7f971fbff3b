//! The state of each alternative of a call, at a step.

use super::{Frame, Path};
use crate::engine::{CallId, Ending, Event, Graph, PairId, Role, Run, SegmentId};
use crate::lang::{Kind, Parser};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LaneState {
    Waiting,
    /// The call is open at this depth of the stack.
    Running(usize),
    /// A lazy list that may have more pairs.
    Paused,
    Succeeded,
    Failed,
    Skipped,
    NeverDemanded,
    /// The run ends in it.
    Halted,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lane {
    pub parser: Parser,
    pub state: LaneState,
    pub call: Option<CallId>,
    /// How many of the call's pairs exist so far.
    pub found: usize,
    /// How many of them were in the set already.
    pub merged: usize,
}

impl Lane {
    fn waiting(parser: Parser) -> Self {
        Self { parser, state: LaneState::Waiting, call: None, found: 0, merged: 0 }
    }

    pub fn pairs(self, graph: &Graph) -> &[PairId] {
        self.call.map_or(&[], |call| &graph.pairs_of(call)[..self.found])
    }

    fn finish(&mut self, graph: &Graph, segment: SegmentId) {
        (self.call, self.found) = (Some(graph[segment].call), graph.pairs_through(segment).len());
        self.state = match graph[segment].ending {
            Ending::Suspends => LaneState::Paused,
            Ending::Returns if self.found == 0 => LaneState::Failed,
            Ending::Returns => LaneState::Succeeded,
            Ending::Running | Ending::Halts | Ending::Interrupted => LaneState::Halted,
        };
    }

    /// Takes its state from the call that is open at a depth of the stack.
    fn follow(&mut self, run: &Run, path: &Path, depth: usize) {
        let graph = &run.graph;
        let frame = path.frame(graph, depth);
        let call = frame.call(graph);
        if frame.is_closing(graph) || run.is_atom(graph[call].parser) {
            return self.finish(graph, frame.segment);
        }
        (self.call, self.found, self.state) =
            (Some(call), frame.pairs(graph).len(), LaneState::Running(depth));
    }
}

/// The lanes of the call at a depth of the stack. A call that is no choice has one: itself.
pub(crate) fn lanes(run: &Run, path: &Path, depth: usize) -> Vec<Lane> {
    let graph = &run.graph;
    let frame = path.frame(graph, depth);
    let parser = graph[frame.call(graph)].parser;
    let Kind::Choice(choice) = run.node(parser).kind else {
        let mut lane = Lane::waiting(parser);
        lane.follow(run, path, depth);
        return vec![lane];
    };

    let mut lanes: Vec<_> = run.heap().alternatives(choice).map(Lane::waiting).collect();
    let mut current = 0;
    for event in events_of_call(graph, frame) {
        match event {
            Event::Runs(segment, Role::Alternative(index)) => {
                current = index as usize;
                lanes[current].finish(graph, segment);
            }
            Event::Merges { .. } => lanes[current].merged += 1,
            Event::Skips(from) => {
                lanes[from as usize..].iter_mut().for_each(|lane| lane.state = LaneState::Skipped)
            }
            _ => {}
        }
    }
    if matches!(frame.event(graph), Some(Event::Runs(..))) {
        lanes[current].follow(run, path, depth + 1);
    } else if frame.is_closing(graph) {
        mark_last_state(graph, frame, &mut lanes);
    }
    lanes
}

fn events_of_call(graph: &Graph, frame: Frame) -> impl Iterator<Item = Event> {
    let earlier =
        graph.segments_of(frame.call(graph)).take_while(move |&segment| segment != frame.segment);
    earlier
        .flat_map(|segment| graph.entries(segment))
        .map(|entry| entry.event)
        .chain(frame.events_so_far(graph))
}

/// Explains the lanes that are still waiting when a call gives up control for the last time.
fn mark_last_state(graph: &Graph, frame: Frame, lanes: &mut [Lane]) {
    let segment = &graph[frame.segment];
    let stopped = graph.entries(Graph::TOP).last().is_some_and(|entry| entry.event == Event::Stops);
    let unfinished = lanes
        .iter_mut()
        .filter(|lane| matches!(lane.state, LaneState::Waiting | LaneState::Paused));
    match segment.ending {
        Ending::Halts => unfinished.take(1).for_each(|lane| lane.state = LaneState::Halted),
        Ending::Suspends if stopped && segment.next.is_none() => {
            unfinished
                .filter(|lane| lane.state == LaneState::Waiting)
                .for_each(|lane| lane.state = LaneState::NeverDemanded);
        }
        _ => {}
    }
}

/// Why a call returned no pair: `wanted "b", found "a"`.
pub(crate) fn failure_reason(run: &Run, call: CallId, width: usize) -> String {
    let graph = &run.graph;
    let culprit = graph[graph.culprit(call)];
    let rejected = graph.entries(culprit.first).iter().find_map(|entry| match entry.event {
        Event::Rejects(pair) => Some(pair),
        _ => None,
    });
    match rejected {
        Some(pair) => format!("the filter drops {}", run.brief_value(pair, width)),
        None if culprit.first == graph[call].first
            && matches!(run.node(culprit.parser).kind, Kind::Choice(_)) =>
        {
            format!("no alternative fits {}", run.found_at(culprit.parser, culprit.at, width))
        }
        None => format!(
            "wanted {}, found {}",
            run.labeller().wanted(culprit.parser, width),
            run.found_at(culprit.parser, culprit.at, width)
        ),
    }
}
