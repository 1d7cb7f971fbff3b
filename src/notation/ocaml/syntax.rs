//! Nodes of an OCaml tree that know their text, and the shapes that several passes look for.

use tree_sitter::Node;

use super::super::tree::{self, Tree};
use crate::source::Span;

#[derive(Clone, Copy)]
pub(super) struct Syntax<'t> {
    node: Node<'t>,
    tree: &'t Tree,
}

/// `f a b`, however it is written: `a op b`, `b |> f a` and `f a @@ b` too.
pub(super) struct Application<'t> {
    pub function: Syntax<'t>,
    pub arguments: Vec<Syntax<'t>>,
}

/// A `let` binding, a `fun` or a `function`.
#[derive(Clone)]
pub(super) struct Abstraction<'t> {
    pub whole: Syntax<'t>,
    pub parameters: Vec<Syntax<'t>>,
    pub body: Syntax<'t>,
}

impl<'t> Syntax<'t> {
    pub fn root(tree: &'t Tree) -> Self {
        Self { node: tree.root(), tree }
    }

    pub fn id(self) -> (Span, u16) {
        (self.span(), self.node.kind_id())
    }

    pub fn kind(self) -> &'t str {
        self.node.kind()
    }

    pub fn text(self) -> &'t str {
        self.tree.text(self.node)
    }

    pub fn span(self) -> Span {
        self.tree.span(self.node)
    }

    pub fn field(self, name: &str) -> Option<Self> {
        self.node.child_by_field_name(name).map(|node| Self { node, ..self })
    }

    /// A field that the grammar requires. A sound tree always has it.
    pub fn part(self, name: &str) -> Self {
        self.field(name).expect("the grammar requires this field")
    }

    pub fn children(self) -> Vec<Self> {
        tree::children(self.node).into_iter().map(|node| Self { node, ..self }).collect()
    }

    pub fn children_of_kind(self, kind: &str) -> Vec<Self> {
        self.children().into_iter().filter(|child| child.kind() == kind).collect()
    }

    pub fn child(self, kind: &str) -> Option<Self> {
        self.children().into_iter().find(|child| child.kind() == kind)
    }

    pub fn has_word(self, word: &str) -> bool {
        self.node.children(&mut self.node.walk()).any(|child| child.kind() == word)
    }

    /// Itself, too.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        tree::walk(self.node).map(move |(node, _)| Self { node, ..self })
    }

    /// Without brackets and type annotations.
    pub fn bare(mut self) -> Self {
        loop {
            self = match self.kind() {
                "parenthesized_expression" | "typed_expression" => self.part("expression"),
                "typed_pattern" | "parameter" => self.part("pattern"),
                "parenthesized_pattern" => self.children()[0],
                _ => return self,
            }
        }
    }

    /// The name that a variable or an operator has, without its module.
    pub fn name(self) -> &'t str {
        match self.kind() {
            "value_path"
            | "constructor_path"
            | "field_path"
            | "type_constructor_path"
            | "parenthesized_operator" => self.children().last().map_or("", |last| last.name()),
            _ => self.text(),
        }
    }

    /// The name of a plain variable, in an expression or a pattern.
    pub fn variable(self) -> Option<&'t str> {
        let bare = self.bare();
        let plain = match bare.kind() {
            "value_path" => bare.children().len() == 1,
            kind => matches!(kind, "value_name" | "value_pattern" | "parenthesized_operator"),
        };
        plain.then(|| bare.name())
    }

    pub fn is_variable(self, name: &str) -> bool {
        self.variable() == Some(name)
    }

    pub fn is_list_pattern(self) -> bool {
        matches!(self.bare().kind(), "cons_pattern" | "list_pattern" | "empty_list")
    }

    /// The variables that a pattern binds.
    pub fn bound_names(self) -> impl Iterator<Item = Self> {
        let binds = |node: &Self| match node.kind() {
            "field_pattern" => node.field("pattern").is_none(),
            kind => matches!(kind, "value_name" | "value_pattern" | "parenthesized_operator"),
        };
        self.descendants().filter(binds).map(|node| node.child("field_path").unwrap_or(node))
    }

    pub fn application(self) -> Option<Application<'t>> {
        let (function, arguments) = match self.kind() {
            "application_expression" => (self.part("function"), self.children().split_off(1)),
            "infix_expression" => {
                let (left, operator, right) =
                    (self.part("left"), self.part("operator"), self.part("right"));
                match operator.text() {
                    "|>" => (right, vec![left]),
                    "@@" => (left, vec![right]),
                    _ => {
                        return Some(Application {
                            function: operator,
                            arguments: vec![left, right],
                        });
                    }
                }
            }
            _ => return None,
        };
        // `x |> f a` is one call of `f`, so that a built-in function sees all its arguments.
        let inner =
            (function.kind() == "application_expression").then(|| function.application()).flatten();
        let mut application = inner.unwrap_or(Application { function, arguments: Vec::new() });
        application.arguments.extend(arguments);
        Some(application)
    }

    /// An application that is not of an operator.
    pub fn call(self) -> Option<Application<'t>> {
        self.application().filter(|call| !call.function.kind().ends_with("_operator"))
    }

    /// A `function` is its own body, and has a parameter that is not listed.
    pub fn abstraction(self) -> Option<Abstraction<'t>> {
        let body = match self.kind() {
            "let_binding" | "fun_expression" => self.field("body")?,
            "function_expression" => self,
            _ => return None,
        };
        Some(Abstraction { whole: self, parameters: self.children_of_kind("parameter"), body })
    }

    /// The expressions one of which gives this one's value, one level down.
    pub fn branches(self) -> Option<Vec<Self>> {
        Some(match self.kind() {
            "parenthesized_expression" | "typed_expression" => vec![self.part("expression")],
            "let_expression" if self.binding_operator().is_none() => vec![self.part("body")],
            "if_expression" => self
                .children()
                .iter()
                .skip(1)
                .filter(|it| it.kind().ends_with("_clause"))
                .map(|it| it.part("expression"))
                .collect(),
            "match_expression" => self.case_bodies(),
            _ => return None,
        })
    }

    pub fn case_bodies(self) -> Vec<Self> {
        self.children_of_kind("match_case").iter().map(|case| case.part("body")).collect()
    }

    /// The `let*` of a `let* … in`.
    pub fn binding_operator(self) -> Option<Self> {
        self.child("value_definition")?.child("let_operator")
    }
}

impl Abstraction<'_> {
    /// With the parameters of a `fun` that is the whole body as its own.
    pub fn flattened(mut self) -> Self {
        while self.body.bare().kind() == "fun_expression" {
            self.parameters.extend(self.body.bare().children_of_kind("parameter"));
            self.body = self.body.bare().part("body");
        }
        self
    }
}
