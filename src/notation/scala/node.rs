//! A node of a syntax tree that knows its own text and place.

use crate::notation::tree::{self, Tree};
use crate::source::Span;

#[derive(Clone, Copy)]
pub(super) struct Node<'t> {
    tree: &'t Tree,
    raw: tree_sitter::Node<'t>,
}

impl<'t> Node<'t> {
    pub fn root(tree: &'t Tree) -> Self {
        Self { tree, raw: tree.root() }
    }

    fn at(self, raw: tree_sitter::Node<'t>) -> Self {
        Self { raw, ..self }
    }

    pub fn kind(self) -> &'t str {
        self.raw.kind()
    }

    pub fn is(self, kind: &str) -> bool {
        self.kind() == kind
    }

    pub fn text(self) -> &'t str {
        self.tree.text(self.raw)
    }

    /// An identifier, without its backquotes.
    pub fn name(self) -> &'t str {
        self.text().trim_matches('`')
    }

    pub fn is_name(self) -> bool {
        matches!(self.kind(), "identifier" | "operator_identifier" | "type_identifier")
    }

    /// Without the blank lines that an indented block takes in.
    pub fn span(self) -> Span {
        let (text, range) = (self.text(), self.raw.byte_range());
        let start = range.end - text.trim_start().len();
        let text = self.spill().first().map_or(text, |&next| self.text_between(None, Some(next)));
        self.tree.span_of(start..start + text.trim().len())
    }

    /// The text between the end of one node inside this one, or its start, and another or its end.
    pub fn text_between(self, before: Option<Self>, after: Option<Self>) -> &'t str {
        let start = before.map_or(self.raw.start_byte(), |node| node.raw.end_byte());
        let end = after.map_or(self.raw.end_byte(), |node| node.raw.start_byte());
        self.tree.whole_text().get(start..end).unwrap_or_default()
    }

    /// The `T` in `p map[T] f`, which the tree lacks.
    pub fn type_after(self) -> Option<&'t str> {
        let after = self.tree.whole_text().get(self.raw.end_byte()..)?.trim_start();
        Some(after.strip_prefix('[')?.split_once(']')?.0.trim())
    }

    pub fn written_children(self) -> Vec<Self> {
        let children = tree::children(self.raw).into_iter().map(|raw| self.at(raw));
        children.filter(|child| !matches!(child.kind(), "end_marker" | "comment")).collect()
    }

    pub fn first(self) -> Option<Self> {
        self.children().first().copied()
    }

    pub fn child(self, kind: &str) -> Option<Self> {
        self.children().into_iter().find(|child| child.is(kind))
    }

    pub fn fields(self, name: &str) -> Vec<Self> {
        let mut cursor = self.raw.walk();
        let children = self.raw.children_by_field_name(name, &mut cursor);
        children.filter(|raw| raw.is_named() && !raw.is_extra()).map(|raw| self.at(raw)).collect()
    }

    pub fn field(self, name: &str) -> Option<Self> {
        self.fields(name).first().copied()
    }

    fn token(self, tokens: &[&str]) -> Option<tree_sitter::Node<'t>> {
        let is_wanted = |raw: &tree_sitter::Node| !raw.is_named() && tokens.contains(&raw.kind());
        self.raw.children(&mut self.raw.walk()).find(is_wanted)
    }

    /// Whether a keyword or a sign stands directly in it, or among its modifiers.
    pub fn has(self, token: &str) -> bool {
        self.token(&[token]).is_some() || self.child("modifiers").is_some_and(|it| it.has(token))
    }

    /// The children after its `=>`.
    pub fn after_arrow(self) -> Vec<Self> {
        let arrow = self.token(&["=>"]).map_or(0, |arrow| arrow.end_byte());
        self.children().into_iter().filter(|child| child.raw.start_byte() >= arrow).collect()
    }

    /// The node and everything in it.
    pub fn walk(self) -> impl Iterator<Item = Self> {
        tree::walk(self.raw).map(move |(raw, _)| self.at(raw))
    }

    /// What is inside any brackets and braces that hold just one expression.
    pub fn bare(mut self) -> Self {
        while matches!(self.kind(), "parenthesized_expression" | "block" | "indented_block")
            && let [only] = self.children()[..]
        {
            self = only;
        }
        self
    }

    /// The name that a definition gives.
    pub fn defined_name(self) -> &'t str {
        self.field("name").or(self.field("pattern")).map_or("", Self::name)
    }

    /// The statements in the body of a class, an object or an extension.
    pub fn members(self) -> Vec<Self> {
        let bodies = self.fields("body").into_iter().chain(self.child("template_body"));
        let mut members: Vec<_> = Vec::new();
        for body in bodies.filter(|body| self.span().contains(body.span())) {
            match body.kind() {
                "template_body" | "enum_body" | "with_template_body" => return body.children(),
                _ => members.push(body),
            }
        }
        members
    }

    /// What a class or a `new` extends: each type, with its lists of arguments.
    pub fn parents(self) -> Vec<(Self, Vec<Self>)> {
        let holder =
            if self.is("instance_expression") { Some(self) } else { self.child("extends_clause") };
        let mut pending = holder.map(Self::children).unwrap_or_default();
        pending.reverse();
        let mut parents: Vec<(Self, Vec<Self>)> = Vec::new();
        while let Some(node) = pending.pop() {
            match (node.kind(), parents.last_mut()) {
                ("compound_type" | "applied_constructor_type", _) => {
                    pending.extend(node.children().into_iter().rev())
                }
                ("arguments", Some((_, lists))) => lists.push(node),
                ("template_body" | "refinement" | "structural_type", _) => {}
                _ => parents.push((node, Vec::new())),
            }
        }
        parents
    }

    /// The last name in `a.b.c`.
    pub fn head_of_path(self) -> Self {
        self.field("field").unwrap_or(self)
    }

    /// The last name in a type or a path, without type arguments.
    pub fn head(self) -> Self {
        match self.kind() {
            "generic_type" => self.field("type").map_or(self, Self::head),
            "stable_type_identifier" | "stable_identifier" => self.children().pop().unwrap_or(self),
            _ => self,
        }
    }
}

pub(super) fn joined(first: Span, last: Span) -> Span {
    Span { end: last.end, ..first }
}
