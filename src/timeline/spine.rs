//! A short cut to the steps that lie deep in a run.

use num_bigint::BigUint;

use super::{Frame, Path};
use crate::engine::{Event, Graph};

/// The stack that follows, at each call, the operand with the most steps. A long input makes it
/// as deep as the input is long, and nearly every step is a short descent from some point of it.
#[derive(Debug, Default)]
pub(crate) struct Spine {
    frames: Vec<Frame>,
    /// Outermost first, so each lies within the one before.
    marks: Vec<Mark>,
}

/// The operand that runs below the first `depth` frames.
#[derive(Debug)]
struct Mark {
    depth: usize,
    /// The steps of the run that come before its first, and before the one after its last.
    start: BigUint,
    end: BigUint,
}

const FRAMES_PER_MARK: usize = 256;

impl Spine {
    pub fn new(graph: &Graph) -> Self {
        let (mut spine, mut start) = (Self::default(), BigUint::ZERO);
        let mut segment = Graph::TOP;
        while !graph.is_empty() {
            let operands =
                graph.entries(segment).iter().enumerate().filter_map(|(event, entry)| match entry
                    .event
                {
                    Event::Runs(operand, _) => Some((event, operand)),
                    _ => None,
                });
            let Some((event, operand)) =
                operands.max_by_key(|&(_, operand)| graph.counts.rough_size(graph[operand].steps))
            else {
                break;
            };
            let frame = Frame::in_event(segment, event);
            frame.add_offset(graph, &mut start);
            spine.frames.push(frame);
            segment = operand;
            if spine.frames.len() % FRAMES_PER_MARK == 0 {
                let end = &start + graph.counts.get(graph[operand].steps);
                spine.marks.push(Mark { depth: spine.frames.len(), start: start.clone(), end });
            }
        }
        spine
    }

    /// The step with `before` steps before it, which must be fewer than the run has.
    pub(super) fn path_after(&self, graph: &Graph, before: BigUint) -> Path {
        let enclosing =
            self.marks.partition_point(|mark| mark.start <= before && before < mark.end);
        match self.marks[..enclosing].last() {
            Some(mark) => {
                let mut frames = Vec::with_capacity(mark.depth + 2 * FRAMES_PER_MARK);
                frames.extend_from_slice(&self.frames[..mark.depth]);
                Path::after(graph, frames, before - &mark.start)
            }
            None => Path::after(graph, Vec::new(), before),
        }
    }
}
