//! Why a run that ended well has no complete parse.

use indexmap::IndexMap;

use super::words::{LABEL, elided, listed, place};
use super::{Sight, vary};
use crate::engine::{CallId, Event, Graph, PairId, Run};
use crate::lang::{Atom, Kind, Mode, Watch, brief_text};
use crate::notation::Feed;
use crate::source::Span;

const MOST_WANTED: usize = 40;
const MOST_NAMED: usize = 5;
const TRIAL_WORK: u64 = 5_000_000;

#[derive(Debug)]
pub(crate) struct Failure {
    /// The furthest place that any parser reached.
    pub at: u32,
    pub cause: Cause,
    /// One sentence, without a capital or a full stop.
    pub headline: String,
    pub wanted: Vec<Wanted>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    Unfinished,
    Space,
    /// Only the end would do.
    LeftOver,
    Filter,
    Mismatch,
}

impl Cause {
    /// Whether a character or a token is to blame.
    pub fn is_at_an_item(self) -> bool {
        matches!(self, Self::Space | Self::Mismatch)
    }
}

/// Something that would have got further.
#[derive(Debug)]
pub(crate) struct Wanted {
    pub label: String,
    /// The rules that wanted it, outermost first.
    pub rules: String,
    pub site: Option<Span>,
    pub sight: Sight,
}

/// A call that went no further, by itself and not through an operand.
struct Obstacle {
    call: CallId,
    dropped: Option<PairId>,
}

impl Failure {
    /// `None` if the run halted or has a complete pair.
    pub fn of(run: &Run) -> Option<Self> {
        if run.halt.is_some() || run.pairs().iter().any(|&pair| run.is_complete(pair)) {
            return None;
        }
        let graph = &run.graph;
        let longest = run.pairs().iter().copied().rev().max_by_key(|&pair| graph[pair].rest);
        let (at, obstacles, callers) = furthest(run, longest.map_or(0, |pair| graph[pair].rest));
        let (dropping, mut failing): (Vec<_>, Vec<_>) =
            obstacles.iter().partition(|obstacle| obstacle.dropped.is_some());
        let kind = |call: CallId| run.node(graph[call].parser).kind;
        failing.retain(|it| kind(it.call) != Kind::Atom(Atom::Failure));

        let mut wanted = IndexMap::new();
        for obstacle in failing.iter().chain(&dropping).take(100 * MOST_WANTED) {
            let (label, owner) = label(run, obstacle, &callers);
            if wanted.len() < MOST_WANTED {
                wanted.entry(label.clone()).or_insert_with(|| Wanted {
                    label,
                    rules: rules_around(run, owner, &callers),
                    site: Some(run.node(graph[obstacle.call].parser).site),
                    sight: Sight::Decision(obstacle.call),
                });
            }
        }
        let is_dropping =
            |wanted: &Wanted| dropping.iter().any(|it| wanted.sight == Sight::Decision(it.call));
        let mut names = Vec::from_iter(
            wanted.values().filter(|it| !is_dropping(it)).map(|it| it.label.clone()),
        );
        let mut wanted = Vec::from_iter(wanted.into_values());
        let ending = longest.filter(|&pair| graph[pair].rest == at);
        if let Some(pair) = ending.filter(|_| !names.iter().any(|name| name == "the end")) {
            let rules = format!("after {}", run.brief_pair(pair, LABEL / 2));
            wanted.push(Wanted {
                label: "the end".to_owned(),
                rules,
                site: None,
                sight: Sight::Pair(pair),
            });
            names.push("the end".to_owned());
        }
        if names.len() > MOST_NAMED {
            let others = names.len() + 1 - MOST_NAMED;
            names.splice(MOST_NAMED - 1.., [format!("{others} others")]);
        }

        let rest = run.input.text(run.heap()).map(|text| &text[at as usize..]);
        let continues = |obstacle: &&Obstacle| match (kind(obstacle.call), rest) {
            (Kind::Atom(Atom::Literal(text)), Some(rest)) => {
                run.heap().as_text(text).is_some_and(|text| text.starts_with(rest))
            }
            _ => at == run.input.end(),
        };
        let cause = match rest {
            _ if failing.iter().any(continues) => Cause::Unfinished,
            _ if failing.is_empty() && !dropping.is_empty() => Cause::Filter,
            Some(rest) if rest.starts_with(char::is_whitespace) => Cause::Space,
            _ if failing.is_empty() && ending.is_some() => Cause::LeftOver,
            _ => Cause::Mismatch,
        };
        let (place, wants) = (place(run, at), listed(&names, "or"));
        let found = || {
            let atoms = failing.iter().map(|obstacle| graph[obstacle.call].parser);
            let all = atoms.take(MOST_WANTED).map(|atom| run.found_at(atom, at, LABEL));
            let by_root = || run.found_at(graph[Graph::ROOT].parser, at, LABEL);
            all.max_by_key(String::len).unwrap_or_else(by_root)
        };
        let headline = match cause {
            Cause::Unfinished => format!("the input is unfinished: wanted {wants}"),
            Cause::Space => {
                let space = match rest.and_then(|rest| rest.chars().next()) {
                    Some('\n' | '\r') => "line break",
                    Some('\t') => "tab",
                    _ => "space",
                };
                format!("the grammar has no rule for the {space} at {place}")
            }
            Cause::LeftOver => format!("{} is left over from {place}", run.brief_rest(at, LABEL)),
            Cause::Filter => {
                format!("{} is parsed up to {place}, but then dropped", dropped(run, dropping[0]))
            }
            Cause::Mismatch if names.is_empty() => {
                format!("the parser that is reached at {place} always fails")
            }
            // The list comes last, because a narrow screen cuts the end.
            Cause::Mismatch => format!("at {place}, found {}, but wanted {wants}", found()),
        };
        Some(Self { at, cause, headline, wanted })
    }

    /// What further runs show: sentences that say what would make it parse.
    pub fn advice(&self, run: &Run, watch: &Watch) -> Vec<String> {
        let (input, mode) = (&run.request.input, run.request.mode);
        let parses = |input: &str, mode| {
            let trial = vary(run, input.to_owned(), mode, TRIAL_WORK, watch);
            trial.pairs().iter().any(|&pair| trial.is_complete(pair))
        };
        let mut advice = Vec::new();
        if self.cause == Cause::Space && run.grammar.feed == Feed::Text {
            let bare = input.replace(char::is_whitespace, "");
            if parses(&bare, mode) {
                advice.push(format!(
                    "Without its white space, {} is parsed completely.",
                    brief_text(&bare, LABEL)
                ));
            }
            advice.push(
                "White space is input like any other: a rule or a lexer has to skip it.".to_owned(),
            );
        }
        if mode == Mode::First && parses(input, Mode::Set) {
            advice.push("As a set of pairs it has a complete parse: first mode commits to a choice that loses it.".to_owned());
        }
        advice
    }
}

/// The obstacles at the furthest place, at least `at`, and the first caller of each call.
fn furthest(run: &Run, mut at: u32) -> (u32, Vec<Obstacle>, Vec<Option<CallId>>) {
    let graph = &run.graph;
    let (mut obstacles, mut callers) = (Vec::new(), vec![None; graph.calls().len()]);
    let mut seen = vec![false; callers.len()];
    let mut pending = vec![(Graph::ROOT, None)];
    while let Some((call, caller)) = pending.pop() {
        if std::mem::replace(&mut seen[call.index()], true) {
            continue;
        }
        callers[call.index()] = caller;
        let events = || graph.segments_of(call).flat_map(|it| graph.entries(it)).map(|it| it.event);
        let fails = graph.fails(graph[call].first);
        // What a filter's operand wanted next is beside the point if all that it parsed is dropped.
        let rejected = events().filter_map(|event| match event {
            Event::Rejects(pair) if fails && !graph.extent(pair).is_empty() => Some(pair),
            _ => None,
        });
        let dropped = rejected.max_by_key(|&pair| graph[pair].rest);
        let reach = dropped.map_or(graph[call].at, |pair| graph[pair].rest);
        if dropped.is_none() && !(fails && run.is_atom(graph[call].parser)) {
            let first_operand = pending.len();
            pending.extend(events().filter_map(|event| match event {
                Event::Runs(operand, _) => Some((graph[operand].call, Some(call))),
                _ => None,
            }));
            pending[first_operand..].reverse();
        } else if reach >= at {
            if reach > at {
                obstacles.clear();
            }
            at = reach;
            obstacles.push(Obstacle { call, dropped });
        }
    }
    (at, obstacles, callers)
}

fn dropped(run: &Run, obstacle: &Obstacle) -> String {
    obstacle.dropped.map(|pair| run.brief_value(pair, LABEL)).unwrap_or_default()
}

/// A pattern that is all there is to a rule goes by that rule's name. Returns whose label it is.
fn label(run: &Run, obstacle: &Obstacle, callers: &[Option<CallId>]) -> (String, CallId) {
    let node = |call: CallId| run.node(run.graph[call].parser);
    if obstacle.dropped.is_some() {
        return (format!("a filter to keep {}", dropped(run, obstacle)), obstacle.call);
    }
    let mut owner = obstacle.call;
    while !matches!(node(owner).kind, Kind::Atom(Atom::Literal(_) | Atom::Exactly(_)))
        && node(owner).rule.is_none()
        && let Some(caller) = callers[owner.index()]
        && matches!(node(caller).kind, Kind::Map { .. })
    {
        owner = caller;
    }
    let owner = if node(owner).rule.is_some() { owner } else { obstacle.call };
    (run.labeller().wanted(run.graph[owner].parser, LABEL), owner)
}

fn rules_around(run: &Run, call: CallId, callers: &[Option<CallId>]) -> String {
    const MOST: usize = 5;
    let around = std::iter::successors(callers[call.index()], |call| callers[call.index()]);
    let mut names: Vec<_> = around.filter_map(|call| run.rule_name(call)).collect();
    names.dedup();
    // Only the ends are shown, so the middle of a deep stack is never copied.
    names.drain(MOST.min(names.len())..names.len().saturating_sub(1).max(MOST.min(names.len())));
    let names = elided(names.into_iter().rev().map(str::to_owned).collect(), MOST);
    if names.is_empty() { String::new() } else { format!("in {}", names.join(" › ")) }
}
