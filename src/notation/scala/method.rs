//! Method calls, and what can be told of their types.

use super::arguments::{Argument, Arguments, split_types};
use super::expr::result_of;
use super::node::Node;
use super::types::{item_of, list_of};
use super::{Lowering, Typed};
use crate::lang::{
    BY_NAME, Case, Combinator, Expr, ExprKind, Literal, MethodCall, Pattern, PatternKind, Type,
    check_regex, functions,
};
use crate::notation::names;
use crate::notation::outline::is_among;
use crate::source::{Code, Diagnostic, Span};

/// Built-in methods whose two lists of arguments are passed as one.
const TWO_LISTS: &str = "foldLeft foldRight fold scanLeft";
const TESTS: &str = "== != < <= > >= isEmpty nonEmpty isDefined contains exists forall startsWith \
    endsWith matches equals isDigit isLetter isLetterOrDigit isWhitespace isUpper isLower";
/// The result is the same kind of collection, with the same items.
const SELECTIONS: &str = "filter filterNot withFilter reverse tail init take drop takeWhile dropWhile \
    distinct sorted sortBy dropRight takeRight :: ::: ++ :+ +:";
/// The argument is a function of each item.
const ON_ITEMS: &str = "map flatMap filter filterNot withFilter foreach exists forall find count \
    takeWhile dropWhile span";

const ON_PARSERS: &str = "~ ~> <~ || | map ==> ^^ filter withFilter flatMap >>= many many1 optional \
    parse parse_all parseAll apply == != -> toString asInstanceOf isInstanceOf";

/// Records that a chain of combinators builds a parser, from its last link back to its first.
pub(super) fn mark_as_rule(mut expr: &mut Expr) {
    while let ExprKind::Method(call) = &mut expr.kind
        && !call.in_rule
        && Combinator::of_method(&call.name, call.arguments.len()).is_some()
    {
        call.in_rule = true;
        expr = &mut call.receiver;
    }
}

/// A parser of anything, which reads what another parser does.
pub(super) fn parser_on_input_of(other: Option<Type>) -> Type {
    match other.as_ref().map(Type::arguments) {
        Some([input, _]) => Type::Named("Parser".into(), vec![input.clone(), Type::Unknown]),
        _ => Type::named("Parser"),
    }
}

impl<'t> Lowering<'t> {
    pub(super) fn method_call(
        &mut self,
        receiver: Typed,
        name: Node<'t>,
        lists: &[Arguments<'_, 't>],
        want: &Type,
        span: Span,
    ) -> Typed {
        self.method_named(receiver, name.name(), lists, want, span)
    }

    pub(super) fn method_named(
        &mut self,
        receiver: Typed,
        name: &str,
        all_lists: &[Arguments<'_, 't>],
        want: &Type,
        span: Span,
    ) -> Typed {
        let (type_argument, lists) = match all_lists {
            [Arguments::TypeName(name), lists @ ..] => (self.type_named(name), lists.to_vec()),
            _ => {
                let (ty, lists) = split_types(all_lists);
                (ty.map_or(Type::Unknown, |ty| self.lower_type(ty)), lists)
            }
        };
        if let Some(change) = self.buffer_method(&receiver, name, &lists, span) {
            return change;
        }
        let own = self.methods.get(name).cloned().unwrap_or_default();
        let signatures: Vec<_> = own.iter().map(|&item| self.signature_of(item)).collect();
        if let [signature] = &signatures[..]
            && (signature.lists.len() > 1
                || signature.parameters().any(|it| it.repeated || it.default.is_some()))
        {
            let ty = self.type_of(own[0]);
            return self.call_signature(signature, &lists, span, |_, row| Typed {
                expr: receiver.expr.method(name, row, span),
                ty,
            });
        }
        if receiver.ty.is("Parser")
            && own.is_empty()
            && !is_among(self.style.method_name(name), ON_PARSERS)
        {
            return Typed { ty: receiver.ty, ..self.not_on_parsers(name, span) };
        }
        let (taken, spare) =
            lists.split_at(lists.len().min(if is_among(name, TWO_LISTS) { 2 } else { 1 }));
        let given: Vec<_> = taken.iter().flat_map(|list| list.items()).collect();
        let call = match (name, &given[..]) {
            ("asInstanceOf", []) => Typed { expr: receiver.expr, ty: type_argument },
            ("isInstanceOf", []) => {
                Typed::named(has_type(receiver.expr, type_argument, span), "Boolean")
            }
            ("by", &[step]) => self.with_further_argument(receiver, step, span),
            _ if taken.is_empty() && own.is_empty() && is_function(name, want) => {
                let (expr, name) = (receiver.expr, self.style.method_name(name));
                self.program.wrap(1, span, |argument| expr.method(name, argument, span)).into()
            }
            ("withDefault" | "withDefaultValue", &[default]) if own.is_empty() => {
                let default = self.argument(default, &Type::Unknown).expr;
                self.with_default(receiver.expr, default, name == "withDefault", span)
            }
            ("copy", _) if own.is_empty() => self.copy(receiver, &given, span),
            (_, &[Argument::Spread(items)]) => {
                let arguments = vec![receiver.expr, Expr::text(name, span), self.any(items).expr];
                Expr::builtin(&functions::SPREAD, arguments, span).into()
            }
            _ => {
                if let ("r", ExprKind::Literal(Literal::Text(pattern))) =
                    (name, &receiver.expr.kind)
                    && let Some(error) = check_regex(pattern, span)
                {
                    return self.fail(error);
                }
                let wanted = self.wanted_by(&receiver.ty, name, &type_argument, want);
                let arguments =
                    given.iter().map(|&argument| self.argument(argument, &wanted)).collect();
                let by_name = |index| {
                    signatures
                        .iter()
                        .any(|it| it.parameters().nth(index).is_some_and(|it| it.by_name))
                };
                let lazy: Vec<_> = (0..given.len())
                    .map(|index| {
                        by_name(index) || (BY_NAME.contains(&name) && index + 1 == given.len())
                    })
                    .collect();
                let call = MethodCall {
                    receiver: receiver.expr,
                    name: self.style.method_name(name).into(),
                    arguments: Vec::new(),
                    type_argument,
                    in_rule: false,
                };
                self.send(call, &receiver.ty, arguments, &lazy, want, span)
            }
        };
        self.apply_value(call, spare, span)
    }

    fn not_on_parsers(&mut self, name: &str, span: Span) -> Typed {
        let error = Diagnostic::error(
            Code::UndefinedName,
            span,
            format!("parsers have no method `{name}`"),
        );
        let help =
            match names::nearest(name, ON_PARSERS.split(' ').chain(self.methods.keys().copied())) {
                Some(other) => format!("did you mean `{other}`?"),
                None => {
                    "they have `~`, `~>`, `<~`, `||`, `map`, `filter`, `flatMap` and `optional`"
                        .into()
                }
            };
        self.fail(error.with_help(help))
    }

    /// The type that a built-in method wants of its argument.
    fn wanted_by(&self, receiver: &Type, name: &str, type_argument: &Type, want: &Type) -> Type {
        match name {
            "::" | ":+" | "+:" => item_of(want),
            "map" | "==>" => {
                Type::Function(vec![item_of(receiver)], Box::new(type_argument.clone()))
            }
            "||" | "&&" if receiver.is("Boolean") => receiver.clone(),
            _ if is_among(name, ON_ITEMS) => {
                Type::Function(vec![item_of(receiver)], Box::default())
            }
            _ => Type::Unknown,
        }
    }

    fn send(
        &mut self,
        mut call: MethodCall,
        receiver: &Type,
        mut arguments: Vec<Typed>,
        lazy: &[bool],
        want: &Type,
        span: Span,
    ) -> Typed {
        let name = &*call.name.clone();
        let is_logic = [receiver, want]
            .into_iter()
            .chain(arguments.iter().map(|it| &it.ty))
            .any(|ty| ty.is("Boolean"));
        if matches!(name, "&&" | "||") && is_logic && arguments.len() == 1 {
            let (decided, other) =
                (Expr::literal(Literal::Bool(name == "||"), span), arguments.remove(0).expr);
            let (yes, no) = if name == "||" { (decided, other) } else { (other, decided) };
            return Typed::named(Expr::conditional(call.receiver, yes, no, span), "Boolean");
        }
        if let ("orElse", [other]) = (name, &arguments[..])
            && [receiver, &other.ty].iter().any(|ty| matches!(ty, Type::Function(..)))
        {
            let expr = self.first_defined([call.receiver, arguments.remove(0).expr], span);
            return Typed { expr, ty: receiver.clone() };
        }
        if let (Some(combinator), [other]) = (Combinator::of_method(name, 1), &arguments[..])
            && self.is_parser(&other.ty)
            && self.extends_only_for_terminals(receiver, name)
        {
            let Typed { expr: mut other, ty } = arguments.remove(0);
            mark_as_rule(&mut other);
            let expr = Expr::combinator(combinator, vec![call.receiver, self.delay(other)], span);
            return Typed { expr, ty: parser_on_input_of(self.parser_type(&ty)) };
        }
        let own_types = self.own_result_types(name);
        call.in_rule = self.builds_parser(name, receiver, &arguments, &own_types, want);
        let ty = if call.in_rule {
            let mut operands = [receiver].into_iter().chain(arguments.iter().map(|it| &it.ty));
            mark_as_rule(&mut call.receiver);
            parser_on_input_of(operands.find_map(|ty| self.parser_type(ty)))
        } else {
            result_type(name, receiver, &arguments, &own_types)
        };
        for (Typed { mut expr, .. }, &lazy) in arguments.into_iter().zip(lazy) {
            if call.in_rule {
                mark_as_rule(&mut expr);
            }
            call.arguments.push(if lazy { self.delay(expr) } else { expr });
        }
        Typed { expr: Expr::new(ExprKind::Method(Box::new(call)), span), ty }
    }

    /// With only `def ~(next: Token)` on tokens, `SEMI ~ Rule` is still the parsers' own `~`.
    fn extends_only_for_terminals(&mut self, receiver: &Type, name: &str) -> bool {
        let extensions = self.program.extensions.iter();
        let fitting = extensions.filter(|it| it.name == name && self.is_a(receiver, &it.receiver));
        let functions: Vec<_> = fitting.map(|it| it.function).collect();
        let mut own = self.methods.get(name).cloned().unwrap_or_default();
        own.retain(|item| functions.contains(&self.items[item.0].id));
        let takes_terminal = |item| {
            let signature = self.signature_of(item);
            signature.parameters().all(|it| it.ty.name().is_some() && !self.is_parser(&it.ty))
        };
        !own.is_empty() && own.into_iter().all(takes_terminal)
    }

    fn own_result_types(&mut self, name: &str) -> Vec<Type> {
        const MOST: usize = 16;
        let own: Vec<_> =
            self.methods.get(name).into_iter().flatten().take(MOST).copied().collect();
        own.into_iter().map(|item| self.type_of(item)).collect()
    }

    fn builds_parser(
        &self,
        name: &str,
        receiver: &Type,
        arguments: &[Typed],
        own: &[Type],
        want: &Type,
    ) -> bool {
        let own_are_parsers = own.iter().all(|ty| self.is_parser(ty));
        if Combinator::of_method(name, arguments.len()).is_none() {
            let could_be_own = self.is_parser(receiver)
                || !name.starts_with(char::is_alphabetic) && !is_among(name, "+ - * / % ++");
            return !own.is_empty() && own_are_parsers && could_be_own;
        }
        if self.is_parser(receiver) || want.is("Parser") {
            return true;
        }
        let is_terminal = |ty: &Type| {
            matches!(ty.name(), Some("String" | "Char" | "Regex")) || self.converts_to_parser(ty)
        };
        match name {
            "|" | "||" | "~" | "~>" | "<~" if arguments.iter().any(|it| self.is_parser(&it.ty)) => {
                true
            }
            "~" | "~>" | "<~" | "==>" | "^^" => own_are_parsers,
            "|" | "||" => own_are_parsers && is_terminal(receiver),
            _ => is_terminal(receiver) && !receiver.is("String"),
        }
    }

    /// `a to b by step` and `(start /: items)(step)` are each one call.
    pub(super) fn with_further_argument(
        &mut self,
        mut call: Typed,
        argument: Argument<'_, 't>,
        span: Span,
    ) -> Typed {
        let argument = self.argument(argument, &Type::Unknown).expr;
        match &mut call.expr.kind {
            ExprKind::Method(first) if is_among(&first.name, "to until /: :\\") => {
                first.arguments.push(argument)
            }
            _ => return call.expr.method("by", vec![argument], span).into(),
        }
        Expr { span, ..call.expr }.into()
    }

    fn copy(&mut self, receiver: Typed, given: &[Argument<'_, 't>], span: Span) -> Typed {
        let changes = (0..).zip(given).map(|(index, &argument)| {
            let pair = match argument {
                Argument::Named(name, value) => {
                    vec![Expr::text(name.name(), span), self.any(value).expr]
                }
                _ => vec![
                    Expr::literal(Literal::Int(index), span),
                    self.argument(argument, &Type::Unknown).expr,
                ],
            };
            Expr::new(ExprKind::Tuple(pair), span)
        });
        Typed { expr: receiver.expr.method("copy", changes.collect(), span), ..receiver }
    }
}

/// Whether a built-in method without its argument stands for a function: `xs.map(table.get)`.
fn is_function(name: &str, want: &Type) -> bool {
    is_among(name, "contains startsWith endsWith indexOf equals charAt parse lift + - * :: ++ ==")
        || (matches!(name, "get" | "apply" | "matches") && matches!(want, Type::Function(..)))
}

fn has_type(value: Expr, ty: Type, span: Span) -> Expr {
    let case = |kind, truth| Case {
        pattern: Pattern::new(kind, span),
        guard: None,
        body: Expr::literal(Literal::Bool(truth), span),
    };
    let cases = vec![case(PatternKind::Typed(ty), true), case(PatternKind::Wildcard, false)];
    Expr::new(ExprKind::Match(Box::new(value), cases), span)
}

fn result_type(name: &str, receiver: &Type, arguments: &[Typed], own: &[Type]) -> Type {
    let is_list = receiver.name().is_some_and(Type::is_sequence);
    let argument = |index: usize| arguments.get(index).map_or(&Type::Unknown, |it| &it.ty);
    match name {
        _ if !own.is_empty() && !is_list => Type::Unknown,
        _ if is_among(name, TESTS) => Type::named("Boolean"),
        "toString" | "mkString" | "trim" | "stripMargin" => Type::named("String"),
        "+" | "++" if receiver.is("String") => receiver.clone(),
        "toChar" | "charAt" => Type::named("Char"),
        "r" => Type::named("Regex"),
        "toList" | "toSeq" | "toVector" => list_of(item_of(receiver)),
        "to" | "until" => list_of(receiver.clone()),
        "split" => list_of(Type::named("String")),
        "head" | "last" | "reduce" | "reduceLeft" | "reduceRight" => item_of(receiver),
        "foldLeft" | "foldRight" if argument(0).is("Parser") => argument(0).clone(),
        "map" if is_list || result_of(argument(0)).is("Parser") => {
            list_of(result_of(argument(0)).clone())
        }
        "flatMap" | "collect" | "flatten" | "zip" if is_list => list_of(Type::Unknown),
        _ if is_list && is_among(name, SELECTIONS) => receiver.clone(),
        _ => Type::Unknown,
    }
}
