//! What a node of a tree stands for: a finished pair, or a call that has none to show yet.

use crate::engine::{CallId, Event, PairId, Role, Run};
use crate::lang::{Kind, Parser, Value};
use crate::timeline::{Lane, LaneState, Path, StepKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Subject {
    Pair(PairId),
    /// The call that is open at this depth of the stack.
    Open(usize),
    Failed(CallId),
    /// A parser that has not run.
    Hole(Parser),
    /// A part of a value.
    Value(Value),
}

impl Subject {
    /// The call at a depth of the stack: its pair or its failure if this step brings one.
    pub fn at_depth(run: &Run, path: &Path, depth: usize) -> Self {
        let graph = &run.graph;
        if depth + 1 < path.stack().len() {
            return Self::Open(depth);
        }
        let (step, frame) = (path.step(graph), path.frame(graph, depth));
        match step.kind {
            StepKind::Joins(pair) | StepKind::Merges { made: pair, .. } => Self::Pair(pair),
            StepKind::Enters
            | StepKind::Resumes
            | StepKind::Builds(..)
            | StepKind::Rejects(_)
            | StepKind::Halts => Self::Open(depth),
            _ => frame
                .pairs(graph)
                .last()
                .map_or(Self::Failed(frame.call(graph)), |&pair| Self::Pair(pair)),
        }
    }

    /// What an alternative has to show: what it is building, its latest pair, or how it failed.
    pub fn of_lane(run: &Run, path: &Path, lane: Lane) -> Self {
        match (lane.state, lane.call, lane.pairs(&run.graph).last()) {
            (LaneState::Running(depth), ..) => Self::at_depth(run, path, depth),
            (_, _, Some(&pair)) => Self::Pair(pair),
            (LaneState::Failed, Some(call), _) => Self::Failed(call),
            _ => Self::Hole(lane.parser),
        }
    }

    pub(super) fn call(self, run: &Run, path: Option<&Path>) -> Option<CallId> {
        let graph = &run.graph;
        match self {
            Self::Pair(pair) => Some(graph[graph[pair].segment].call),
            Self::Open(depth) => Some(path?.frame(graph, depth).call(graph)),
            Self::Failed(call) => Some(call),
            Self::Hole(_) | Self::Value(_) => None,
        }
    }

    pub(super) fn parser(self, run: &Run, path: Option<&Path>) -> Option<Parser> {
        match self {
            Self::Hole(parser) => Some(run.machine.resolved(parser)),
            _ => Some(run.graph[self.call(run, path)?].parser),
        }
    }

    /// The rule that this call was about to enter again when the run stopped.
    fn looping_operand(self, run: &Run, path: &Path) -> Option<Self> {
        let looping = run.graph.looping.filter(|&call| {
            run.rule_name(call).is_some() && path.step(&run.graph).kind == StepKind::Halts
        })?;
        let first = *run.heap().operands(self.parser(run, Some(path))?).first()?;
        (run.machine.resolved(first) == run.graph[looping].parser).then_some(Self::Failed(looping))
    }

    /// The first and the second operand, as far as they have got.
    pub(super) fn operands(self, run: &Run, path: Option<&Path>) -> [Option<Self>; 2] {
        let graph = &run.graph;
        let placed = |role, operand| match role {
            Role::After(pair) => [Some(Self::Pair(pair)), Some(operand)],
            Role::Inner | Role::Alternative(_) => [Some(operand), None],
        };
        let begun = match (self, path) {
            (Self::Pair(pair), _) => {
                let mut parts = graph[pair].origin.pairs().map(Self::Pair);
                return [parts.next(), parts.next()];
            }
            (Self::Open(depth), Some(path)) => match path.frame(graph, depth).event(graph) {
                Some(Event::Runs(_, role)) => placed(role, Self::at_depth(run, path, depth + 1)),
                Some(Event::Builds(pair, built)) => placed(Role::After(pair), Self::Hole(built)),
                Some(Event::Rejects(pair)) => placed(Role::Inner, Self::Pair(pair)),
                _ => [self.looping_operand(run, path), None],
            },
            (Self::Failed(call), _) => {
                let blame = graph[graph[call].first].blame;
                let to_blame =
                    graph.entries(graph[call].first).iter().find_map(|entry| match entry.event {
                        Event::Runs(operand, role) if graph[operand].blame == blame => {
                            Some(placed(role, Self::Failed(graph[operand].call)))
                        }
                        _ => None,
                    });
                to_blame.unwrap_or_default()
            }
            _ => [None, None],
        };
        let holes = match self.parser(run, path).map(|parser| run.node(parser).kind) {
            Some(Kind::Sequence { left, right, .. }) => [Some(left), Some(right)],
            Some(Kind::Map { inner, .. } | Kind::Bind { inner, .. } | Kind::Many(inner)) => {
                [Some(inner), None]
            }
            _ => [None, None],
        };
        [0, 1].map(|side| begun[side].or(holes[side].map(Self::Hole)))
    }
}
