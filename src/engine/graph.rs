//! The record of a run: calls, what happened in each, and the pairs that they made.

use std::num::NonZeroU32;
use std::ops::{Index, IndexMut, Range};

use super::count::{Count, Counts};
use crate::lang::{Parser, Value};

macro_rules! id {
    ($id:ident indexes $table:ident of $item:ty) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub(crate) struct $id(NonZeroU32);

        impl $id {
            pub(super) const fn new(index: usize) -> Self {
                Self(NonZeroU32::MIN.saturating_add(index as u32))
            }

            /// Dense, so that tables about these can be vectors.
            pub fn index(self) -> usize {
                self.0.get() as usize - 1
            }
        }

        impl Index<$id> for Graph {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$table[id.index()]
            }
        }

        impl IndexMut<$id> for Graph {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$table[id.index()]
            }
        }
    };
}

id!(CallId indexes calls of Call);
id!(SegmentId indexes segments of Segment);
id!(PairId indexes pairs of Pair);

/// A parser at a position.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Call {
    pub parser: Parser,
    /// A byte offset in text, or the index of a token.
    pub at: u32,
    pub first: SegmentId,
    pub last: SegmentId,
}

/// What a call does between being entered or resumed and giving control back. In `list` mode a
/// call has one segment for each pair and a last one that finds no more; otherwise it has one.
///
/// Its steps are an opening, those of its events, and a closing. An atom's are a single one.
#[derive(Clone, Debug)]
pub(crate) struct Segment {
    pub call: CallId,
    pub next: Option<SegmentId>,
    pub ending: Ending,
    pub steps: Count,
    /// For a call that returned no pair: the furthest atom or filter to blame for it.
    pub blame: Option<CallId>,
    pub(super) events: Range<u32>,
    pub(super) pairs: Range<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// Still being computed. A finished graph has none.
    Running,
    /// The call has no more pairs.
    Returns,
    /// The call hands over a pair, and waits to be resumed.
    Suspends,
    /// The run stopped here: a loop, a limit or an error.
    Halts,
    /// The run stopped inside the last event, so there is no closing step.
    Interrupted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    /// An operand runs, for as many steps as its segment has.
    Runs(SegmentId, Role),
    Joins(PairId),
    /// An equal pair is in the set already.
    Merges {
        made: PairId,
        into: PairId,
    },
    /// A filter drops its operand's pair.
    Rejects(PairId),
    /// A bind turns its operand's pair into the parser to run next.
    Builds(PairId, Parser),
    /// The alternatives from this one on are not tried.
    Skips(u32),
    /// The first complete parse is found, and nothing more is demanded.
    Stops,
}

/// What an operand is to the call that runs it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// The first or only operand.
    Inner,
    Alternative(u32),
    /// It runs on the rest of this pair.
    After(PairId),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub event: Event,
    /// The steps of the segment that come before it.
    pub offset: Count,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    pub value: Value,
    pub rest: u32,
    pub origin: Origin,
    /// The segment that made it, and the index of the event in which it did.
    pub segment: SegmentId,
    pub event: u32,
}

/// The pairs that a pair was made from. They were all made before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// An atom's match, or the empty list of `many`.
    Nothing,
    /// Through a map or a filter.
    Inner(PairId),
    Alternative(u32, PairId),
    /// By a sequence, a bind or `many`.
    Both(PairId, PairId),
}

impl Origin {
    pub fn pairs(self) -> impl DoubleEndedIterator<Item = PairId> {
        let pairs = match self {
            Self::Nothing => [None, None],
            Self::Inner(pair) | Self::Alternative(_, pair) => [Some(pair), None],
            Self::Both(left, right) => [Some(left), Some(right)],
        };
        pairs.into_iter().flatten()
    }
}

#[derive(Debug, Default)]
pub(crate) struct Graph {
    pub(super) calls: Vec<Call>,
    pub(super) segments: Vec<Segment>,
    pub(super) pairs: Vec<Pair>,
    /// Each segment's events, in the order in which the segments ended.
    pub(super) entries: Vec<Entry>,
    /// Each segment's pairs. Once the run is over, those of one call are adjacent.
    pub(super) results: Vec<PairId>,
    pub counts: Counts,
    /// The call that demanded its own result, if the run ended in a loop.
    pub looping: Option<CallId>,
}

impl Graph {
    /// The reader of the result. It runs the root's segments and has no opening or closing step.
    pub const TOP: SegmentId = SegmentId::new(0);
    pub const ROOT: CallId = CallId::new(0);

    /// No parser was entered: it could not be built, or the lexer failed.
    pub fn is_empty(&self) -> bool {
        self.calls.is_empty()
    }

    pub fn steps(&self) -> num_bigint::BigUint {
        self.counts.get(self.segments.first().map_or(Count::ZERO, |top| top.steps))
    }

    pub fn calls(&self) -> impl DoubleEndedIterator<Item = CallId> + ExactSizeIterator + use<> {
        (0..self.calls.len()).map(CallId::new)
    }

    pub fn segments(
        &self,
    ) -> impl DoubleEndedIterator<Item = SegmentId> + ExactSizeIterator + use<> {
        (0..self.segments.len()).map(SegmentId::new)
    }

    /// In the order in which they were made, those that merged included.
    pub fn pairs(&self) -> impl DoubleEndedIterator<Item = PairId> + ExactSizeIterator + use<> {
        (0..self.pairs.len()).map(PairId::new)
    }

    pub fn entries(&self, segment: SegmentId) -> &[Entry] {
        let Range { start, end } = self[segment].events;
        &self.entries[start as usize..end as usize]
    }

    pub fn segments_of(&self, call: CallId) -> impl Iterator<Item = SegmentId> {
        std::iter::successors(Some(self[call].first), |&segment| self[segment].next)
    }

    /// The pairs that one segment added to its call.
    #[inline]
    pub fn pairs_in(&self, segment: SegmentId) -> &[PairId] {
        let Range { start, end } = self[segment].pairs;
        &self.results[start as usize..end as usize]
    }

    /// The pairs that a call has when this segment of it ends.
    pub fn pairs_through(&self, segment: SegmentId) -> &[PairId] {
        let first = self[self[segment].call].first;
        &self.results[self[first].pairs.start as usize..self[segment].pairs.end as usize]
    }

    pub fn pairs_of(&self, call: CallId) -> &[PairId] {
        self.pairs_through(self[call].last)
    }

    pub fn call_of(&self, pair: PairId) -> &Call {
        &self[self[self[pair].segment].call]
    }

    /// The part of the input that a pair parsed.
    pub fn extent(&self, pair: PairId) -> Range<u32> {
        self.call_of(pair).at..self[pair].rest
    }

    /// Whether this segment is the whole of a call that returned no pair.
    pub fn fails(&self, id: SegmentId) -> bool {
        let segment = &self[id];
        segment.ending == Ending::Returns
            && segment.pairs.is_empty()
            && self[segment.call].first == id
    }

    /// The call to blame if this one returned no pair.
    pub fn culprit(&self, call: CallId) -> CallId {
        self[self[call].first].blame.unwrap_or(call)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.calls)
            + size_of_val(&*self.segments)
            + size_of_val(&*self.pairs)
            + size_of_val(&*self.entries)
            + size_of_val(&*self.results)
            + self.counts.bytes()
    }
}
