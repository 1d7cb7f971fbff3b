//! A part of a grammar, named as a lecturer would name it.

use std::fmt;

use super::words::Words;
use crate::engine::Run;
use crate::lang::{DefId, Kind, Parser, Program};
use crate::notation;
use crate::source::{FileId, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Rule(String),
    /// Counted from 1.
    Alternative(u64, String),
    /// A piece of the source, perhaps in one rule.
    Text(String, Option<String>),
}

impl Part {
    pub(super) fn read(words: &mut Words<'_>) -> Option<Self> {
        if let Some(text) = words.code() {
            let rule = words.attempt(|words| words.expect("in").and_then(|()| words.word()));
            return (!text.is_empty()).then(|| Self::Text(text.into(), rule.map(Into::into)));
        }
        let numbered = words.attempt(|words| {
            words.expect("alternative")?;
            let number = words.number().filter(|&number| number > 0)?;
            words.expect("of").map(|()| number)
        });
        let rule = words.word()?.to_owned();
        Some(match numbered {
            Some(number) => Self::Alternative(number, rule),
            None => Self::Rule(rule),
        })
    }

    /// Where it is in the source, or why it is nowhere.
    pub fn span(&self, run: &Run) -> Result<Span, String> {
        let program = &run.grammar.program;
        let span_of = |rule| definitions(program, rule).map(|all| program.definition(all[0]).span);
        match self {
            Self::Rule(rule) => span_of(rule),
            Self::Alternative(number, rule) => alternative(run, *number, rule),
            Self::Text(text, rule) => {
                let whole = Span::new(FileId::MAIN, 0..program.sources[FileId::MAIN].text.len());
                let within = rule.as_deref().map_or(Ok(whole), span_of)?;
                let name = rule.as_deref().unwrap_or("the grammar");
                let found = program.sources.text(within).find(text);
                let start = within.start as usize
                    + found.ok_or_else(|| format!("there is no `{text}` in {name}"))?;
                Ok(Span::new(within.file, start..start + text.len()))
            }
        }
    }
}

/// Every definition of that name, and at least one.
pub(super) fn definitions(program: &Program, name: &str) -> Result<Vec<DefId>, String> {
    let plain = |name: &'_ str| name.trim_start_matches('<').trim_end_matches('>').to_owned();
    let own = || program.definitions().filter(|(_, it)| !program.sources[it.span.file].built_in);
    let named: Vec<_> =
        own().filter(|(_, it)| plain(&it.name) == plain(name)).map(|(id, _)| id).collect();
    if !named.is_empty() {
        return Ok(named);
    }
    Err(match notation::nearest(name, own().map(|(_, it)| it.name.as_str())) {
        Some(other) => format!("the grammar has no rule `{name}`; did you mean `{other}`?"),
        None => format!("the grammar has no rule `{name}`"),
    })
}

pub(super) fn is_among(run: &Run, parser: Parser, rules: &[DefId]) -> bool {
    run.node(parser).rule.is_some_and(|rule| rules.contains(&rule.definition))
}

fn alternative(run: &Run, number: u64, rule: &str) -> Result<Span, String> {
    let rules = definitions(&run.grammar.program, rule)?;
    let mut called = run.graph.calls().map(|call| run.graph[call].parser);
    let parser = called.find(|&parser| is_among(run, parser, &rules));
    let parser = parser.ok_or_else(|| format!("this run never reaches {rule}"))?;
    let Kind::Choice(choice) = run.node(parser).kind else {
        return Err(format!("{rule} is not a choice, so it has no alternatives"));
    };
    let alternatives: Vec<_> = run.heap().alternatives(choice).collect();
    let chosen = usize::try_from(number - 1).ok().and_then(|index| alternatives.get(index));
    let chosen = chosen.ok_or_else(|| format!("the last of {rule} is {}", alternatives.len()));
    let chosen = chosen.map_err(|last| format!("there is no alternative {number}: {last}"))?;
    Ok(run.node(*chosen).site)
}

impl fmt::Display for Part {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rule(rule) => write!(out, "{rule}"),
            Self::Alternative(number, rule) => write!(out, "alternative {number} of {rule}"),
            Self::Text(text, None) => write!(out, "`{text}`"),
            Self::Text(text, Some(rule)) => write!(out, "`{text}` in {rule}"),
        }
    }
}
