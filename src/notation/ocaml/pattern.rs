//! Patterns, and the cases that are made of them.

use super::Lowering;
use super::literal::literal;
use super::names::{Lowered, unsupported};
use super::scope::{Entity, Space};
use super::sort::Sort;
use super::stdlib::WITHIN;
use super::syntax::Syntax;
use crate::lang::{Case, CtorId, Expr, Literal, Local, Pattern, PatternKind};
use crate::source::{Code, Diagnostic};

const MAX_VARIABLES: usize = 500;

/// The variables of one pattern. The sides of an or-pattern share them.
pub(super) type Variables<'t> = Vec<(&'t str, Local)>;

impl Lowering {
    /// Lowers a pattern, and brings its variables into scope.
    pub fn bind_pattern(&mut self, node: Syntax) -> Pattern {
        let mut variables = Variables::new();
        let pattern = self.pattern(node, &mut variables);
        for (name, local) in variables {
            self.scope.bind(Space::Value, name, Entity::Local(local, Sort::default()));
        }
        pattern
    }

    pub fn case(&mut self, case: Syntax, pattern: Syntax) -> Case {
        self.scoped(|this| Case {
            pattern: this.bind_pattern(pattern),
            guard: case.child("guard").map(|guard| this.expression(guard.part("expression"))),
            body: this.expression(case.part("body")),
        })
    }

    pub fn cases(&mut self, node: Syntax) -> Vec<Case> {
        let cases = node.children_of_kind("match_case");
        cases.into_iter().map(|case| self.case(case, case.part("pattern"))).collect()
    }

    pub fn pattern<'t>(&mut self, node: Syntax<'t>, variables: &mut Variables<'t>) -> Pattern {
        if node.bound_names().nth(MAX_VARIABLES).is_none() {
            return self.subpattern(node, variables);
        }
        let message = format!("this pattern has more than the limit of {MAX_VARIABLES} variables");
        Pattern::equals(self.or_unreadable(Err(Diagnostic::error(
            Code::Limit,
            node.span(),
            message,
        ))))
    }

    /// What cannot be lowered halts a match that reaches it, and still binds its variables.
    fn subpattern<'t>(&mut self, node: Syntax<'t>, variables: &mut Variables<'t>) -> Pattern {
        let kind = self.pattern_kind(node.bare(), variables).unwrap_or_else(|error| {
            let mut parts = vec![Pattern::equals(self.or_unreadable(Err(error)))];
            for name in node.bound_names() {
                parts.push(Pattern::new(self.variable(name.name(), variables), name.span()));
            }
            PatternKind::All(parts)
        });
        let is_variable = matches!(kind, PatternKind::Variable(_));
        Pattern::new(kind, if is_variable { node.bare() } else { node }.span())
    }

    fn variable<'t>(&mut self, name: &'t str, variables: &mut Variables<'t>) -> PatternKind {
        let known = variables.iter().find(|(other, _)| *other == name).map(|(_, local)| *local);
        PatternKind::Variable(known.unwrap_or_else(|| {
            variables.push((name, self.program.local()));
            variables[variables.len() - 1].1
        }))
    }

    fn patterns<'t>(
        &mut self,
        nodes: Vec<Syntax<'t>>,
        variables: &mut Variables<'t>,
    ) -> Vec<Pattern> {
        nodes.into_iter().map(|node| self.subpattern(node, variables)).collect()
    }

    fn pattern_kind<'t>(
        &mut self,
        node: Syntax<'t>,
        variables: &mut Variables<'t>,
    ) -> Lowered<PatternKind> {
        let span = node.span();
        if let Some(literal) = literal(node) {
            return Ok(PatternKind::Equals(Box::new(Expr::literal(literal?, span))));
        }
        Ok(match node.kind() {
            "any_pattern" => PatternKind::Wildcard,
            "value_pattern" | "value_name" | "parenthesized_operator" => {
                self.variable(node.name(), variables)
            }
            "unit" | "tuple_pattern" => {
                PatternKind::Tuple(self.patterns(node.children(), variables))
            }
            "empty_list" | "list_pattern" => {
                PatternKind::List(self.patterns(node.children(), variables), None)
            }
            "cons_pattern" => {
                let head = self.subpattern(node.part("left"), variables);
                PatternKind::List(
                    vec![head],
                    Some(Box::new(self.subpattern(node.part("right"), variables))),
                )
            }
            "alias_pattern" => PatternKind::All(self.patterns(node.children(), variables)),
            "or_pattern" => PatternKind::Any(self.patterns(node.children(), variables)),
            "range_pattern" => {
                let ends = ["left", "right"].map(|end| self.expression(node.part(end)));
                let test = self.program.builtin_value(&WITHIN, span).call(ends.into(), span);
                PatternKind::Through(
                    Box::new(test),
                    Box::new(Pattern::equals(Expr::literal(Literal::Bool(true), span))),
                )
            }
            "constructor_path" => self.constructor_pattern(node, None, variables)?,
            "constructor_pattern" => {
                self.constructor_pattern(node.children()[0], node.field("pattern"), variables)?
            }
            "tag" => PatternKind::Construct(self.tag(node, false), Vec::new()),
            "tag_pattern" => {
                let id = self.tag(node.children()[0], true);
                PatternKind::Construct(id, vec![self.subpattern(node.part("pattern"), variables)])
            }
            "record_pattern" => self.record_pattern(node, variables)?,
            kind => return Err(unsupported(node, &format!("this {}", kind.replace('_', " ")))),
        })
    }

    fn constructor_pattern<'t>(
        &mut self,
        path: Syntax,
        argument: Option<Syntax<'t>>,
        variables: &mut Variables<'t>,
    ) -> Lowered<PatternKind> {
        let span = path.span();
        let mut inner = |this: &mut Self| {
            argument.map_or(Pattern::new(PatternKind::Wildcard, span), |it| {
                this.subpattern(it, variables)
            })
        };
        Ok(match self.resolve_constructor(path, argument)? {
            Entity::Constructor(id) => {
                let parts = self.constructor_arguments(id, argument, span)?;
                PatternKind::Construct(id, self.patterns(parts, variables))
            }
            Entity::Exception(name, _) => PatternKind::Construct(
                CtorId::EXCEPTION,
                vec![inner(self), Pattern::equals(Expr::text(name, span))],
            ),
            _ => inner(self).kind,
        })
    }

    fn record_pattern<'t>(
        &mut self,
        node: Syntax<'t>,
        variables: &mut Variables<'t>,
    ) -> Lowered<PatternKind> {
        let fields = node.children_of_kind("field_pattern");
        let paths: Vec<_> = fields.iter().map(|field| field.children()[0]).collect();
        let (id, places) = self.record_with(&paths, false)?;
        let mut parts = vec![
            Pattern::new(PatternKind::Wildcard, node.span());
            self.program.constructor(id).fields.len()
        ];
        for ((field, path), place) in fields.iter().zip(paths).zip(places) {
            parts[place] = match field.field("pattern") {
                Some(pattern) => self.subpattern(pattern, variables),
                None => Pattern::new(self.variable(path.name(), variables), path.span()),
            };
        }
        Ok(PatternKind::Construct(id, parts))
    }
}
