//! Declared types, and the conversions that they call for.

use super::class::ClassId;
use super::node::Node;
use super::scope::TypeTerm;
use super::{Lowering, Typed};
use crate::lang::{Expr, ExprKind, Type};

/// Aliases can double a type's size at each step; past this many nodes the rest is unknown.
const BIGGEST_TYPE: usize = 200;

impl<'t> Lowering<'t> {
    pub(super) fn bind_type_parameters(&mut self, node: Node<'t>) {
        for name in type_parameters(node) {
            self.scopes[self.scope.0].types.insert(name, TypeTerm::Is(Type::Unknown));
        }
    }

    /// The type in a field, if it is there.
    pub(super) fn type_in(&mut self, node: Node<'t>, field: &str) -> Type {
        node.field(field).map_or(Type::Unknown, |ty| self.lower_type(ty))
    }

    pub(super) fn lower_type(&mut self, node: Node<'t>) -> Type {
        self.type_within(node, &mut { BIGGEST_TYPE })
    }

    fn type_within(&mut self, node: Node<'t>, room: &mut usize) -> Type {
        let Some(left) = room.checked_sub(1) else { return Type::Unknown };
        *room = left;
        let mut all = |it: &mut Self, nodes: Vec<Node<'t>>| -> Vec<_> {
            nodes.into_iter().map(|node| it.type_within(node, room)).collect()
        };
        let (head, arguments) = match node.kind() {
            "type_identifier" | "stable_type_identifier" => (node, Vec::new()),
            "generic_type" => {
                let arguments =
                    node.field("type_arguments").map(Node::children).unwrap_or_default();
                (node.field("type").unwrap_or(node), all(self, arguments))
            }
            "infix_type" => {
                let sides =
                    ["left", "right"].into_iter().filter_map(|side| node.field(side)).collect();
                (node.field("operator").unwrap_or(node), all(self, sides))
            }
            "tuple_type" => {
                let mut parts = all(self, node.children());
                return if parts.len() == 1 { parts.remove(0) } else { Type::Tuple(parts) };
            }
            "function_type" => {
                let parameters =
                    node.field("parameter_types").map(Node::children).unwrap_or_default();
                let parameters = all(self, parameters);
                let result = all(self, node.fields("return_type")).pop().unwrap_or_default();
                return Type::Function(parameters, Box::new(result));
            }
            "repeated_parameter_type" => {
                return Type::Named("List".into(), all(self, node.children()));
            }
            "lazy_parameter_type"
            | "annotated_type"
            | "compound_type"
            | "applied_constructor_type" => {
                return all(self, Vec::from_iter(node.first())).pop().unwrap_or_default();
            }
            _ => return Type::Unknown,
        };
        match (self.type_term(head), head.head().name(), &arguments[..]) {
            (_, "~", [_, _]) => Type::Tuple(arguments),
            (Some(TypeTerm::Is(ty)), ..) => {
                *room = room.saturating_sub(size(&ty));
                ty
            }
            (Some(TypeTerm::Alias(alias, scope)), ..) => {
                let scope = self.new_scope(Some(scope));
                let arguments =
                    arguments.into_iter().chain(std::iter::repeat(Type::Unknown)).map(TypeTerm::Is);
                self.scopes[scope.0].types.extend(type_parameters(alias).zip(arguments));
                alias
                    .field("type")
                    .map_or(Type::Unknown, |ty| self.within(scope, |it| it.type_within(ty, room)))
            }
            (None, "Conversion" | "Function1" | "PartialFunction", [from, to]) => {
                Type::Function(vec![from.clone()], Box::new(to.clone()))
            }
            (None, "?", _) => Type::Unknown,
            (_, name, _) => Type::Named(name.into(), arguments),
        }
    }

    /// A class or an alias, where there is no node for its name.
    pub(super) fn type_named(&mut self, name: &str) -> Type {
        match self.type_in_scope(name) {
            Some(TypeTerm::Is(ty)) => ty,
            Some(TypeTerm::Alias(alias, scope)) => {
                self.within(scope, |it| it.type_in(alias, "type"))
            }
            _ if name.chars().all(char::is_alphanumeric) => Type::named(name),
            _ => Type::Unknown,
        }
    }

    fn type_term(&self, name: Node<'t>) -> Option<TypeTerm<'t>> {
        if name.is("stable_type_identifier") {
            let path: Vec<_> = name.text().split('.').map(str::trim).collect();
            let (last, owner) = path.split_last()?;
            return self.scopes[self.namespace_at(owner, name.span())?.0].types.get(last).cloned();
        }
        self.type_in_scope(name.name())
    }

    fn type_in_scope(&self, name: &str) -> Option<TypeTerm<'t>> {
        let mut scopes = self.enclosing().flat_map(|scope| self.with_opened(scope));
        scopes.find_map(|scope| scope.types.get(name)).cloned()
    }

    pub(super) fn class_named(&self, ty: Node<'t>) -> Option<ClassId> {
        match self.type_term(if ty.is("generic_type") { ty.field("type")? } else { ty })? {
            TypeTerm::Class(class) => Some(class),
            _ => None,
        }
    }

    /// The type itself, then those that it extends.
    fn lineage<'a>(&'a self, ty: &'a Type) -> impl Iterator<Item = &'a Type> {
        let class = ty.name().and_then(|name| self.program.constructor_named(name));
        [ty].into_iter().chain(class.into_iter().flat_map(|class| &class.supertypes))
    }

    pub(super) fn is_a(&self, ty: &Type, wanted: &Type) -> bool {
        match (ty, wanted) {
            (Type::Tuple(parts), Type::Tuple(wanted)) => parts.len() == wanted.len(),
            _ => wanted.name().is_some_and(|name| self.lineage(ty).any(|ty| ty.is(name))),
        }
    }

    /// The `Parser[…]` that a type is or extends.
    pub(super) fn parser_type(&self, ty: &Type) -> Option<Type> {
        self.lineage(ty).find(|ty| ty.is("Parser")).cloned()
    }

    pub(super) fn is_parser(&self, ty: &Type) -> bool {
        self.lineage(ty).any(|ty| ty.is("Parser"))
    }

    pub(super) fn converts_to_parser(&self, ty: &Type) -> bool {
        self.program.conversions.iter().any(|it| it.to.is("Parser") && self.is_a(ty, &it.from))
    }

    pub(super) fn may_convert_to(&self, want: &Type) -> bool {
        matches!(want.name(), Some("Parser" | "Double" | "Float" | "Int" | "Long" | "BigInt"))
            || self.program.conversions.iter().any(|conversion| self.is_a(&conversion.to, want))
    }

    /// Adds a conversion, unless the types show that none can be needed.
    pub(super) fn coerce(&mut self, value: Typed, want: &Type) -> Typed {
        let fits =
            if want.is("Parser") { value.ty.is("Parser") } else { self.is_a(&value.ty, want) };
        if fits || !self.may_convert_to(want) {
            return value;
        }
        let span = value.expr.span;
        Typed {
            expr: Expr::new(ExprKind::Convert(Box::new(value.expr), want.clone()), span),
            ty: want.clone(),
        }
    }
}

fn type_parameters(node: Node<'_>) -> impl Iterator<Item = &str> {
    let lists = node.children().into_iter().filter(|child| child.is("type_parameters"));
    let names = lists.flat_map(|list| list.children()).map(|it| it.field("name").unwrap_or(it));
    names.filter(|name| name.is_name()).map(Node::name)
}

/// An inferred type, unless it has grown too big to be worth copying.
pub(super) fn bounded(ty: Type) -> Type {
    if size(&ty) > BIGGEST_TYPE { Type::Unknown } else { ty }
}

fn size(ty: &Type) -> usize {
    match ty {
        Type::Function(parameters, result) => {
            1 + size(result) + parameters.iter().map(size).sum::<usize>()
        }
        _ => 1 + ty.arguments().iter().map(size).sum::<usize>(),
    }
}

pub(super) fn list_of(item: Type) -> Type {
    Type::Named("List".into(), vec![item])
}

/// What a collection holds.
pub(super) fn item_of(collection: &Type) -> Type {
    match (collection.name(), collection.arguments()) {
        (Some("String"), _) => Type::named("Char"),
        (Some(name), [item]) if Type::is_sequence(name) || matches!(name, "Set" | "Option") => {
            item.clone()
        }
        _ => Type::Unknown,
    }
}
