//! One input in all three modes: the pairs that one loses, and the choice that lost them.

use std::hash::BuildHasher;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::words::{LABEL, place};
use super::{Sight, vary};
use crate::engine::{CallId, Demand, Event, Graph, Origin, PairId, Role, Run, Status};
use crate::lang::{Kind, Mode, Tag, Value, View, Watch};
use crate::source::Span;
use crate::timeline::counted;

const MOST_ROWS: usize = 200;
const WORK: u64 = 10_000_000;

/// Each array is in the order of [`Mode::ALL`].
#[derive(Debug)]
pub(crate) struct Modes {
    /// `2 pairs`, `loops`.
    pub results: [String; 3],
    /// Those that parsed the most come first.
    pub rows: Vec<Row>,
    pub left_out: usize,
    pub summary: String,
}

#[derive(Debug)]
pub(crate) struct Row {
    pub value: String,
    pub rest: String,
    pub is_complete: bool,
    pub presence: [Presence; 3],
    pub story: Story,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Presence {
    /// So many times.
    Found(usize),
    Lost,
    /// The run stopped without it.
    Unreached,
}

impl Presence {
    pub fn mark(self) -> String {
        match self {
            Self::Found(1) => "✓".to_owned(),
            Self::Found(count) => format!("✓ ×{count}"),
            Self::Lost => "✗ lost".to_owned(),
            Self::Unreached => "?".to_owned(),
        }
    }
}

/// What becomes of a pair, and the step that shows it.
#[derive(Debug)]
pub(crate) struct Story {
    pub sentence: String,
    pub site: Option<Span>,
    pub mode: Mode,
    pub sight: Sight,
}

impl Modes {
    pub fn of(run: &Run, watch: &Watch) -> Self {
        let others = Mode::ALL.map(|mode| {
            let serves = (run.request.mode, run.request.demand) == (mode, Demand::All);
            (!serves).then(|| vary(run, run.request.input.clone(), mode, WORK, watch))
        });
        let mut sides = others.each_ref().map(|other| Side::new(other.as_ref().unwrap_or(run)));
        let mut found = IndexMap::<_, (usize, PairId, [usize; 3])>::new();
        for (index, side) in sides.iter_mut().enumerate() {
            for &pair in side.run.pairs().iter().take_while(|_| !watch.is_abandoned()) {
                found.entry(side.key(pair)).or_insert((index, pair, [0; 3])).2[index] += 1;
            }
        }
        found.sort_by(|one, _, other, _| other.1.cmp(&one.1));
        let row = |&(index, pair, counts): &(usize, PairId, [usize; 3])| {
            let presence = [0, 1, 2].map(|mode| match counts[mode] {
                0 if sides[mode].run.halt.is_some() => Presence::Unreached,
                0 => Presence::Lost,
                count => Presence::Found(count),
            });
            let run = sides[index].run;
            let story = match (presence, &mut sides) {
                ([.., Presence::Lost], [set, list, first]) => {
                    loss(if index == 0 { set } else { list }, pair, first)
                }
                _ => survival(run, pair, presence),
            };
            let (value, rest) =
                (run.brief_value(pair, 120), run.brief_rest(run.graph[pair].rest, 60));
            Row { value, rest, is_complete: run.is_complete(pair), presence, story }
        };
        let rows: Vec<_> =
            found.values().take(MOST_ROWS).take_while(|_| !watch.is_abandoned()).map(row).collect();
        let results = sides.each_ref().map(|Side { run, .. }| match run.status() {
            Status::Ok => counted(run.pairs().len(), "pair"),
            halted => halted.name().to_owned(),
        });
        let lost = found.values().filter(|(.., counts)| counts[2] == 0).count();
        let summary = summary(&rows, lost, sides.each_ref().map(|side| side.run.status()));
        Self { results, left_out: found.len() - rows.len(), rows, summary }
    }

    pub fn first_lost(&self) -> Option<usize> {
        self.rows.iter().position(|row| row.presence.contains(&Presence::Lost))
    }
}

fn summary(rows: &[Row], lost: usize, statuses: [Status; 3]) -> String {
    let complete = || rows.iter().filter(|row| row.is_complete);
    let halts = Mode::ALL.iter().zip(statuses).filter_map(|(mode, status)| match status {
        Status::Ok => None,
        Status::Loops => Some(format!("In {} mode the run never ends.", mode.name())),
        Status::Limit => Some(format!("In {} mode the run reaches a limit.", mode.name())),
        Status::Error => Some(format!("In {} mode the run fails.", mode.name())),
    });
    let loss = match complete().count() {
        _ if lost == 0 || statuses[2] != Status::Ok => None,
        count if count > 0 && complete().all(|row| row.presence[2] == Presence::Lost) => {
            Some(format!(
                "First mode loses {}, and is left with no complete parse.",
                counted(lost, "pair")
            ))
        }
        _ => Some(format!("First mode loses {}.", counted(lost, "pair"))),
    };
    let repeats = rows.iter().any(|row| matches!(row.presence[1], Presence::Found(2..)));
    let repeats = repeats.then(|| "The list repeats pairs that the set merges.".to_owned());
    let sentences: Vec<_> = halts.chain(loss).chain(repeats).collect();
    if sentences.is_empty() { "All three modes agree.".to_owned() } else { sentences.join(" ") }
}

fn survival(run: &Run, pair: PairId, presence: [Presence; 3]) -> Story {
    let sentence = match presence {
        [_, Presence::Found(count @ 2..), _] => {
            format!("The list has this pair once for each of {count} derivations; a set keeps one.")
        }
        [Presence::Found(_), Presence::Found(_), Presence::Found(_)] => {
            "Every mode finds this pair.".to_owned()
        }
        _ => "A mode that stops early never gets to this pair.".to_owned(),
    };
    Story { sentence, site: None, mode: run.request.mode, sight: Sight::Pair(pair) }
}

/// Follows a pair's derivation down the calls of first mode, to the one that decided against it.
fn loss(side: &mut Side<'_>, mut pair: PairId, first: &mut Side<'_>) -> Story {
    let (run, graph) = (first.run, &first.run.graph);
    let (mut call, mut rule) = (Graph::ROOT, None);
    let result = |call: CallId| graph.pairs_of(call).first().copied();
    loop {
        rule = run.rule_name(call).or(rule);
        let operand = |wanted: &dyn Fn(Role) -> bool| {
            graph.entries(graph[call].first).iter().find_map(|entry| match entry.event {
                Event::Runs(segment, role) if wanted(role) => Some(graph[segment].call),
                _ => None,
            })
        };
        let inner = operand(&|role| role == Role::Inner);
        let next = match side.run.graph[pair].origin {
            Origin::Nothing => None,
            Origin::Inner(part) => inner.map(|call| (call, part)),
            Origin::Alternative(index, part) => {
                operand(&|role| role == Role::Alternative(index)).map(|call| (call, part))
            }
            Origin::Both(left, right) => match inner.and_then(result) {
                Some(own) if first.key(own) == side.key(left) => {
                    operand(&|role| matches!(role, Role::After(_))).map(|call| (call, right))
                }
                _ => inner.map(|call| (call, left)),
            },
        };
        match next {
            Some(next) => (call, pair) = next,
            None => break,
        }
    }
    let (parser, place) = (graph[call].parser, place(run, graph[call].at));
    let name = |parser| run.labeller().name(parser, LABEL);
    let within = rule.filter(|_| run.node(parser).rule.is_none()).map(|rule| format!(" in {rule}"));
    let subject = format!("{}{}", name(parser), within.unwrap_or_default());
    let taken = result(call).map(|own| graph[own].origin);
    let sentence = match (run.node(parser).kind, taken, side.run.graph[pair].origin) {
        (Kind::Choice(choice), Some(Origin::Alternative(won, _)), Origin::Alternative(lost, _)) => {
            let [winner, loser] = [won, lost].map(|index| {
                let alternative = run.heap().alternatives(choice).nth(index as usize);
                format!("alternative {}, {}", index + 1, alternative.map(name).unwrap_or_default())
            });
            format!("At {place}, {subject} commits to {winner}, and never tries {loser}.")
        }
        (Kind::Many(_), ..) => {
            format!(
                "At {place}, {subject} takes one more item, and first mode never gives it back."
            )
        }
        _ => format!("At {place}, {subject} has several pairs, and first mode keeps the first."),
    };
    let site = Some(run.node(parser).site);
    Story { sentence, site, mode: Mode::First, sight: Sight::Decision(call) }
}

/// Each run has a heap of its own, so values are compared by a hash of their structure.
struct Side<'r> {
    run: &'r Run,
    hashes: FxHashMap<Value, u64>,
}

impl<'r> Side<'r> {
    fn new(run: &'r Run) -> Self {
        Self { run, hashes: FxHashMap::default() }
    }

    fn key(&mut self, pair: PairId) -> (u64, u32) {
        let (heap, pair) = (self.run.heap(), self.run.graph[pair]);
        let hasher = std::hash::BuildHasherDefault::<std::hash::DefaultHasher>::default();
        let mut pending = vec![pair.value];
        while let Some(value) = pending.pop() {
            let view = heap.view(value);
            let parts = match view {
                _ if self.hashes.contains_key(&value) => continue,
                View::Cons(head, tail) => vec![head, tail],
                _ => heap.parts(value).to_vec(),
            };
            let known = parts.iter().map(|part| self.hashes.get(part).copied());
            let Some(mut hashes) = known.collect::<Option<Vec<_>>>() else {
                pending.push(value);
                pending.extend(parts);
                continue;
            };
            let head = match view {
                View::Cons(..) => 0,
                View::Compound(tag, _) => FxBuildHasher.hash_one(tag),
                View::Parser(parser) => FxBuildHasher.hash_one(heap.parser(parser).site),
                View::Text(text) => hasher.hash_one(text),
                View::BigInt(int) => hasher.hash_one(int),
                scalar => hasher.hash_one(format!("{scalar:?}")),
            };
            if matches!(view, View::Compound(Tag::Set | Tag::Map, _)) {
                hashes.sort_unstable();
            }
            self.hashes.insert(value, hasher.hash_one((head, hashes)));
        }
        (self.hashes[&pair.value], pair.rest)
    }
}
