//! Alternatives that `first` mode can never choose.

use super::code::is_sequence;
use super::network::{Network, NodeId};
use super::words::warning;
use crate::lang::{Atom, Kind, Tag, Value, View};
use crate::source::{Code, Diagnostic};

/// How many nodes of an alternative are looked at.
const DEEPEST: usize = 200;
/// Each alternative is compared with all before it, so a huge choice is judged only in part.
const MOST_ALTERNATIVES: usize = 300;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    /// This character or token.
    Item(Value),
    Node(NodeId),
}

/// What an alternative matches first, in order.
struct Opening {
    parts: Vec<Part>,
    /// Matching these is enough for it to succeed.
    suffices: bool,
}

/// `commits` says which nodes run in `first` mode.
pub(super) fn warnings(network: &mut Network, commits: &[bool]) -> Vec<(Diagnostic, NodeId)> {
    let total = never_failing(network);
    let mut warnings = Vec::new();
    for id in (0..commits.len()).filter(|&id| commits[id]) {
        if !matches!(network.nodes[id].kind, Kind::Choice(_)) || !network.is_written(id) {
            continue;
        }
        let alternatives = network.nodes[id].operands.iter().take(MOST_ALTERNATIVES);
        let openings: Vec<_> = alternatives.map(|&it| opening(network, it, &total)).collect();
        for (later, hidden) in openings.iter().enumerate() {
            let mut earlier = openings[..later].iter();
            if let Some(index) = earlier.position(|winner| covers(network, winner, hidden)) {
                warnings.push((describe(network, id, index, later, &total), id));
            }
        }
    }
    warnings
}

fn describe(
    network: &Network,
    id: NodeId,
    earlier: usize,
    later: usize,
    total: &[bool],
) -> Diagnostic {
    let operands = &network.nodes[id].operands;
    let [winner, loser] = [earlier, later].map(|index| network.label(operands[index]));
    let (reason, help) = match total[operands[earlier]] {
        true => ("never fails", format!("put {winner} last")),
        false if winner == loser => ("is the same", "remove one of the two".to_owned()),
        false => {
            ("succeeds wherever it would", format!("put it before alternative {}", earlier + 1))
        }
    };
    let message = format!(
        "alternative {}, {loser}, is never chosen in first mode: {winner} comes before it and {reason}",
        later + 1
    );
    warning(Code::UnreachableAlternative, network.mention(id, later), message)
        .with_label(network.mention(id, earlier), "the choice commits to this")
        .with_help(help)
}

/// The nodes that a sequence, or a bind that acts as one, runs in turn.
fn in_turn(network: &Network, id: NodeId) -> Option<Vec<NodeId>> {
    let node = &network.nodes[id];
    match node.kind {
        Kind::Sequence { .. } | Kind::Map { .. } => Some(node.operands.clone()),
        Kind::Choice(_) if node.operands.len() == 1 => Some(node.operands.clone()),
        Kind::Bind { build, .. } if is_sequence(&network.machine, build) => {
            Some(vec![node.operands[0], node.next?])
        }
        _ => None,
    }
}

fn never_failing(network: &Network) -> Vec<bool> {
    const PASSES: usize = 16;
    let mut total = vec![false; network.nodes.len()];
    let candidates = network.nodes.iter().enumerate().rev().filter(|(_, it)| it.empty.is_some());
    let candidates: Vec<_> =
        candidates.map(|(id, node)| (id, node, in_turn(network, id))).collect();
    for (id, node, parts) in std::iter::repeat_n(&candidates, PASSES).flatten() {
        total[*id] = match node.kind {
            Kind::Many(_) | Kind::Atom(Atom::Success(_) | Atom::Literal(_)) => true,
            Kind::Atom(Atom::Regex(pattern)) => ignores_context(network, pattern),
            Kind::Choice(_) => node.operands.iter().any(|&operand| total[operand]),
            _ => parts.as_ref().is_some_and(|parts| parts.iter().all(|&part| total[part])),
        };
    }
    total
}

/// Whether a regex that matches a text also matches when more follows.
fn ignores_context(network: &Network, pattern: Value) -> bool {
    let parsed = network.machine.heap.as_text(pattern).and_then(|it| regex_syntax::parse(it).ok());
    parsed.is_some_and(|regex| regex.properties().look_set().is_empty())
}

fn opening(network: &Network, alternative: NodeId, total: &[bool]) -> Opening {
    let (mut parts, mut suffices, mut pending) = (Vec::new(), true, vec![alternative]);
    for _ in 0..DEEPEST {
        let Some(id) = pending.pop() else { break };
        let node = &network.nodes[id];
        match (node.kind, in_turn(network, id)) {
            (_, Some(inner)) => pending.extend(inner.into_iter().rev()),
            (Kind::Atom(Atom::Success(_)), _) => {}
            (Kind::Atom(Atom::Exactly(item)), _) => parts.push(Part::Item(item)),
            (Kind::Atom(Atom::Literal(text)), _) => {
                let text = network.machine.heap.as_text(text).unwrap_or_default();
                parts.extend(text.chars().map(|character| Part::Item(character.into())));
            }
            // It starts as its operand does, and nothing is known of what follows.
            (Kind::Bind { .. } | Kind::Filter { .. }, _) if node.rule.is_none() => {
                (suffices, pending) = (false, vec![node.operands[0]]);
            }
            _ => parts.push(Part::Node(id)),
        }
    }
    while parts.pop_if(|part| matches!(*part, Part::Node(id) if total[id])).is_some() {}
    Opening { parts, suffices: suffices && pending.is_empty() }
}

/// Whether `winner` succeeds on every input on which `other` does.
fn covers(network: &mut Network, winner: &Opening, other: &Opening) -> bool {
    if !winner.suffices || winner.parts.len() > other.parts.len() {
        return false;
    }
    winner.parts.iter().enumerate().all(|(index, &part)| match (part, other.parts[index]) {
        (one, other) if one == other => true,
        (Part::Node(one), Part::Node(other)) => are_same_atom(network, one, other),
        (Part::Node(id), Part::Item(item)) => match network.nodes[id].kind {
            Kind::Atom(Atom::Regex(pattern)) if index + 1 == winner.parts.len() => {
                matches_start(network, id, pattern, &other.parts[index..])
            }
            _ => network.try_item(id, item).is_some(),
        },
        (Part::Item(_), _) => false,
    })
}

fn are_same_atom(network: &Network, one: NodeId, other: NodeId) -> bool {
    let (one, other, heap) = (&network.nodes[one], &network.nodes[other], &network.machine.heap);
    let text = |site| network.program().sources.text(site);
    let inputs = |test| match heap.view(test) {
        View::Compound(Tag::Partial, [_, arguments @ ..]) => arguments,
        _ => heap.parts(test),
    };
    match (one.kind, other.kind) {
        // Each mention of a test such as `digit` is a function of its own.
        (Kind::Atom(Atom::Satisfying(test)), Kind::Atom(Atom::Satisfying(again)))
            if one.site != other.site =>
        {
            text(one.site) == text(other.site) && inputs(test) == inputs(again) || test == again
        }
        (one, other) => one == other && matches!(one, Kind::Atom(_)),
    }
}

fn matches_start(network: &mut Network, id: NodeId, pattern: Value, parts: &[Part]) -> bool {
    let character = |part: &Part| match *part {
        Part::Item(item) => match network.machine.heap.view(item) {
            View::Char(character) => Some(character),
            _ => None,
        },
        Part::Node(_) => None,
    };
    let (text, site) =
        (String::from_iter(parts.iter().map_while(character)), network.nodes[id].site);
    let text = network.machine.heap.text(&text);
    let length = network.attempt(|machine| machine.match_regex(pattern, text, 0, site));
    matches!(length, Ok(Some(_))) && ignores_context(network, pattern)
}
