//! Questions about the code of actions and binds.

use rustc_hash::FxHashSet;

use crate::lang::{
    Combinator, Expr, ExprKind, Lambda, Machine, Parameter, Pattern, PatternKind, Tag, Value, View,
};

pub(super) fn lambda_of(machine: &Machine, function: Value) -> Option<&Lambda> {
    match machine.heap.view(function) {
        View::Compound(Tag::Closure(id), _) => Some(&machine.program.function(id).lambda),
        _ => None,
    }
}

/// The patterns of which an argument must match one. Empty for a function of several parameters.
pub(super) fn cases_of(lambda: &Lambda) -> Vec<&Pattern> {
    let [Parameter { pattern, .. }] = &lambda.parameters[..] else { return Vec::new() };
    match (&pattern.kind, &lambda.body.kind) {
        (PatternKind::Variable(parameter), ExprKind::Match(subject, cases)) if matches!(subject.kind, ExprKind::Local(it) if it.id == parameter.id) => {
            cases.iter().map(|case| &case.pattern).collect()
        }
        _ => vec![pattern],
    }
}

/// Whether a bind is a sequence in disguise: its value goes only into results, so the parser
/// that it builds consumes the same whatever that value is.
pub(super) fn is_sequence(machine: &Machine, build: Value) -> bool {
    let Some(Lambda { parameters, body, .. }) = lambda_of(machine, build) else { return false };
    let mut variables = FxHashSet::default();
    let mut patterns: Vec<_> = parameters.iter().map(|parameter| &parameter.pattern).collect();
    while let Some(pattern) = patterns.pop() {
        match &pattern.kind {
            PatternKind::Wildcard => {}
            PatternKind::Variable(local) => drop(variables.insert(local.id)),
            PatternKind::Tuple(parts) => patterns.extend(parts),
            _ => return false,
        }
    }
    let mut harmless = FxHashSet::<*const Expr>::default();
    parameters.len() == 1
        && machine.program.walk(body).all(|expr| {
            let result = match &expr.kind {
                _ if harmless.contains(&std::ptr::from_ref(expr)) => None,
                ExprKind::Local(local) => return !variables.contains(&local.id),
                ExprKind::Combinator(Combinator::Success | Combinator::Map, parts) => parts.last(),
                ExprKind::Method(call) if call.in_rule && &*call.name == "map" => {
                    call.arguments.last()
                }
                _ => None,
            };
            let inside = result.into_iter().flat_map(|result| machine.program.walk(result));
            harmless.extend(inside.map(std::ptr::from_ref));
            true
        })
}
