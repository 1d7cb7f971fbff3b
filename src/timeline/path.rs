//! A step, as the stack of calls that are open at it: a path from the top of the graph.

use num_bigint::BigUint;

use super::{Step, StepKind};
use crate::engine::{CallId, Count, Ending, Event, Graph, PairId, Role, Run, SegmentId};
use crate::lang::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub fn reversed(self) -> Self {
        match self {
            Self::Forward => Self::Backward,
            Self::Backward => Self::Forward,
        }
    }
}

/// An open call, and how far it has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Frame {
    pub segment: SegmentId,
    /// 0 at the opening step, `n` in the segment's `n`th event, and one more at the closing step.
    place: u32,
}

impl Frame {
    /// Where a walk in this direction enters a segment.
    fn entering(graph: &Graph, segment: SegmentId, direction: Direction) -> Self {
        let closes =
            graph[segment].ending != Ending::Interrupted && graph[segment].steps != Count::ONE;
        let place = match direction {
            Direction::Forward => u32::from(segment == Graph::TOP),
            Direction::Backward => graph.entries(segment).len() as u32 + u32::from(closes),
        };
        Self { segment, place }
    }

    pub(super) fn in_event(segment: SegmentId, event: usize) -> Self {
        Self { segment, place: event as u32 + 1 }
    }

    fn moved(self, graph: &Graph, direction: Direction) -> Option<Self> {
        let place = match direction {
            _ if self == Self::entering(graph, self.segment, direction.reversed()) => return None,
            Direction::Forward => self.place + 1,
            Direction::Backward => self.place - 1,
        };
        Some(Self { place, ..self })
    }

    pub fn call(self, graph: &Graph) -> CallId {
        graph[self.segment].call
    }

    pub fn event(self, graph: &Graph) -> Option<Event> {
        graph
            .entries(self.segment)
            .get(self.place.checked_sub(1)? as usize)
            .map(|entry| entry.event)
    }

    /// The events of this segment that have begun.
    pub fn events_so_far(self, graph: &Graph) -> impl Iterator<Item = Event> {
        graph.entries(self.segment).iter().take(self.place as usize).map(|entry| entry.event)
    }

    pub fn is_closing(self, graph: &Graph) -> bool {
        self.place as usize > graph.entries(self.segment).len()
    }

    /// The call's pairs so far, those of its earlier segments included.
    pub fn pairs(self, graph: &Graph) -> &[PairId] {
        let (all, own) = (graph.pairs_through(self.segment), graph.pairs_in(self.segment));
        let is_atom = graph[self.segment].steps == Count::ONE;
        let made = own.partition_point(|&pair| is_atom || graph[pair].event < self.place);
        &all[..all.len() - own.len() + made]
    }

    /// The step at which this frame is the innermost.
    fn step(self, graph: &Graph) -> Step {
        let segment = &graph[self.segment];
        let kind = match (self.event(graph), segment.ending) {
            (Some(Event::Runs(..)), _) => unreachable!("a path never ends at an operand"),
            (Some(Event::Joins(pair)), _) => StepKind::Joins(pair),
            (Some(Event::Merges { made, into }), _) => StepKind::Merges { made, into },
            (Some(Event::Rejects(pair)), _) => StepKind::Rejects(pair),
            (Some(Event::Builds(pair, parser)), _) => StepKind::Builds(pair, parser),
            (Some(Event::Skips(from)), _) => StepKind::Skips(from),
            (Some(Event::Stops), _) => StepKind::Stops,
            (None, _) if self.place == 0 && segment.steps != Count::ONE => {
                if graph[segment.call].first == self.segment {
                    StepKind::Enters
                } else {
                    StepKind::Resumes
                }
            }
            (None, Ending::Halts) => StepKind::Halts,
            (None, Ending::Suspends) => StepKind::Suspends,
            (None, _) if self.place > 0 => StepKind::Returns,
            (None, _) if graph.fails(self.segment) => StepKind::Fails,
            (None, _) => StepKind::Matches,
        };
        Step { call: segment.call, segment: self.segment, kind }
    }

    /// Adds the steps of the segment that come before this place.
    pub(super) fn add_offset(self, graph: &Graph, number: &mut BigUint) {
        let (offset, less) = self.offset(graph);
        graph.counts.add_to(number, offset);
        *number -= less;
    }

    pub(super) fn take_offset(self, graph: &Graph, number: &mut BigUint) {
        let (offset, less) = self.offset(graph);
        *number += less;
        graph.counts.take_from(number, offset);
    }

    /// As a difference, because the closing step is known only as the segment's last.
    fn offset(self, graph: &Graph) -> (Count, u32) {
        match self.place.checked_sub(1).map(|event| graph.entries(self.segment).get(event as usize))
        {
            None => (Count::ZERO, 0),
            Some(Some(entry)) => (entry.offset, 0),
            Some(None) => (graph[self.segment].steps, 1),
        }
    }
}

/// Never empty: it starts with the reader of the result, which is no call of the user's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Path(pub(super) Vec<Frame>);

impl Path {
    /// The first step going forward, or the last going backward. `None` if there are no steps.
    pub fn start(graph: &Graph, direction: Direction) -> Option<Self> {
        (!graph.is_empty()).then(|| {
            let mut path = Self(vec![Frame::entering(graph, Graph::TOP, direction)]);
            path.descend(graph, direction);
            path
        })
    }

    /// The step with `before` steps before it in the operand that `frames` lead to, or in the run.
    pub(super) fn after(graph: &Graph, mut frames: Vec<Frame>, mut before: BigUint) -> Self {
        let mut next = Some(match frames.last().and_then(|frame| frame.event(graph)) {
            Some(Event::Runs(operand, _)) => operand,
            _ => Graph::TOP,
        });
        while let Some(segment) = next {
            let entries = graph.entries(segment);
            let begun = entries
                .partition_point(|entry| graph.counts.compare(entry.offset, &before).is_le());
            let mut frame = Frame { segment, place: begun as u32 };
            frame.take_offset(graph, &mut before);
            let (operand, steps) = match frame.event(graph) {
                Some(Event::Runs(operand, _)) => (Some(operand), graph[operand].steps),
                _ => (None, Count::ONE),
            };
            let closing = graph.counts.compare(steps, &before).is_le();
            frame.place += u32::from(closing);
            frames.push(frame);
            next = operand.filter(|_| !closing);
        }
        Self(frames)
    }

    fn innermost(&self) -> Frame {
        self.0[self.0.len() - 1]
    }

    fn descend(&mut self, graph: &Graph, direction: Direction) {
        while let Some(Event::Runs(operand, _)) = self.innermost().event(graph) {
            self.0.push(Frame::entering(graph, operand, direction));
        }
    }

    pub fn step(&self, graph: &Graph) -> Step {
        self.innermost().step(graph)
    }

    /// The open calls, outermost first. Empty only when a lazy list has been left for good.
    pub fn stack(&self) -> &[Frame] {
        &self.0[1..]
    }

    /// Which of its caller's alternatives the call at this depth of the stack is, from 0. A second
    /// name for a rule is a choice of one, which nobody thinks of as having alternatives.
    pub fn alternative(&self, run: &Run, depth: usize) -> Option<usize> {
        let caller = self.0.get(depth)?;
        let Event::Runs(_, Role::Alternative(index)) = caller.event(&run.graph)? else {
            return None;
        };
        (run.alternative_count(caller.call(&run.graph)) > 1).then_some(index as usize)
    }

    /// The call at a depth of the stack. When the stack is empty, the root as it was left.
    pub fn frame(&self, graph: &Graph, depth: usize) -> Frame {
        let left = || Frame::entering(graph, graph[Graph::ROOT].last, Direction::Backward);
        self.stack().get(depth).copied().unwrap_or_else(left)
    }

    /// The depth of the innermost rule or choice: the call whose alternatives are being tried.
    pub fn running_rule(&self, run: &Run) -> usize {
        const LOOK_BACK: usize = 4096;
        let has_lanes = |frame: &Frame| {
            let node = run.node(run.graph[frame.call(&run.graph)].parser);
            match node.kind {
                Kind::Atom(_) => false,
                Kind::Choice(_) => true,
                _ => node.rule.is_some(),
            }
        };
        let nearest = self
            .stack()
            .iter()
            .enumerate()
            .rev()
            .take(LOOK_BACK)
            .find(|(_, frame)| has_lanes(frame));
        nearest.map_or(0, |(depth, _)| depth)
    }

    /// Moves one step. `false`, and no move, at the end.
    pub fn advance(&mut self, graph: &Graph, direction: Direction) -> bool {
        let moved = self
            .0
            .iter()
            .enumerate()
            .rev()
            .find_map(|(depth, frame)| Some((depth, frame.moved(graph, direction)?)));
        moved.map(|(depth, frame)| self.land(graph, depth, frame, direction)).is_some()
    }

    fn land(&mut self, graph: &Graph, depth: usize, frame: Frame, direction: Direction) {
        self.0.truncate(depth);
        self.0.push(frame);
        self.descend(graph, direction);
    }

    /// From the step at which a call begins, to the one at which it ends. Otherwise one step.
    pub(super) fn over(&mut self, graph: &Graph, direction: Direction) -> bool {
        let frame = self.innermost();
        let begins = frame == Frame::entering(graph, frame.segment, direction);
        if begins && frame.moved(graph, direction).is_some() {
            self.out(graph, direction)
        } else {
            self.advance(graph, direction)
        }
    }

    /// To the end of the innermost call that is not at its end already.
    pub(super) fn out(&mut self, graph: &Graph, direction: Direction) -> bool {
        let Some(depth) = self.0.iter().rposition(|frame| frame.moved(graph, direction).is_some())
        else {
            return false;
        };
        let end = Frame::entering(graph, self.0[depth].segment, direction.reversed());
        self.land(graph, depth, end, direction.reversed());
        true
    }

    /// The first step of an alternative of the call at a depth of the stack. A call that is no
    /// choice is its own one alternative.
    pub(super) fn into_alternative(
        mut self,
        graph: &Graph,
        depth: usize,
        alternative: u32,
    ) -> Option<Self> {
        let current = self.frame(graph, depth).segment;
        let start_in = |segment| {
            let roles = graph.entries(segment).iter().map(|entry| match entry.event {
                Event::Runs(_, Role::Alternative(index)) => Some(index),
                _ => None,
            });
            let is_choice = roles.clone().next().flatten().is_some();
            let found = roles.into_iter().position(|index| index == Some(alternative));
            found
                .map(|event| event as u32 + 1)
                .or((!is_choice).then_some(0))
                .map(|place| Frame { segment, place })
        };
        let target = graph.segments_of(graph[current].call).find_map(start_in)?;
        if target.segment != current || self.stack().is_empty() {
            let direction =
                if target.segment <= current { Direction::Backward } else { Direction::Forward };
            self = self.seek(graph, direction, |step| step.segment == target.segment)?;
            self.land(graph, self.0.len() - 1, target, Direction::Forward);
        } else {
            self.land(graph, depth + 1, target, Direction::Forward);
        }
        Some(self)
    }

    /// The nearest other step that is `wanted`. A segment without one is searched only once,
    /// so this costs at most the size of the graph, however many steps it passes.
    pub(super) fn seek(
        mut self,
        graph: &Graph,
        direction: Direction,
        wanted: impl Fn(Step) -> bool,
    ) -> Option<Self> {
        let mut barren = vec![false; graph.segments().len()];
        // Frames below this depth were open already, so only a part of their segments is searched.
        let mut partly_searched = self.0.len();
        loop {
            let frame = self.0.pop()?;
            let Some(mut frame) = frame.moved(graph, direction) else {
                barren[frame.segment.index()] |= self.0.len() >= partly_searched;
                partly_searched = partly_searched.min(self.0.len());
                continue;
            };
            loop {
                self.0.push(frame);
                match frame.event(graph) {
                    Some(Event::Runs(operand, _)) if barren[operand.index()] => break,
                    Some(Event::Runs(operand, _)) => {
                        frame = Frame::entering(graph, operand, direction)
                    }
                    _ if wanted(frame.step(graph)) => return Some(self),
                    _ => break,
                }
            }
        }
    }
}
