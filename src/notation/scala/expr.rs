//! Expressions.

use super::node::Node;
use super::scope::{Access, Term};
use super::{Lowering, Typed, types};
use crate::lang::{
    Case, Combinator, Expr, ExprKind, Lambda, Parameter, Pattern, PatternKind, Type, functions,
};
use crate::source::Span;

/// One definition can demand the type of the next without end, so the stack grows as needed.
pub(super) const STACK_MARGIN: usize = 512 << 10;
pub(super) const STACK_SEGMENT: usize = 8 << 20;

impl<'t> Lowering<'t> {
    /// A whole expression: one that becomes a function if it has a `_` in it.
    pub(super) fn expr(&mut self, node: Node<'t>, want: &Type) -> Typed {
        let core = node.bare();
        let core =
            if core.is("ascription_expression") { core.first().unwrap_or(core) } else { core };
        if core.is("wildcard") {
            return self.operand(node, want);
        }
        let outer = std::mem::take(&mut self.placeholders);
        let body = self.operand(node, want);
        let mut placeholders = std::mem::replace(&mut self.placeholders, outer);
        // `_ :: _` meets its right operand first.
        placeholders.sort_by_key(|(_, span)| *span);
        if placeholders.is_empty() {
            return body;
        }
        let parameters =
            placeholders.into_iter().map(|(local, span)| Pattern::variable(local, span).into());
        let body = self.coerce(body, result_of(want));
        self.finish_lambda(parameters.collect(), body, node.span(), want)
    }

    pub(super) fn any(&mut self, node: Node<'t>) -> Typed {
        self.expr(node, &Type::Unknown)
    }

    /// The expression in a field, or unit.
    pub(super) fn expr_in(&mut self, node: Node<'t>, field: &str, want: &Type) -> Typed {
        node.field(field)
            .map_or_else(|| Expr::unit(node.span()).into(), |inner| self.expr(inner, want))
    }

    /// A part of an expression. `want` is the type that its place calls for.
    pub(super) fn operand(&mut self, node: Node<'t>, want: &Type) -> Typed {
        stacker::maybe_grow(STACK_MARGIN, STACK_SEGMENT, || {
            let span = node.span();
            if let Some((_, local)) = self.stand_in.filter(|(hole, _)| *hole == span) {
                return Expr::local(local, span).into();
            }
            let children = node.children();
            // Conversions go down into the branches, which keeps calls in tail position.
            let value = match (node.kind(), &children[..]) {
                ("parenthesized_expression", &[inner]) => return self.expr(inner, want),
                ("block" | "indented_block" | "template_body", _) => {
                    return self.block(&children, want, span);
                }
                ("if_expression", _) => return self.conditional(node, want),
                ("match_expression", _) => return self.match_expression(node, want),
                ("try_expression", _) => return self.try_expression(node, want),
                _ => self.simple(node, &children, want),
            };
            let value = Typed { ty: types::bounded(value.ty), ..value };
            self.coerce(value, want)
        })
    }

    fn simple(&mut self, node: Node<'t>, children: &[Node<'t>], want: &Type) -> Typed {
        let span = node.span();
        match (node.kind(), children) {
            (
                "identifier"
                | "operator_identifier"
                | "field_expression"
                | "call_expression"
                | "generic_function",
                _,
            ) => self.application(node, want),
            ("method_value", &[function, _]) => self.operand(function, want),
            ("instance_expression", _) => self.instance(node, want),
            ("infix_expression", _) => self.infix(node, want),
            ("postfix_expression", &[receiver, name]) => {
                let receiver = self.operand(receiver, &Type::Unknown);
                self.method_call(receiver, name, &[], want, span)
            }
            ("prefix_expression", &[operand]) => {
                let name = format!("unary_{}", &node.text()[..1]);
                let Typed { expr, ty } = self.operand(operand, &Type::Unknown);
                let ty = if name == "unary_!" && !self.methods.contains_key("unary_!") {
                    Type::named("Boolean")
                } else {
                    ty
                };
                Typed { expr: expr.method(&name, Vec::new(), span), ty }
            }
            ("wildcard", _) => {
                let local = self.program.local();
                self.placeholders.push((local, span));
                Expr::local(local, span).into()
            }
            ("unit", _) => Typed::named(Expr::unit(span), "Unit"),
            ("tuple_expression", _) => {
                let wants = want.arguments().iter().filter(|_| matches!(want, Type::Tuple(_)));
                let wants = wants.chain(std::iter::repeat(&Type::Unknown));
                let parts = children.iter().zip(wants).map(|(&part, want)| self.expr(part, want));
                let (parts, types) = parts.map(|part| (part.expr, part.ty)).unzip();
                Typed { expr: Expr::new(ExprKind::Tuple(parts), span), ty: Type::Tuple(types) }
            }
            ("ascription_expression", &[inner, ..]) => {
                let ty = self.type_in(node, "type");
                let inner = Box::new(self.operand(inner, &ty).expr);
                Typed { expr: Expr::new(ExprKind::Ascribe(inner, ty.clone()), span), ty }
            }
            ("lambda_expression", _) => {
                self.lambda(&node.fields("parameters"), &node.after_arrow(), span, want)
            }
            ("colon_argument", _) if node.field("lambda_start").is_some() => {
                self.lambda(&node.fields("lambda_start"), &node.after_arrow(), span, want)
            }
            ("colon_argument", &[inner]) => self.operand(inner, want),
            ("case_block" | "indented_cases", []) => Expr::unit(span).into(),
            ("case_block" | "indented_cases", _) => self.case_function(node, want),
            ("for_expression", _) => self.comprehension(node, want),
            ("throw_expression", &[exception]) => {
                Expr::builtin(&functions::THROW, vec![self.any(exception).expr], span).into()
            }
            ("return_expression", _) => {
                let Some(carrier) = self.returning else {
                    return self.unsupported("`return` outside a `def`", span);
                };
                let value =
                    children.first().map_or(Expr::unit(span), |&value| self.any(value).expr);
                let carried = Expr::new(ExprKind::Construct(carrier, vec![value]), span);
                Expr::builtin(&functions::THROW, vec![carried], span).into()
            }
            ("while_expression" | "do_while_expression", _) => self.while_loop(node),
            ("assignment_expression", &[target, value]) => self
                .update_buffer(target, value, span)
                .unwrap_or_else(|| self.assignment(target, span, |it, want| it.expr(value, want))),
            _ => self.literal(node).unwrap_or_else(|| self.unsupported_node(node)),
        }
    }

    fn conditional(&mut self, node: Node<'t>, want: &Type) -> Typed {
        let test = self.expr_in(node, "condition", &Type::named("Boolean")).expr;
        let (yes, no) =
            (self.expr_in(node, "consequence", want), self.expr_in(node, "alternative", want));
        let mut branches = [yes, no];
        self.widen_together(&mut branches, want);
        let [yes, no] = branches;
        let ty = self.either(yes.ty, no.ty);
        Typed { expr: Expr::conditional(test, yes.expr, no.expr, node.span()), ty }
    }

    /// Where no type is declared, `1.5` in one branch makes the `1` of another a `Double` too.
    fn widen_together(&mut self, branches: &mut [Typed], want: &Type) {
        let may_be_number =
            |it: &Typed| matches!(it.ty.name(), None | Some("Int" | "Long" | "Double"));
        if *want == Type::Unknown
            && branches.iter().any(|it| it.ty.is("Double"))
            && branches.iter().all(may_be_number)
        {
            for branch in branches {
                let narrow = std::mem::replace(branch, Expr::unit(branch.expr.span).into());
                *branch = self.coerce(narrow, &Type::named("Double"));
            }
        }
    }

    /// The type of an expression with two branches.
    fn either(&self, one: Type, other: Type) -> Type {
        match self.parser_type(&one).or(self.parser_type(&other)) {
            Some(parser) => parser,
            None if one.name() == other.name() && one.name().is_some() => one,
            None => Type::Unknown,
        }
    }

    fn match_expression(&mut self, node: Node<'t>, want: &Type) -> Typed {
        let (Some(subject), Some(body)) = (node.field("value"), node.field("body")) else {
            return self.unsupported_node(node);
        };
        let subject = self.operand(subject, &Type::Unknown);
        let (cases, ty) = self.cases(&body.children(), &subject.ty, want);
        Typed { expr: Expr::new(ExprKind::Match(Box::new(subject.expr), cases), node.span()), ty }
    }

    fn cases(&mut self, clauses: &[Node<'t>], subject: &Type, want: &Type) -> (Vec<Case>, Type) {
        let (mut heads, mut bodies) = (Vec::new(), Vec::new());
        for &clause in clauses {
            self.nested(|it| {
                let pattern = it.pattern(clause.field("pattern").unwrap_or(clause), subject);
                let guard = clause
                    .child("guard")
                    .map(|guard| it.expr_in(guard, "condition", &Type::named("Boolean")).expr);
                heads.push((pattern, guard));
                bodies.push(it.block(&clause.after_arrow(), want, clause.span()));
            });
        }
        self.widen_together(&mut bodies, want);
        let ty = bodies.iter().map(|it| it.ty.clone()).reduce(|one, other| self.either(one, other));
        let case = |((pattern, guard), body): (_, Typed)| Case { pattern, guard, body: body.expr };
        (heads.into_iter().zip(bodies).map(case).collect(), ty.unwrap_or_default())
    }

    fn try_expression(&mut self, node: Node<'t>, want: &Type) -> Typed {
        let span = node.span();
        let Typed { mut expr, ty } = self.expr_in(node, "body", want);
        if let Some(handler) = node.child("catch_clause") {
            let clauses = if handler.has("case") {
                vec![handler]
            } else {
                handler.first().map(|it| it.bare().children()).unwrap_or_default()
            };
            let (cases, _) = self.cases(&clauses, &Type::Unknown, want);
            expr = Expr::new(ExprKind::Try(Box::new(expr), cases), span);
        }
        if let Some(last) = node.child("finally_clause").and_then(Node::first) {
            let result = self.program.local();
            let steps = vec![
                crate::lang::Statement::Let(Pattern::variable(result, span), expr),
                super::block::effect(self.any(last).expr),
            ];
            expr = Expr::local(result, span).after(steps, span);
        }
        Typed { expr, ty }
    }

    /// `{ case … }`.
    fn case_function(&mut self, node: Node<'t>, want: &Type) -> Typed {
        let (local, span, clauses) = (self.program.local(), node.span(), node.children());
        let subject = match parameters_of(want) {
            [only] => only,
            _ => &Type::Unknown,
        };
        let (cases, ty) = self.cases(&clauses, subject, result_of(want));
        // The pattern of a single case is what the user would call the parameter.
        let written = match &cases[..] {
            [only] => only.pattern.span,
            _ => Span { end: span.start, ..span },
        };
        let expr = Expr::new(ExprKind::Match(Box::new(Expr::local(local, span)), cases), span);
        self.finish_lambda(
            vec![Pattern::variable(local, written).into()],
            Typed { expr, ty },
            span,
            want,
        )
    }

    /// `heads` is a list of bindings, or one name and perhaps its type.
    fn lambda(&mut self, heads: &[Node<'t>], body: &[Node<'t>], span: Span, want: &Type) -> Typed {
        let bindings = match *heads {
            [list] if list.is("bindings") => list
                .children()
                .into_iter()
                .map(|it| (it.field("name").unwrap_or(it), it.field("type")))
                .collect(),
            _ => Vec::from_iter(heads.first().map(|&name| (name, heads.get(1).copied()))),
        };
        self.nested(|it| {
            let expected = Some(parameters_of(want)).filter(|types| types.len() == bindings.len());
            let mut parameters = Vec::new();
            for (index, (name, ty)) in bindings.into_iter().enumerate() {
                let declared = ty.map_or(Type::Unknown, |ty| it.lower_type(ty));
                let ty = expected
                    .filter(|_| ty.is_none())
                    .map_or(&declared, |types| &types[index])
                    .clone();
                let pattern = match name.is_name() {
                    true => Pattern::variable(it.bind_local(name, Access::Plain, ty), name.span()),
                    false => Pattern::new(PatternKind::Wildcard, name.span()),
                };
                parameters.push(Parameter { pattern, declared, by_name: false });
            }
            let body = it.block(body, result_of(want), span);
            it.finish_lambda(parameters, body, span, want)
        })
    }

    fn finish_lambda(
        &mut self,
        parameters: Vec<Parameter>,
        body: Typed,
        span: Span,
        want: &Type,
    ) -> Typed {
        let ty = Type::Function(
            parameters.iter().map(|it| it.declared.clone()).collect(),
            Box::new(body.ty),
        );
        let function =
            Typed { expr: self.program.lambda(Lambda::new(parameters, body.expr, span)), ty };
        if want.is("Parser") { self.hand_written(function, span) } else { function }
    }

    /// A function from the rest to pairs, as a parser.
    pub(super) fn hand_written(&mut self, function: Typed, span: Span) -> Typed {
        let input = parameters_of(&function.ty).first().and_then(Type::name);
        let rest = self.style.rest_form(input);
        Typed::named(
            Expr::combinator(Combinator::HandWritten(rest), vec![function.expr], span),
            "Parser",
        )
    }

    pub(super) fn assignment(
        &mut self,
        target: Node<'t>,
        span: Span,
        value: impl FnOnce(&mut Self, &Type) -> Typed,
    ) -> Typed {
        match self.look_up(target.name(), span).first() {
            Some(Term::Local(local, Access::Variable, ty)) => {
                let arguments = vec![Expr::local(*local, target.span()), value(self, ty).expr];
                Typed::named(Expr::builtin(&functions::ASSIGN, arguments, span), "Unit")
            }
            _ => self.unsupported("changing anything but a local `var`", span),
        }
    }
}

fn parameters_of(function: &Type) -> &[Type] {
    match function {
        Type::Function(parameters, _) => parameters,
        _ => &[],
    }
}

pub(super) fn result_of(function: &Type) -> &Type {
    match function {
        Type::Function(_, result) => result,
        _ => &Type::Unknown,
    }
}
