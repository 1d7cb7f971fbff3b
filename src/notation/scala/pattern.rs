//! Patterns.

use super::node::Node;
use super::operators::Grouped;
use super::scope::{Access, Term, namespace_among};
use super::{Lowering, Typed, library, types};
use crate::lang::{CtorId, Expr, ExprKind, Literal, Pattern, PatternKind, Type};
use crate::source::Span;

fn is_variable(node: Node<'_>) -> bool {
    node.is("identifier")
        && node.text().starts_with(|first: char| first.is_lowercase() || first == '_')
}

/// The names on the left of a `val`.
pub(super) fn names_defined_by(target: Node<'_>) -> Vec<Node<'_>> {
    match target.kind() {
        _ if target.is_name() => vec![target],
        "identifiers" => target.children(),
        _ => target.walk().filter(|&node| is_variable(node)).collect(),
    }
}

impl<'t> Lowering<'t> {
    /// Binds its variables in the current scope. `ty` is the type of what is matched.
    pub(super) fn pattern(&mut self, node: Node<'t>, ty: &Type) -> Pattern {
        let (span, children) = (node.span(), node.children());
        let kind = match (node.kind(), &children[..]) {
            ("wildcard", _) => PatternKind::Wildcard,
            _ if is_variable(node) => {
                PatternKind::Variable(self.bind_local(node, Access::Plain, ty.clone()))
            }
            ("identifier" | "operator_identifier" | "stable_identifier", _) => {
                match self.value_of(node).expr {
                    Expr { kind: ExprKind::Construct(id, parts), .. } if parts.is_empty() => {
                        PatternKind::Construct(id, Vec::new())
                    }
                    Expr { kind: ExprKind::List(items), .. } if items.is_empty() => {
                        PatternKind::List(Vec::new(), None)
                    }
                    value => PatternKind::Equals(Box::new(value)),
                }
            }
            ("unit", _) => PatternKind::Tuple(Vec::new()),
            ("tuple_pattern", &[only]) => return self.pattern(only, ty),
            ("tuple_pattern", _) => PatternKind::Tuple(self.patterns(&children)),
            ("alternative_pattern", _) => PatternKind::Any(self.patterns(&children)),
            ("capture_pattern", &[name, inner]) if name.is_name() => {
                let name = Pattern::variable(
                    self.bind_local(name, Access::Plain, ty.clone()),
                    name.span(),
                );
                PatternKind::All(vec![self.pattern(inner, ty), name])
            }
            ("capture_pattern" | "repeat_pattern", &[.., inner]) => return self.pattern(inner, ty),
            ("typed_pattern", &[inner, declared]) => {
                let ty = self.lower_type(declared);
                let inner = match inner.is_name() {
                    true => Pattern::variable(
                        self.bind_local(inner, Access::Plain, ty.clone()),
                        inner.span(),
                    ),
                    false => self.pattern(inner, &ty),
                };
                // As on the JVM, type arguments are not tested.
                let erased = ty.name().map_or(ty.clone(), Type::named);
                PatternKind::All(vec![
                    Pattern::new(PatternKind::Typed(erased), declared.span()),
                    inner,
                ])
            }
            ("infix_pattern", _) => return self.grouped_pattern(&Grouped::new(node), ty),
            ("case_class_pattern", &[name, ..]) => {
                let nodes = node.fields("pattern");
                let is_rest = |node: &Node| {
                    node.is("repeat_pattern")
                        || node.is("capture_pattern") && node.text().ends_with('*')
                };
                let parts = self.patterns(&nodes);
                self.extractor(name, parts, nodes.last().is_some_and(is_rest), span)
            }
            ("interpolated_string_expression", _) => {
                for name in node.walk().filter(|it| it.is("interpolation")).filter_map(Node::first)
                {
                    self.bind_local(name.bare(), Access::Plain, Type::Unknown);
                }
                failing(self.unsupported("an interpolated pattern", span))
            }
            _ => PatternKind::Equals(Box::new(
                self.literal(node).unwrap_or_else(|| self.unsupported_node(node)).expr,
            )),
        };
        Pattern::new(kind, span)
    }

    fn patterns(&mut self, nodes: &[Node<'t>]) -> Vec<Pattern> {
        nodes.iter().map(|&node| self.pattern(node, &Type::Unknown)).collect()
    }

    fn grouped_pattern(&mut self, grouped: &Grouped<'t>, ty: &Type) -> Pattern {
        match grouped {
            Grouped::Operand(node) => self.pattern(*node, ty),
            Grouped::Operation(left, operator, right, span) => {
                let list = if operator.name() == "::" { ty } else { &Type::Unknown };
                let parts = vec![
                    self.grouped_pattern(left, &types::item_of(list)),
                    self.grouped_pattern(right, list),
                ];
                let kind = match operator.name() {
                    "|" => PatternKind::Any(parts),
                    _ => self.extractor(*operator, parts, false, *span),
                };
                Pattern::new(kind, *span)
            }
        }
    }

    /// `name(parts)`. With `open`, the last part takes all remaining items.
    fn extractor(
        &mut self,
        name: Node<'t>,
        mut parts: Vec<Pattern>,
        open: bool,
        span: Span,
    ) -> PatternKind {
        let pattern = |kind| Pattern::new(kind, span);
        let as_list = |mut parts: Vec<Pattern>| {
            let others = parts.pop_if(|_| open).map(Box::new);
            PatternKind::List(parts, others)
        };
        let as_one = |mut parts: Vec<Pattern>| {
            if parts.len() == 1 { parts.remove(0) } else { pattern(PatternKind::Tuple(parts)) }
        };
        let some = |inner| Box::new(pattern(PatternKind::Construct(CtorId::SOME, vec![inner])));
        let meanings = self.meanings_of(name).unwrap_or_default();
        let class = meanings
            .iter()
            .find_map(|term| if let Term::Class(class) = term { Some(*class) } else { None });
        let own = namespace_among(&meanings)
            .map(|scope| self.member_of(&self.scopes[scope.0], "unapply", span));
        match (name.head().name(), class, own.as_deref(), meanings.first()) {
            ("~" | "->", ..) => PatternKind::Tuple(parts),
            (_, Some(class), ..)
                if self.classes[class.0].node.has("case")
                    || own.as_ref().is_none_or(Vec::is_empty) =>
            {
                let signature = self.class_signature(class);
                let fields = signature.lists.first().map_or(&[][..], |list| &list.parameters);
                if fields.last().is_some_and(|field| field.repeated)
                    && parts.len() + 1 >= fields.len()
                {
                    let items = parts.split_off(fields.len() - 1);
                    parts.push(pattern(as_list(items)));
                } else if fields.len() == 1 && parts.len() > 1 && fields[0].ty.name().is_none() {
                    parts = vec![as_one(parts)];
                }
                if parts.len() != fields.len() {
                    let (name, wanted, given) = (name.text(), fields.len(), parts.len());
                    let plural = if wanted == 1 { "" } else { "s" };
                    return failing(self.mistake(
                        format!(
                            "`{name}` has {wanted} field{plural}, but this pattern has {given}"
                        ),
                        span,
                    ));
                }
                PatternKind::Construct(self.classes[class.0].id, parts)
            }
            (_, _, Some(&[Term::Item(unapply), ..]), _) => {
                let function = Box::new(Expr::global(self.items[unapply.0].id, span));
                let fits = Pattern::equals(Expr::literal(Literal::Bool(true), span));
                PatternKind::Through(
                    function,
                    if parts.is_empty() { Box::new(fits) } else { some(as_one(parts)) },
                )
            }
            ("::" | "#::" | "+:", ..) if parts.len() == 2 => {
                let others = parts.pop().map(Box::new);
                PatternKind::List(parts, others)
            }
            (":+", ..) => {
                let reversed = self
                    .program
                    .wrap(1, span, |mut list| list.remove(0).method("reverse", Vec::new(), span));
                let init = pattern(PatternKind::Through(
                    Box::new(reversed.clone()),
                    Box::new(parts.remove(0)),
                ));
                PatternKind::Through(
                    Box::new(reversed),
                    Box::new(pattern(PatternKind::List(parts, Some(Box::new(init))))),
                )
            }
            (.., Some(Term::Library(key))) => match library::constructor(key) {
                Some(id) => PatternKind::Construct(id, vec![as_one(parts)]),
                None if Type::is_sequence(key) => as_list(parts),
                None if &**key == "NonFatal" => PatternKind::All(parts),
                None => failing(self.unsupported(&format!("`{key}` as a pattern"), span)),
            },
            // A regex, whose groups are the parts.
            _ => {
                let regex = self.value_of(name).expr;
                let groups =
                    self.program.wrap(1, span, |text| regex.method("unapplySeq", text, span));
                PatternKind::Through(Box::new(groups), some(pattern(as_list(parts))))
            }
        }
    }
}

/// A pattern that halts the run when it is tried.
fn failing(error: Typed) -> PatternKind {
    PatternKind::Equals(Box::new(error.expr))
}
