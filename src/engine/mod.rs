//! Runs a parser on an input, within a budget, and returns the graph of its calls.
//!
//! Each `(parser, position)` is evaluated once. The textbook's call tree, which can be
//! astronomically larger, is the unfolding of that graph.

mod atom;
mod combinator;
mod count;
mod cycle;
mod describe;
mod graph;
mod input;
mod lexing;
mod memo;
mod recorder;
mod run;
mod scheduler;
mod spare;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod textbook;

pub(crate) use count::Count;
pub(crate) use graph::{CallId, Ending, Event, Graph, Origin, PairId, Role, SegmentId};
pub(crate) use input::Input;
pub use run::Status;
pub(crate) use run::{Demand, Request, Run, Wanted, machine};
