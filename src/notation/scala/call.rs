//! Names and calls: finding out what is called.

use std::rc::Rc;

use super::arguments::{Argument, Arguments, split_types};
use super::function::{ItemId, Signature};
use super::node::Node;
use super::scope::{Access, Meanings, Term, namespace_among};
use super::{Lowering, Typed, library};
use crate::lang::{Case, Expr, ExprKind, Pattern, PatternKind, Type, functions};
use crate::source::Span;

impl<'t> Lowering<'t> {
    /// A name or a selection, with all the lists of arguments after it.
    pub(super) fn application(&mut self, node: Node<'t>, want: &Type) -> Typed {
        let (mut callee, mut lists, span) = (node, Vec::new(), node.span());
        while let Some(function) = callee.field("function") {
            lists.extend(callee.field("arguments").map(Arguments::Written));
            lists.extend(callee.field("type_arguments").map(Arguments::Types));
            callee = function;
        }
        lists.reverse();
        if callee.is_name() {
            return self.call_name(callee.name(), callee.span(), &lists, want, span);
        }
        let (Some(owner), Some(name)) = (callee.field("value"), callee.field("field")) else {
            let function = self.operand(callee, &Type::Unknown);
            return self.apply_value(function, &lists, span);
        };
        match self.static_member(owner, name) {
            Some(meanings) => {
                self.call_meanings(&meanings, name.name(), name.span(), &lists, want, span)
            }
            None => {
                let receiver = self.operand(owner, &Type::Unknown);
                self.method_call(receiver, name, &lists, want, span)
            }
        }
    }

    /// What a name or a path means, if no value has to be computed to know.
    pub(super) fn meanings_of(&self, node: Node<'t>) -> Option<Meanings<'t>> {
        match (node.kind(), &node.children()[..]) {
            _ if node.is_name() => Some(self.look_up(node.name(), node.span())),
            (
                "field_expression" | "stable_identifier" | "stable_type_identifier",
                &[owner, name],
            ) => self.static_member(owner, name),
            ("generic_type", &[head, _]) => self.meanings_of(head),
            _ => None,
        }
    }

    pub(super) fn static_member(&self, owner: Node<'t>, name: Node<'t>) -> Option<Meanings<'t>> {
        let owners = self.meanings_of(owner)?;
        if let Some(scope) = namespace_among(&owners) {
            let members = self.member_of(&self.scopes[scope.0], name.name(), name.span());
            if !members.is_empty() || owners.len() == 1 {
                return Some(members);
            }
        }
        match owners.first()? {
            Term::Library(key) if library::is_module(key) => {
                Some(vec![Term::Library(library::member(key, name.name()).into())])
            }
            &Term::Class(class)
                if matches!(name.name(), "apply" | "tupled")
                    && !self.classes[class.0].is_singleton() =>
            {
                Some(owners)
            }
            _ => None,
        }
    }

    /// The value of a name or a path in a pattern.
    pub(super) fn value_of(&mut self, node: Node<'t>) -> Typed {
        match (self.meanings_of(node), &node.children()[..]) {
            (None, &[owner, name]) => {
                let receiver = self.value_of(owner);
                self.method_call(receiver, name, &[], &Type::Unknown, node.span())
            }
            (meanings, _) => {
                let span = node.span();
                self.call_meanings(
                    &meanings.unwrap_or_default(),
                    node.head().name(),
                    span,
                    &[],
                    &Type::Unknown,
                    span,
                )
            }
        }
    }

    pub(super) fn call_name(
        &mut self,
        name: &'t str,
        at: Span,
        lists: &[Arguments<'_, 't>],
        want: &Type,
        span: Span,
    ) -> Typed {
        self.call_meanings(&self.look_up(name, at), name, at, lists, want, span)
    }

    pub(super) fn call_meanings(
        &mut self,
        meanings: &[Term<'t>],
        name: &'t str,
        at: Span,
        lists: &[Arguments<'_, 't>],
        want: &Type,
        span: Span,
    ) -> Typed {
        let count = split_types(lists).1.first().map(|list| list.items().len());
        let mut callables: Vec<_> =
            meanings.iter().filter(|it| !matches!(it, Term::Namespace(_))).cloned().collect();
        // `Name(…)` may be the `apply` of a companion object.
        if let Some(scope) = namespace_among(meanings).filter(|_| name != "Parser") {
            callables.extend(self.member_of(&self.scopes[scope.0], "apply", at));
        }
        let overloads = self.overloads(&callables, count);
        if let ([_, _, ..], [list]) = (&overloads[..], &split_types(lists).1[..]) {
            return self.call_by_types(&overloads, &list.items(), span);
        }
        let Some(term) = overloads.first().map(|it| &it.0).or(callables.first()) else {
            return match meanings {
                [] if name == "super" => self.unsupported("`super`", at),
                [] => self.undefined(name, at),
                _ => self.unsupported(&format!("using the object `{name}` as a value"), at),
            };
        };
        if let Some(signature) = self.signature_of_term(term) {
            return self.call_signature(&signature, lists, span, |it, row| {
                it.call_row(term, row, at, span)
            });
        }
        let value = match term.clone() {
            Term::Library(key) => return self.library_call(&key, lists, want, at, span),
            Term::MemberOf(this) => {
                return self.method_named(Expr::local(this, at).into(), name, lists, want, span);
            }
            Term::Local(local, Access::Thunk, ty) => {
                let lists: Vec<_> =
                    split_types(lists).1.into_iter().skip(usize::from(count == Some(0))).collect();
                return self.apply_value(
                    Typed { expr: Expr::local(local, at).force(), ty },
                    &lists,
                    span,
                );
            }
            Term::Local(local, Access::Variable, ty) => Typed {
                expr: Expr::builtin(&functions::READ, vec![Expr::local(local, at)], at),
                ty,
            },
            Term::Local(local, _, ty) => Typed { expr: Expr::local(local, at), ty },
            _ => self.unsupported(&format!("this use of `{name}`"), at),
        };
        self.apply_value(value, lists, span)
    }

    fn signature_of_term(&mut self, term: &Term<'t>) -> Option<Rc<Signature<'t>>> {
        match term {
            Term::Item(item) => Some(self.signature_of(*item)),
            Term::Class(class) => Some(self.class_signature(*class)),
            Term::Local(_, Access::Function(signature), _) => Some(Rc::clone(signature)),
            _ => None,
        }
    }

    /// Those that take so many arguments, each with a different list of parameter types.
    fn overloads(
        &mut self,
        terms: &[Term<'t>],
        count: Option<usize>,
    ) -> Vec<(Term<'t>, Vec<Type>)> {
        let mut overloads: Vec<(Term<'t>, Vec<Type>)> = Vec::new();
        for term in terms.iter().filter(|_| terms.len() > 1) {
            let is_abstract =
                matches!(term, Term::Class(class) if !self.classes[class.0].is_concrete());
            let Some(signature) = self.signature_of_term(term).filter(|_| !is_abstract) else {
                continue;
            };
            let types: Vec<_> =
                signature.parameters().map(|parameter| parameter.ty.clone()).collect();
            let fits = signature
                .lists
                .first()
                .zip(count)
                .map_or(count.is_none() == types.is_empty(), |(list, count)| list.accepts(count));
            let is_plain = signature.lists.len() == 1
                && count == Some(types.len())
                && signature.parameters().all(|it| !it.repeated && !it.by_name);
            if fits
                && (overloads.is_empty() || is_plain)
                && overloads.iter().all(|(_, other)| *other != types)
            {
                overloads.push((term.clone(), types));
                if !is_plain {
                    break;
                }
            }
        }
        overloads
    }

    /// Chooses among overloads by the values of the arguments.
    fn call_by_types(
        &mut self,
        overloads: &[(Term<'t>, Vec<Type>)],
        given: &[Argument<'_, 't>],
        span: Span,
    ) -> Typed {
        let given =
            given.iter().map(|&argument| self.argument(argument, &Type::Unknown).expr).collect();
        let (mut cases, mut result) = (Vec::new(), Type::Unknown);
        // If no types fit as they are, the first overload may fit after a conversion.
        for (index, (term, types)) in overloads.iter().chain(overloads.first()).enumerate() {
            let (mut parts, mut row) = (Vec::new(), Vec::new());
            for ty in types {
                let local = self.program.local();
                let test = if index < overloads.len() { ty.clone() } else { Type::Unknown };
                let both = vec![
                    Pattern::new(PatternKind::Typed(test), span),
                    Pattern::variable(local, span),
                ];
                parts.push(Pattern::new(PatternKind::All(both), span));
                row.push(self.coerce(Expr::local(local, span).into(), ty).expr);
            }
            let Typed { expr: body, ty } = self.call_row(term, row, span, span);
            result = if index == 0 || ty == result {
                ty
            } else {
                self.parser_type(&ty).unwrap_or_default()
            };
            cases.push(Case {
                pattern: Pattern::new(PatternKind::Tuple(parts), span),
                guard: None,
                body,
            });
        }
        let subject = Box::new(Expr::new(ExprKind::Tuple(given), span));
        Typed { expr: Expr::new(ExprKind::Match(subject, cases), span), ty: result }
    }

    /// A call with every argument in place.
    fn call_row(&mut self, term: &Term<'t>, row: Vec<Expr>, at: Span, span: Span) -> Typed {
        let (function, ty) = match term.clone() {
            Term::Class(class) => return self.construct(class, row, span),
            Term::Item(item @ ItemId(index)) => {
                (Expr::global(self.items[index].id, at), self.type_of(item))
            }
            Term::Local(local, _, ty) => (Expr::local(local, at), ty),
            _ => return self.unsupported("this call", span),
        };
        Typed { expr: if row.is_empty() { function } else { function.call(row, span) }, ty }
    }

    /// Calls a function value, or a collection, or an object with `apply`.
    pub(super) fn apply_value(
        &mut self,
        mut function: Typed,
        lists: &[Arguments<'_, 't>],
        span: Span,
    ) -> Typed {
        for list in split_types(lists).1 {
            if let (ExprKind::Method(call), &[step]) = (&function.expr.kind, &list.items()[..])
                && matches!(&*call.name, "/:" | ":\\")
                && call.arguments.len() == 1
            {
                function = self.with_further_argument(function, step, span);
                continue;
            }
            let (wants, ty) = match function.ty {
                Type::Function(parameters, result) => (parameters, *result),
                _ => (Vec::new(), Type::Unknown),
            };
            let wants = wants.iter().chain(std::iter::repeat(&Type::Unknown));
            let arguments = list
                .items()
                .into_iter()
                .zip(wants)
                .map(|(item, want)| self.argument(item, want).expr);
            function = Typed { expr: function.expr.call(arguments.collect(), span), ty };
        }
        function
    }

    /// `new …`.
    pub(super) fn instance(&mut self, node: Node<'t>, want: &Type) -> Typed {
        let parents = node.parents();
        let (Some((class, lists)), true) = (parents.first(), node.members().is_empty()) else {
            return self.anonymous_object(node);
        };
        let mut meanings = self.meanings_of(*class).unwrap_or_default();
        meanings.retain(|term| matches!(term, Term::Class(_) | Term::Library(_)));
        let (name, span) = (class.head(), node.span());
        if meanings.is_empty()
            && let Some(class) = self.class_named(*class)
        {
            meanings.push(Term::Class(class));
        }
        let lists: Vec<_> = lists.iter().copied().map(Arguments::Written).collect();
        match meanings.first() {
            Some(Term::Library(key)) if lists.is_empty() && library::is_exception(key) => {
                library::exception(key, None, span)
            }
            _ => self.call_meanings(&meanings, name.name(), name.span(), &lists, want, span),
        }
    }
}
