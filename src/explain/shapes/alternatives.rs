//! Alternatives that differ in shape, and rules that differ from their declared type.

use super::{Family, Shape};
use crate::explain::code::{cases_of, lambda_of};
use crate::explain::network::{Network, NodeId};
use crate::explain::words::warning;
use crate::lang::{Dialect, ExprKind, Keep, Kind, PatternKind, Value};
use crate::source::{Code, Diagnostic};

pub(super) fn warnings(network: &Network) -> Vec<Diagnostic> {
    let lenient = lenient(network);
    let judged = (0..network.nodes.len()).filter(|&id| !lenient[id] && network.is_written(id));
    judged.filter_map(|id| disagreement(network, id).or_else(|| misdeclared(network, id))).collect()
}

fn disagreement(network: &Network, id: NodeId) -> Option<Diagnostic> {
    let (node, program) = (&network.nodes[id], network.program());
    if !matches!((node.kind, &node.inferred), (Kind::Choice(_), Shape::Mixed(_))) {
        return None;
    }
    let shape = |index: usize| &network.nodes[node.operands[index]].shape;
    let mut indices = 0..node.operands.len();
    let one = indices.clone().find(|&index| shape(index).family(program) != Family::Open)?;
    let other = indices.find(|&index| !shape(one).agrees(shape(index), program))?;
    let written = |index| shape(index).written(program.dialect);
    let owner = node.rule.map(|_| format!(" of {}", network.label(id))).unwrap_or_default();
    let message = format!(
        "the alternatives{owner} differ in shape: {} gives {}, but {} gives {}",
        network.label(node.operands[one]),
        written(one),
        network.label(node.operands[other]),
        written(other),
    );
    let help = match program.dialect {
        Dialect::OCaml => "OCaml rejects this; make both `return` the same type, such as a variant",
        _ => "Scala rejects this; add an action (`.map`) that gives both the same shape",
    };
    let warning = warning(Code::ShapeMismatch, network.mention(id, other), message);
    Some(warning.with_label(network.mention(id, one), written(one)).with_help(help))
}

/// Only the nesting is judged, because conversions can bridge other differences.
fn misdeclared(network: &Network, id: NodeId) -> Option<Diagnostic> {
    let (node, program) = (&network.nodes[id], network.program());
    let is_pair = |shape: &Shape| matches!(shape, Shape::Tuple(parts) if parts.len() > 1);
    let is_unit = node.shape == Shape::Tuple(Vec::new());
    if !is_pair(&node.inferred) || is_unit || node.shape.agrees(&node.inferred, program) {
        return None;
    }
    let [declared, inferred] = [&node.shape, &node.inferred].map(|it| it.written(program.dialect));
    let message =
        format!("{} is declared to give {declared}, but gives {inferred}", network.label(id));
    let help = format!("a sequence gives nested pairs; an action can make {declared} of them");
    Some(warning(Code::ShapeMismatch, node.site, message).with_help(help))
}

/// The nodes whose values are declared to be anything, or are dropped: Scala infers a supertype.
fn lenient(network: &Network) -> Vec<bool> {
    let mut lenient = vec![false; network.nodes.len()];
    if network.program().dialect != Dialect::Scala {
        return lenient;
    }
    let mut pending = Vec::new();
    for (id, node) in network.nodes.iter().enumerate() {
        let declared = network.declarations.of(&network.machine, node.parser);
        let is_vague =
            declared != Shape::Unknown && declared.family(network.program()) == Family::Open;
        pending.extend((is_vague || declared.admits_anything()).then_some(id));
        pending.extend(match node.kind {
            Kind::Sequence { keep: Keep::Left, .. } => Some(node.operands[1]),
            Kind::Sequence { keep: Keep::Right, .. } => Some(node.operands[0]),
            Kind::Map { action: function, .. } | Kind::Bind { build: function, .. } => {
                takes_anything(network, function).then_some(node.operands[0])
            }
            _ => None,
        });
    }
    while let Some(id) = pending.pop() {
        let node = &network.nodes[id];
        if !std::mem::replace(&mut lenient[id], true) && !matches!(node.kind, Kind::Map { .. }) {
            let parts = node.operands.iter().chain(&node.next);
            pending.extend(parts.filter(|&&part| network.nodes[part].rule.is_none()));
        }
    }
    lenient
}

fn takes_anything(network: &Network, function: Value) -> bool {
    let program = network.program();
    let Some(lambda) = lambda_of(&network.machine, function) else { return false };
    let is_any = |declared| Shape::of_type(declared).admits_anything();
    let cases = cases_of(lambda);
    let tells_apart = cases.len() > 1;
    tells_apart
        || cases.iter().any(|pattern| matches!(pattern.kind, PatternKind::Wildcard))
        || lambda.parameters.iter().any(|parameter| is_any(&parameter.declared))
        || program.walk(&lambda.body).any(|expr| match expr.kind {
            ExprKind::Construct(class, _) => {
                program.constructor(class).fields.iter().any(|field| is_any(&field.declared))
            }
            _ => false,
        })
}
