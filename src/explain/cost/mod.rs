//! How often the textbook evaluates each rule at each place, and how often a memo table would.

mod growth;
mod repeats;

use std::collections::BTreeMap;

pub(crate) use growth::Growth;
use indexmap::IndexMap;
use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};

use super::words::{amount, magnitude};
use crate::engine::{CallId, Ending, Event, Graph, Run, SegmentId};
use crate::lang::Watch;
use crate::source::Span;

#[derive(Debug)]
pub(crate) struct Cost {
    pub steps: BigUint,
    pub memoised_steps: usize,
    /// The most evaluated first.
    pub rules: Vec<RuleCost>,
    /// The logarithm of how often each expression is evaluated. An inner one comes after its outer.
    pub sites: Vec<(Span, f64)>,
    pub hottest_site: f64,
    /// Sentences on alternatives that parse the same thing again, the most wasteful first.
    pub repeats: Vec<String>,
}

#[derive(Debug)]
pub(crate) struct RuleCost {
    pub name: String,
    pub site: Span,
    pub total: Evaluations,
    pub by_place: BTreeMap<u32, Evaluations>,
    /// Where it is evaluated most.
    pub hottest: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Evaluations {
    pub textbook: BigUint,
    pub memoised: usize,
    /// One of them.
    pub call: CallId,
}

impl Cost {
    /// `None` if it is abandoned, or if the counts are too big to hold.
    pub fn of(run: &Run, watch: &Watch) -> Option<Self> {
        let graph = &run.graph;
        let (mut rules, mut sites) = (IndexMap::new(), FxHashMap::<_, BigUint>::default());
        let (mut distinct, mut repeats) = (FxHashSet::default(), repeats::Finder::default());
        each_call(graph, watch, |call, times| {
            let (node, at) = (run.node(graph[call].parser), graph[call].at);
            *sites.entry((node.site, std::mem::discriminant(&node.kind))).or_default() += times;
            repeats.look_at(run, call, times);
            if node.rule.is_none() && call != Graph::ROOT {
                return false;
            }
            let none = || Evaluations { textbook: BigUint::ZERO, memoised: 0, call };
            let rule = rules.entry(node.rule.map(|rule| rule.definition)).or_insert_with(|| {
                let name = run.rule_name(call).map(str::to_owned);
                let name = name.unwrap_or_else(|| run.labeller().name(graph[call].parser, 24));
                RuleCost {
                    name,
                    site: node.site,
                    total: none(),
                    by_place: BTreeMap::new(),
                    hottest: at,
                }
            });
            let is_new = distinct.insert((graph[call].parser, at));
            for evaluations in [&mut rule.total, rule.by_place.entry(at).or_insert_with(none)] {
                evaluations.textbook += times;
                evaluations.memoised += usize::from(is_new);
            }
            true
        })?;
        let mut rules: Vec<RuleCost> = rules.into_values().collect();
        for rule in &mut rules {
            let hottest = rule.by_place.iter().rev().max_by_key(|(_, it)| &it.textbook);
            rule.hottest = hottest.map_or(0, |(&at, _)| at);
        }
        rules.sort_by(|one, other| {
            (&other.total.textbook, one.site).cmp(&(&one.total.textbook, other.site))
        });
        let mut sites =
            Vec::from_iter(sites.iter().map(|((site, _), times)| (*site, magnitude(times))));
        sites.sort_by(|(one, less), (other, more)| {
            (one.start, other.end).cmp(&(other.start, one.end)).then(less.total_cmp(more))
        });
        let (steps, memoised_steps) = (graph.steps(), memoised_steps(run));
        let hottest_site = sites.iter().map(|(_, heat)| *heat).fold(0.0, f64::max);
        Some(Self {
            steps,
            memoised_steps,
            rules,
            sites,
            hottest_site,
            repeats: repeats.finish(run),
        })
    }

    pub fn summary(&self, run: &Run) -> String {
        let (steps, memoised) = (amount(&self.steps), self.memoised_steps.into());
        match self.steps > memoised {
            _ if run.halt.is_some() => format!("The run stops early, after {steps} steps."),
            true => format!(
                "The textbook takes {steps} steps; with memoisation it would take {}.",
                amount(&memoised)
            ),
            false => format!("The textbook takes {steps} steps, and memoisation would save none."),
        }
    }
}

fn operands(graph: &Graph, segment: SegmentId) -> impl Iterator<Item = SegmentId> {
    graph.entries(segment).iter().filter_map(|entry| match entry.event {
        Event::Runs(operand, _) => Some(operand),
        _ => None,
    })
}

/// Visits each call with the number of paths to it, callers first. A count is freed once it has
/// been passed on, unless the visitor returns that it has kept a copy.
fn each_call(
    graph: &Graph,
    watch: &Watch,
    mut visit: impl FnMut(CallId, &BigUint) -> bool,
) -> Option<()> {
    let mut callers = vec![0u32; graph.segments().len()];
    for operand in graph.segments().flat_map(|segment| operands(graph, segment)) {
        callers[operand.index()] += 1;
    }
    let mut waiting = FxHashMap::<SegmentId, BigUint>::default();
    let mut ready = Vec::from_iter((!graph.is_empty()).then(|| (Graph::TOP, BigUint::from(1u8))));
    let mut bytes = 0;
    while let Some((segment, times)) = ready.pop() {
        let call = graph[segment].call;
        if graph[call].first == segment && visit(call, &times) {
            bytes += 64 + times.bits() / 8;
        }
        let held = (waiting.len() + ready.len()) as u64 * (times.bits() / 8);
        if bytes + held > super::MOST_COUNT_BYTES || watch.is_abandoned() {
            return None;
        }
        for operand in operands(graph, segment) {
            let sum = waiting.remove(&operand).unwrap_or_default() + &times;
            callers[operand.index()] -= 1;
            if callers[operand.index()] == 0 {
                ready.push((operand, sum));
            } else {
                waiting.insert(operand, sum);
            }
        }
    }
    Some(())
}

/// Each call's own steps once, and one step for each time that it is looked up instead.
fn memoised_steps(run: &Run) -> usize {
    let graph = &run.graph;
    let own = |segment: SegmentId| match graph[segment].ending {
        _ if segment == Graph::TOP => 0,
        _ if run.is_atom(graph[graph[segment].call].parser) => 0,
        Ending::Interrupted => 0,
        _ => 1,
    };
    // An operand's event stands for its opening step, or for the look-up.
    graph.segments().map(|segment| graph.entries(segment).len() + own(segment)).sum()
}
