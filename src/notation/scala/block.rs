//! Blocks, their local definitions, and loops.

use std::rc::Rc;

use super::declare::Later;
use super::function::Role;
use super::layout::is_definition;
use super::node::{Node, joined};
use super::scope::Access;
use super::{Lowering, Typed};
use crate::lang::{Expr, ExprKind, Lambda, Pattern, PatternKind, Statement, Type, functions};
use crate::source::Span;

/// An expression whose value is not used.
pub(super) fn effect(expr: Expr) -> Statement {
    Statement::Let(Pattern::new(PatternKind::Wildcard, expr.span), expr)
}

/// These may use each other, and later ones.
fn is_recursive(node: Node<'_>) -> bool {
    let is_named = node.field("pattern").is_some_and(Node::is_name);
    node.is("function_definition") || (node.is("val_definition") && node.has("lazy") && is_named)
}

impl<'t> Lowering<'t> {
    pub(super) fn block(&mut self, nodes: &[Node<'t>], want: &Type, span: Span) -> Typed {
        let (result, steps) = match nodes.split_last() {
            Some((&only, [])) if !is_definition(only) => return self.expr(only, want),
            Some((&last, steps)) if !is_definition(last) => (Some(last), steps),
            _ => (None, nodes),
        };
        self.nested(|it| {
            let mut statements = Vec::new();
            for group in steps.chunk_by(|one, next| is_recursive(*one) && is_recursive(*next)) {
                match group {
                    &[single] if !is_recursive(single) => it.statement(single, &mut statements),
                    _ => statements.push(it.recursive_group(group)),
                }
            }
            let Typed { expr, ty } =
                result.map_or(Expr::unit(span).into(), |last| it.expr(last, want));
            Typed { expr: expr.after(statements, span), ty }
        })
    }

    fn statement(&mut self, node: Node<'t>, statements: &mut Vec<Statement>) {
        let span = node.span();
        if let Some(name) = node.field("pattern").filter(|it| it.is_name())
            && let Some(Typed { expr, ty }) = node.field("value").and_then(|it| self.new_buffer(it))
        {
            return statements.push(self.variable(name, expr, ty));
        }
        match (node.kind(), node.field("pattern")) {
            ("val_definition" | "var_definition", Some(target)) => {
                let declared = self.type_in(node, "type");
                let Typed { expr, ty } = self.expr_in(node, "value", &declared);
                let (expr, ty) = match declared {
                    Type::Unknown => (expr, ty),
                    _ => (
                        Expr::new(ExprKind::Ascribe(Box::new(expr), declared.clone()), span),
                        declared,
                    ),
                };
                if !target.is_name() && !target.is("identifiers") {
                    statements.push(Statement::Let(self.pattern(target, &ty), expr));
                    if node.is("var_definition") {
                        for name in super::pattern::names_defined_by(target) {
                            let first = self.value_of(name).expr;
                            statements.push(self.variable(name, first, Type::Unknown));
                        }
                    }
                    return;
                }
                for name in super::pattern::names_defined_by(target) {
                    statements.push(match node.is("var_definition") {
                        true => self.variable(name, expr.clone(), ty.clone()),
                        false => self.value(name, expr.clone(), ty.clone()),
                    });
                }
            }
            (
                "import_declaration" | "type_definition" | "class_definition" | "trait_definition"
                | "enum_definition",
                _,
            )
            | ("object_definition", _)
                if !node.has("implicit") && (!node.is("object_definition") || node.has("case")) =>
            {
                let (mut later, first_class) = (Later::default(), self.classes.len());
                self.declare(node, &mut later);
                self.catch_up(later, first_class);
            }
            _ if is_definition(node) => {
                let what = format!("a local {}", node.kind().replace('_', " "));
                statements.push(effect(self.unsupported(&what, span).expr));
            }
            _ => statements.push(effect(self.any(node).expr)),
        }
    }

    fn value(&mut self, name: Node<'t>, mut value: Expr, ty: Type) -> Statement {
        let span = value.span;
        if ty.is("Parser") {
            let definition =
                self.program.declare(name.name(), name.span(), joined(name.span(), span));
            value = Expr::new(ExprKind::Named(definition, Box::new(value)), span);
        }
        Statement::Let(
            Pattern::variable(self.bind_local(name, Access::Plain, ty), name.span()),
            value,
        )
    }

    fn variable(&mut self, name: Node<'t>, first: Expr, ty: Type) -> Statement {
        let pattern = Pattern::variable(self.bind_local(name, Access::Variable, ty), name.span());
        Statement::Let(pattern, Expr::builtin(&functions::VARIABLE, vec![first], name.span()))
    }

    fn recursive_group(&mut self, group: &[Node<'t>]) -> Statement {
        let mut declared = Vec::new();
        for &node in group {
            let name = node.field("name").or(node.field("pattern")).unwrap_or(node);
            let signature = Rc::new(self.signature(node));
            let access = if signature.lists.is_empty() {
                Access::Thunk
            } else {
                Access::Function(Rc::clone(&signature))
            };
            declared.push((
                node,
                name,
                self.bind_local(name, access, signature.result.clone()),
                signature,
            ));
        }
        let members = declared.into_iter().map(|(node, name, local, signature)| {
            let definition = self.program.declare(name.name(), name.span(), node.span());
            let lambda = self.function(node, name, &signature, Role::Global);
            (local, Lambda { result: signature.result.clone(), ..lambda }.named(definition))
        });
        let members = members.collect();
        self.program.recursive(members)
    }

    /// A loop is a function that calls itself in tail position.
    pub(super) fn while_loop(&mut self, node: Node<'t>) -> Typed {
        let (again, span) = (self.program.local(), node.span());
        let test = self.expr_in(node, "condition", &Type::named("Boolean")).expr;
        let body = effect(self.expr_in(node, "body", &Type::Unknown).expr);
        let repeat = Expr::local(again, span).call(vec![Expr::unit(span)], span);
        let round = match node.is("do_while_expression") {
            true => Expr::conditional(test, repeat.clone(), Expr::unit(span), span)
                .after(vec![body], span),
            false => Expr::conditional(
                test,
                repeat.clone().after(vec![body], span),
                Expr::unit(span),
                span,
            ),
        };
        let round =
            Lambda::new(vec![Pattern::new(PatternKind::Wildcard, span).into()], round, span);
        let definition = self.program.recursive(vec![(again, round)]);
        Typed::named(repeat.after(vec![definition], span), "Unit")
    }
}
