//! Steps against the length of the input, measured on its beginnings.

use num_bigint::BigUint;

use crate::engine::{Run, Status};
use crate::explain::vary;
use crate::lang::Watch;
use crate::notation::Feed;

const MOST_POINTS: usize = 24;
/// Of a longer input, only so many items are used.
const LONGEST: usize = 2_000;
const WORK: u64 = 2_000_000;

#[derive(Debug)]
pub(crate) struct Growth {
    /// `characters` or `tokens`.
    pub unit: &'static str,
    /// A length on which the run does not end well has no point.
    pub points: Vec<Point>,
}

#[derive(Debug)]
pub(crate) struct Point {
    pub length: usize,
    pub steps: BigUint,
    pub memoised_steps: usize,
}

impl Growth {
    pub fn of(run: &Run, watch: &Watch) -> Self {
        let text = &run.request.input;
        let (unit, ends): (_, Vec<_>) = match run.grammar.feed {
            Feed::Text => {
                let ends = text.char_indices().map(|(at, character)| at + character.len_utf8());
                ("characters", ends.take(LONGEST).collect())
            }
            _ => ("tokens", run.token_spans.iter().map(|span| span.end).take(LONGEST).collect()),
        };
        let (count, mut points) = (ends.len().min(MOST_POINTS), Vec::new());
        for length in (1..=count).map(|point| point * ends.len() / count) {
            let part =
                vary(run, text[..ends[length - 1]].to_owned(), run.request.mode, WORK, watch);
            let (steps, memoised_steps) = (part.graph.steps(), super::memoised_steps(&part));
            match part.status() {
                Status::Ok => points.push(Point { length, steps, memoised_steps }),
                Status::Limit => break,
                Status::Loops | Status::Error => {}
            }
        }
        Self { unit, points }
    }
}
