//! Why a grammar does what it does.
//!
//! A [`Review`] needs only the grammar: shapes, loops and other warnings. The rest explain one
//! run, in passes over its graph of calls, and never by unfolding that graph.

mod ambiguity;
mod code;
mod cost;
mod cycles;
mod failure;
mod loops;
mod modes;
mod network;
mod report;
mod review;
mod rewrite;
mod shapes;
mod sight;
#[cfg(test)]
mod tests;
mod unreachable;
mod words;

pub(crate) use ambiguity::{Ambiguity, Comparison};
pub(crate) use cost::{Cost, Growth};
pub(crate) use failure::{Failure, Wanted};
pub(crate) use modes::{Modes, Presence};
pub(crate) use report::{failure_report, run_report};
pub(crate) use review::{Finding, Review};
pub(crate) use rewrite::Rewriting;
pub(crate) use sight::Sight;
pub(crate) use words::{amount, amount_within, derivations, magnitude, place, times};

use crate::engine::{Demand, Request, Run};
use crate::lang::{Limits, Mode, Watch};

/// Counts can have as many digits as the input has items, so all of them together are bounded.
const MOST_COUNT_BYTES: u64 = 256 << 20;

/// A variation on a run that only serves to explain it, and so gets less than its budget.
fn vary(run: &Run, input: String, mode: Mode, work: u64, watch: &Watch) -> Run {
    let Limits { work: allowed, memory } = run.request.limits;
    let limits = Limits { work: work.min(allowed), memory: memory.min(256 << 20) };
    Run::new(run.grammar.clone(), Request { input, mode, demand: Demand::All, limits }, watch)
}

/// An explanation that can be opened. Lessons name it, so the names are for ever.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Topic {
    Why,
    Ambiguity,
    Modes,
    Cost,
    Shapes,
}
