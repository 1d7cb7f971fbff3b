//! Builders and mutable collections that are local to a function. Each is a `var` that holds the
//! immutable kind, so it can be changed only through its own name.

use super::arguments::{Argument, Arguments};
use super::block::effect;
use super::node::Node;
use super::scope::Term;
use super::{Lowering, Typed};
use crate::lang::{Expr, ExprKind, Literal, Type, functions};
use crate::notation::outline::is_among;
use crate::source::Span;

/// No file can write this name. Its argument is what the buffer holds.
const BUFFER: &str = "mutable collection";

/// The immutable kind for a key of the library.
pub(super) fn content_of(key: &str) -> Option<&'static str> {
    let key = key.strip_suffix(".empty").unwrap_or(key);
    Some(match key.strip_prefix("mutable.").unwrap_or(key) {
        "StringBuilder" => "String",
        "ListBuffer" | "ArrayBuffer" | "Buffer" => "List",
        "Set" if key != "Set" => "Set",
        "Map" if key != "Map" => "Map",
        "HashSet" => "Set",
        "HashMap" => "Map",
        _ => return None,
    })
}

/// The variable that a buffer is read from, perhaps after a change: `text.append(a).append(b)`.
fn variable_behind(buffer: &Expr) -> Option<&Expr> {
    match &buffer.kind {
        ExprKind::Builtin(function, parts) if function.name == functions::READ.name => {
            parts.first()
        }
        ExprKind::Block(_, last) => variable_behind(last),
        _ => None,
    }
}

impl<'t> Lowering<'t> {
    /// The first content, if the value of a local definition makes a buffer.
    pub(super) fn new_buffer(&mut self, value: Node<'t>) -> Option<Typed> {
        let (mut callee, mut lists, span) = (value, Vec::new(), value.span());
        while let Some(function) = callee.field("function") {
            lists.extend(callee.field("arguments"));
            callee = function;
        }
        if callee.is("instance_expression") {
            let (class, given) = callee.parents().pop()?;
            callee = class;
            lists.extend(given);
        }
        let Some(Term::Library(key)) = self.meanings_of(callee)?.into_iter().next() else {
            return None;
        };
        let kind = content_of(&key)?;
        let list = lists.pop().map(Arguments::Written);
        let expr = match (kind, &list.map(Arguments::items).unwrap_or_default()[..]) {
            ("String", []) => Expr::text("", span),
            ("String", &[first]) => {
                let first = self.argument(first, &Type::Unknown);
                first.ty.is("String").then_some(first.expr)?
            }
            (_, []) => {
                self.library_call(&format!("{kind}.empty"), &[], &Type::Unknown, span, span).expr
            }
            // These arguments would be a capacity.
            _ if value.text().starts_with("new") => return None,
            _ => self.library_call(kind, list.as_slice(), &Type::Unknown, span, span).expr,
        };
        Some(Typed { expr, ty: Type::Named(BUFFER.into(), vec![Type::named(kind)]) })
    }

    pub(super) fn names_buffer(&self, node: Node<'t>) -> bool {
        let meanings = self.look_up(node.name(), node.span());
        matches!(meanings.first(), Some(Term::Local(_, _, ty)) if ty.is(BUFFER))
    }

    /// `None` unless this is a method that only buffers have.
    pub(super) fn buffer_method(
        &mut self,
        buffer: &Typed,
        name: &str,
        lists: &[Arguments<'_, 't>],
        span: Span,
    ) -> Option<Typed> {
        let kind = buffer.ty.arguments().first().filter(|_| buffer.ty.is(BUFFER))?.name()?;
        let given: Vec<_> = lists.iter().flat_map(|list| list.items()).collect();
        if name == "result" && given.is_empty() {
            return Some(Typed::named(buffer.expr.clone(), kind));
        }
        self.change_buffer(buffer, name, &given, span)
    }

    fn change_buffer(
        &mut self,
        buffer: &Typed,
        name: &str,
        given: &[Argument<'_, 't>],
        span: Span,
    ) -> Option<Typed> {
        let kind = buffer.ty.arguments().first()?.name()?;
        let method = match (name, kind, given.len()) {
            (_, "List", 1) if is_among(name, "+= append addOne") => ":+",
            (_, _, 1) if is_among(name, "+= append addOne") => "+",
            (_, _, 1) if is_among(name, "++= appendAll addAll") => "++",
            ("prepend", "List", 1) => "+:",
            ("-=", "Set" | "Map", 1) => "-",
            ("update", _, 2) => "updated",
            ("clear", _, 0) => "take",
            ("append", ..) => return Some(self.unsupported("`append` of several items", span)),
            _ => return None,
        };
        let Some(variable) = variable_behind(&buffer.expr).cloned() else {
            return Some(self.unsupported("changing a collection through another name", span));
        };
        let mut arguments: Vec<_> =
            given.iter().map(|&it| self.argument(it, &Type::Unknown).expr).collect();
        arguments.extend((name == "clear").then(|| Expr::literal(Literal::Int(0), span)));
        let changed = buffer.expr.clone().method(method, arguments, span);
        let change = Expr::builtin(&functions::ASSIGN, vec![variable.clone(), changed], span);
        let read = Expr::builtin(&functions::READ, vec![variable], span);
        Some(Typed { expr: read.after(vec![effect(change)], span), ty: buffer.ty.clone() })
    }

    /// `table(key) = value`.
    pub(super) fn update_buffer(
        &mut self,
        target: Node<'t>,
        value: Node<'t>,
        span: Span,
    ) -> Option<Typed> {
        let name = target.field("function").filter(|&name| self.names_buffer(name))?;
        let mut given = Arguments::Written(target.field("arguments")?).items();
        given.push(Argument::Plain(value));
        let buffer = self.any(name);
        self.change_buffer(&buffer, "update", &given, span)
    }
}
