//! Loops that can be seen before there is any input.

use super::cycles::{cyclic_groups, shortest_cycle};
use super::network::{Network, NodeId};
use super::words::{elided, warning};
use crate::lang::{Atom, Definition, Dialect, Kind};
use crate::notation::Grammar;
use crate::source::{Code, Diagnostic, Severity};

/// Each left recursion, with the rule at which its cycle starts.
pub(super) fn left_recursions(network: &Network) -> impl Iterator<Item = (Diagnostic, NodeId)> {
    let starts: Vec<_> = (0..network.nodes.len()).map(|id| starts_with(network, id)).collect();
    cyclic_groups(&starts).into_iter().map(move |group| {
        let nodes = group.iter().map(|&id| (id, &network.nodes[id]));
        let rules = nodes.filter(|(id, node)| node.rule.is_some() && network.is_written(*id));
        let head = rules.min_by_key(|(_, node)| node.site).map_or(group[0], |(id, _)| id);
        (describe(network, &shortest_cycle(&starts, &group, head)), head)
    })
}

/// The parsers that a node may run before it has consumed anything.
fn starts_with(network: &Network, id: NodeId) -> Vec<NodeId> {
    let node = &network.nodes[id];
    match node.kind {
        Kind::Sequence { .. } if network.nodes[node.operands[0]].empty.is_none() => {
            vec![node.operands[0]]
        }
        _ => node.operands.iter().copied().chain(node.next_if_empty).collect(),
    }
}

fn describe(network: &Network, cycle: &[NodeId]) -> Diagnostic {
    const MOST_LABELS: usize = 6;
    let head = network.label(cycle[0]);
    let (mut route, mut calls, mut cover) = (vec![head.clone()], Vec::new(), None);
    for (index, &id) in cycle.iter().enumerate() {
        let (node, next) = (&network.nodes[id], cycle[(index + 1) % cycle.len()]);
        let operand = node.operands.iter().position(|&operand| operand == next);
        if operand != Some(0) && !matches!(node.kind, Kind::Choice(_)) {
            cover.get_or_insert_with(|| (network.label(node.operands[0]), network.mention(id, 0)));
        }
        if network.nodes[next].rule.is_some() || next == cycle[0] {
            let (caller, callee) = (&route[route.len() - 1], network.label(next));
            if calls.len() < MOST_LABELS {
                let place = operand.map_or(node.site, |operand| network.mention(id, operand));
                calls.push((place, format!("{caller} starts with {callee}")));
            }
            route.push(callee);
        }
    }
    let mut message = match route.len() {
        2 => format!("{head} is left-recursive: it calls itself before it has consumed anything"),
        _ => format!(
            "{head} is left-recursive: {} consumes nothing on the way",
            elided(route, 8).join(" → ")
        ),
    };
    let (place, _) = calls[0];
    calls.retain(|(site, _)| *site != place);
    if let Some((label, site)) = cover {
        message += &format!(", because {label} may be empty");
        calls.push((site, "this may be empty".to_owned()));
    }
    let help = "the call starts again on the same rest, for ever; parse something else first";
    Diagnostic { labels: calls, ..warning(Code::LeftRecursion, place, message).with_help(help) }
}

pub(super) fn empty_repetitions(network: &Network) -> impl Iterator<Item = (Diagnostic, NodeId)> {
    network.nodes.iter().enumerate().filter_map(|(id, node)| {
        let item = *node.operands.first().filter(|_| matches!(node.kind, Kind::Many(_)))?;
        network.nodes[item].empty?;
        let when = match network.nodes[item].kind {
            Kind::Atom(Atom::Success(_)) => "succeeds",
            _ => "can succeed",
        };
        let message = format!(
            "{} {when} without consuming anything, so repeating it never ends",
            network.label(item)
        );
        // In a built-in combinator such as `sep_by`, the user's part is what is repeated.
        let mut parts = [id, item].into_iter().chain(network.nodes[item].operands.iter().copied());
        let site = network.nodes[parts.find(|&it| network.is_written(it))?].site;
        let help = "repeat only what consumes something: a repetition may already be empty";
        Some((warning(Code::EmptyRepetition, site, message).with_help(help), id))
    })
}

pub(super) fn needs_lazy(grammar: &Grammar) -> Vec<Diagnostic> {
    let program = &grammar.program;
    if program.dialect != Dialect::Scala {
        return Vec::new();
    }
    let mentions = |(id, _)| program.references(id).map(|other| other.0 as usize).collect();
    let mentions: Vec<Vec<_>> = program.definitions().map(mentions).collect();
    let mut recursive = vec![false; mentions.len()];
    cyclic_groups(&mentions).concat().into_iter().for_each(|id| recursive[id] = true);
    let rules = grammar.rules.iter().filter(|rule| recursive[rule.entry.0 as usize]);
    let eager = rules.map(|rule| program.definition(rule.entry)).filter(|it| it.plain_val);
    let note = |definition: &Definition| {
        let message = format!("{} is recursive, so it should be a `lazy val`", definition.name);
        Diagnostic::error(Code::NeedsLazy, definition.name_span, message)
            .with_severity(Severity::Note)
            .with_help(
                "in Scala a `val` is null until it is built; here it runs as if it were lazy",
            )
    };
    eager.map(note).collect()
}
