//! Which parts of a text to colour.

use std::ops::Range;

use super::bnf;
use super::outline::is_among;
use super::scan::{Class, scan};
use crate::lang::Dialect;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Highlight {
    Keyword,
    Literal,
    Comment,
    Combinator,
    /// The name in a definition.
    Definition,
}

struct Vocabulary {
    keywords: &'static str,
    /// The keywords that a new name follows.
    definers: &'static str,
    combinators: &'static str,
}

const SCALA: Vocabulary = Vocabulary {
    keywords: "abstract case catch class def do else enum extends extension final for given if \
        implicit import lazy match new object override private sealed then throw trait try type \
        using val var while with yield",
    definers: "val var def class object trait enum type",
    combinators: "~ ~> <~ || | ==> map flatMap filter optional many many1 defer ∼",
};

const OCAML: Vocabulary = Vocabulary {
    keywords: "and as begin do done else end exception for fun function if in include lazy let \
        match mod module of open rec sig struct then try type val when while with",
    definers: "let rec and type module exception",
    combinators: ">>= >> << <|> >>| *> <* <*> <$> many many1 sep_by sep_by1 between chainl1 return",
};

pub(super) fn is_combinator(word: &str, dialect: Dialect) -> bool {
    is_among(word, if dialect == Dialect::OCaml { OCAML } else { SCALA }.combinators)
}

/// Sorted, disjoint ranges to colour. Works on broken text too.
pub(crate) fn highlight(text: &str, dialect: Dialect) -> Vec<(Range<usize>, Highlight)> {
    let vocabulary = match dialect {
        Dialect::Scala => SCALA,
        Dialect::OCaml => OCAML,
        Dialect::Bnf => return bnf::highlight(text),
    };
    let mut previous = "";
    let highlights = scan(text, dialect).filter_map(|lexeme| {
        let defines = is_among(previous, vocabulary.definers);
        if lexeme.is_code() {
            previous = lexeme.text;
        }
        let interpolates =
            dialect == Dialect::Scala && text[lexeme.range().end..].starts_with(['"', '“']);
        let kind = match lexeme.class {
            Class::Comment => Highlight::Comment,
            Class::Quoted | Class::Number => Highlight::Literal,
            Class::Word if is_among(lexeme.text, vocabulary.keywords) => Highlight::Keyword,
            Class::Word if interpolates || is_among(lexeme.text, "true false") => {
                Highlight::Literal
            }
            Class::Word if defines && lexeme.text != "_" => Highlight::Definition,
            _ if is_among(lexeme.text, vocabulary.combinators) => Highlight::Combinator,
            _ => return None,
        };
        Some((lexeme.range(), kind))
    });
    highlights.collect()
}
