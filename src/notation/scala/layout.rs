//! Places where the syntax tree takes Scala's free layout for structure.
//!
//! A bare block below a class is not that class's body, and a definition that happens to be
//! indented is not part of the one above it. Both spill out into the enclosing list of statements.

use super::node::Node;

pub(super) fn is_definition(node: Node<'_>) -> bool {
    node.kind().ends_with("_definition") || node.kind().ends_with("_declaration")
}

impl<'t> Node<'t> {
    /// The children as Scala reads them.
    pub fn children(self) -> Vec<Self> {
        let mut children = self.written_children();
        match self.kind() {
            "indented_block" => children.truncate(own_statements(&children)),
            "compilation_unit" | "template_body" | "block" => {}
            _ => return children,
        }
        let mut statements = Vec::new();
        children.reverse();
        while let Some(statement) = children.pop() {
            children.extend(statement.spill().into_iter().rev());
            statements.push(statement);
        }
        statements
    }

    /// What the tree has inside a definition, but belongs after it.
    pub fn spill(self) -> Vec<Self> {
        let parts = if is_definition(self) { self.written_children() } else { Vec::new() };
        match parts[..] {
            [.., header, body] if body.is("template_body") && body.text().starts_with('{') => {
                let gap = self.text_between(Some(header), Some(body));
                let mut lines = gap.split_inclusive('\n').skip(1);
                Vec::from_iter(
                    lines
                        .any(|line| line.trim().is_empty() && line.ends_with('\n'))
                        .then_some(body),
                )
            }
            [.., body] if body.is("indented_block") => {
                let mut statements = body.written_children();
                statements.split_off(own_statements(&statements))
            }
            _ => Vec::new(),
        }
    }
}

/// A block ends at its first expression if that has no effect, or if only definitions follow.
fn own_statements(statements: &[Node<'_>]) -> usize {
    let Some(first) = statements.iter().position(|&it| !is_definition(it)) else {
        return statements.len();
    };
    let (expression, others) = (statements[first].bare(), &statements[first + 1..]);
    let operator = expression.field("operator").map(Node::name);
    let is_pure = first == 0
        && operator.is_some_and(|it| matches!(it, "~" | "|" | "||" | "==>" | "~>" | "<~"));
    let defines_more = others.first().is_some_and(|&next| is_definition(next));
    let ends_in_definition = others.last().is_some_and(|&last| is_definition(last));
    if defines_more && (is_pure || ends_in_definition) { first + 1 } else { statements.len() }
}
