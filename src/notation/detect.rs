//! Which notation a text is written in.

use std::path::Path;

use super::bnf;
use super::outline::is_among;
use super::scan::{Class, Lexeme, scan};
use crate::lang::Dialect;
use crate::source::Source;

const SCALA_SIGNS: &str = "val def case class object lazy => ==> ~ ~> <~ ∼ yield elem item success \
    failure map Parser RegexParser";
const OCAML_SIGNS: &str = "let rec fun function and in -> >>= >> << <|> sat char oneof noneof \
    letter digit space eoi return any fail token sep_by sep_by1 between chainl1 string";

/// The notation that a file's name or content shows.
pub(crate) fn detect(source: &Source) -> Dialect {
    by_extension(&source.name).unwrap_or_else(|| by_content(&source.text))
}

pub(super) fn by_extension(name: &str) -> Option<Dialect> {
    match Path::new(name).extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "sc" | "scala" => Some(Dialect::Scala),
        "ml" => Some(Dialect::OCaml),
        "bnf" | "ebnf" => Some(Dialect::Bnf),
        _ => None,
    }
}

/// For a whole file, or for one expression.
pub(super) fn by_content(text: &str) -> Dialect {
    if bnf::starts_with_rule(text) {
        return Dialect::Bnf;
    }
    let code = |dialect| scan(text, dialect).filter(Lexeme::is_code).collect::<Vec<_>>();
    let count =
        |code: &[Lexeme], signs| code.iter().filter(|lexeme| is_among(lexeme.text, signs)).count();
    let (scala, ocaml) = (code(Dialect::Scala), code(Dialect::OCaml));
    let interpolations = scala.windows(2).filter(|pair| {
        pair[0].text == "p"
            && pair[1].class == Class::Quoted
            && pair[0].range().end == pair[1].start
    });
    let scala_score = count(&scala, SCALA_SIGNS) + interpolations.count();
    let ocaml_score = count(&ocaml, OCAML_SIGNS);
    // Only BNF puts two terminals side by side, or repeats one with a sign at the end.
    let adjacent = |pair: &[Lexeme]| pair.iter().all(|lexeme| lexeme.class == Class::Quoted);
    let bnf = count(&scala, "::= →") > 0
        || scala.windows(2).any(adjacent)
        || text.trim_end().ends_with(['*', '+', '?']);
    match (scala_score, ocaml_score) {
        _ if bnf
            && count(&scala, "val def let") == 0
            && (scala_score == 0 && ocaml_score == 0 || text.contains("::=")) =>
        {
            Dialect::Bnf
        }
        _ if ocaml_score > scala_score => Dialect::OCaml,
        _ => Dialect::Scala,
    }
}

/// Whether a text from the command line holds definitions, and not one expression.
pub(super) fn defines_rules(text: &str) -> bool {
    let words: Vec<_> =
        scan(text, Dialect::OCaml).filter(Lexeme::is_code).map(|lexeme| lexeme.text).collect();
    let count = |wanted| words.iter().filter(|word| **word == wanted).count();
    match words.first() {
        Some(&"let") => count("let") > count("in"),
        Some(first) if is_among(first, "val lazy def case type object") => true,
        _ => bnf::starts_with_rule(text),
    }
}
