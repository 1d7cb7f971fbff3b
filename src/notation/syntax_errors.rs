//! Syntax errors in Scala and OCaml, in words that say what is missing.
//!
//! A tree's error nodes show only that recovery happened somewhere near. Strings and brackets are
//! checked first, by lexemes, because that finds the very place.

use std::ops::Range;

use tree_sitter::Node;

use super::scan::{Class, Lexeme, scan};
use super::tree::{Tree, walk};
use crate::lang::Dialect;
use crate::source::{Code, Diagnostic};

pub(super) fn find(tree: &Tree) -> Vec<Diagnostic> {
    if !tree.root().has_error() {
        return Vec::new();
    }
    let code: Vec<_> = scan(tree.whole_text(), tree.dialect)
        .filter(|lexeme| lexeme.is_code() || lexeme.unclosed)
        .collect();
    let finder = Finder { tree, code };
    let mut errors: Vec<_> =
        finder.unclosed_text().or_else(|| finder.bracket()).into_iter().collect();
    let mut covered = 0;
    for (node, _) in walk(tree.root()) {
        if (node.is_error() || node.is_missing()) && node.end_byte() >= covered {
            covered = node.end_byte() + 1;
            errors.push(finder.describe(node));
        }
    }
    if errors.is_empty() {
        errors.push(finder.error(0..0, "this text is not valid syntax"));
    }
    errors
}

/// The offset of the first bracket that is nested deeper than `limit`.
pub(super) fn bracket_deeper_than(limit: usize, text: &str, dialect: Dialect) -> Option<usize> {
    let mut depth = 0_usize;
    let too_deep = |lexeme: &Lexeme| {
        match lexeme.class {
            Class::Open => depth += 1,
            Class::Close => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > limit
    };
    scan(text, dialect).find(too_deep).map(|lexeme| lexeme.start)
}

struct Finder<'a> {
    tree: &'a Tree,
    code: Vec<Lexeme<'a>>,
}

impl Finder<'_> {
    fn error(&self, range: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(Code::Syntax, self.tree.span_of(range), message)
    }

    fn unclosed_text(&self) -> Option<Diagnostic> {
        let lexeme = self.code.iter().find(|lexeme| lexeme.unclosed)?;
        let what = if lexeme.class == Class::Comment { "comment" } else { "string" };
        Some(self.error(lexeme.start..lexeme.start + 1, format!("this {what} is never closed")))
    }

    fn bracket(&self) -> Option<Diagnostic> {
        let mut open: Vec<&Lexeme> = Vec::new();
        for lexeme in &self.code {
            match lexeme.class {
                Class::Open => open.push(lexeme),
                Class::Close if open.pop().is_none() => {
                    let message = format!("this `{}` closes nothing", lexeme.text);
                    return Some(self.error(lexeme.range(), message));
                }
                _ => {}
            }
        }
        open.pop().map(|opener| {
            self.error(opener.range(), format!("this `{}` is never closed", opener.text))
        })
    }

    fn describe(&self, node: Node<'_>) -> Diagnostic {
        match node.is_missing() {
            true => self.error(node.byte_range(), format!("`{}` is missing here", node.kind())),
            false => self.error(node.byte_range(), "this is not valid syntax"),
        }
    }
}
