//! A step of a run, named by what happens there, so that the name survives edits to the grammar.

use std::fmt;

use super::part::Part;
use super::words::{Words, ordinal};
use crate::engine::{PairId, Run, Wanted};
use crate::lang::brief_text;
use crate::timeline::counted;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Start,
    End,
    At(Happening, Nth),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Happening {
    Anywhere(Occurrence),
    /// Perhaps only on one rest of the input.
    To(Part, Verb, Option<String>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Occurrence {
    /// One of the result.
    Pair,
    CompletePair,
    Failure,
    Merge,
    Bind,
    Drop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verb {
    Starts,
    Succeeds,
    Fails,
    Returns,
    Resumes,
    Skipped,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Nth {
    /// From 1.
    Number(u64),
    Last,
}

const OCCURRENCES: [(&str, Occurrence); 6] = [
    ("pair", Occurrence::Pair),
    ("complete pair", Occurrence::CompletePair),
    ("failure", Occurrence::Failure),
    ("merge", Occurrence::Merge),
    ("bind", Occurrence::Bind),
    ("drop", Occurrence::Drop),
];

pub(super) const VERBS: [(&str, Verb); 6] = [
    ("starts", Verb::Starts),
    ("succeeds", Verb::Succeeds),
    ("fails", Verb::Fails),
    ("returns", Verb::Returns),
    ("is resumed", Verb::Resumes),
    ("is skipped", Verb::Skipped),
];

impl Nth {
    /// `the third`, `the last`.
    pub(super) fn read(words: &mut Words<'_>) -> Option<Self> {
        words.attempt(|words| {
            words.eat("the");
            if words.eat("last") { Some(Self::Last) } else { words.ordinal().map(Self::Number) }
        })
    }

    pub fn pair(self, run: &Run, wanted: Wanted) -> Result<PairId, String> {
        let chosen = match self {
            Self::Number(number) => wanted.pairs(run).zip(1..).find(|(_, at)| *at == number),
            Self::Last => wanted.pairs(run).zip(1..).last(),
        };
        chosen.map(|(pair, _)| pair).ok_or_else(|| {
            format!(
                "there is no {self} pair: the run gives {}",
                counted(wanted.pairs(run).count(), "pair")
            )
        })
    }
}

impl Place {
    pub(super) fn read(words: &mut Words<'_>) -> Option<Self> {
        let end = |words: &mut Words<'_>| words.one_of(&[("the start", true), ("the end", false)]);
        let anywhere = |words: &mut Words<'_>| {
            let nth = Nth::read(words)?;
            Some(Self::At(Happening::Anywhere(words.one_of(&OCCURRENCES)?), nth))
        };
        let ends = end(words).map(|is_start| if is_start { Self::Start } else { Self::End });
        ends.or_else(|| words.attempt(anywhere)).or_else(|| Self::read_sentence(words))
    }

    fn read_sentence(words: &mut Words<'_>) -> Option<Self> {
        let (part, verb) = (Part::read(words)?, words.one_of(&VERBS)?);
        let rest = if words.eat("on") { Some(words.quoted()?) } else { None };
        let mut nth = Nth::Number(1);
        if words.eat("for") {
            nth = Nth::read(words)?;
            words.expect("time")?;
        }
        Some(Self::At(Happening::To(part, verb, rest), nth))
    }
}

fn phrase<T: PartialEq>(phrases: &[(&'static str, T)], meaning: &T) -> &'static str {
    phrases.iter().find(|(_, other)| other == meaning).map_or("", |(phrase, _)| phrase)
}

impl fmt::Display for Nth {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => out.write_str(&ordinal(*number)),
            Self::Last => out.write_str("last"),
        }
    }
}

/// As it is read.
impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Start => write!(out, "the start"),
            Self::End => write!(out, "the end"),
            Self::At(Happening::Anywhere(what), nth) => {
                write!(out, "the {nth} {}", phrase(&OCCURRENCES, what))
            }
            Self::At(Happening::To(part, verb, rest), nth) => {
                write!(out, "{part} {}", phrase(&VERBS, verb))?;
                if let Some(rest) = rest {
                    write!(out, " on {}", brief_text(rest, usize::MAX))?;
                }
                if *nth == Nth::Number(1) { Ok(()) } else { write!(out, " for the {nth} time") }
            }
        }
    }
}
