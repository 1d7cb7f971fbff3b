//! Syntax trees of Scala and OCaml, within limits that make it safe to recurse over them.

use std::ops::{ControlFlow, Range};
use std::sync::mpsc;

use tree_sitter::{Language, Node, ParseOptions, ParseState, Parser};

use super::outline::{Outline, is_among};
use super::scan::{Class, Lexeme, scan};
use super::syntax_errors;
use super::typography::Plain;
use crate::lang::Dialect;
use crate::source::{Code, Diagnostic, FileId, Sources, Span};

/// How deep a syntax tree may be. Each bracket and each operator of a chain is one level.
pub(super) const MAX_NESTING: usize = 2_000;

/// Each broken definition costs another parse, so only so many are set aside, in so much text.
const MAX_BROKEN: usize = 8;
const MAX_BYTES_REPARSED: usize = 1 << 20;

/// A tree without error nodes: a definition that does not parse is left out and reported, because
/// what a parser recovers from an error is a guess.
///
/// Typographic characters are made plain before parsing, so a node's own offsets are not the
/// file's: use [`span`](Self::span) and [`text`](Self::text).
pub(super) struct Tree {
    pub file: FileId,
    tree: tree_sitter::Tree,
    plain: Plain,
    errors: Vec<Diagnostic>,
}

/// Where a parser could not go on, and the tokens that would have let it.
pub(super) struct Stop {
    pub offset: usize,
    pub expected: Vec<String>,
}

impl Tree {
    /// Fails past a limit, and if the text stays broken without its broken definitions.
    pub fn parse(sources: &Sources, file: FileId, dialect: Dialect) -> Result<Self, Diagnostic> {
        Self::parse_text(&sources[file].text, file, dialect)
    }

    /// `text` is the file's, with any parts blanked.
    pub fn parse_text(text: &str, file: FileId, dialect: Dialect) -> Result<Self, Diagnostic> {
        let plain = Plain::new(text, dialect);
        let span = |range| Span::new(file, plain.original_range(range));
        if let Some(bracket) = too_deep_bracket(&plain.text, dialect) {
            return Err(too_deep(span(bracket.range())));
        }
        let mut text = match dialect {
            Dialect::Scala => super::scala::simplify(&plain.text),
            _ => plain.text.clone(),
        };
        let mut errors: Vec<Diagnostic> = Vec::new();
        let mut rejoined = 0;
        let tree = loop {
            let flat = (dialect == Dialect::Scala).then(|| super::scala::without_layout(&text));
            if let Some(flat) = flat.flatten()
                && let Some(tree) = parse_soundly(&mut parser(dialect), &flat)
                && overlooked(&tree, &flat).is_none()
            {
                break tree;
            }
            let stop = match parse_soundly(&mut parser(dialect), &text) {
                Some(tree) => match overlooked(&tree, &text) {
                    Some(offset) => Stop { offset, expected: Vec::new() },
                    None => break tree,
                },
                None => find_stop(&text, dialect),
            };
            if errors.len() == MAX_BROKEN || errors.len() * text.len() > MAX_BYTES_REPARSED {
                return Err(errors.swap_remove(0));
            }
            let outline = Outline::new(&text, dialect);
            let found = syntax_errors::explain(&outline, &stop);
            let stopped = outline.bytes(outline.definition_around(outline.index_at(stop.offset)));
            let broken = outline.definition_around(outline.index_at(found.place.start));
            let broken = outline.bytes(broken);
            if dialect == Dialect::Scala
                && rejoined < MAX_BYTES_REPARSED
                && super::scala::join_continuations(&mut text, stopped)
            {
                rejoined += text.len();
                continue;
            }
            let mut error = Diagnostic::error(Code::Syntax, span(found.place), found.message);
            error.labels.extend(found.label.map(|(place, words)| (span(place), words)));
            errors.push(error);
            let blank = |byte| if byte == b'\n' { '\n' } else { ' ' };
            let blanks: String = text[broken.clone()].bytes().map(blank).collect();
            text.replace_range(broken, &blanks);
        };
        if let Some((node, _)) = walk(tree.root_node()).find(|(_, depth)| *depth > MAX_NESTING) {
            return Err(too_deep(span(node.start_byte()..node.start_byte())));
        }
        Ok(Self { file, tree, plain, errors })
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
        Span::new(self.file, self.plain.original_range(range))
    }

    /// One for each definition that was left out. The reader adds them to its diagnostics.
    pub fn errors(&self) -> Vec<Diagnostic> {
        self.errors.clone()
    }
}

pub(super) fn too_deep(span: Span) -> Diagnostic {
    let message = format!("this is nested deeper than the limit of {MAX_NESTING} levels");
    Diagnostic::error(Code::Limit, span, message).with_help("split it into several definitions")
}

fn too_deep_bracket(text: &str, dialect: Dialect) -> Option<Lexeme<'_>> {
    let mut depth = 0_usize;
    scan(text, dialect).find(|lexeme| {
        match lexeme.class {
            Class::Open => depth += 1,
            Class::Close => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > MAX_NESTING
    })
}

fn language(dialect: Dialect) -> Language {
    match dialect {
        Dialect::OCaml => tree_sitter_ocaml::LANGUAGE_OCAML.into(),
        Dialect::Scala | Dialect::Bnf => tree_sitter_scala::LANGUAGE.into(),
    }
}

fn parser(dialect: Dialect) -> Parser {
    let mut parser = Parser::new();
    parser.set_language(&language(dialect)).expect("the grammars are built for this tree-sitter");
    parser
}

/// Gives up soon after the first error, since recovery can take quadratic time.
fn parse_soundly(parser: &mut Parser, text: &str) -> Option<tree_sitter::Tree> {
    let mut progress = |state: &ParseState| match state.has_error() {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    };
    let options = ParseOptions::new().progress_callback(&mut progress);
    let mut read = |at: usize, _| text.as_bytes().get(at..).unwrap_or_default();
    let tree = parser.parse_with_options(&mut read, None, Some(options));
    tree.filter(|tree| !tree.root_node().has_error())
}

/// The offset of a mistake that the grammars accept and the compilers do not.
fn overlooked(tree: &tree_sitter::Tree, text: &str) -> Option<usize> {
    walk(tree.root_node()).find_map(|(node, _)| {
        let written = text.get(node.byte_range())?;
        let ends_with_any = |words: &str| words.split(' ').any(|word| written.ends_with(word));
        match node.kind() {
            "identifier" => {
                let keywords = "lazy val def else yield catch finally extends with";
                is_among(written, keywords).then(|| node.start_byte())
            }
            "postfix_expression" => ends_with_any("| ~ ==>").then(|| node.end_byte()),
            // `val A =` with no body takes the next definition for one.
            "indented_block" => {
                let first =
                    node.named_child(0).filter(|first| first.kind().ends_with("_definition"))?;
                let owner = node.parent().filter(|owner| owner.kind().ends_with("_definition"))?;
                let line = text[..owner.start_byte()].rsplit('\n').next()?;
                let indent = line.len() - line.trim_start().len();
                (first.start_position().column <= indent).then(|| first.start_byte())
            }
            "comment" | "block_comment" if !written.starts_with("//") => {
                (!ends_with_any("*) */")).then(|| node.start_byte())
            }
            _ => None,
        }
    })
}

/// Only the parser's log tells where it first had to recover; its error nodes can start anywhere.
fn find_stop(text: &str, dialect: Dialect) -> Stop {
    let (sender, stops) = mpsc::sync_channel(1);
    let mut furthest = ((0, 0), 0);
    let mut parser = parser(dialect);
    parser.set_logger(Some(Box::new(move |_, line| {
        if let Some(fields) = line.strip_prefix("process version:") {
            let number = |field: &str| field.rsplit(':').next()?.parse::<usize>().ok();
            if let [.., state, row, column] =
                fields.split(',').filter_map(number).collect::<Vec<_>>()[..]
                && (row, column) >= furthest.0
            {
                furthest = ((row, column), state);
            }
        } else if line.starts_with("resume version:") {
            // The channel is full after the first.
            let _ = sender.try_send(furthest);
        }
    })));
    parse_soundly(&mut parser, text);
    let Ok(((row, column), state)) = stops.try_recv() else {
        return Stop { offset: text.len(), expected: Vec::new() };
    };
    let line_start: usize = text.split_inclusive('\n').take(row).map(str::len).sum();
    let expected = language(dialect)
        .lookahead_iterator(state as u16)
        .map(|mut tokens| tokens.iter_names().map(str::to_owned).collect());
    Stop { offset: line_start + column, expected: expected.unwrap_or_default() }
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
    node.named_children(&mut node.walk()).filter(|child| !child.is_extra()).collect()
}
