//! Each step as one plain sentence about the actual values.

use super::{Path, Step, StepKind, failure_reason};
use crate::engine::{CallId, Origin, PairId, Run};
use crate::lang::{Atom, Dialect, Keep, Kind, Mode, Parser, sequence_operator};

/// `width` bounds each value and label in it, not the sentence.
pub(crate) fn sentence(run: &Run, path: &Path, width: usize) -> String {
    let step = path.step(&run.graph);
    Narrator { run, path, step, parser: run.graph[step.call].parser, width }.tell()
}

/// `no pairs`, `1 pair`, `2 pairs`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

struct Narrator<'a> {
    run: &'a Run,
    path: &'a Path,
    step: Step,
    parser: Parser,
    width: usize,
}

impl Narrator<'_> {
    fn tell(&self) -> String {
        let graph = &self.run.graph;
        match self.step.kind {
            StepKind::Enters => self.enters(),
            StepKind::Resumes => {
                format!("{} is resumed, because its next pair is demanded.", self.subject())
            }
            StepKind::Matches => self.matches(),
            StepKind::Fails => self.fails(),
            StepKind::Joins(pair) => {
                format!("{}, so {} {}.", self.cause(pair), self.pair(pair), self.joins())
            }
            StepKind::Merges { made, .. } => {
                format!(
                    "{}, but {} is in the set already, so the two merge.",
                    self.cause(made),
                    self.pair(made)
                )
            }
            StepKind::Rejects(pair) => {
                format!("The filter is false of {}, so its pair is dropped.", self.value(pair))
            }
            StepKind::Builds(pair, built) => self.builds(pair, built),
            StepKind::Skips(from) => self.skips(from as usize),
            StepKind::Suspends => {
                let pair = self.step.pair(graph).map(|pair| self.pair(pair)).unwrap_or_default();
                format!("{} hands over {pair} and waits until more is demanded.", self.subject())
            }
            StepKind::Returns => self.returns(),
            StepKind::Halts => format!(
                "The run stops: {}.",
                self.run.problem().map(|problem| problem.message).unwrap_or_default()
            ),
            StepKind::Stops => {
                "That pair is complete and only one was wanted, so nothing more is ever demanded."
                    .to_owned()
            }
        }
    }

    fn enters(&self) -> String {
        let (subject, rest) = (self.subject(), self.rest(self.run.graph[self.step.call].at));
        let node = self.run.node(self.parser);
        let name = |parser| self.name(parser);
        let count = self.run.alternative_count(self.step.call);
        match node.kind {
            _ if count > 1 => {
                let all = if count == 2 { "both".to_owned() } else { format!("all {count}") };
                match self.run.request.mode {
                    Mode::Set => format!(
                        "{subject} starts on {rest}, and will try {all} of its alternatives."
                    ),
                    Mode::List => format!(
                        "{subject} starts on {rest}, and will try its {count} alternatives as pairs are demanded."
                    ),
                    Mode::First => format!(
                        "{subject} starts on {rest}, and will take the first of its {count} alternatives to succeed."
                    ),
                }
            }
            _ if node.rule.is_some() || self.alternative().is_some() => {
                format!("{subject} starts on {rest}.")
            }
            Kind::Sequence { left, .. } => {
                format!("The sequence {subject} starts on {rest}, with {} first.", name(left))
            }
            Kind::Map { .. } => {
                format!("{subject} starts on {rest}, and an action waits for its values.")
            }
            Kind::Filter { inner, .. } => {
                format!("A filter waits for the values of {} on {rest}.", name(inner))
            }
            Kind::Bind { inner, .. } => format!(
                "A bind runs {} on {rest}, to build the next parser from its value.",
                name(inner)
            ),
            Kind::Many(item) => format!("{subject} looks for one more {} in {rest}.", name(item)),
            _ => format!("{subject} starts on {rest}."),
        }
    }

    fn matches(&self) -> String {
        let (subject, graph) = (self.subject(), &self.run.graph);
        match graph.pairs_in(self.step.segment) {
            &[pair] if graph.extent(pair).is_empty() => {
                format!(
                    "{subject} succeeds without consuming anything, and gives {}.",
                    self.pair(pair)
                )
            }
            &[pair] => format!("{subject} matches, and gives {}.", self.pair(pair)),
            pairs => format!(
                "{subject} matches in {} ways, the first being {}.",
                pairs.len(),
                self.pair(pairs[0])
            ),
        }
    }

    fn fails(&self) -> String {
        let (subject, at) = (self.subject(), self.run.graph[self.step.call].at);
        match self.run.node(self.parser).kind {
            Kind::Atom(Atom::Failure) => {
                format!("{subject} always fails, so it gives {}.", self.nothing())
            }
            _ if at == self.run.input.end() => {
                format!("{subject} fails, because nothing is left of the input.")
            }
            _ => format!(
                "{subject} fails, because the rest starts with {}.",
                self.run.found_at(self.parser, at, self.width)
            ),
        }
    }

    /// How a pair came about, as the first half of a sentence.
    fn cause(&self, pair: PairId) -> String {
        let dialect = self.run.machine.program.dialect;
        match (self.run.graph[pair].origin, self.run.node(self.parser).kind) {
            (Origin::Alternative(_, inner), _)
                if self.run.alternative_count(self.step.call) == 1 =>
            {
                format!(
                    "{} parsed {}",
                    self.name(self.run.graph.call_of(inner).parser),
                    self.value(pair)
                )
            }
            (Origin::Alternative(index, _), _) => {
                format!("Alternative {} parsed {}", index + 1, self.value(pair))
            }
            (Origin::Inner(inner), Kind::Map { .. }) => {
                format!("The action turns {} into {}", self.value(inner), self.value(pair))
            }
            (Origin::Inner(_), _) => format!("The filter is true of {}", self.value(pair)),
            (
                Origin::Both(left, right),
                Kind::Sequence { keep: keep @ (Keep::Left | Keep::Right), .. },
            ) => {
                let dropped = if keep == Keep::Left { right } else { left };
                format!(
                    "{} keeps {} and drops {}",
                    sequence_operator(dialect, keep),
                    self.value(pair),
                    self.value(dropped)
                )
            }
            (Origin::Both(left, right), Kind::Sequence { keep: Keep::Both, .. }) => {
                format!("The sequence pairs {} with {}", self.value(left), self.value(right))
            }
            (Origin::Both(left, _), Kind::Bind { .. }) => {
                format!("The parser built from {} succeeded", self.value(left))
            }
            (Origin::Both(left, right), _) => {
                format!("{} goes in front of {}", self.value(left), self.value(right))
            }
            (Origin::Nothing, _) => "A repetition may stop here".to_owned(),
        }
    }

    fn joins(&self) -> String {
        let owner = match self.run.node(self.parser).rule {
            Some(_) => format!("{}'s", self.name(self.parser)),
            None => "its".to_owned(),
        };
        match self.run.request.mode {
            Mode::Set => format!("joins {owner} set"),
            Mode::List => format!("is next in {owner} list"),
            Mode::First => format!("is {owner} result"),
        }
    }

    fn builds(&self, pair: PairId, built: Parser) -> String {
        let name = match self.run.node(self.parser).kind {
            Kind::Bind { build, .. } => self.run.machine.parameter_name(build),
            _ => None,
        };
        let (value, built) = (self.value(pair), self.name(built));
        match name {
            Some(name) => {
                format!("{name} is bound to {value}, and the parser built from it is {built}.")
            }
            None => format!("The value {value} is passed on, and the next parser is {built}."),
        }
    }

    fn skips(&self, from: usize) -> String {
        let skipped = match self.run.alternative_count(self.step.call) {
            last if last == from + 1 => format!("alternative {last} is"),
            last => format!("alternatives {} to {last} are", from + 1),
        };
        format!(
            "Alternative {from} succeeded and the choice commits to it, so {skipped} never tried."
        )
    }

    fn returns(&self) -> String {
        let (subject, graph) = (self.subject(), &self.run.graph);
        let pairs = graph.pairs_through(self.step.segment);
        let count = counted(pairs.len(), "pair");
        match pairs {
            [] => format!(
                "{subject} gives {}: {}.",
                self.nothing(),
                failure_reason(self.run, self.step.call, self.width)
            ),
            _ if self.path.stack().len() == 1 => self.result(self.step.call),
            _ if self.run.request.mode == Mode::List => {
                format!("{subject} has no more after its {count}.")
            }
            &[pair] => format!("{subject} returns {}.", self.pair(pair)),
            _ => format!("{subject} returns its {count}."),
        }
    }

    fn result(&self, call: CallId) -> String {
        const COUNTABLE: usize = 10_000;
        let (subject, pairs) = (self.subject(), self.run.graph.pairs_of(call));
        let count = counted(pairs.len(), "pair");
        let complete = || pairs.iter().filter(|&&pair| self.run.is_complete(pair)).count();
        match *pairs {
            [pair] if self.run.is_complete(pair) => {
                format!("{subject} returns one pair, and it is complete: its rest is empty.")
            }
            [pair] => format!(
                "{subject} returns one pair, but it is not complete: {} is left.",
                self.rest(self.run.graph[pair].rest)
            ),
            _ if pairs.len() > COUNTABLE => format!("{subject} returns {count}."),
            _ => {
                let verdict = match complete() {
                    0 => "None is complete: each leaves a rest".to_owned(),
                    1 => "One is complete: its rest is empty".to_owned(),
                    several => format!("{several} are complete: their rest is empty"),
                };
                format!("{subject} returns {count}{}. {verdict}.", self.shares(pairs))
            }
        }
    }

    /// Which alternatives the pairs came from, if that is short enough to say.
    fn shares(&self, pairs: &[PairId]) -> String {
        let alternative = |&pair: &PairId| match self.run.graph[pair].origin {
            Origin::Alternative(index, _) => Some(index + 1),
            _ => None,
        };
        let groups = pairs.chunk_by(|one, other| alternative(one) == alternative(other));
        let shares: Vec<_> = groups
            .filter_map(|group| {
                Some(format!("{} from alternative {}", group.len(), alternative(&group[0])?))
            })
            .collect();
        match &shares[..] {
            [others @ .., last] if (1..=2).contains(&others.len()) => {
                format!(": {} and {last}", others.join(", "))
            }
            _ => ", one for each way to read a start of the input".to_owned(),
        }
    }

    fn alternative(&self) -> Option<usize> {
        Some(self.path.alternative(self.run, self.path.stack().len().checked_sub(1)?)? + 1)
    }

    fn subject(&self) -> String {
        let name = self.name(self.parser);
        match self.alternative() {
            Some(number) => format!("Alternative {number}, {name},"),
            None => name,
        }
    }

    fn nothing(&self) -> &'static str {
        match (self.run.request.mode, self.run.machine.program.dialect) {
            (Mode::Set, _) => "the empty set",
            (Mode::List, _) => "the empty list",
            (Mode::First, Dialect::OCaml) => "None",
            (Mode::First, _) => "no pair",
        }
    }

    fn name(&self, parser: Parser) -> String {
        self.run.labeller().name(parser, self.width)
    }

    fn value(&self, pair: PairId) -> String {
        self.run.brief_value(pair, self.width)
    }

    fn rest(&self, at: u32) -> String {
        self.run.brief_rest(at, self.width)
    }

    fn pair(&self, pair: PairId) -> String {
        self.run.brief_pair(pair, self.width)
    }
}
