//! A cursor over the graph of calls: its moves, the state at a step, and the step's sentence.

mod cursor;
mod lanes;
mod path;
mod sentence;
mod spine;
mod step;

pub(crate) use cursor::Cursor;
pub(crate) use lanes::{Lane, LaneState, failure_reason, lanes};
pub(crate) use path::{Direction, Frame, Path};
pub(crate) use sentence::{counted, sentence};
pub(crate) use spine::Spine;
pub(crate) use step::{Step, StepKind};
