//! Writes the graph. Open segments nest, so what they have so far lives on two stacks.

use std::ops::Range;

use super::count::Count;
use super::graph::{
    Call, CallId, Ending, Entry, Event, Graph, Origin, Pair, PairId, Role, Segment, SegmentId,
};
use crate::lang::{Parser, Value};

pub(super) struct Recorder {
    pub graph: Graph,
    events: Vec<Event>,
    pairs: Vec<PairId>,
}

/// A segment being written, and where its part of each stack begins.
#[derive(Clone, Copy)]
pub(super) struct Open {
    pub segment: SegmentId,
    events: u32,
    pairs: u32,
}

impl Recorder {
    pub fn new() -> Self {
        Self { graph: super::spare::empty_graph(), events: Vec::new(), pairs: Vec::new() }
    }

    /// Starts the reader of the result, which belongs to the root call that is entered next.
    pub fn open_top(&mut self) -> Open {
        self.open(Graph::ROOT, None)
    }

    #[inline(always)]
    pub fn enter(&mut self, parser: Parser, at: u32, role: Role) -> Open {
        let open = self.open(CallId::new(self.graph.calls.len()), Some(role));
        self.graph.calls.push(Call { parser, at, first: open.segment, last: open.segment });
        open
    }

    pub fn resume(&mut self, call: CallId, role: Role) -> Open {
        let open = self.open(call, Some(role));
        let previous = std::mem::replace(&mut self.graph[call].last, open.segment);
        self.graph[previous].next = Some(open.segment);
        open
    }

    #[inline(always)]
    fn open(&mut self, call: CallId, role: Option<Role>) -> Open {
        let segment = SegmentId::new(self.graph.segments.len());
        if let Some(role) = role {
            self.events.push(Event::Runs(segment, role));
        }
        let (ending, steps) = (Ending::Running, Count::ZERO);
        self.graph.segments.push(Segment {
            call,
            next: None,
            ending,
            steps,
            blame: None,
            events: 0..0,
            pairs: 0..0,
        });
        Open { segment, events: self.events.len() as u32, pairs: self.pairs.len() as u32 }
    }

    /// Adds an event to the innermost open segment.
    #[inline]
    pub fn event(&mut self, event: Event) {
        self.events.push(event);
    }

    #[inline]
    pub fn make_pair(&mut self, open: Open, value: Value, rest: u32, origin: Origin) -> PairId {
        let event = self.events.len() as u32 - open.events;
        self.graph.pairs.push(Pair { value, rest, origin, segment: open.segment, event });
        PairId::new(self.graph.pairs.len() - 1)
    }

    /// Adds a pair to the result of the innermost open segment.
    #[inline]
    pub fn keep(&mut self, pair: PairId) {
        self.pairs.push(pair);
    }

    #[inline]
    pub fn kept(&self, open: Open) -> &[PairId] {
        &self.pairs[open.pairs as usize..]
    }

    /// An atom has no events, and is a quarter of all calls.
    #[inline]
    pub fn close_atom(&mut self, open: Open, ending: Ending) {
        let pairs = self.take_pairs(open);
        let segment = &mut self.graph[open.segment];
        segment.blame = (pairs.is_empty() && ending == Ending::Returns).then_some(segment.call);
        (segment.ending, segment.steps, segment.pairs) = (ending, Count::ONE, pairs);
    }

    #[inline]
    fn take_pairs(&mut self, open: Open) -> Range<u32> {
        let start = self.graph.results.len() as u32;
        // Mostly none or one, for which a loop beats a call to copy memory.
        for &pair in &self.pairs[open.pairs as usize..] {
            self.graph.results.push(pair);
        }
        self.pairs.truncate(open.pairs as usize);
        start..self.graph.results.len() as u32
    }

    pub fn close(&mut self, open: Open, ending: Ending) {
        let pairs = self.take_pairs(open);
        let graph = &mut self.graph;
        let events = &self.events[open.events as usize..];
        let (start, has_no_pair) = (graph.entries.len() as u32, pairs.is_empty());
        let mut steps = if open.segment == Graph::TOP { Count::ZERO } else { Count::ONE };
        for &event in events {
            graph.entries.push(Entry { event, offset: steps });
            let taken =
                if let Event::Runs(operand, _) = event { graph[operand].steps } else { Count::ONE };
            steps = graph.counts.sum(steps, taken);
        }
        if ending != Ending::Interrupted {
            steps = graph.counts.sum(steps, Count::ONE);
        }
        let segment = &mut graph[open.segment];
        (segment.ending, segment.steps) = (ending, steps);
        (segment.events, segment.pairs) = (start..start + events.len() as u32, pairs);
        if has_no_pair && graph.fails(open.segment) {
            graph[open.segment].blame = Some(blame(graph, graph[open.segment].call, events));
        }
        self.events.truncate(open.events as usize);
    }

    /// To be called now and then.
    pub fn make_room(&mut self) {
        let Graph { calls, segments, pairs, entries, .. } = &mut self.graph;
        make_room(calls);
        make_room(segments);
        make_room(pairs);
        make_room(entries);
    }

    pub fn bytes(&self) -> usize {
        self.graph.bytes() + size_of_val(&*self.events) + size_of_val(&*self.pairs)
    }

    pub fn finish(self) -> Graph {
        let mut graph = self.graph;
        let resumed_calls = graph.segments.len() > graph.calls.len() + 1;
        if resumed_calls {
            gather_pairs_by_call(&mut graph);
        }
        graph
    }
}

/// The failure that got furthest among the operands that failed. A call is itself to blame if
/// none failed, or if several alternatives did without getting anywhere.
fn blame(graph: &Graph, call: CallId, events: &[Event]) -> CallId {
    let operands = events.iter().rev().filter_map(|event| match *event {
        Event::Runs(operand, _) => graph[operand].blame,
        _ => None,
    });
    let has_alternatives = matches!(events.last(), Some(Event::Runs(_, Role::Alternative(1..))));
    let furthest = operands.max_by_key(|&culprit| graph[culprit].at);
    furthest
        .filter(|&culprit| !has_alternatives || graph[culprit].at > graph[call].at)
        .unwrap_or(call)
}

fn gather_pairs_by_call(graph: &mut Graph) {
    let mut results = Vec::with_capacity(graph.results.len());
    for call in graph.calls() {
        let mut next = Some(graph[call].first);
        while let Some(segment) = next {
            let start = results.len() as u32;
            results.extend_from_slice(graph.pairs_in(segment));
            graph[segment].pairs = start..results.len() as u32;
            next = graph[segment].next;
        }
    }
    graph[Graph::TOP].pairs = 0..0;
    graph.results = results;
}

/// Big tables grow by a quarter, as doubling would claim twice the memory limit in addresses.
fn make_room<T>(table: &mut Vec<T>) {
    const BIG: usize = 1 << 20;
    if table.len() > BIG && table.capacity() - table.len() < BIG / 16 {
        table.reserve_exact(table.len() / 4);
    }
}
