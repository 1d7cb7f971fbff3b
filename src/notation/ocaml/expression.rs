//! Expressions.

use super::Lowering;
use super::literal::literal;
use super::names::{Lowered, unsupported};
use super::primitive::{Primitive, call};
use super::scope::{Entity, Space};
use super::sort::Gives;
use super::stdlib::{self, lists, numbers, strings};
use super::syntax::{Application, Syntax};
use crate::lang::functions::THROW;
use crate::lang::{Case, Combinator, CtorId, Expr, ExprKind, Pattern, PatternKind, Statement};
use crate::source::{Code, Diagnostic, Span};

impl Lowering {
    pub fn expression(&mut self, node: Syntax) -> Expr {
        let lowered = self.try_expression(node);
        self.or_unreadable(lowered)
    }

    fn expressions(&mut self, nodes: Vec<Syntax>) -> Vec<Expr> {
        nodes.into_iter().map(|node| self.expression(node)).collect()
    }

    fn try_expression(&mut self, node: Syntax) -> Lowered<Expr> {
        let span = node.span();
        if let Some(literal) = literal(node) {
            return Ok(Expr::literal(literal?, span));
        }
        if let Some(application) = node.application() {
            return self.application(node, application);
        }
        if let Some(abstraction) = node.abstraction() {
            return Ok(self.function(abstraction, None));
        }
        Ok(match node.kind() {
            "parenthesized_expression" | "typed_expression" => {
                self.expression(node.part("expression"))
            }
            "value_path" | "constructor_path" | "tag" => self.apply(node, Vec::new(), span)?,
            "unit" | "tuple_expression" => {
                Expr::new(ExprKind::Tuple(self.expressions(node.children())), span)
            }
            "empty_list" | "list_expression" => {
                Expr::new(ExprKind::List(self.expressions(node.children())), span)
            }
            "cons_expression" => {
                Expr::builtin(&lists::CONS, self.expressions(node.children()), span)
            }
            "string_get_expression" => {
                Expr::builtin(&strings::GET, self.expressions(node.children()), span)
            }
            "sign_expression" if node.part("operator").text().starts_with('+') => {
                self.expression(node.part("expression"))
            }
            "sign_expression" => Expr::builtin(
                &numbers::NEGATE,
                vec![self.expression(node.part("expression"))],
                span,
            ),
            "prefix_expression" => {
                self.apply(node.part("operator"), vec![node.part("expression")], span)?
            }
            "assert_expression" => {
                Expr::builtin(&stdlib::ASSERT, vec![self.expression(node.part("expression"))], span)
            }
            "lazy_expression" => {
                let value = self.expression(node.part("expression"));
                self.program.delay(value)
            }
            "record_expression" => self.record(node)?,
            "field_get_expression" => self.field_of(node)?,
            "if_expression" => {
                let test = self.expression(node.part("condition"));
                let [yes, no] = ["then_clause", "else_clause"].map(|kind| match node.child(kind) {
                    Some(clause) => self.expression(clause.part("expression")),
                    None => Expr::unit(span),
                });
                Expr::conditional(test, yes, no, span)
            }
            "match_expression" | "try_expression" if node.has_word("%") => {
                return Err(unsupported(node, "a syntax extension"));
            }
            "match_expression" => self.matching(node),
            "try_expression" => Expr::new(
                ExprKind::Try(Box::new(self.expression(node.part("expression"))), self.cases(node)),
                span,
            ),
            "let_expression" => self.scoped(|this| this.let_in(node))?,
            "local_open_expression" => {
                let module = self.resolve_module(node.children()[0])?;
                self.scoped(|this| {
                    this.scope.open(&module, false);
                    this.expression(node.part("expression"))
                })
            }
            "sequence_expression" => {
                let mut parts = self.expressions(node.children());
                let last = parts.pop().unwrap_or_else(|| Expr::unit(span));
                let ignored = |part: Expr| {
                    Statement::Let(Pattern::new(PatternKind::Wildcard, part.span), part)
                };
                last.after(parts.into_iter().map(ignored).collect(), span)
            }
            "while_expression" | "for_expression" => self.repetition(node),
            "set_expression" => return Err(unsupported(node, "an assignment with `<-`")),
            "array_expression" | "array_get_expression" => {
                return Err(unsupported(node, "an array"));
            }
            kind => return Err(unsupported(node, &format!("this {}", kind.replace('_', " ")))),
        })
    }

    fn application(&mut self, node: Syntax, application: Application) -> Lowered<Expr> {
        let Application { function, mut arguments } = application;
        let mut span = node.span();
        if self.inputs_passed_on.remove(&node.id()) {
            arguments.pop();
            span = arguments.iter().map(|it| it.span()).fold(function.span(), |all, it| Span {
                start: all.start.min(it.start),
                end: all.end.max(it.end),
                ..all
            });
        }
        if !self.is_choice(node) || arguments.len() != 2 {
            return self.apply(function, arguments, span);
        }
        // `a <|> b <|> c` is one choice among three.
        arguments.reverse();
        while let Some(left) = arguments.pop_if(|left| self.is_choice(*left)) {
            arguments.extend([left.part("right"), left.part("left")]);
        }
        arguments.reverse();
        let alternatives = arguments.into_iter().map(|operand| self.operand(operand)).collect();
        Ok(Expr::combinator(Combinator::Choice, alternatives, span))
    }

    /// Forgetting the `()` of a rule is the commonest type error, and would fail far from its cause.
    fn operand(&mut self, node: Syntax) -> Expr {
        let sort = self.sort(node);
        if sort.gives != Gives::Parsed || sort.arguments < 2 {
            return self.expression(node);
        }
        let error = Diagnostic::error(
            Code::ShapeMismatch,
            node.span(),
            "a parser is needed here, but this still lacks an argument",
        );
        let help = node
            .variable()
            .map(|name| format!("if it is defined as `{name} ()`, write `{name} ()` here too"));
        self.or_unreadable(Err(Diagnostic { help, ..error }))
    }

    fn is_choice(&self, node: Syntax) -> bool {
        node.kind() == "infix_expression"
            && self.primitive(node.part("operator")).is_some_and(Primitive::is_choice)
    }

    fn apply(&mut self, function: Syntax, mut arguments: Vec<Syntax>, span: Span) -> Lowered<Expr> {
        // The one label that everyday code needs, which the built-in function takes last.
        if function.text() == "Option.value" {
            arguments.sort_by_key(|argument| argument.kind() == "labeled_argument");
            arguments
                .iter_mut()
                .filter(|it| it.kind() == "labeled_argument")
                .for_each(|it| *it = it.field("expression").unwrap_or(*it));
        }
        let function = function.bare();
        match (function.kind(), &arguments[..]) {
            ("constructor_path" | "tag", [] | [_]) => {
                self.construct(function, arguments.pop(), span)
            }
            ("constructor_path" | "tag", _) => {
                let message = format!(
                    "`{0}` takes its arguments in one pair of brackets, as in `{0} (a, b)`",
                    function.text()
                );
                Err(Diagnostic::error(Code::ShapeMismatch, span, message))
            }
            (kind, _) if kind == "value_path" || kind.ends_with("_operator") => {
                let parsers = self.primitive(function).map_or(0, Primitive::leading_parsers);
                let lower = |(index, argument)| {
                    if index < parsers { self.operand(argument) } else { self.expression(argument) }
                };
                let arguments = arguments.into_iter().enumerate().map(lower).collect();
                self.call_name(function, arguments, span)
            }
            _ => Ok(call(self.expression(function), self.expressions(arguments), span)),
        }
    }

    pub fn call_name(&mut self, name: Syntax, arguments: Vec<Expr>, span: Span) -> Lowered<Expr> {
        let function = match self.resolve(Space::Value, name)? {
            Entity::Primitive(primitive) => {
                return Ok(self.call_primitive(primitive, arguments, span));
            }
            Entity::Global(definition, _) => Expr::global(definition, name.span()),
            Entity::Local(local, _) => Expr::local(local, name.span()),
            Entity::Thunk(local, _) => Expr::local(local, name.span()).force(),
            _ => return Err(unsupported(name, "this name")),
        };
        Ok(call(function, arguments, span))
    }

    fn construct(&mut self, name: Syntax, argument: Option<Syntax>, span: Span) -> Lowered<Expr> {
        let entity = match name.kind() {
            "tag" => Entity::Constructor(self.tag(name, argument.is_some())),
            _ => self.resolve_constructor(name, argument)?,
        };
        let (id, fields) = match (entity, argument) {
            (Entity::Constructor(id), _) => {
                let fields = self.constructor_arguments(id, argument, span)?;
                (id, self.expressions(fields))
            }
            (Entity::Exception(class, has_message), _) if has_message == argument.is_some() => {
                let message =
                    argument.map_or(Expr::text("", span), |message| self.expression(message));
                (CtorId::EXCEPTION, vec![message, Expr::text(class, span)])
            }
            (Entity::Wrapper, Some(function)) => return Ok(self.expression(function)),
            _ => return Err(unsupported(name, "this use of a constructor")),
        };
        Ok(Expr::new(ExprKind::Construct(id, fields), span))
    }

    /// With `exception` cases, the subject is tried first, and tagged with how it ended.
    fn matching(&mut self, node: Syntax) -> Expr {
        let (span, subject) = (node.span(), self.expression(node.part("expression")));
        let cases = node.children_of_kind("match_case");
        let thrown = |case: &Syntax| case.part("pattern").kind() == "exception_pattern";
        if !cases.iter().any(thrown) {
            return Expr::new(ExprKind::Match(Box::new(subject), self.cases(node)), span);
        }
        let tagged = |id, value| Expr::new(ExprKind::Construct(id, vec![value]), span);
        let with_tag = |id, pattern| Pattern::new(PatternKind::Construct(id, vec![pattern]), span);
        let local = self.program.local();
        let (any, exception) = (Pattern::variable(local, span), Expr::local(local, span));
        let caught = Case {
            pattern: any.clone(),
            guard: None,
            body: tagged(CtorId::FAILURE, exception.clone()),
        };
        let outcome = Expr::new(
            ExprKind::Try(Box::new(tagged(CtorId::SUCCESS, subject)), vec![caught]),
            span,
        );
        let lower = |case: &Syntax| {
            let pattern = case.part("pattern");
            let (id, pattern) = if thrown(case) {
                (CtorId::FAILURE, pattern.part("pattern"))
            } else {
                (CtorId::SUCCESS, pattern)
            };
            let case = self.case(*case, pattern);
            Case { pattern: with_tag(id, case.pattern), ..case }
        };
        let mut cases: Vec<_> = cases.iter().map(lower).collect();
        cases.push(Case {
            pattern: with_tag(CtorId::FAILURE, any),
            guard: None,
            body: Expr::builtin(&THROW, vec![exception], span),
        });
        Expr::new(ExprKind::Match(Box::new(outcome), cases), span)
    }
}
