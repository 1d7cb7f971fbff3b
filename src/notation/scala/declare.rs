//! The first pass: giving every top-level definition its name.

use super::Lowering;
use super::function::{ItemId, Role};
use super::modules::is_rule;
use super::node::Node;
use super::scope::{Access, ScopeId, Term, TypeTerm};
use crate::lang::{Conversion, Method, Type};

/// What has to wait until every name is known.
#[derive(Default)]
pub(super) struct Later<'t> {
    /// Imports, and the values that may be other names for objects. Each can build on the last.
    imports: Vec<(ScopeId, Node<'t>)>,
    /// Objects, which take in the members of the traits that they extend.
    objects: Vec<(ScopeId, Node<'t>)>,
    /// Classes that are read as objects.
    wrappers: Vec<(ScopeId, Node<'t>)>,
    /// A definition, the parameter that is the receiver, and the methods.
    extensions: Vec<(ScopeId, Node<'t>, Node<'t>, Vec<Node<'t>>)>,
    implicits: Vec<ItemId>,
}

impl<'t> Lowering<'t> {
    pub(super) fn declare_files(&mut self) {
        let files = self.files;
        for _ in &files.modules {
            let scope = self.new_scope(None);
            self.scopes[scope.0].path = Some(String::new());
        }
        for &(importer, file) in &files.included {
            let (importer, file) = (self.scope_of_file(importer), self.scope_of_file(file));
            self.scopes[importer.0].opened.push(file);
        }
        let mut later = Later::default();
        for &file in files.modules.iter().rev() {
            let statements = files.root(file).map(Node::children).unwrap_or_default();
            self.within(self.scope_of_file(file), |it| it.declare_all(&statements, &mut later));
        }
        self.catch_up(later, 0);
    }

    /// Finishes what was declared since there were `first_class` classes.
    pub(super) fn catch_up(&mut self, mut later: Later<'t>, first_class: usize) {
        self.inherit(&later.wrappers);
        for (scope, clause) in std::mem::take(&mut later.imports) {
            self.within(scope, |it| match clause.kind() {
                "val_definition" => it.alias_object(clause),
                _ => it.import(clause),
            });
        }
        for (scope, object) in std::mem::take(&mut later.objects) {
            self.within(scope, |it| it.mix_in(object, &mut later));
        }
        (first_class..self.classes.len())
            .for_each(|index| self.complete_class(super::class::ClassId(index)));
        for (scope, owner, receiver, members) in later.extensions {
            self.within(scope, |it| it.declare_extension(owner, receiver, &members));
        }
        later.implicits.into_iter().for_each(|item| self.declare_implicit(item));
    }

    pub(super) fn declare_all(&mut self, statements: &[Node<'t>], later: &mut Later<'t>) {
        statements.iter().for_each(|&statement| self.declare(statement, later));
    }

    pub(super) fn declare(&mut self, node: Node<'t>, later: &mut Later<'t>) {
        let name = node.defined_name();
        match node.kind() {
            "block" | "template_body" => self.declare_all(&node.children(), later),
            "package_clause" | "package_object" => self.declare_all(&node.members(), later),
            "import_declaration" | "export_declaration" => later.imports.push((self.scope, node)),
            "type_definition"
                if name != "Parser"
                    || !node.field("type").is_some_and(|it| it.is("function_type")) =>
            {
                self.scopes[self.scope.0].types.insert(name, TypeTerm::Alias(node, self.scope));
            }
            _ if self.style.wrappers.contains_key(&node.span()) => {
                let scope = self.namespace(node.field("name").unwrap_or(node));
                later.wrappers.push((scope, node));
                self.within(scope, |it| it.declare_members_of(node, later));
            }
            _ if self.style.spells_out_built_in(node) => self.declare_spelled_out(node),
            "class_definition"
                if node.has("implicit")
                    && !node.parents().iter().any(|it| it.0.head().name() == "Parser") =>
            {
                let receiver = node.field("class_parameters").and_then(Node::first);
                later.extensions.extend(receiver.map(|it| (self.scope, node, it, node.members())));
            }
            "class_definition" | "trait_definition" => {
                let class = self.declare_class(node, None);
                if node.has("implicit") {
                    later.implicits.push(self.add_item(
                        node,
                        node.field("name").unwrap_or(node),
                        Role::Constructor(class),
                    ));
                }
            }
            "enum_definition" => self.declare_enum(node),
            "object_definition" => self.declare_object(node, later),
            "extension_definition" => {
                let receiver = node
                    .fields("parameters")
                    .into_iter()
                    .find(|list| !list.has("using"))
                    .and_then(Node::first);
                later.extensions.extend(receiver.map(|it| (self.scope, node, it, node.members())));
            }
            "function_definition" if holds_rules(node) => {
                let scope = self.namespace(node.field("name").unwrap_or(node));
                self.within(scope, |it| {
                    for parameter in node.fields("parameters").into_iter().flat_map(Node::children)
                    {
                        it.bind(
                            parameter.defined_name(),
                            Term::Library("args".into()),
                            parameter.span(),
                        );
                    }
                    it.declare_all(
                        &node.field("body").map(Node::children).unwrap_or_default(),
                        later,
                    );
                });
            }
            "function_definition" => match anonymous_extension(node) {
                Some((receiver, members)) => {
                    later.extensions.push((self.scope, node, receiver, members))
                }
                None => self.declare_item(node, node.field("name").unwrap_or(node), later),
            },
            "val_definition" | "var_definition" => {
                later.imports.extend(node.is("val_definition").then_some((self.scope, node)));
                for name in
                    node.field("pattern").map(super::pattern::names_defined_by).unwrap_or_default()
                {
                    self.declare_item(node, name, later);
                }
            }
            "given_definition" => self.declare_item(
                node,
                node.field("name").or(node.field("return_type")).unwrap_or(node),
                later,
            ),
            _ => {}
        }
    }

    fn declare_item(&mut self, node: Node<'t>, name: Node<'t>, later: &mut Later<'t>) {
        let item = self.add_item(node, name, Role::Global);
        self.bind(name.name(), Term::Item(item), name.span());
        if node.has("implicit") || node.is("given_definition") {
            later.implicits.push(item);
        }
    }

    /// The inside of an object, which it shares with an `enum` of the same name.
    pub(super) fn namespace(&mut self, name: Node<'t>) -> ScopeId {
        let here = &self.scopes[self.scope.0];
        let known: Vec<_> =
            here.terms.get(name.name()).into_iter().flatten().map(|it| it.0.clone()).collect();
        let path = here.path.as_ref().map(|path| format!("{path}{}.", name.name()));
        super::scope::namespace_among(&known).unwrap_or_else(|| {
            let scope = self.new_scope(Some(self.scope));
            self.scopes[scope.0].path = path;
            self.bind(name.name(), Term::Namespace(scope), name.span());
            scope
        })
    }

    fn declare_object(&mut self, node: Node<'t>, later: &mut Later<'t>) {
        let parents = node.parents();
        let members = node.members();
        let is_parser = parents.iter().any(|(parent, _)| parent.head().name().ends_with("Parser"));
        if node.has("case")
            || members.is_empty()
            || parents.iter().any(|it| it.0.head().name() != "App")
        {
            self.declare_class(node, None);
        }
        if !is_parser
            && !node.has("case")
            && let Some(name) = node.field("name")
        {
            let scope = self.namespace(name);
            later.objects.push((scope, node));
            self.within(scope, |it| it.declare_members_of(node, later));
        }
    }

    fn declare_members_of(&mut self, object: Node<'t>, later: &mut Later<'t>) {
        let is_foreign = |name: &str| name.ends_with("Parsers") && !self.style.defines_class(name);
        self.scopes[self.scope.0].foreign_parent =
            object.parents().into_iter().map(|it| it.0).find(|it| is_foreign(it.head().name()));
        self.declare_all(&object.members(), later);
    }

    /// A wrapper sees into those that it extends, and into theirs.
    fn inherit(&mut self, wrappers: &[(ScopeId, Node<'t>)]) {
        for &(scope, node) in wrappers {
            let mut pending = node.parents();
            while let Some((parent, _)) = pending.pop() {
                let found = wrappers.iter().find(|it| it.1.defined_name() == parent.head().name());
                let opened = &mut self.scopes[scope.0].opened;
                if let Some(&(inherited, parent)) = found.filter(|it| !opened.contains(&it.0)) {
                    opened.insert(0, inherited);
                    pending.extend(parent.parents());
                }
            }
        }
    }

    /// Declares again, inside an object, what it inherits and does not define itself.
    fn mix_in(&mut self, object: Node<'t>, later: &mut Later<'t>) {
        for ancestor in self.ancestors(object) {
            for member in self.classes[ancestor.0].node.members() {
                if !self.scopes[self.scope.0].terms.contains_key(member.defined_name()) {
                    self.declare(member, later);
                }
            }
        }
    }

    fn declare_extension(&mut self, owner: Node<'t>, receiver: Node<'t>, members: &[Node<'t>]) {
        self.nested(|it| {
            it.bind_type_parameters(owner);
            it.bind_evidence(owner);
            let ty = it.type_in(receiver, "type");
            let this = it.bind_local(
                receiver.field("name").unwrap_or(receiver),
                Access::Plain,
                ty.clone(),
            );
            it.scopes[it.scope.0].this = Some(this);
            it.declare_extension_methods(members, &ty);
        });
    }

    /// In a scope whose `this` is the receiver.
    pub(super) fn declare_extension_methods(&mut self, members: &[Node<'t>], receiver: &Type) {
        let on_parsers = receiver.is("Parser");
        for &member in
            members.iter().filter(|member| member.field("body").or(member.field("value")).is_some())
        {
            if !(on_parsers && self.style.is_core_method(member))
                && let Some(method) = self.declare_method(member, None)
            {
                self.program.extensions.push(Method { receiver: receiver.clone(), ..method });
            }
        }
    }

    /// A conversion, or else a value for `using` parameters.
    fn declare_implicit(&mut self, item: ItemId) {
        let (signature, function) = (self.signature_of(item), self.items[item.0].id);
        let (from, to) = match (signature.explicit().next(), &signature.result) {
            (Some(parameter), _) => (parameter.ty.clone(), self.type_of(item)),
            (None, Type::Function(from, to)) if from.len() == 1 => {
                (from[0].clone(), (**to).clone())
            }
            (None, ty) => {
                let item = &self.items[item.0];
                let given = ty.name().map(|ty| (ty.to_owned(), item.name.name()));
                return self.scopes[item.scope.0].givens.extend(given);
            }
        };
        let to = if self.is_parser(&to) { Type::named("Parser") } else { to };
        self.program.conversions.push(Conversion { from, to, function });
    }
}

/// `implicit def ops(receiver: T) = new { methods }`, as Scala 2 writes an extension.
fn anonymous_extension(node: Node<'_>) -> Option<(Node<'_>, Vec<Node<'_>>)> {
    let body = node.field("body")?.bare();
    let is_anonymous =
        node.has("implicit") && body.is("instance_expression") && body.parents().is_empty();
    let receiver =
        node.fields("parameters").into_iter().find(|list| list.is("parameters"))?.first()?;
    is_anonymous.then(|| (receiver, body.members()))
}

/// A `main` with the grammar inside it is read as an object would be.
fn holds_rules(function: Node<'_>) -> bool {
    (function.defined_name() == "main" || function.text().starts_with("@main"))
        && function.field("body").is_some_and(|body| body.children().into_iter().any(is_rule))
}
