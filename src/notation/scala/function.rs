//! Definitions and their parameters.

use std::rc::Rc;

use super::class::ClassId;
use super::node::Node;
use super::scope::{Access, ScopeId, Term};
use super::{Lowering, Typed};
use crate::lang::{
    Case, Constructor, DefId, Expr, ExprKind, Lambda, Parameter, Pattern, PatternKind, Statement,
    Type,
};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ItemId(pub usize);

/// A definition that is not local.
pub(super) struct Item<'t> {
    pub id: DefId,
    pub node: Node<'t>,
    pub name: Node<'t>,
    pub scope: ScopeId,
    pub role: Role,
    signature: Option<Rc<Signature<'t>>>,
    progress: Progress,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Global,
    /// Of a class, or else of an extension.
    Method(Option<ClassId>),
    /// An implicit class, as a function.
    Constructor(ClassId),
}

enum Progress {
    Waiting,
    Lowering,
    /// With the type of its value, or of its result.
    Done(Type),
}

impl Item<'_> {
    pub fn is_lazy(&self) -> bool {
        self.node.has("lazy")
    }
}

#[derive(Default)]
pub(super) struct Signature<'t> {
    /// Without empty lists, and without evidence such as `(using I => Seq[_])`.
    pub lists: Vec<ParameterList<'t>>,
    /// How many `()` were left out.
    pub empty_lists: usize,
    pub result: Type,
    /// Where default arguments are lowered.
    pub scope: ScopeId,
}

pub(super) struct ParameterList<'t> {
    pub parameters: Vec<Declared<'t>>,
    pub implicit: bool,
}

pub(super) struct Declared<'t> {
    pub name: Node<'t>,
    pub ty: Type,
    pub by_name: bool,
    pub repeated: bool,
    pub default: Option<Node<'t>>,
}

impl<'t> Signature<'t> {
    pub fn parameters(&self) -> impl Iterator<Item = &Declared<'t>> {
        self.lists.iter().flat_map(|list| &list.parameters)
    }

    pub fn explicit(&self) -> impl Iterator<Item = &Declared<'t>> {
        self.lists.iter().filter(|list| !list.implicit).flat_map(|list| &list.parameters)
    }
}

fn parameter_lists(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let lists = node.fields("parameters").into_iter().chain(node.fields("class_parameters"));
    lists.filter(move |list| !list.is("type_parameters") && !node.is("lambda_expression"))
}

fn is_implicit(list: Node<'_>) -> bool {
    list.has("using") || list.has("implicit")
}

impl<'t> Lowering<'t> {
    pub(super) fn add_item(&mut self, node: Node<'t>, name: Node<'t>, role: Role) -> ItemId {
        let id = self.program.declare(name.name(), name.span(), node.span());
        self.program.definition_mut(id).plain_val = node.is("val_definition") && !node.has("lazy");
        let (scope, signature, progress) = (self.scope, None, Progress::Waiting);
        self.items.push(Item { id, node, name, scope, role, signature, progress });
        ItemId(self.items.len() - 1)
    }

    /// Lowering may add more, in local classes.
    pub(super) fn lower_items(&mut self) {
        let mut next = 0;
        while next < self.items.len() {
            self.lower_item(ItemId(next));
            next += 1;
        }
    }

    pub(super) fn signature_of(&mut self, item: ItemId) -> Rc<Signature<'t>> {
        let Item { node, scope, signature, .. } = &self.items[item.0];
        let (node, scope) = (*node, *scope);
        signature.clone().unwrap_or_else(|| {
            let signature = Rc::new(self.within(scope, |it| it.signature(node)));
            self.items[item.0].signature.insert(signature).clone()
        })
    }

    pub(super) fn signature(&mut self, node: Node<'t>) -> Signature<'t> {
        self.nested(|it| {
            it.bind_type_parameters(node);
            let field = if node.is("val_definition") || node.is("var_definition") {
                "type"
            } else {
                "return_type"
            };
            let mut signature = Signature {
                result: it.type_in(node, field),
                scope: it.scope,
                ..Signature::default()
            };
            for list in parameter_lists(node) {
                let implicit = is_implicit(list);
                let mut parameters: Vec<_> =
                    list.children().into_iter().map(|node| it.parameter(node)).collect();
                parameters.retain(|parameter| !(implicit && it.is_evidence(&parameter.ty)));
                match parameters.is_empty() {
                    true => signature.empty_lists += usize::from(!implicit),
                    false => signature.lists.push(ParameterList { parameters, implicit }),
                }
            }
            signature
        })
    }

    fn parameter(&mut self, node: Node<'t>) -> Declared<'t> {
        let ty = node.field("type").or(node.field("name").is_none().then_some(node));
        Declared {
            name: node.field("name").unwrap_or(node),
            ty: ty.map_or(Type::Unknown, |ty| self.lower_type(ty)),
            by_name: ty.is_some_and(|ty| ty.is("lazy_parameter_type")),
            repeated: ty.is_some_and(|ty| ty.is("repeated_parameter_type")),
            default: node.field("default_value"),
        }
    }

    /// Whether an implicit parameter only proves something about types.
    fn is_evidence(&self, ty: &Type) -> bool {
        ty.name().is_none_or(|name| matches!(name, "<:<" | "=:=" | "IsSeq" | "ClassTag"))
    }

    /// Evidence that one type is a view of another does nothing to a value.
    pub(super) fn bind_evidence(&mut self, node: Node<'t>) {
        for parameter in
            parameter_lists(node).filter(|&list| is_implicit(list)).flat_map(Node::children)
        {
            let Declared { name, ty, .. } = self.parameter(parameter);
            if self.is_evidence(&ty) {
                self.bind(name.name(), Term::Library("identity".into()), name.span());
            }
        }
    }

    /// The type of a value, or of a function's result.
    pub(super) fn type_of(&mut self, item: ItemId) -> Type {
        let signature = self.signature_of(item);
        if signature.result != Type::Unknown {
            return signature.result.clone();
        }
        self.lower_item(item);
        match &self.items[item.0] {
            Item { progress: Progress::Done(ty), .. } => ty.clone(),
            // Little else than a rule is a value that is defined by itself.
            Item { role: Role::Global, .. } if signature.lists.is_empty() => Type::named("Parser"),
            _ => Type::Unknown,
        }
    }

    fn lower_item(&mut self, item: ItemId) {
        let Item { id, node, name, scope, role, progress: Progress::Waiting, .. } =
            self.items[item.0]
        else {
            return;
        };
        self.items[item.0].progress = Progress::Lowering;
        let signature = self.signature_of(item);
        let outer = (std::mem::take(&mut self.placeholders), self.returning.take());
        let mut lambda = self.within(scope, |it| match role {
            Role::Constructor(class) => {
                let fields: Vec<_> = signature.parameters().map(|_| it.program.local()).collect();
                let span = node.span();
                let Typed { expr, ty } = it.construct(
                    class,
                    fields.iter().map(|&it| Expr::local(it, span)).collect(),
                    span,
                );
                let parameters =
                    fields.iter().map(|&field| Pattern::variable(field, span).into()).collect();
                Lambda { result: ty, ..Lambda::new(parameters, expr, span) }
            }
            _ => it.function(node, name, &signature, role),
        });
        (self.placeholders, self.returning) = outer;
        self.items[item.0].progress = Progress::Done(lambda.result.clone());
        // What library code makes is shown as the expression that asked for it.
        let names_rule =
            role == Role::Global && !node.has("implicit") && !node.is("given_definition");
        if lambda.parameters.is_empty() {
            self.program.definition_mut(id).declared = signature.result.clone();
            return self.program.define(id, lambda.body);
        }
        lambda.name = names_rule.then_some(id);
        lambda.result = match self.parser_type(&lambda.result) {
            Some(parser) => parser,
            None => signature.result.clone(),
        };
        let value = self.program.lambda(lambda);
        self.program.define(id, value);
    }

    /// Any definition, as a function of its parameters. Its result type is declared or inferred.
    pub(super) fn function(
        &mut self,
        node: Node<'t>,
        name: Node<'t>,
        signature: &Signature<'t>,
        role: Role,
    ) -> Lambda {
        self.nested(|it| {
            let span = node.span();
            it.bind_type_parameters(node);
            it.bind_evidence(node);
            let (mut parameters, mut prologue) = (Vec::<Parameter>::new(), Vec::new());
            if let Role::Method(class) = role {
                parameters
                    .push(Pattern::variable(it.this(), Span { end: span.start, ..span }).into());
                prologue.extend(class.and_then(|class| it.unpack_captured(class, span)));
            }
            for list in &signature.lists {
                for declared in &list.parameters {
                    // A method's callers do not know which method they call, so it converts for them.
                    let conversions = matches!(role, Role::Method(_)).then_some(&mut prologue);
                    parameters.push(it.bind_parameter(declared, conversions));
                    let given = declared.ty.name().filter(|_| list.implicit);
                    it.scopes[it.scope.0]
                        .givens
                        .extend(given.map(|ty| (ty.to_owned(), declared.name.name())));
                }
            }
            if let (Role::Method(_), "parse", [_, input]) =
                (role, it.style.method_name(name.name()), &mut parameters[..])
                && input.declared == Type::Unknown
                && it.style.rest_is_list
            {
                input.declared = Type::named("List");
            }
            let Typed { expr, ty } = it.definition_body(node, name, &signature.result);
            let result =
                if signature.result == Type::Unknown { ty } else { signature.result.clone() };
            Lambda { result, ..Lambda::new(parameters, expr.after(prologue, span), span) }
        })
    }

    fn bind_parameter(
        &mut self,
        declared: &Declared<'t>,
        conversions: Option<&mut Vec<Statement>>,
    ) -> Parameter {
        let Declared { name, ref ty, by_name, .. } = *declared;
        let access = if by_name { Access::Thunk } else { Access::Plain };
        let (mut local, span) = (self.bind_local(name, access, ty.clone()), name.span());
        if let Some(prologue) = conversions.filter(|_| !by_name && self.may_convert_to(ty)) {
            let converted = std::mem::replace(&mut local, self.program.local());
            let value = self.coerce(Expr::local(local, span).into(), ty).expr;
            prologue.push(Statement::Let(Pattern::variable(converted, span), value));
        }
        Parameter { pattern: Pattern::variable(local, span), declared: ty.clone(), by_name }
    }

    fn definition_body(&mut self, node: Node<'t>, name: Node<'t>, want: &Type) -> Typed {
        let span = node.span();
        let foreign = self.enclosing().find_map(|scope| scope.foreign_parent);
        if let Some(parent) = foreign {
            let what = format!("`{}`, from the scala-parser-combinators library,", parent.text());
            return Typed { ty: Type::named("Parser"), ..self.unsupported(&what, parent.span()) };
        }
        match (node.kind(), node.field("body").or(node.field("value"))) {
            ("var_definition", _) if self.style.is_assigned(name.name()) => {
                self.unsupported("a `var` that changes outside a function", name.span())
            }
            ("val_definition" | "var_definition", Some(value)) => {
                let value = self.expr(value, want);
                let pattern =
                    node.field("pattern").filter(|it| !it.is_name() && !it.is("identifiers"));
                let Some(pattern) = pattern else { return value };
                let pattern = self.pattern(pattern, &value.ty);
                self.value_of(name)
                    .expr
                    .after(vec![Statement::Let(pattern, value.expr)], span)
                    .into()
            }
            ("given_definition", Some(body)) if body.kind().ends_with("template_body") => {
                let apply =
                    node.members().into_iter().find(|member| member.defined_name() == "apply");
                let Some(apply) = apply else { return self.anonymous_object(node) };
                let signature = self.signature(apply);
                let lambda = self.function(apply, name, &signature, Role::Global);
                self.program.lambda(lambda).into()
            }
            ("function_definition", Some(body))
                if body.walk().any(|it| it.is("return_expression")) =>
            {
                self.catching_return(body, want)
            }
            ("function_definition" | "given_definition", Some(body)) => self.expr(body, want),
            ("given_definition", None) => self.unsupported_node(node),
            // An argument of a parent's constructor.
            _ => self.expr(node, want),
        }
    }

    /// `return` throws its value to the edge of the `def`.
    fn catching_return(&mut self, body: Node<'t>, want: &Type) -> Typed {
        let span = body.span();
        let carrier = self
            .program
            .add_constructor(Constructor { name: "return".into(), ..Constructor::default() });
        let outer = self.returning.replace(carrier);
        let Typed { expr, ty } = self.expr(body, want);
        self.returning = outer;
        let value = self.program.local();
        let pattern = Pattern::new(
            PatternKind::Construct(carrier, vec![Pattern::variable(value, span)]),
            span,
        );
        let body = self.coerce(Expr::local(value, span).into(), want).expr;
        Typed {
            expr: Expr::new(
                ExprKind::Try(Box::new(expr), vec![Case { pattern, guard: None, body }]),
                span,
            ),
            ty,
        }
    }
}
