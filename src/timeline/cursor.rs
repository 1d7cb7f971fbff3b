//! A step together with its number.

use num_bigint::BigUint;

use super::{Direction, Path, Spine, Step};
use crate::engine::{Graph, PairId};

/// Every move returns whether it moved. One that cannot leaves the cursor where it was.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cursor {
    path: Path,
    /// From 1.
    number: BigUint,
}

impl Cursor {
    /// `None` if the run has no steps.
    pub fn first(graph: &Graph) -> Option<Self> {
        Some(Self { path: Path::start(graph, Direction::Forward)?, number: 1u8.into() })
    }

    pub fn last(graph: &Graph) -> Option<Self> {
        Some(Self { path: Path::start(graph, Direction::Backward)?, number: graph.steps() })
    }

    /// `None` if the run has no step of that number.
    pub fn at(graph: &Graph, number: BigUint) -> Option<Self> {
        Self::along(graph, &Spine::default(), number)
    }

    /// As [`at`](Self::at), but a deep step costs little more than a shallow one.
    pub fn along(graph: &Graph, spine: &Spine, number: BigUint) -> Option<Self> {
        let exists = number != BigUint::ZERO && number <= graph.steps();
        exists.then(|| Self { path: spine.path_after(graph, &number - 1u8), number })
    }

    /// The first step of the run that is `wanted`.
    pub fn find(graph: &Graph, wanted: impl Fn(Step) -> bool) -> Option<Self> {
        let mut cursor = Self::first(graph)?;
        (wanted(cursor.step(graph)) || cursor.seek(graph, Direction::Forward, wanted))
            .then_some(cursor)
    }

    pub fn number(&self) -> &BigUint {
        &self.number
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn step(&self, graph: &Graph) -> Step {
        self.path.step(graph)
    }

    pub fn is_last(&self, graph: &Graph) -> bool {
        self.number == graph.steps()
    }

    pub fn advance(&mut self, graph: &Graph, direction: Direction) -> bool {
        let moved = self.path.advance(graph, direction);
        match direction {
            Direction::Forward => self.number += u8::from(moved),
            Direction::Backward => self.number -= u8::from(moved),
        }
        moved
    }

    /// From the step at which a call begins, to the one at which it ends. Otherwise one step.
    pub fn over(&mut self, graph: &Graph, direction: Direction) -> bool {
        self.jump(graph, |mut path| path.over(graph, direction).then_some(path))
    }

    /// To the end of the innermost call that is not at its end already.
    pub fn out(&mut self, graph: &Graph, direction: Direction) -> bool {
        self.jump(graph, |mut path| path.out(graph, direction).then_some(path))
    }

    /// To the nearest other step that is `wanted`, in time proportional to the graph at most.
    pub fn seek(
        &mut self,
        graph: &Graph,
        direction: Direction,
        wanted: impl Fn(Step) -> bool,
    ) -> bool {
        self.jump(graph, |path| path.seek(graph, direction, wanted))
    }

    /// To the step that made a pair: the latest so far, or else the next.
    pub fn go_to_pair(&mut self, graph: &Graph, pair: PairId) -> bool {
        let makes = |step: Step| step.makes(graph, pair);
        makes(self.step(graph))
            || self.seek(graph, Direction::Backward, makes)
            || self.seek(graph, Direction::Forward, makes)
    }

    /// To the step at which an alternative of the call at a depth of the stack is entered.
    pub fn go_to_alternative(&mut self, graph: &Graph, depth: usize, alternative: u32) -> bool {
        self.jump(graph, |path| path.into_alternative(graph, depth, alternative))
    }

    fn jump(&mut self, graph: &Graph, movement: impl FnOnce(Path) -> Option<Path>) -> bool {
        let Some(path) = movement(self.path.clone()) else { return false };
        let common = self.path.0.iter().zip(&path.0).take_while(|(old, new)| old == new).count();
        for frame in &path.0[common..] {
            frame.add_offset(graph, &mut self.number);
        }
        for frame in &self.path.0[common..] {
            frame.take_offset(graph, &mut self.number);
        }
        self.path = path;
        true
    }
}
