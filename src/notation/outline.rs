//! Where definitions start and end, judged by layout alone, for text that does not parse.

use std::ops::Range;

use super::scan::{Class, Lexeme, scan};
use crate::lang::Dialect;

const SCALA_STARTS: &str = "val var lazy def object class abstract sealed trait enum type \
    implicit given extension import private override final println @";
const OCAML_STARTS: &str = "let type module open exception";
/// Words that come just before a new name.
const DEFINERS: &str = "val var def object class trait enum let rec and module";

pub(super) struct Outline<'a> {
    text: &'a str,
    pub dialect: Dialect,
    /// Without spaces and finished comments.
    pub code: Vec<Lexeme<'a>>,
    /// For each lexeme that is first on its line, its column.
    indents: Vec<Option<usize>>,
}

pub(super) fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|other| other == word)
}

impl<'a> Outline<'a> {
    pub fn new(text: &'a str, dialect: Dialect) -> Self {
        let (mut code, mut indents, mut indent) = (Vec::new(), Vec::new(), Some(0));
        for lexeme in scan(text, dialect) {
            if lexeme.is_code() || lexeme.unclosed {
                indents.push(indent.take());
                code.push(lexeme);
            } else if lexeme.class == Class::Space
                && (lexeme.text.contains('\n') || lexeme.start == 0)
            {
                indent = lexeme.text.rsplit('\n').next().map(str::len);
            }
        }
        Self { text, dialect, code, indents }
    }

    /// The first lexeme that ends after an offset; past the last one at the end of the text.
    pub fn index_at(&self, offset: usize) -> usize {
        self.code.partition_point(|lexeme| lexeme.range().end <= offset)
    }

    pub fn word(&self, index: usize) -> &'a str {
        self.code.get(index).map_or("", |lexeme| lexeme.text)
    }

    pub fn indent(&self, index: usize) -> Option<usize> {
        *self.indents.get(index)?
    }

    pub fn starts_definition(&self, index: usize) -> bool {
        let (word, Some(indent)) = (self.word(index), self.indent(index)) else { return false };
        match self.dialect {
            // An indented `let` is usually local, and cannot be taken out alone.
            Dialect::OCaml => {
                let after_phrase =
                    index > 1 && self.word(index - 1) == ";" && self.word(index - 2) == ";";
                Some(indent) <= self.indent(0) && (after_phrase || is_among(word, OCAML_STARTS))
            }
            _ if word == "case" => is_among(self.word(index + 1), "class object"),
            _ => is_among(word, SCALA_STARTS),
        }
    }

    /// The lexemes of the innermost definition that holds one.
    pub fn definition_around(&self, index: usize) -> Range<usize> {
        let mut shallowest = usize::MAX;
        let start = (0..=index).rev().find(|&at| {
            let Some(indent) = self.indent(at) else { return false };
            let holds = self.starts_definition(at) && indent <= shallowest;
            shallowest = shallowest.min(indent);
            holds
        });
        let start = start.unwrap_or(0);
        let ends = |&at: &usize| {
            let depth = self.indent(at).map(|indent| indent.cmp(&self.indent(start).unwrap_or(0)));
            depth
                .is_some_and(|depth| depth.is_lt() || (depth.is_eq() && self.starts_definition(at)))
        };
        start..(index + 1..self.code.len()).find(ends).unwrap_or(self.code.len())
    }

    pub fn bytes(&self, lexemes: Range<usize>) -> Range<usize> {
        let offset =
            |index| self.code.get(index).map_or(self.text.len(), |lexeme: &Lexeme| lexeme.start);
        offset(lexemes.start)..offset(lexemes.end)
    }

    /// The names that a definition appears to give to the rest of the file.
    pub fn names_in(&self, lexemes: Range<usize>) -> impl Iterator<Item = &'a str> {
        let is_definer = |at: &usize| is_among(self.word(*at), DEFINERS);
        let first = lexemes.clone().find(is_definer).unwrap_or_default();
        let has_members = is_among(self.word(first), "object module class trait enum");
        let is_local = move |at: usize| {
            !has_members && at > first && is_among(self.word(at), "let val var def")
        };
        let definers = lexemes.filter(is_definer).filter(move |&at| !is_local(at));
        let names = definers.map(|at| self.word(at + 1 + usize::from(self.word(at + 1) == "(")));
        names.filter(|name| !is_among(name, "rec ) _"))
    }
}
