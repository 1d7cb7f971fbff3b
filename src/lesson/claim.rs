//! What a lesson says a run gives, and whether it does.

use std::fmt;

use super::words::{Words, closer_of};
use crate::engine::{PairId, Run, Status, Wanted};
use crate::explain::amount;
use crate::lang::{Mode, Style, brief_text};
use crate::timeline::counted;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Claim {
    /// Exactly these, as they are written.
    Pairs(Vec<String>),
    Count(u64),
    /// The complete pairs have exactly these values.
    Values(Vec<String>),
    Accepted(bool),
    Halts(Status),
    StepsAtMost(u64),
    StepsOver(u64),
}

/// What an exercise asks of one input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Goal {
    pub input: String,
    pub claim: Claim,
}

const HALTS: [(&str, Status); 3] = [
    ("loops", Status::Loops),
    ("stops with an error", Status::Error),
    ("stops at a limit", Status::Limit),
];

/// No lesson spells out a bigger pair.
const MOST_BYTES: usize = 1 << 16;

impl Claim {
    /// Reads all that is left.
    pub(super) fn read(mut words: Words<'_>) -> Option<Self> {
        if words.eat("parses to") {
            return items(words.rest()).filter(|values| !values.is_empty()).map(Self::Values);
        }
        words.eat("gives");
        let mut ahead = words;
        let worded = Self::read_phrase(&mut ahead).filter(|_| ahead.end().is_some());
        worded.or_else(|| pairs(words.rest()).map(Self::Pairs))
    }

    fn read_phrase(words: &mut Words<'_>) -> Option<Self> {
        if words.eat("takes") {
            let at_most = words.one_of(&[("at most", true), ("more than", false)])?;
            let steps = words.number()?;
            words.expect("steps")?;
            return Some(if at_most { Self::StepsAtMost(steps) } else { Self::StepsOver(steps) });
        }
        if let Some(count) = words.number().or_else(|| words.expect("no").map(|()| 0)) {
            return words.one_of(&[("pairs", ()), ("pair", ())]).map(|()| Self::Count(count));
        }
        let accepted = words.one_of(&[("is accepted", true), ("is rejected", false)]);
        accepted.map(Self::Accepted).or_else(|| words.one_of(&HALTS).map(Self::Halts))
    }

    /// The truth about a run: its pairs, if they are few and short enough to write down.
    pub(super) fn about(run: &Run, wanted: Wanted) -> Self {
        const MOST_PAIRS: usize = 12;
        const MOST_WIDTH: usize = 200;
        let count = wanted.pairs(run).count();
        let pairs = wanted.pairs(run).map(|pair| pair_text(run, pair, MOST_WIDTH));
        match run.status() {
            Status::Ok if (1..=MOST_PAIRS).contains(&count) => {
                pairs.collect::<Option<_>>().map_or(Self::Count(count as u64), Self::Pairs)
            }
            Status::Ok => Self::Count(count as u64),
            status => Self::Halts(status),
        }
    }

    /// If it is false, what is true instead, in the same words.
    pub fn verify(&self, run: &Run, wanted: Wanted) -> Result<(), String> {
        let complete = || Wanted::ParseAll.pairs(run);
        let steps = run.graph.steps();
        let holds = match self {
            Self::Halts(status) => run.status() == *status,
            _ if run.status() != Status::Ok => false,
            Self::Pairs(pairs) => {
                agree(run, pairs, wanted.pairs(run).map(|pair| pair_text(run, pair, MOST_BYTES)))
            }
            Self::Values(values) => agree(run, values, complete().map(|it| value_text(run, it))),
            Self::Count(count) => wanted.pairs(run).count() as u64 == *count,
            Self::Accepted(accepted) => complete().next().is_some() == *accepted,
            Self::StepsAtMost(most) => steps <= (*most).into(),
            Self::StepsOver(least) => steps > (*least).into(),
        };
        if holds {
            return Ok(());
        }
        const WIDTH: usize = 60;
        Err(match self {
            _ if run.status() != Status::Ok => Self::Halts(run.status()).to_string(),
            Self::StepsAtMost(_) | Self::StepsOver(_) => format!("takes {} steps", amount(&steps)),
            Self::Values(_) | Self::Accepted(_) if complete().next().is_none() => {
                Self::Accepted(false).to_string()
            }
            Self::Values(_) | Self::Accepted(_) => {
                format!("parses to {}", some_of(complete(), |pair| run.brief_value(pair, WIDTH)))
            }
            _ if wanted.pairs(run).next().is_none() => Self::Count(0).to_string(),
            _ => {
                format!("gives {}", some_of(wanted.pairs(run), |pair| run.brief_pair(pair, WIDTH)))
            }
        })
    }
}

fn some_of(mut pairs: impl Iterator<Item = PairId>, text: impl Fn(PairId) -> String) -> String {
    const SHOWN: usize = 8;
    let shown = pairs.by_ref().take(SHOWN).map(text).collect::<Vec<_>>().join(", ");
    match pairs.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

fn pair_text(run: &Run, pair: PairId, most: usize) -> Option<String> {
    let mut text = String::new();
    run.write_pair(&mut text, pair, Style::Source, most).then_some(text)
}

fn value_text(run: &Run, pair: PairId) -> Option<String> {
    let mut text = String::new();
    run.printer().write(&mut text, run.graph[pair].value, Style::Source, MOST_BYTES).then_some(text)
}

/// Only a lazy list has an order.
fn agree(run: &Run, stated: &[String], found: impl Iterator<Item = Option<String>>) -> bool {
    let ordered = |mut items: Vec<Option<String>>| {
        if run.request.mode != Mode::List {
            items.sort();
        }
        items
    };
    let found = found.take(stated.len() + 1).map(|text| squeezed(&text?));
    ordered(stated.iter().map(|text| squeezed(text)).collect()) == ordered(found.collect())
}

/// Each character of some values, with straight quotes, and whether it is part of a literal.
/// `None` if a literal is never closed.
fn scan(text: &str) -> Option<Vec<(char, bool)>> {
    let (mut scanned, mut characters) = (Vec::<(char, bool)>::new(), text.chars());
    while let Some(opener) = characters.next() {
        let in_name = scanned.last().is_some_and(|(before, _)| before.is_alphanumeric());
        let (mark, closer) = match (opener, closer_of(opener)) {
            (_, Some(closer)) => ('"', closer),
            ('\'', _) if !in_name => ('\'', '\''),
            ('‘', _) => ('\'', '’'),
            _ => {
                scanned.push((opener, false));
                continue;
            }
        };
        scanned.push((mark, true));
        loop {
            match characters.next()? {
                character if character == closer => break,
                '\\' => scanned.extend([('\\', true), (characters.next()?, true)]),
                character => scanned.push((character, true)),
            }
        }
        scanned.push((mark, true));
    }
    Some(scanned)
}

/// A value without the spaces that mean nothing.
fn squeezed(text: &str) -> Option<String> {
    let (mut out, mut after_space) = (String::new(), false);
    for (character, is_literal) in scan(text)? {
        let is_space = !is_literal && character.is_whitespace();
        if after_space && character.is_alphanumeric() && out.ends_with(char::is_alphanumeric) {
            out.push(' ');
        }
        out.extend((!is_space).then_some(character));
        after_space = is_space;
    }
    Some(out)
}

/// Splits at the commas outside all brackets. `None` if those do not balance.
fn items(text: &str) -> Option<Vec<String>> {
    let (mut items, mut depth) = (vec![String::new()], 0usize);
    for (character, is_literal) in scan(text)? {
        match character {
            _ if is_literal => {}
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.checked_sub(1)?,
            ',' if depth == 0 => {
                items.push(String::new());
                continue;
            }
            _ => {}
        }
        items.last_mut()?.push(character);
    }
    let items = items.iter().map(|item| item.trim().to_owned()).filter(|item| !item.is_empty());
    (depth == 0).then(|| items.collect())
}

/// Bare pairs, or the collection of them that Scala would print.
fn pairs(text: &str) -> Option<Vec<String>> {
    let collection = ["Set(", "LazyList(", "List("].iter().find_map(|it| text.strip_prefix(it));
    let pairs = items(collection.map_or(Some(text), |inside| inside.strip_suffix(')'))?)?;
    let is_pair = |item: &String| {
        let inside = item.strip_prefix('(').and_then(|item| item.strip_suffix(')'));
        inside.and_then(items).is_some_and(|parts| parts.len() == 2)
    };
    (pairs.iter().all(is_pair) && !text.is_empty()).then_some(pairs)
}

/// As it is read.
impl fmt::Display for Claim {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pairs(pairs) if pairs.is_empty() => Self::Count(0).fmt(out),
            Self::Pairs(pairs) => write!(out, "gives {}", pairs.join(", ")),
            Self::Count(count) => write!(out, "gives {}", counted(*count as usize, "pair")),
            Self::Values(values) => write!(out, "parses to {}", values.join(", ")),
            Self::Accepted(true) => write!(out, "is accepted"),
            Self::Accepted(false) => write!(out, "is rejected"),
            Self::Halts(status) => {
                out.write_str(HALTS.iter().find(|(_, it)| it == status).map_or("", |it| it.0))
            }
            Self::StepsAtMost(steps) => write!(out, "takes at most {steps} steps"),
            Self::StepsOver(steps) => write!(out, "takes more than {steps} steps"),
        }
    }
}

impl fmt::Display for Goal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} {}", brief_text(&self.input, usize::MAX), self.claim)
    }
}
