//! Classes, objects and enums. Each is a constructor; its methods take the value as `this`.

use std::rc::Rc;

use super::function::{ItemId, Role, Signature};
use super::node::Node;
use super::scope::{Access, ScopeId, Term, TypeTerm};
use super::{Lowering, Typed};
use crate::lang::{
    Constructor, CtorId, Expr, ExprKind, Field, Lambda, Local, Method, Pattern, PatternKind,
    Statement, Type,
};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ClassId(pub usize);

pub(super) struct Class<'t> {
    pub id: CtorId,
    pub node: Node<'t>,
    /// Where its members are.
    pub scope: ScopeId,
    /// The `enum` that it is a case of.
    owner: Option<ClassId>,
    /// The variables around a local class that its methods use. Its values hold them.
    captured: Vec<Local>,
    /// `None` until it is complete.
    signature: Option<Rc<Signature<'t>>>,
    own_methods: Vec<Method>,
}

impl Class<'_> {
    pub fn is_concrete(&self) -> bool {
        !self.node.has("abstract")
            && !matches!(self.node.kind(), "trait_definition" | "enum_definition")
    }

    /// It has one value, which its name stands for.
    pub fn is_singleton(&self) -> bool {
        matches!(self.node.kind(), "object_definition" | "simple_enum_case")
    }
}

/// Deeper than any hierarchy that is not a cycle.
const MAX_ANCESTORS: usize = 64;

impl<'t> Lowering<'t> {
    pub(super) fn declare_class(&mut self, node: Node<'t>, owner: Option<ClassId>) -> ClassId {
        let name = node.field("name");
        let class = ClassId(self.classes.len());
        let printed = name.map_or("<object>", Node::name);
        let definition = name.map(|name| self.program.declare(printed, name.span(), node.span()));
        let id = self.program.add_constructor(Constructor {
            name: printed.into(),
            definition,
            ..Constructor::default()
        });
        let captured = self.locals_used_by(node);
        let scope = self.new_scope(Some(self.scope));
        self.scopes[scope.0].this = Some(self.program.local());
        self.classes.push(Class {
            id,
            node,
            scope,
            owner,
            captured,
            signature: None,
            own_methods: Vec::new(),
        });
        if let Some(name) = name {
            let term = if printed == "Parser" {
                Term::Library("Parser".into())
            } else {
                Term::Class(class)
            };
            self.bind(printed, term, name.span());
            if !node.is("object_definition") {
                self.scopes[self.scope.0].types.insert(printed, TypeTerm::Class(class));
            }
        }
        class
    }

    pub(super) fn declare_enum(&mut self, node: Node<'t>) {
        let class = self.declare_class(node, None);
        let cases = self.namespace(node.field("name").unwrap_or(node));
        self.scopes[self.classes[class.0].scope.0].opened.push(cases);
        let groups = node.members().into_iter().filter(|member| member.is("enum_case_definitions"));
        for case in
            groups.flat_map(Node::children).filter(|case| case.kind().ends_with("enum_case"))
        {
            self.within(cases, |it| it.declare_class(case, Some(class)));
        }
    }

    fn locals_used_by(&self, node: Node<'t>) -> Vec<Local> {
        if self.scopes[self.scope.0].path.is_some() {
            return Vec::new();
        }
        let meanings =
            node.walk().filter(|it| it.is_name()).flat_map(|it| self.look_up(it.name(), it.span()));
        let local = |term| match term {
            Term::Local(local, ..) | Term::MemberOf(local) => Some(local),
            _ => None,
        };
        let mut locals: Vec<_> = meanings.filter_map(local).collect();
        locals.sort_by_key(|local| local.id);
        locals.dedup_by_key(|local| local.id);
        locals
    }

    /// The file's own classes that a definition extends, nearest first.
    pub(super) fn ancestors(&mut self, node: Node<'t>) -> Vec<ClassId> {
        let direct = |it: &Self, node: Node<'t>| -> Vec<_> {
            node.parents()
                .into_iter()
                .rev()
                .filter_map(|(parent, _)| it.class_named(parent))
                .collect()
        };
        let (mut found, mut next) = (direct(self, node), 0);
        while next < found.len().min(MAX_ANCESTORS) {
            let Class { node, scope, .. } = self.classes[found[next].0];
            for parent in self.within(scope, |it| direct(it, node)) {
                if !found.contains(&parent) {
                    found.push(parent);
                }
            }
            next += 1;
        }
        found
    }

    pub(super) fn complete_class(&mut self, class: ClassId) {
        let Class { id, node, scope, owner, signature: None, .. } = self.classes[class.0] else {
            return;
        };
        self.within(scope, |it| {
            it.bind_type_parameters(node);
            let signature = Rc::new(it.signature(node));
            it.classes[class.0].signature = Some(Rc::clone(&signature));
            let ancestors: Vec<_> = owner.into_iter().chain(it.ancestors(node)).collect();
            let mut supertypes: Vec<_> =
                node.parents().into_iter().map(|(parent, _)| it.lower_type(parent)).collect();
            supertypes
                .extend(owner.map(|owner| Type::named(it.classes[owner.0].node.defined_name())));
            let mut fields = Vec::new();
            for parameter in signature.parameters() {
                it.bind(parameter.name.name(), Term::Member, parameter.name.span());
                fields.push(Field {
                    name: parameter.name.name().into(),
                    declared: parameter.ty.clone(),
                });
            }
            let mut methods = it.declare_members(class);
            for &ancestor in &ancestors {
                stacker::maybe_grow(super::expr::STACK_MARGIN, super::expr::STACK_SEGMENT, || {
                    it.complete_class(ancestor)
                });
                let Class { id, scope: inherited, ref own_methods, .. } = it.classes[ancestor.0];
                methods.extend(own_methods.iter().cloned());
                it.scopes[scope.0].opened.insert(0, inherited);
                for supertype in &it.program.constructor(id).supertypes {
                    if !supertypes.contains(supertype) && supertypes.len() < MAX_ANCESTORS {
                        supertypes.push(supertype.clone());
                    }
                }
            }
            let constructor = it.program.constructor_mut(id);
            (constructor.fields, constructor.supertypes, constructor.methods) =
                (fields, supertypes, methods);
            if let Some(definition) = constructor.definition.filter(|_| constructor.is_a("Parser"))
                && it.classes[class.0].is_singleton()
            {
                it.program.define_anonymous(
                    definition,
                    Expr::new(ExprKind::Construct(id, Vec::new()), node.span()),
                );
            }
        });
    }

    /// In the class's own scope. Returns its own methods.
    fn declare_members(&mut self, class: ClassId) -> Vec<Method> {
        let Class { node, scope, .. } = self.classes[class.0];
        let members = node.members();
        let is_base = node.defined_name() == "Parser";
        let this = Term::Local(
            self.this(),
            Access::Plain,
            if is_base { Type::named("Parser") } else { Type::Unknown },
        );
        let aliases =
            members.iter().filter(|member| member.is("self_type")).filter_map(|it| it.first());
        aliases
            .map(Node::name)
            .chain(["this"])
            .for_each(|name| self.bind(name, this.clone(), node.span()));
        self.bind_evidence(node);
        let mut methods = Vec::new();
        let mut later = super::declare::Later::default();
        let first_class = self.classes.len();
        for &member in &members {
            match member.kind() {
                "function_definition" | "val_definition" | "var_definition" if !is_base => {
                    methods.extend(self.declare_method(member, Some(class)));
                }
                "function_definition"
                | "val_definition"
                | "function_declaration"
                | "val_declaration" => {
                    self.bind(member.defined_name(), Term::Member, member.span());
                }
                "import_declaration" | "type_definition" | "class_definition" => {
                    self.declare(member, &mut later)
                }
                _ => {}
            }
        }
        self.catch_up(later, first_class);
        if is_base {
            // Built-in parsers have no class, so what the file adds to `Parser` extends them all.
            self.declare_extension_methods(&members, &Type::named("Parser"));
        }
        // What a parent's constructor is given becomes members of the child.
        for (parent, lists) in node.parents() {
            let Some(parent) = self.class_named(parent).filter(|_| !lists.is_empty()) else {
                continue;
            };
            let parameters = self.classes[parent.0]
                .node
                .fields("class_parameters")
                .into_iter()
                .flat_map(Node::children);
            for (parameter, argument) in parameters.zip(lists.into_iter().flat_map(Node::children))
            {
                let name = parameter.field("name").unwrap_or(parameter);
                let item = self.add_item(argument, name, Role::Method(Some(class)));
                self.items[item.0].scope = scope;
                methods.push(Method {
                    name: name.name().into(),
                    function: self.items[item.0].id,
                    receiver: Type::Unknown,
                });
            }
        }
        self.classes[class.0].own_methods.clone_from(&methods);
        methods
    }

    pub(super) fn declare_method(
        &mut self,
        node: Node<'t>,
        class: Option<ClassId>,
    ) -> Option<Method> {
        let name = node.field("name").or(node.field("pattern")).filter(|name| name.is_name())?;
        let item: ItemId = self.add_item(node, name, Role::Method(class));
        self.bind(name.name(), Term::Member, name.span());
        self.methods.entry(name.name()).or_default().push(item);
        let name = self.style.method_name(name.name()).into();
        Some(Method { name, function: self.items[item.0].id, receiver: Type::Unknown })
    }

    pub(super) fn this(&mut self) -> Local {
        let this = self.enclosing().find_map(|scope| scope.this);
        this.unwrap_or_else(|| self.program.local())
    }

    /// Takes what a local class captured back out of `this`.
    pub(super) fn unpack_captured(&mut self, class: ClassId, span: Span) -> Option<Statement> {
        let this = Expr::local(self.this(), span);
        let Class { id, captured, .. } = &self.classes[class.0];
        let fields = self
            .program
            .constructor(*id)
            .fields
            .iter()
            .map(|_| Pattern::new(PatternKind::Wildcard, span));
        let parts =
            fields.chain(captured.iter().map(|&local| Pattern::variable(local, span))).collect();
        let pattern = Pattern::new(PatternKind::Construct(*id, parts), span);
        (!captured.is_empty()).then_some(Statement::Let(pattern, this))
    }

    pub(super) fn class_signature(&mut self, class: ClassId) -> Rc<Signature<'t>> {
        self.complete_class(class);
        self.classes[class.0].signature.clone().unwrap_or_default()
    }

    pub(super) fn construct(&mut self, class: ClassId, mut fields: Vec<Expr>, span: Span) -> Typed {
        let Class { id, captured, .. } = &self.classes[class.0];
        let constructor = self.program.constructor(*id);
        // Sets of pairs are merged by structure, which such a class would contradict.
        if constructor.methods.iter().any(|method| method.name == "equals") {
            return self.unsupported("a class with its own `equals`", span);
        }
        fields.extend(captured.iter().map(|&local| Expr::local(local, span)));
        let entry = constructor
            .definition
            .filter(|&entry| fields.is_empty() && self.program.body(entry).is_some());
        let kind = entry.map_or(ExprKind::Construct(*id, fields), ExprKind::Global);
        Typed::named(Expr::new(kind, span), &constructor.name)
    }

    /// `new { … }` or `new Parent { … }`.
    pub(super) fn anonymous_object(&mut self, node: Node<'t>) -> Typed {
        let class = self.nested(|it| it.declare_class(node, None));
        self.complete_class(class);
        let object = self.construct(class, Vec::new(), node.span()).expr;
        let supertypes = &self.program.constructor(self.classes[class.0].id).supertypes;
        match supertypes.iter().find(|supertype| supertype.is("Parser")).cloned() {
            // As a parser, it can take the name of the definition that it is in.
            Some(ty) => Typed {
                expr: Expr::new(ExprKind::Convert(Box::new(object), ty.clone()), node.span()),
                ty,
            },
            None => Typed { expr: object, ty: supertypes.first().cloned().unwrap_or_default() },
        }
    }

    /// `case class ~(left, right)` is the built-in pair, whose parts get those names too.
    pub(super) fn name_parts_of_pairs(&mut self, node: Node<'t>) {
        let fields = node.fields("class_parameters").into_iter().flat_map(Node::children);
        for (field, part) in fields.zip(["_1", "_2"]) {
            let (name, span) = (field.defined_name(), field.span());
            let pair = self.program.local();
            let body = Expr::local(pair, span).method(part, Vec::new(), span);
            let value = self.program.lambda(Lambda::new(
                vec![Pattern::variable(pair, span).into()],
                body,
                span,
            ));
            let function = self.program.declare(name, span, span);
            self.program.define_anonymous(function, value);
            let receiver = Type::Tuple(vec![Type::Unknown; 2]);
            self.program.extensions.push(Method { name: name.into(), function, receiver });
        }
    }
}
