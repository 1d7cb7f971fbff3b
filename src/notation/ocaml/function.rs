//! Functions, and local definitions.

use super::Lowering;
use super::names::{Lowered, unsupported};
use super::scope::{Entity, Space};
use super::sort::{Gives, Sort, Takes};
use super::syntax::{Abstraction, Syntax};
use crate::lang::{
    Combinator, DefId, Expr, ExprKind, Lambda, Parameter, Pattern, PatternKind, RestForm, Statement,
};
use crate::source::{Code, Diagnostic, Span};

impl Lowering {
    /// The value of a binding, a `fun` or a `function`. A parser that it makes is a rule called `name`.
    pub fn function(&mut self, abstraction: Abstraction, name: Option<DefId>) -> Expr {
        let lambda = self.scoped(|this| this.lambda(abstraction, name));
        if lambda.parameters.is_empty() { lambda.body } else { self.program.lambda(lambda) }
    }

    /// Without parameters, if it is a plain value.
    fn lambda(&mut self, abstraction: Abstraction, name: Option<DefId>) -> Lambda {
        let Abstraction { whole, parameters: mut written, body } = abstraction.flattened();
        let span = whole.span();
        if let Some(labelled) =
            written.iter().find(|parameter| parameter.text().starts_with(['~', '?']))
        {
            return Lambda::new(
                Vec::new(),
                self.or_unreadable(Err(unsupported(*labelled, "a labelled parameter"))),
                span,
            );
        }
        let input = written.last().and_then(|last| last.variable());
        let passes_input_on = input.is_some_and(|input| self.passes_on(input, body));
        written.truncate(written.len() - usize::from(passes_input_on));
        let reads_string = self.parses_strings && !passes_input_on && !written.is_empty() && {
            let sort = self.sort(whole);
            sort.gives == Gives::Pair
                && sort.takes == Takes::Text
                && sort.arguments == written.len()
        };
        let mut parameters: Vec<Parameter> =
            written.iter().map(|it| self.bind_pattern(it.part("pattern")).into()).collect();
        let mut value = match (body.bare(), name) {
            (cases, _) if cases.kind() == "function_expression" => {
                let (local, nowhere) = (self.program.local(), Span { end: span.start, ..span });
                parameters.push(Pattern::variable(local, nowhere).into());
                Expr::new(
                    ExprKind::Match(Box::new(Expr::local(local, cases.span())), self.cases(cases)),
                    cases.span(),
                )
            }
            (lazy, Some(name)) if lazy.kind() == "lazy_expression" && parameters.is_empty() => {
                let value = Box::new(self.expression(lazy.part("expression")));
                self.program.delay(Expr::new(ExprKind::Named(name, value), span))
            }
            _ => self.expression(body),
        };
        if passes_input_on {
            value =
                Expr::combinator(Combinator::Defer, vec![self.program.delay(value)], body.span());
        } else if reads_string {
            let function =
                self.program.lambda(Lambda::new(Vec::from_iter(parameters.pop()), value, span));
            value = Expr::combinator(
                Combinator::HandWritten(RestForm::Text),
                vec![function],
                body.span(),
            );
        }
        Lambda { name, ..Lambda::new(parameters, value, span) }
    }

    /// Whether all that a body does with its input is to give it to a parser, as in
    /// `let rec e input = (…) input`. The function is then that parser, built when it is first run.
    fn passes_on(&mut self, input: &str, body: Syntax) -> bool {
        let (mut pending, mut calls) = (vec![body], Vec::new());
        let mut of_parser = false;
        let every_branch = self.scoped(|this| {
            while let Some(node) = pending.pop() {
                if let Some(branches) = node.branches() {
                    if node.kind() == "let_expression" {
                        this.assume_definitions(node);
                    }
                    pending.extend(branches);
                    continue;
                }
                let Some(call) = node.call() else { return false };
                if !call.arguments.last().is_some_and(|last| last.is_variable(input)) {
                    return false;
                }
                of_parser |= this.sort(node) == Sort::combinator(0).applied(1);
                calls.push(node.id());
            }
            true
        });
        let mentions = || {
            body.descendants().filter(|node| {
                matches!(node.kind(), "value_name" | "value_pattern") && node.text() == input
            })
        };
        let passes = every_branch && of_parser && mentions().count() == calls.len();
        self.inputs_passed_on.extend(calls.into_iter().filter(|_| passes));
        passes
    }

    pub fn let_in(&mut self, node: Syntax) -> Lowered<Expr> {
        let definition = node.children()[0];
        let bindings = definition.children_of_kind("let_binding");
        let statements = match definition.child("let_operator") {
            _ if definition.has_word("%") => {
                return Err(unsupported(definition, "a syntax extension"));
            }
            Some(operator) => return self.let_operator(node, operator, definition),
            None if definition.kind() != "value_definition" => {
                self.local_item(definition)?;
                Vec::new()
            }
            None if definition.has_word("rec") => vec![self.local_recursion(&bindings)?],
            None => self.local_bindings(&bindings)?,
        };
        Ok(self.expression(node.part("body")).after(statements, node.span()))
    }

    /// A local parser is a rule too, so it needs a definition to lend it a name.
    fn local_name(&mut self, binding: Syntax, sort: Sort) -> Option<DefId> {
        let pattern = binding.field("pattern").filter(|it| {
            it.bare().kind() == "value_name" && sort.gives >= Gives::Pair && sort.arguments > 0
        })?;
        Some(self.program.declare(pattern.bare().text(), pattern.bare().span(), binding.span()))
    }

    fn local_bindings(&mut self, bindings: &[Syntax]) -> Lowered<Vec<Statement>> {
        let mut values = Vec::new();
        for &binding in bindings {
            let (pattern, abstraction) = parts_of(binding)?;
            let sort = self.sort(binding);
            let name = self.local_name(binding, sort);
            let value = match (self.function(abstraction, name), name) {
                (value, Some(name)) if !matches!(value.kind, ExprKind::Closure(..)) => {
                    Expr::new(ExprKind::Named(name, Box::new(value)), binding.span())
                }
                (value, _) => value,
            };
            values.push((pattern, sort, value));
        }
        let bind = |(written, sort, value): (Syntax, Sort, Expr)| {
            let pattern = self.bind_pattern(written);
            if let (PatternKind::Variable(local), Some(name)) = (&pattern.kind, written.variable())
            {
                self.scope.bind(Space::Value, name, Entity::Local(*local, sort));
            }
            Statement::Let(pattern, value)
        };
        Ok(values.into_iter().map(bind).collect())
    }

    /// Whether a member is a function shows only once it is lowered, so each is a thunk.
    fn local_recursion(&mut self, bindings: &[Syntax]) -> Lowered<Statement> {
        let mut members = Vec::new();
        for (&binding, sort) in bindings.iter().zip(self.group_sorts(bindings, 2)) {
            let (pattern, abstraction) = parts_of(binding)?;
            let name = pattern
                .variable()
                .ok_or_else(|| unsupported(pattern, "a pattern after `let rec`"))?;
            let local = self.program.local();
            self.scope.bind(Space::Value, name, Entity::Thunk(local, sort));
            members.push((local, abstraction, self.local_name(binding, sort)));
        }
        let lower = |(local, abstraction, name): (_, Abstraction, _)| {
            let span = abstraction.whole.span();
            (
                local,
                Lambda { name, ..Lambda::new(Vec::new(), self.function(abstraction, name), span) },
            )
        };
        let group = members.into_iter().map(lower).collect();
        Ok(self.program.recursive(group))
    }

    /// `let* x = p and* y = q in r` is `( let* ) (( and* ) p q) (fun (x, y) -> r)`.
    fn let_operator(
        &mut self,
        node: Syntax,
        operator: Syntax,
        definition: Syntax,
    ) -> Lowered<Expr> {
        let (span, bindings) = (node.span(), definition.children_of_kind("let_binding"));
        let (first, abstraction) = parts_of(bindings[0])?;
        let (mut patterns, mut value) = (vec![first], self.function(abstraction, None));
        for (&binding, and) in
            bindings[1..].iter().zip(definition.children_of_kind("let_and_operator"))
        {
            let (pattern, abstraction) = parts_of(binding)?;
            let operands = vec![value, self.function(abstraction, None)];
            value = self.call_name(and, operands, Span { end: binding.span().end, ..span })?;
            patterns.push(pattern);
        }
        let continuation = self.scoped(|this| {
            let first = this.bind_pattern(first);
            let pattern = patterns[1..].iter().fold(first, |left, right| {
                let right = this.bind_pattern(*right);
                let nowhere = Span { end: span.start, ..span };
                Pattern::new(PatternKind::Tuple(vec![left, right]), nowhere)
            });
            let body = this.expression(node.part("body"));
            this.program.lambda(Lambda::new(vec![pattern.into()], body, span))
        });
        self.call_name(operator, vec![value, continuation], span)
    }
}

/// What a binding names, and what it binds to that.
pub(super) fn parts_of(binding: Syntax) -> Lowered<(Syntax, Abstraction)> {
    let missing = || {
        let message = "this binding has no `=`";
        Diagnostic::error(Code::Syntax, binding.span(), message)
    };
    binding.field("pattern").zip(binding.abstraction()).ok_or_else(missing)
}
