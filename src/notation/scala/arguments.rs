//! Lists of arguments, and fitting them to parameters.

use super::function::{Declared, ParameterList, Signature};
use super::node::Node;
use super::operators::Grouped;
use super::{Lowering, Typed, types};
use crate::lang::{Expr, ExprKind, Lambda, Parameter, Pattern, Type, functions};
use crate::source::Span;

/// One list, as it is written.
#[derive(Clone, Copy)]
pub(super) enum Arguments<'a, 't> {
    /// `(a, b)`, or one block.
    Written(Node<'t>),
    /// The other side of an operator.
    Operand(&'a Grouped<'t>),
    /// `[A, B]`.
    Types(Node<'t>),
    /// The name in `p map[A] f`.
    TypeName(&'t str),
}

#[derive(Clone, Copy)]
pub(super) enum Argument<'a, 't> {
    Plain(Node<'t>),
    Operand(&'a Grouped<'t>),
    Named(Node<'t>, Node<'t>),
    /// `xs: _*`.
    Spread(Node<'t>),
}

impl<'a, 't> Arguments<'a, 't> {
    pub fn items(self) -> Vec<Argument<'a, 't>> {
        let item = |node: Node<'t>| match (node.kind(), &node.children()[..]) {
            ("assignment_expression", &[name, value]) if name.is_name() => {
                Argument::Named(name, value)
            }
            ("vararg", &[items, ..]) => Argument::Spread(items),
            _ => Argument::Plain(node),
        };
        match self {
            Self::Written(list) if list.is("arguments") || list.is("tuple_expression") => {
                list.children().into_iter().map(item).collect()
            }
            Self::Written(block) => vec![Argument::Plain(block)],
            Self::Operand(operand) => vec![Argument::Operand(operand)],
            Self::Types(_) | Self::TypeName(_) => Vec::new(),
        }
    }

    fn is_using(self) -> bool {
        matches!(self, Self::Written(list) if list.has("using"))
    }
}

/// The first type argument, and the lists of values.
pub(super) fn split_types<'a, 't>(
    lists: &[Arguments<'a, 't>],
) -> (Option<Node<'t>>, Vec<Arguments<'a, 't>>) {
    let ty = lists.first().and_then(|list| match list {
        Arguments::Types(types) => types.first(),
        _ => None,
    });
    (ty, lists.iter().copied().filter(|list| !matches!(list, Arguments::Types(_))).collect())
}

impl ParameterList<'_> {
    pub fn accepts(&self, count: usize) -> bool {
        let required =
            self.parameters.iter().filter(|it| it.default.is_none() && !it.repeated).count();
        count >= required
            && (count <= self.parameters.len() || self.parameters.iter().any(|it| it.repeated))
    }
}

impl<'t> Lowering<'t> {
    pub(super) fn argument(&mut self, argument: Argument<'_, 't>, want: &Type) -> Typed {
        match argument {
            Argument::Plain(node) => self.expr(node, want),
            Argument::Operand(operand) => {
                let value = self.grouped(operand, want);
                self.coerce(value, want)
            }
            Argument::Named(name, _) => self.unsupported("a named argument here", name.span()),
            Argument::Spread(node) => self.unsupported("`_*` here", node.span()),
        }
    }

    /// Arguments as one list: `a, b, c`, or `xs: _*`.
    pub(super) fn packed(&mut self, items: &[Argument<'_, 't>], want: &Type, span: Span) -> Typed {
        if let [Argument::Spread(items)] = items {
            return Typed::named(self.any(*items).expr.method("toList", Vec::new(), span), "List");
        }
        let items: Vec<_> = items.iter().map(|&item| self.argument(item, want)).collect();
        let ty = items
            .first()
            .filter(|_| *want == Type::Unknown)
            .map_or(want, |first| &first.ty)
            .clone();
        let may_widen = *want == Type::Unknown && items.iter().any(|item| item.ty.is("Double"));
        let items = items.into_iter().map(|item| item.expr).collect();
        if may_widen {
            return Typed::named(Expr::builtin(&functions::WIDENED, items, span), "List");
        }
        Typed { expr: Expr::new(ExprKind::List(items), span), ty: types::list_of(ty) }
    }

    /// Calls something that has a signature. `make` gets all its arguments in one row. Lists that
    /// are missing make a function, and spare ones are applied to the result.
    pub(super) fn call_signature(
        &mut self,
        signature: &Signature<'t>,
        lists: &[Arguments<'_, 't>],
        span: Span,
        make: impl FnOnce(&mut Self, Vec<Expr>) -> Typed,
    ) -> Typed {
        let wants_implicit = signature.lists.iter().any(|list| list.implicit);
        let mut lists = split_types(lists).1;
        let mut empty = signature.empty_lists;
        lists.retain(|list| {
            let is_dummy = empty > 0 && list.items().is_empty();
            empty -= usize::from(is_dummy);
            !is_dummy && (wants_implicit || !list.is_using())
        });
        let (mut lists, mut row, mut missing) = (lists.into_iter(), Vec::new(), Vec::new());
        for declared in &signature.lists {
            match lists.next() {
                Some(given) => match self.fit(declared, &given.items(), signature, span) {
                    Ok(arguments) => row.extend(arguments),
                    Err(message) => return self.mistake(message, span),
                },
                None if declared.implicit => {
                    let givens =
                        declared.parameters.iter().map(|parameter| self.given(parameter, span));
                    row.extend(givens.collect::<Vec<_>>());
                }
                None => missing.push(self.stand_ins(declared, &mut row, span)),
            }
        }
        let mut result = make(self, row);
        for parameters in missing.into_iter().rev() {
            let ty = Type::Function(
                parameters.iter().map(|it| it.declared.clone()).collect(),
                Box::new(result.ty),
            );
            result =
                Typed { expr: self.program.lambda(Lambda::new(parameters, result.expr, span)), ty };
        }
        self.apply_value(result, &lists.collect::<Vec<_>>(), span)
    }

    /// Parameters for a list that is not given, which are added to the row in its place.
    fn stand_ins(
        &mut self,
        list: &ParameterList<'t>,
        row: &mut Vec<Expr>,
        span: Span,
    ) -> Vec<Parameter> {
        let stand_in = |declared: &Declared<'t>| {
            let local = self.program.local();
            row.push(self.coerce(Expr::local(local, span).into(), &declared.ty).expr);
            let pattern = Pattern::variable(local, declared.name.span());
            Parameter { pattern, declared: declared.ty.clone(), by_name: false }
        };
        list.parameters.iter().map(stand_in).collect()
    }

    fn fit(
        &mut self,
        list: &ParameterList<'t>,
        given: &[Argument<'_, 't>],
        signature: &Signature<'t>,
        span: Span,
    ) -> Result<Vec<Expr>, String> {
        if !list.accepts(given.len()) {
            let count = list.parameters.len();
            return match (&list.parameters[..], given) {
                // `f(a, b)` for `f((a, b))`.
                ([only], [_, _, ..]) if only.ty.name().is_none_or(|name| name == "Any") => {
                    let parts = given
                        .iter()
                        .map(|&part| self.argument(part, &Type::Unknown).expr)
                        .collect();
                    Ok(vec![Expr::new(ExprKind::Tuple(parts), span)])
                }
                (_, &[Argument::Operand(Grouped::Operand(tuple))])
                    if tuple.is("tuple_expression") =>
                {
                    self.fit(
                        list,
                        &Vec::from_iter(tuple.children().into_iter().map(Argument::Plain)),
                        signature,
                        span,
                    )
                }
                _ => Err(format!(
                    "this takes {count} argument{}, but gets {}",
                    if count == 1 { "" } else { "s" },
                    given.len()
                )),
            };
        }
        let mut row = Vec::new();
        for (index, parameter) in list.parameters.iter().enumerate() {
            let named = given.iter().find_map(|argument| match *argument {
                Argument::Named(name, value) if name.name() == parameter.name.name() => {
                    Some(Argument::Plain(value))
                }
                _ => None,
            });
            let positional =
                given.get(index).copied().filter(|it| !matches!(it, Argument::Named(..)));
            let value = match (named.or(positional), parameter.default) {
                _ if parameter.repeated => self.packed(
                    given.get(index..).unwrap_or_default(),
                    &types::item_of(&parameter.ty),
                    span,
                ),
                (Some(argument), _) => self.argument(argument, &parameter.ty),
                (None, Some(default)) => {
                    self.within(signature.scope, |it| it.default(default, &parameter.ty))
                }
                (None, _) => {
                    return Err(format!("nothing is given for `{}`", parameter.name.name()));
                }
            };
            row.push(if parameter.by_name { self.delay(value.expr) } else { value.expr });
        }
        let is_known = |name: Node| list.parameters.iter().any(|it| it.name.name() == name.name());
        let stray = given.iter().find_map(|argument| match *argument {
            Argument::Named(name, _) if !is_known(name) => Some(name.name()),
            _ => None,
        });
        stray.map_or(Ok(row), |name| Err(format!("there is no parameter `{name}`")))
    }

    /// A default argument is lowered once, as a thunk that every call shares.
    fn default(&mut self, node: Node<'t>, want: &Type) -> Typed {
        let key = (self.scope, node.span());
        match self.defaults.get(&key) {
            Some(Some(thunk)) => return thunk.clone().force().into(),
            Some(None) => {
                return self.unsupported("a default argument that needs itself", node.span());
            }
            None => self.defaults.insert(key, None),
        };
        let value = self.expr(node, want).expr;
        let thunk = self.program.delay(value);
        self.defaults.insert(key, Some(thunk.clone()));
        thunk.force().into()
    }

    /// A thunk, unless evaluating the expression is no work and cannot fail.
    pub(super) fn delay(&mut self, expr: Expr) -> Expr {
        match expr.kind {
            ExprKind::Literal(_) | ExprKind::Local(_) | ExprKind::Closure(..) => expr,
            _ => self.program.delay(expr),
        }
    }

    fn given(&mut self, parameter: &Declared<'t>, span: Span) -> Expr {
        let scopes = self.enclosing().flat_map(|scope| self.with_opened(scope));
        let found =
            scopes.flat_map(|scope| scope.givens.iter().rev()).find(|(ty, _)| parameter.ty.is(ty));
        match found.map(|&(_, name)| name) {
            Some(name) => self.call_name(name, span, &[], &Type::Unknown, span).expr,
            None => {
                self.unsupported(&format!("finding a given `{}` here", parameter.ty), span).expr
            }
        }
    }
}
