//! `while` and `for`, as functions that call themselves.

use super::Lowering;
use super::syntax::Syntax;
use crate::lang::{Expr, Lambda, Literal, Pattern, PatternKind, Statement};

impl Lowering {
    pub fn repetition(&mut self, node: Syntax) -> Expr {
        let span = node.span();
        let (again, counter, last) =
            (self.program.local(), self.program.local(), self.program.local());
        let variable = |local| Expr::local(local, span);
        let mut statements = Vec::new();
        let (first, test, next) = match (node.field("from"), node.field("to")) {
            (Some(from), Some(to)) => {
                statements.push(Statement::Let(Pattern::variable(last, span), self.expression(to)));
                let (within, step) = if node.has_word("downto") { (">=", -1) } else { ("<=", 1) };
                let next = variable(counter).method(
                    "+",
                    vec![Expr::literal(Literal::Int(step), span)],
                    span,
                );
                (
                    self.expression(from),
                    variable(counter).method(within, vec![variable(last)], span),
                    next,
                )
            }
            _ => (Expr::unit(span), self.expression(node.part("condition")), Expr::unit(span)),
        };
        let round = self.scoped(|this| {
            let name = node
                .field("name")
                .map(|name| Statement::Let(this.bind_pattern(name), variable(counter)));
            let body = node.child("do_clause").and_then(|clause| clause.children().pop());
            let body = body.map(|body| {
                Statement::Let(Pattern::new(PatternKind::Wildcard, span), this.expression(body))
            });
            variable(again)
                .call(vec![next], span)
                .after(name.into_iter().chain(body).collect(), span)
        });
        let body = Expr::conditional(test, round, Expr::unit(span), span);
        let function = Lambda::new(vec![Pattern::variable(counter, span).into()], body, span);
        statements.push(self.program.recursive(vec![(again, function)]));
        variable(again).call(vec![first], span).after(statements, span)
    }
}
