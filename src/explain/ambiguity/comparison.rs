//! Two derivations of the same text, and the place where they part.

use num_bigint::BigUint;
use num_traits::One;

use super::{Ambiguity, Derivation, covered};
use crate::engine::{Origin, PairId, Run};
use crate::explain::Sight;
use crate::explain::words::{LABEL, amount, place};
use crate::lang::Kind;
use crate::tree::{Node, NodeKind, Subject, Tree};

const MOST_NODES: usize = 150;
const WIDE_LABEL: usize = 20;
const NARROW_LABEL: usize = 9;

#[derive(Debug)]
pub(crate) struct Comparison {
    /// One derivation, and the next if there are several.
    pub sides: Vec<Side>,
    /// A sentence on where the two part.
    pub parting: Option<String>,
    /// The step at which the second goes its own way.
    pub sight: Sight,
}

#[derive(Debug)]
pub(crate) struct Side {
    /// `Derivation 2 of 5`.
    pub title: String,
    pub value: String,
    /// The whole tree first, then ever less of it around the parting, whose node is running.
    pub trees: Vec<Tree>,
}

struct Parting {
    /// The innermost rule around it, in each derivation.
    rules: [Derivation; 2],
    /// The rule around that.
    outer: [Derivation; 2],
    made: [PairId; 2],
}

impl Ambiguity {
    /// The derivation of this number among the rivals of a row, beside the next.
    pub fn compare(&self, run: &Run, row: usize, number: &BigUint) -> Comparison {
        let total = self.total(&run.graph, row);
        let numbers = [number % &total, (number + 1u8) % &total];
        let roots = numbers.clone().map(|number| {
            let row = &self.rows[self.row_of(&run.graph, row, &number)];
            Derivation { pair: row.pair, number: number - &row.before }
        });
        let parting = (!total.is_one()).then(|| self.parting(run, roots.clone()));
        let side = |index: usize| {
            let (root, marked) = (&roots[index], parting.as_ref().map(|it| &it.rules[index]));
            let near = marked.unwrap_or(root);
            let outer = parting.as_ref().map_or(root, |parting| &parting.outer[index]);
            let views = [
                (root, usize::MAX, WIDE_LABEL),
                (root, usize::MAX, NARROW_LABEL),
                (outer, 4, NARROW_LABEL),
                (outer, 3, NARROW_LABEL),
                (near, 3, NARROW_LABEL),
                (near, 2, NARROW_LABEL),
                (near, 1, WIDE_LABEL),
                (near, 1, NARROW_LABEL),
            ];
            Side {
                title: format!(
                    "Derivation {} of {}",
                    amount(&(&numbers[index] + 1u8)),
                    amount(&total)
                ),
                value: run.brief_value(root.pair, 200),
                trees: views
                    .map(|(top, depth, width)| self.tree(run, top, marked, depth, width))
                    .into(),
            }
        };
        let mut sides: Vec<_> = (0..1 + usize::from(parting.is_some())).map(side).collect();
        if let [one, other] = &mut sides[..] {
            one.trees.iter_mut().zip(&mut other.trees).for_each(keep_one_mark);
        }
        Comparison {
            sides,
            sight: Sight::Pair(parting.as_ref().map_or(roots[0].pair, |parting| parting.made[1])),
            parting: parting.as_ref().map(|parting| describe(run, parting, &numbers)),
        }
    }

    /// Follows both from the top for as long as they are made in the same way.
    fn parting(&self, run: &Run, mut both: [Derivation; 2]) -> Parting {
        let (graph, mut rules, mut outer) = (&run.graph, both.clone(), both.clone());
        loop {
            if is_rule(run, both[0].pair) {
                outer = std::mem::replace(&mut rules, both.clone());
            }
            let [(one, left), (other, right)] = both.each_ref().map(|it| self.unfold(graph, it));
            let alike = match (graph[one].origin, graph[other].origin) {
                (Origin::Alternative(one, _), Origin::Alternative(other, _)) => one == other,
                _ => left.len() == right.len(),
            };
            match left.into_iter().zip(right).find(|(left, right)| left != right) {
                Some(differing) if alike => both = differing.into(),
                _ => return Parting { rules, outer, made: [one, other] },
            }
        }
    }

    fn tree(
        &self,
        run: &Run,
        root: &Derivation,
        marked: Option<&Derivation>,
        most_depth: usize,
        width: usize,
    ) -> Tree {
        let mut nodes: Vec<Node> = Vec::new();
        let mut pending = vec![(root.clone(), None::<usize>, true)];
        while let Some((derivation, parent, is_last)) = pending.pop_if(|_| nodes.len() < MOST_NODES)
        {
            let (index, depth) = (nodes.len(), parent.map_or(0, |parent| nodes[parent].depth + 1));
            let (pair, parser) = (derivation.pair, run.graph.call_of(derivation.pair).parser);
            let children =
                if depth < most_depth { self.children(run, &derivation) } else { Vec::new() };
            let (name, text) = (run.labeller().name(parser, width), covered(run, pair, width));
            let (kind, label, caption) = match children.is_empty() {
                true => (NodeKind::Parsed, text, is_rule(run, pair).then_some(name)),
                false => (NodeKind::Rule, name, None),
            };
            nodes.push(Node {
                subject: Subject::Pair(pair),
                kind: if marked == Some(&derivation) { NodeKind::Running } else { kind },
                label,
                captions: caption.into_iter().collect(),
                action: None,
                extent: Some(run.graph.extent(pair)),
                folded: depth >= most_depth && !run.is_atom(parser),
                depth,
                parent,
                children: Vec::new(),
                is_last,
            });
            if let Some(parent) = parent {
                nodes[parent].children.push(index);
            }
            let children = children.into_iter().rev().enumerate();
            pending.extend(children.map(|(from_end, child)| (child, Some(index), from_end == 0)));
        }
        Tree { nodes, cut: !pending.is_empty() }
    }

    /// The rules and atoms directly within a rule.
    fn children(&self, run: &Run, rule: &Derivation) -> Vec<Derivation> {
        let parts =
            |derivation: &Derivation| self.unfold(&run.graph, derivation).1.into_iter().rev();
        let (mut children, mut pending) = (Vec::new(), Vec::from_iter(parts(rule)));
        while let Some(part) = pending.pop().filter(|_| children.len() <= MOST_NODES) {
            if is_rule(run, part.pair) || run.is_atom(run.graph.call_of(part.pair).parser) {
                children.push(part);
            } else {
                pending.extend(parts(&part));
            }
        }
        children
    }
}

/// An empty derivation can occur twice in a tree. Up to the parting the two trees are the same, so
/// it is at the first index that is marked in both.
fn keep_one_mark((one, other): (&mut Tree, &mut Tree)) {
    let is_marked = |node: &Node| node.kind == NodeKind::Running;
    let parting =
        one.nodes.iter().zip(&other.nodes).position(|(a, b)| is_marked(a) && is_marked(b));
    for (index, node) in [one, other].into_iter().flat_map(|it| it.nodes.iter_mut().enumerate()) {
        if is_marked(node) && Some(index) != parting {
            node.kind = if node.children.is_empty() { NodeKind::Parsed } else { NodeKind::Rule };
        }
    }
}

fn is_rule(run: &Run, pair: PairId) -> bool {
    run.node(run.graph.call_of(pair).parser).rule.is_some()
}

fn describe(run: &Run, Parting { rules, made, .. }: &Parting, numbers: &[BigUint; 2]) -> String {
    let call = run.graph.call_of(made[0]);
    let way = |pair: PairId| {
        let text = covered(run, pair, LABEL / 2);
        match (run.graph[pair].origin, run.node(call.parser).kind) {
            (Origin::Alternative(index, _), _)
                if run.graph[made[0]].rest == run.graph[made[1]].rest =>
            {
                format!("takes alternative {}", index + 1)
            }
            (Origin::Alternative(index, _), _) => {
                format!("takes alternative {} for {text}", index + 1)
            }
            (Origin::Nothing, Kind::Many(_)) => "stops repeating".to_owned(),
            (_, Kind::Many(_)) => format!("repeats over {text}"),
            _ => format!("gives {}", run.brief_value(pair, LABEL / 2)),
        }
    };
    let [one, other] = numbers.each_ref().map(|number| amount(&(number + 1u8)));
    format!(
        "They part in {} at {}: derivation {one} {}, and derivation {other} {}.",
        run.labeller().name(run.graph.call_of(rules[0].pair).parser, LABEL),
        place(run, call.at),
        way(made[0]),
        way(made[1]),
    )
}
