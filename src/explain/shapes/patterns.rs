//! Actions whose patterns do not fit the nesting of their values.

use super::{Family, Shape};
use crate::explain::code::{cases_of, lambda_of};
use crate::explain::network::{Network, NodeId};
use crate::explain::words::warning;
use crate::lang::{Dialect, ExprKind, Keep, Kind, Pattern, PatternKind, Program, one_line};
use crate::source::{Code, Diagnostic, Span};

pub(super) fn warnings(network: &Network) -> Vec<Diagnostic> {
    (0..network.nodes.len()).filter_map(|id| misfit(network, id)).collect()
}

fn misfit(network: &Network, id: NodeId) -> Option<Diagnostic> {
    let (node, program) = (&network.nodes[id], network.program());
    let (Kind::Map { action: function, .. }
    | Kind::Bind { build: function, .. }
    | Kind::Filter { test: function, .. }) = node.kind
    else {
        return None;
    };
    let (lambda, operand) = (lambda_of(&network.machine, function)?, node.operands[0]);
    let shape = &network.nodes[operand].shape;
    // Scala spreads a tuple over a function of several parameters.
    let spread = match &lambda.parameters[..] {
        all @ [first, .., last] if program.dialect == Dialect::Scala => {
            let parts = all.iter().map(|parameter| parameter.pattern.clone()).collect();
            let span = Span { end: last.pattern.span.end, ..first.pattern.span };
            Some(Pattern::new(PatternKind::Tuple(parts), span))
        }
        _ => None,
    };
    let cases: Vec<_> = cases_of(lambda).into_iter().chain(&spread).collect();
    let pattern = *cases.first()?;
    let written = one_line(program.sources.text(pattern.span), 60);
    if program.sources[pattern.span.file].built_in
        || cases.iter().any(|it| fits(it, shape, program))
    {
        return None;
    }
    let shown = shape.written(program.dialect);
    let subject =
        if written.is_empty() { "this function".into() } else { format!("the pattern {written}") };
    let message = format!("{subject} does not fit {}, which gives {shown}", network.label(operand));
    let better = suggestion(network, operand, pattern, written.contains('~'));
    let help = match (program.dialect, shape) {
        (Dialect::Scala, Shape::Tuple(_)) => {
            format!("each `~` makes one pair; write `case {better}`")
        }
        (Dialect::Scala, _) => format!("there is no pair to take apart; write `case {better}`"),
        _ => format!("write `{better}`"),
    };
    let warning = warning(Code::PatternMismatch, pattern.span, message);
    Some(warning.with_label(network.mention(id, 0), shown).with_help(help))
}

/// Judges only the nesting of tuples. It recurses no deeper than the shape.
fn fits(pattern: &Pattern, shape: &Shape, program: &Program) -> bool {
    match (&pattern.kind, shape.family(program)) {
        (_, Family::Open) => true,
        (PatternKind::Tuple(parts), family) => {
            family == Family::Tuple
                && parts.len() == shape.parts().len()
                && parts.iter().zip(shape.parts()).all(|(part, shape)| fits(part, shape, program))
        }
        (PatternKind::Construct(..) | PatternKind::List(..), family) => family != Family::Tuple,
        (PatternKind::Equals(value), Family::Tuple) => !matches!(value.kind, ExprKind::Literal(_)),
        _ => true,
    }
}

/// The nesting that the operand has, with the user's own names if there are as many.
fn suggestion(network: &Network, operand: NodeId, pattern: &Pattern, tildes: bool) -> String {
    let sources = &network.program().sources;
    let (mut names, mut pending) = (Vec::new(), vec![pattern]);
    while let Some(pattern) = pending.pop() {
        match &pattern.kind {
            PatternKind::Tuple(parts) => pending.extend(parts.iter().rev()),
            _ => names.push(one_line(sources.text(pattern.span), 40)),
        }
    }
    let whole = &network.nodes[operand].shape;
    let as_written = nesting(network, operand, true);
    let fitting = [&as_written, whole].into_iter().find(|shape| leaves(shape) == names.len());
    let fitting = fitting.filter(|_| names.iter().all(|name| !name.is_empty()));
    if fitting.is_none() && leaves(&as_written) == 1 {
        return "x".to_owned();
    } else if fitting.is_none() {
        names = (1..=leaves(&as_written)).map(|number| format!("x{number}")).collect();
    }
    write(fitting.unwrap_or(&as_written), &mut names.into_iter(), tildes)
}

/// The pairs that this expression itself makes, leaving those of other rules closed.
fn nesting(network: &Network, id: NodeId, is_root: bool) -> Shape {
    let node = &network.nodes[id];
    match node.kind {
        // A bounded shape bounds this recursion.
        _ if !matches!(node.shape, Shape::Tuple(_)) => Shape::Unknown,
        Kind::Sequence { keep: Keep::Both, .. } if is_root || node.rule.is_none() => {
            Shape::Tuple(node.operands.iter().map(|&it| nesting(network, it, false)).collect())
        }
        _ if is_root => node.shape.clone(),
        _ => Shape::Unknown,
    }
}

fn leaves(shape: &Shape) -> usize {
    match shape {
        Shape::Tuple(parts) if !parts.is_empty() => parts.iter().map(leaves).sum(),
        _ => 1,
    }
}

fn write(shape: &Shape, names: &mut impl Iterator<Item = String>, tildes: bool) -> String {
    let parts = match shape {
        Shape::Tuple(parts) if !parts.is_empty() => parts,
        _ => return names.next().unwrap_or_default(),
    };
    let written: Vec<_> = parts.iter().map(|part| write(part, names, tildes)).collect();
    match &written[..] {
        [left, right] if tildes && leaves(&parts[1]) > 1 => format!("{left} ~ ({right})"),
        [left, right] if tildes => format!("{left} ~ {right}"),
        _ => format!("({})", written.join(", ")),
    }
}
