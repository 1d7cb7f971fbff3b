//! What each parser returns, and the warnings about that.

mod alternatives;
mod declared;
mod patterns;
mod shape;

use rustc_hash::FxHashMap;

pub(super) use declared::{Declarations, declared_result};
pub(super) use shape::{Family, Shape};

use super::network::{Network, NodeId};
use crate::engine::Run;
use crate::lang::{DefId, Dialect, Keep, Kind, Parser};
use crate::notation::Grammar;
use crate::source::{Diagnostic, Span};

pub(super) fn warnings(network: &Network) -> Vec<Diagnostic> {
    // BNF has no types, so its alternatives are free to differ.
    if network.program().dialect == Dialect::Bnf {
        return Vec::new();
    }
    [alternatives::warnings(network), patterns::warnings(network)].concat()
}

/// A parser as it is written, with its shape and those of its parts.
#[derive(Clone, Debug)]
pub(crate) struct Shaped {
    pub label: String,
    pub shape: String,
    pub site: Option<Span>,
    /// How far it lies within its rule: 0 for the rule itself.
    pub depth: usize,
}

#[derive(Debug)]
pub(crate) struct Shapes {
    /// Each rule, followed by its sub-expressions in the order in which they are written.
    pub outline: Vec<Shaped>,
    /// A run has parsers of its own, so they are known by their place and their name.
    by_place: FxHashMap<(Span, Option<DefId>), Shape>,
}

impl Shapes {
    pub(super) fn new(network: &Network, grammar: &Grammar) -> Self {
        let mut by_place = FxHashMap::default();
        for (id, node) in network.nodes.iter().enumerate() {
            let shape = own_shape(network, id);
            (by_place.entry((node.site, node.rule.map(|rule| rule.definition))))
                .and_modify(|known: &mut Shape| *known = known.common(shape))
                .or_insert_with(|| shape.clone());
        }
        let mut rules: Vec<_> = grammar.rules.iter().zip(network.rules.iter().copied()).collect();
        if grammar.rules.iter().all(|rule| rule.entry != grammar.start.entry) {
            rules.push((&grammar.start, network.start));
        }
        let mut outline = Vec::new();
        for (rule, node) in rules {
            let declared = || Shape::of_parser(declared_result(&grammar.program, rule.entry));
            let shape = node.map_or_else(declared, |node| own_shape(network, node).clone());
            outline.push(Shaped {
                label: rule.name.clone(),
                shape: shape.written(grammar.program.dialect),
                site: Some(grammar.program.definition(rule.entry).name_span),
                depth: 0,
            });
            outline.extend(node.into_iter().flat_map(|node| parts_of(network, node)));
        }
        Self { outline, by_place }
    }

    pub fn rules(&self) -> impl Iterator<Item = &Shaped> {
        self.outline.iter().filter(|shaped| shaped.depth == 0)
    }

    /// Of a parser in a run of the same grammar, if anything is known of it.
    pub fn of(&self, run: &Run, parser: Parser) -> Option<String> {
        let node = run.node(run.machine.resolved(parser));
        let shape = self.by_place.get(&(node.site, node.rule.map(|rule| rule.definition)))?;
        (*shape != Shape::Unknown).then(|| shape.written(run.grammar.program.dialect))
    }
}

/// Unlike its users, a rule has no use for its own name.
fn own_shape(network: &Network, id: NodeId) -> &Shape {
    let node = &network.nodes[id];
    let is_own_name = node.rule.is_some() && matches!(node.shape, Shape::OfRule(_));
    if is_own_name { &node.inferred } else { &node.shape }
}

fn parts_of(network: &Network, rule: NodeId) -> Vec<Shaped> {
    const MOST: usize = 60;
    let below = |id: NodeId, depth: usize| {
        let mut parts = Vec::new();
        let mut node = &network.nodes[id];
        // `a ~ b ~ c` is listed as three parts, for its shape already shows how they nest.
        while let (Kind::Sequence { .. }, &[left, right]) = (node.kind, &node.operands[..])
            && matches!(network.nodes[left].kind, Kind::Sequence { .. })
            && network.nodes[left].rule.is_none()
        {
            parts.push(right);
            node = &network.nodes[left];
        }
        // The second operand of `many1` is not the user's.
        let unwritten = usize::from(matches!(node.kind, Kind::Sequence { keep: Keep::Cons, .. }));
        parts.extend(node.next.iter().chain(node.operands.iter().rev().skip(unwritten)));
        parts.into_iter().map(move |part| (part, depth + 1))
    };
    let (mut parts, mut pending): (Vec<_>, Vec<_>) = (Vec::new(), below(rule, 0).collect());
    while let Some((id, depth)) = pending.pop().filter(|_| parts.len() < MOST) {
        let node = &network.nodes[id];
        let mut label = network.label(id);
        if node.rule.is_none() {
            pending.extend(below(id, depth));
            if matches!(node.kind, Kind::Map { .. }) && network.program().dialect != Dialect::Bnf {
                label += " ⇒ action";
            }
        }
        let site = network.is_written(id).then_some(node.site);
        parts.push(Shaped {
            label,
            shape: node.shape.written(network.program().dialect),
            site,
            depth,
        });
    }
    parts
}
