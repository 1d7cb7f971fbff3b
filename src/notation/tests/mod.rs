//! Tests of reading, short of running anything.

mod bnf;
mod choosing;
mod damage;
mod ocaml;

use super::{Choices, Grammar, load};
use crate::source::{Diagnostic, Source, Sources};

fn with_rule(rule: &str) -> Choices {
    Choices { rule: Some(rule.to_owned()), ..Choices::default() }
}

fn render(diagnostics: &[Diagnostic], sources: &Sources) -> String {
    diagnostics.iter().map(|diagnostic| diagnostic.render(sources, false, 100) + "\n").collect()
}

/// The grammar, or its errors as they are printed.
fn read(name: &str, text: &str, choices: &Choices) -> Result<Grammar, String> {
    load(Source::new(name, text), choices).map_err(|why| render(&why.errors, &why.sources))
}

fn grammar(name: &str, text: &str) -> Grammar {
    read(name, text, &Choices::default()).unwrap_or_else(|errors| panic!("{errors}"))
}

/// All that is said about each text, whether it loads or not.
fn messages(name: &str, texts: &[&str]) -> String {
    let said = |text: &&str| match read(name, text, &Choices::default()) {
        Ok(grammar) => {
            format!("(loads)\n{}", render(&grammar.diagnostics, &grammar.program.sources))
        }
        Err(errors) => errors,
    };
    texts.iter().map(said).collect::<Vec<_>>().join("\n")
}

fn rule_names(grammar: &Grammar) -> Vec<&str> {
    grammar.rules.iter().map(|rule| rule.name.as_str()).collect()
}
