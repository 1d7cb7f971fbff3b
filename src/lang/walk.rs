//! Visiting everything in a definition.

use super::{DefId, Expr, ExprKind, Pattern, PatternKind, Program, Statement};

impl Program {
    /// An expression and all that is in it, the bodies of its functions included; parents first.
    pub fn walk<'p>(&'p self, root: &'p Expr) -> impl Iterator<Item = &'p Expr> {
        let mut pending = vec![root];
        std::iter::from_fn(move || {
            let expr = pending.pop()?;
            let first_child = pending.len();
            self.push_children(expr, &mut pending);
            pending[first_child..].reverse();
            Some(expr)
        })
    }

    /// The definitions that one mentions, in order and with repeats. Making a parser object counts
    /// as a mention of its `parse`; other methods and conversions are only chosen at run time.
    pub fn references(&self, id: DefId) -> impl Iterator<Item = DefId> {
        self.body(id).into_iter().flat_map(|body| self.walk(body)).filter_map(|expr| {
            match expr.kind {
                ExprKind::Global(other) => Some(other),
                ExprKind::Construct(class, _) => {
                    Some(self.constructor(class).parse_method()?.function)
                }
                _ => None,
            }
        })
    }

    fn push_children<'p>(&'p self, expr: &'p Expr, out: &mut Vec<&'p Expr>) {
        match &expr.kind {
            ExprKind::Literal(_)
            | ExprKind::Local(_)
            | ExprKind::Global(_)
            | ExprKind::Unreadable(_) => {}
            ExprKind::Closure(function, _) => out.push(&self.function(*function).lambda.body),
            ExprKind::Force(inner)
            | ExprKind::Ascribe(inner, _)
            | ExprKind::Convert(inner, _)
            | ExprKind::Named(_, inner) => out.push(inner),
            ExprKind::Call(function, arguments) => {
                out.push(function);
                out.extend(arguments);
            }
            ExprKind::Method(call) => {
                out.push(&call.receiver);
                out.extend(&call.arguments);
            }
            ExprKind::Builtin(_, parts)
            | ExprKind::Combinator(_, parts)
            | ExprKind::Tuple(parts)
            | ExprKind::List(parts)
            | ExprKind::Construct(_, parts) => out.extend(parts),
            ExprKind::If(parts) => out.extend(parts.iter()),
            ExprKind::Match(subject, cases) | ExprKind::Try(subject, cases) => {
                out.push(subject);
                for case in cases {
                    push_mentions(&case.pattern, out);
                    out.extend(case.guard.iter().chain([&case.body]));
                }
            }
            ExprKind::Block(statements, result) => {
                for statement in statements {
                    match statement {
                        Statement::Let(pattern, value) => {
                            push_mentions(pattern, out);
                            out.push(value);
                        }
                        Statement::Recursive(members, _) => {
                            out.extend(
                                members.iter().map(|(_, id)| &self.function(*id).lambda.body),
                            );
                        }
                    }
                }
                out.push(result);
            }
        }
    }
}

fn push_mentions<'p>(pattern: &'p Pattern, out: &mut Vec<&'p Expr>) {
    let mut pending = vec![pattern];
    while let Some(pattern) = pending.pop() {
        match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Variable(_) | PatternKind::Typed(_) => {}
            PatternKind::Equals(value) => out.push(value),
            PatternKind::Tuple(parts)
            | PatternKind::Construct(_, parts)
            | PatternKind::All(parts)
            | PatternKind::Any(parts) => pending.extend(parts),
            PatternKind::List(first, others) => {
                pending.extend(first.iter().chain(others.as_deref()))
            }
            PatternKind::Through(function, inner) => {
                out.push(function);
                pending.push(inner);
            }
        }
    }
}
