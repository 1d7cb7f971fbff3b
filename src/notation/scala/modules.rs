//! Classes that only wrap a grammar, such as `class Grammar extends Lexer`. They are read as objects.

use rustc_hash::{FxHashMap, FxHashSet};

use super::imports::Files;
use super::node::Node;
use crate::source::Span;

/// Deeper than any real hierarchy.
const MAX_GENERATIONS: usize = 8;

pub(super) fn is_rule(member: Node<'_>) -> bool {
    let ty = member.field("type").or(member.field("return_type"));
    ty.is_some_and(|ty| ty.head().name() == "Parser") && member.field("parameters").is_none()
}

/// The places and names of the classes with rules in them, and of their relatives. Where an object extends
/// one, that object has the rules instead.
pub(super) fn wrappers(files: &Files) -> FxHashMap<Span, &str> {
    let statements = files.roots().flat_map(Node::children);
    let statements: Vec<_> = statements
        .flat_map(|it| if it.is("package_clause") { it.members() } else { vec![it] })
        .collect();
    let is_plain = |it: &Node| {
        matches!(it.kind(), "class_definition" | "trait_definition")
            && !it.has("case")
            && it.field("type_parameters").is_none()
            && it.field("class_parameters").and_then(Node::first).is_none()
            && it.parents().iter().all(|(parent, _)| !parent.is("generic_type"))
            && it.members().iter().all(|member| {
                !member.kind().ends_with("_declaration") || member.is("import_declaration")
            })
    };
    let parents =
        |it: Node<'_>| Vec::from_iter(it.parents().iter().map(|it| it.0.head().name().to_owned()));
    let (mut found, mut others): (Vec<_>, Vec<_>) = statements
        .iter()
        .copied()
        .filter(is_plain)
        .partition(|it| it.members().into_iter().any(is_rule));
    for _ in 0..MAX_GENERATIONS {
        let names: FxHashSet<_> = found.iter().map(|it| it.defined_name()).collect();
        let above: FxHashSet<_> = found.iter().copied().flat_map(parents).collect();
        found.extend(others.extract_if(.., |it| {
            above.contains(it.defined_name())
                || parents(*it).iter().any(|it| names.contains(&it[..]))
        }));
    }
    let objects = files.roots().flat_map(Node::walk).filter(|it| it.is("object_definition"));
    let mixed_in: FxHashSet<_> = objects
        .flat_map(|it| it.parents())
        .filter(|it| !it.0.is("generic_type"))
        .map(|it| it.0.head().name())
        .collect();
    if found.iter().any(|it| mixed_in.contains(it.defined_name())) {
        return FxHashMap::default();
    }
    found.into_iter().map(|it| (it.span(), it.defined_name())).collect()
}
