//! `for`, as `flatMap`, `withFilter` and `map`: over parsers and collections alike.

use super::node::{Node, joined};
use super::scope::Access;
use super::{Lowering, Typed, types};
use crate::lang::{Case, Expr, ExprKind, Lambda, Literal, Pattern, PatternKind, Statement, Type};
use crate::source::Span;

/// A generator, with the guards and definitions that follow it.
struct Generator {
    source: Typed,
    pattern: Pattern,
    definitions: Vec<Statement>,
    span: Span,
}

impl<'t> Lowering<'t> {
    pub(super) fn comprehension(&mut self, node: Node<'t>, want: &Type) -> Typed {
        let enumerators = node.field("enumerators").map(Node::children).unwrap_or_default();
        if enumerators.len() > crate::notation::tree::MAX_NESTING {
            return self.fail(crate::notation::tree::too_deep(node.span()));
        }
        let outer = self.scope;
        let mut generators = Vec::new();
        enumerators.into_iter().for_each(|enumerator| self.enumerator(enumerator, &mut generators));
        let mut result = self.expr_in(node, "body", &Type::Unknown);
        self.scope = outer;
        let yields = node.has("yield");
        let in_rule =
            want.is("Parser") || generators.iter().any(|it| self.is_parser(&it.source.ty));
        let mut name = if yields { "map" } else { "foreach" };
        while let Some(Generator { source, pattern, definitions, span }) = generators.pop() {
            let span = if generators.is_empty() { node.span() } else { joined(span, node.span()) };
            let function = self.function_of(pattern, result.expr.after(definitions, span));
            let mut expr = source.expr.method(name, vec![function], span);
            if in_rule {
                super::method::mark_as_rule(&mut expr);
            }
            let ty = match self.parser_type(&source.ty) {
                _ if in_rule => super::method::parser_on_input_of(self.parser_type(&source.ty)),
                _ if source.ty.name().is_some_and(Type::is_sequence) && yields => {
                    types::list_of(Type::Unknown)
                }
                _ => Type::Unknown,
            };
            result = Typed { expr, ty };
            name = if yields { "flatMap" } else { "foreach" };
        }
        result
    }

    fn enumerator(&mut self, node: Node<'t>, generators: &mut Vec<Generator>) {
        let (guards, parts): (Vec<_>, Vec<_>) =
            node.children().into_iter().partition(|it| it.is("guard"));
        if let [target, value] = parts[..] {
            let value = self.any(value);
            self.scope = self.new_scope(Some(self.scope));
            let ty = if node.has("=") { value.ty.clone() } else { types::item_of(&value.ty) };
            let pattern = match target.is_name() {
                true => {
                    Pattern::variable(self.bind_local(target, Access::Plain, ty), target.span())
                }
                false => self.pattern(target, &ty),
            };
            match generators.last_mut() {
                Some(generator) if node.has("=") => {
                    generator.definitions.push(Statement::Let(pattern, value.expr))
                }
                _ => {
                    let source = self.only_matching(value, &pattern);
                    generators.push(Generator {
                        source,
                        pattern,
                        definitions: Vec::new(),
                        span: node.span(),
                    });
                }
            }
        }
        for guard in guards {
            let test = self.expr_in(guard, "condition", &Type::named("Boolean")).expr;
            let Some(mut generator) = generators.pop() else { continue };
            let test = self.function_of(
                generator.pattern.clone(),
                test.after(generator.definitions.clone(), guard.span()),
            );
            generator.source.expr =
                generator.source.expr.method("withFilter", vec![test], guard.span());
            generators.push(generator);
        }
    }

    /// What a pattern does not fit is skipped.
    fn only_matching(&mut self, source: Typed, pattern: &Pattern) -> Typed {
        if always_fits(pattern) {
            return source;
        }
        let span = pattern.span;
        let case = |pattern, truth| Case {
            pattern,
            guard: None,
            body: Expr::literal(Literal::Bool(truth), span),
        };
        let cases = vec![
            case(pattern.clone(), true),
            case(Pattern::new(PatternKind::Wildcard, span), false),
        ];
        let test = self.program.wrap(1, span, |mut item| {
            Expr::new(ExprKind::Match(Box::new(item.remove(0)), cases), span)
        });
        let whole = joined(span, source.expr.span);
        Typed { expr: source.expr.method("withFilter", vec![test], whole), ..source }
    }

    fn function_of(&mut self, pattern: Pattern, body: Expr) -> Expr {
        let span = body.span;
        self.program.lambda(Lambda::new(vec![pattern.into()], body, span))
    }
}

fn always_fits(pattern: &Pattern) -> bool {
    match &pattern.kind {
        PatternKind::Wildcard | PatternKind::Variable(_) => true,
        PatternKind::Tuple(parts) => parts.iter().all(always_fits),
        _ => false,
    }
}
