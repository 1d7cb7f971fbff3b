//! Alternatives that parse the same thing again.

use indexmap::IndexMap;
use num_bigint::BigUint;

use crate::engine::{CallId, Event, Role, Run};
use crate::explain::words::{LABEL, elided, listed};
use crate::lang::Kind;
use crate::source::Span;

const MOST_REPEATS: usize = 5;
/// How many calls within an alternative are searched for rules.
const DEEPEST: usize = 32;

struct Waste {
    steps: BigUint,
    choice: CallId,
    rule: CallId,
    alternatives: Vec<u32>,
}

/// The most wasteful call of each choice in the source.
#[derive(Default)]
pub(super) struct Finder(IndexMap<Span, Waste>);

impl Finder {
    /// The textbook evaluates this call so many times.
    pub fn look_at(&mut self, run: &Run, choice: CallId, times: &BigUint) {
        let (graph, node) = (&run.graph, run.node(run.graph[choice].parser));
        if !matches!(node.kind, Kind::Choice(_)) {
            return;
        }
        let mut users = IndexMap::<CallId, Vec<u32>>::new();
        for entry in graph.segments_of(choice).flat_map(|segment| graph.entries(segment)) {
            let Event::Runs(segment, Role::Alternative(index)) = entry.event else { continue };
            let mut pending = vec![segment];
            for _ in 0..DEEPEST {
                let Some(segment) = pending.pop() else { break };
                let call = graph[segment].call;
                if run.node(graph[call].parser).rule.is_none() {
                    pending.extend(super::operands(graph, segment).take(DEEPEST));
                } else if !run.is_atom(graph[call].parser) {
                    let users = users.entry(call).or_default();
                    users.extend((users.last() != Some(&index)).then_some(index));
                }
            }
        }
        for (rule, alternatives) in users.into_iter().filter(|(_, users)| users.len() > 1) {
            let once = graph.counts.get(graph[graph[rule].first].steps);
            // The product of two long numbers is slow, and only its size matters.
            let steps = (once * (alternatives.len() - 1)) << (times.bits() - 1);
            let known = self.0.get(&node.site);
            if known.is_none_or(|known| {
                (known.alternatives.len(), &known.steps) < (alternatives.len(), &steps)
            }) {
                self.0.insert(node.site, Waste { steps, choice, rule, alternatives });
            }
        }
    }

    /// A sentence for each.
    pub fn finish(mut self, run: &Run) -> Vec<String> {
        self.0.sort_by(|_, one, _, other| other.steps.cmp(&one.steps));
        let name = |call: CallId| run.labeller().name(run.graph[call].parser, LABEL);
        let repeat = |waste: Waste| {
            let numbers = waste.alternatives.iter().map(|index| (index + 1).to_string());
            let numbers = elided(numbers.collect(), 8);
            format!(
                "Alternatives {} of {} each parse {} at the same place.",
                listed(&numbers, "and"),
                name(waste.choice),
                name(waste.rule),
            )
        };
        self.0.into_values().take(MOST_REPEATS).map(repeat).collect()
    }
}
