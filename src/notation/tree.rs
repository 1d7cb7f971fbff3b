//! Syntax trees of Scala and OCaml, within limits that make it safe to recurse over them.

use std::ops::{ControlFlow, Range};

use tree_sitter::{Node, ParseOptions, ParseState, Parser};

use super::syntax_errors;
use super::typography::Plain;
use crate::lang::Dialect;
use crate::source::{Code, Diagnostic, FileId, Sources, Span};

/// How deep a syntax tree may be. Each bracket and each operator of a chain is one level.
pub(super) const MAX_NESTING: usize = 2_000;

/// Recovery from errors can take quadratic time. The parser reports every hundred operations,
/// and sound text needs a few operations for a byte at most.
const BYTES_PER_REPORT: usize = 4;
const SPARE_REPORTS: usize = 2_000;

/// Typographic characters are made plain before parsing, so a node's own offsets are not the
/// file's: use [`span`](Self::span) and [`text`](Self::text).
pub(super) struct Tree {
    pub file: FileId,
    pub dialect: Dialect,
    tree: tree_sitter::Tree,
    plain: Plain,
}

impl Tree {
    /// Fails only with [`Code::Limit`]. A broken text gives a tree with [`errors`](Self::errors).
    pub fn parse(sources: &Sources, file: FileId, dialect: Dialect) -> Result<Self, Diagnostic> {
        let plain = Plain::new(&sources[file].text, dialect);
        let place = |at| Span::new(file, plain.original_offset(at)..plain.original_offset(at));
        if let Some(at) = syntax_errors::bracket_deeper_than(MAX_NESTING, &plain.text, dialect) {
            return Err(too_deep(place(at)));
        }
        let tree = run_parser(&plain.text, dialect).map_err(|at| {
            Diagnostic::error(Code::Limit, place(at), "the text is too damaged to be read")
        })?;
        if let Some((node, _)) = walk(tree.root_node()).find(|(_, depth)| *depth > MAX_NESTING) {
            return Err(too_deep(place(node.start_byte())));
        }
        Ok(Self { file, dialect, tree, plain })
    }

    pub fn root(&self) -> Node<'_> {
        self.tree.root_node()
    }

    pub fn text(&self, node: Node<'_>) -> &str {
        self.plain.text.get(node.byte_range()).unwrap_or_default()
    }

    /// The text that the offsets of nodes refer to.
    pub fn whole_text(&self) -> &str {
        &self.plain.text
    }

    pub fn span(&self, node: Node<'_>) -> Span {
        self.span_of(node.byte_range())
    }

    /// For a range of [`whole_text`](Self::whole_text).
    pub fn span_of(&self, range: Range<usize>) -> Span {
        let original = |offset| self.plain.original_offset(offset);
        Span::new(self.file, original(range.start)..original(range.end))
    }

    /// Every syntax error, in the file's order. The reader adds them to its diagnostics, and need
    /// not report error nodes itself.
    pub fn errors(&self) -> Vec<Diagnostic> {
        syntax_errors::find(self)
    }
}

pub(super) fn too_deep(span: Span) -> Diagnostic {
    let message = format!("this is nested deeper than the limit of {MAX_NESTING} levels");
    Diagnostic::error(Code::Limit, span, message).with_help("split it into several definitions")
}

/// Gives up with the offset that it reached.
fn run_parser(text: &str, dialect: Dialect) -> Result<tree_sitter::Tree, usize> {
    let language = match dialect {
        Dialect::OCaml => tree_sitter_ocaml::LANGUAGE_OCAML,
        Dialect::Scala | Dialect::Bnf => tree_sitter_scala::LANGUAGE,
    };
    let mut parser = Parser::new();
    parser.set_language(&language.into()).expect("the grammars are built for this tree-sitter");
    let (mut reports, mut reached) = (0, 0);
    let mut progress = |state: &ParseState| {
        (reports, reached) = (reports + 1, state.current_byte_offset());
        let stuck = reports > SPARE_REPORTS + reached / BYTES_PER_REPORT;
        if stuck { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let options = ParseOptions::new().progress_callback(&mut progress);
    let mut read = |at: usize, _| text.as_bytes().get(at..).unwrap_or_default();
    parser.parse_with_options(&mut read, None, Some(options)).ok_or(reached)
}

/// A node and everything under it, parents first, each with its depth.
pub(super) fn walk(root: Node<'_>) -> impl Iterator<Item = (Node<'_>, usize)> {
    let mut cursor = root.walk();
    let mut depth = Some(0);
    std::iter::from_fn(move || {
        let found = (cursor.node(), depth?);
        if cursor.goto_first_child() {
            depth = Some(found.1 + 1);
        } else {
            while depth.is_some() && !cursor.goto_next_sibling() {
                depth = depth.filter(|_| cursor.goto_parent()).map(|depth| depth - 1);
            }
        }
        Some(found)
    })
}

/// The named children of a node, without comments.
pub(super) fn children(node: Node<'_>) -> Vec<Node<'_>> {
    node.named_children(&mut node.walk())
        .filter(|child| !child.is_extra() || child.is_error())
        .collect()
}
