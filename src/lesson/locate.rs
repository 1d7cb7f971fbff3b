//! From a place to its step and back, in time proportional to the graph and not to the steps.

use num_bigint::BigUint;

use super::part::{self, Part};
use super::place::{Happening, Nth, Occurrence, Place, VERBS, Verb};
use crate::engine::{CallId, Ending, Event, Graph, Origin, Role, Run, SegmentId};
use crate::lang::{DefId, Kind};
use crate::source::Span;
use crate::timeline::{Cursor, Direction, StepKind, counted};

impl Place {
    /// The step, or why the run has none such.
    pub fn locate(&self, run: &Run) -> Result<Cursor, String> {
        let found = match self {
            Self::Start => Cursor::first(&run.graph),
            Self::End => Cursor::last(&run.graph),
            Self::At(..) if run.graph.is_empty() => None,
            Self::At(happening, nth) => {
                let search = Search::new(run, happening)?;
                let missing = || {
                    let times = usize::try_from(search.total()).unwrap_or(usize::MAX);
                    format!(
                        "this run never gets to “{self}”: that happens {}",
                        counted(times, "time")
                    )
                };
                Cursor::at(&run.graph, search.step(*nth).ok_or_else(missing)?)
            }
        };
        found.ok_or_else(|| "this run has no steps".to_owned())
    }

    /// A name for the cursor's step, or else for the nearest earlier step that has one.
    pub(super) fn near(run: &Run, cursor: &Cursor) -> Self {
        const LOOK_BACK: usize = 200;
        if cursor.is_last(&run.graph) {
            return Self::End;
        }
        let mut cursor = cursor.clone();
        for _ in 0..LOOK_BACK {
            let named = happenings(run, &cursor).into_iter().find_map(|happening| {
                let number = Search::new(run, &happening).ok()?.ordinal_of(cursor.number())?;
                Some(Self::At(happening, Nth::Number(number)))
            });
            match named {
                Some(place) => return place,
                None if !cursor.advance(&run.graph, Direction::Backward) => break,
                None => {}
            }
        }
        Self::Start
    }
}

/// What may be said to happen at a step, the most telling first.
fn happenings(run: &Run, cursor: &Cursor) -> Vec<Happening> {
    let (graph, path) = (&run.graph, cursor.path());
    let step = cursor.step(graph);
    let name = |call: CallId| {
        let rule = run.node(graph[call].parser).rule?;
        Some(run.grammar.program.definition(rule.definition).name.clone())
    };
    let depth = path.stack().len().saturating_sub(1);
    let alternative = match (step.kind, path.alternative(run, depth)) {
        (StepKind::Skips(from), _) => Some((from, step.call)),
        (_, Some(index)) if depth > 0 => {
            Some((index as u32, path.frame(graph, depth - 1).call(graph)))
        }
        _ => None,
    };
    let alternative = alternative
        .and_then(|(index, call)| Some(Part::Alternative(u64::from(index) + 1, name(call)?)));
    let occurrence = match step.kind {
        StepKind::Joins(_) if step.call == Graph::ROOT => Some(Occurrence::Pair),
        StepKind::Merges { .. } => Some(Occurrence::Merge),
        StepKind::Builds(..) => Some(Occurrence::Bind),
        StepKind::Rejects(_) => Some(Occurrence::Drop),
        _ => None,
    };
    let text = run.grammar.program.sources.text(run.node(graph[step.call].parser).site);
    let is_quotable = !text.is_empty() && !text.contains(['`', '\n']);
    let text = is_quotable.then(|| Part::Text(text.to_owned(), None));
    let parts = alternative.into_iter().chain(name(step.call).map(Part::Rule)).chain(text);
    let sentences =
        parts.flat_map(|part| VERBS.map(|(_, verb)| Happening::To(part.clone(), verb, None)));
    occurrence.map(Happening::Anywhere).into_iter().chain(sentences).collect()
}

/// Which of an event's steps is meant.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Edge {
    First,
    Last,
}

struct Search<'a> {
    run: &'a Run,
    happening: &'a Happening,
    rules: Vec<DefId>,
    /// Where a piece of source has to be.
    within: Option<Span>,
    /// How often it happens in the steps of each segment.
    counts: Vec<Option<u64>>,
}

impl<'a> Search<'a> {
    fn new(run: &'a Run, happening: &'a Happening) -> Result<Self, String> {
        let program = &run.grammar.program;
        let (mut rules, mut within) = (Vec::new(), None);
        match happening {
            Happening::To(Part::Rule(rule) | Part::Alternative(_, rule), ..) => {
                rules = part::definitions(program, rule)?;
            }
            Happening::To(Part::Text(_, Some(rule)), ..) => {
                within = Some(Part::Rule(rule.clone()).span(run)?);
            }
            _ => {}
        }
        let counts = vec![None; run.graph.segments().len()];
        let mut search = Self { run, happening, rules, within, counts };
        let mut pending = vec![(Graph::TOP, false)];
        while let Some((segment, is_ready)) = pending.pop() {
            let events = run.graph.entries(segment).iter().map(|entry| entry.event);
            if is_ready {
                let counts = events.map(|event| search.count(segment, event));
                search.counts[segment.index()] = Some(counts.fold(0, u64::saturating_add));
            } else if search.counts[segment.index()].is_none() {
                pending.push((segment, true));
                pending.extend(events.filter_map(operand).map(|operand| (operand, false)));
            }
        }
        Ok(search)
    }

    fn total(&self) -> u64 {
        self.counts[Graph::TOP.index()].unwrap_or(0)
    }

    fn count_inside(&self, event: Event) -> u64 {
        operand(event).and_then(|operand| self.counts[operand.index()]).unwrap_or(0)
    }

    fn count(&self, owner: SegmentId, event: Event) -> u64 {
        self.count_inside(event).saturating_add(self.edge(owner, event).is_some().into())
    }

    /// The number of the step at which it happens for the nth time.
    fn step(&self, nth: Nth) -> Option<BigUint> {
        let graph = &self.run.graph;
        let (mut left, near) = match nth {
            Nth::Number(number) => (number, Edge::First),
            Nth::Last => (1, Edge::Last),
        };
        let (mut segment, mut number) = (Graph::TOP, BigUint::from(1u8));
        loop {
            let mut entries = graph.entries(segment).iter();
            let entry = loop {
                let entry = if near == Edge::First { entries.next() } else { entries.next_back() }?;
                match self.count(segment, entry.event) {
                    count if count < left => left -= count,
                    _ => break entry,
                }
            };
            graph.counts.add_to(&mut number, entry.offset);
            let edge = self.edge(segment, entry.event);
            left -= u64::from(edge == Some(near));
            match operand(entry.event) {
                Some(operand) if (1..=self.count_inside(entry.event)).contains(&left) => {
                    segment = operand;
                }
                Some(operand) if edge == Some(Edge::Last) => {
                    return Some(number + graph.counts.get(graph[operand].steps) - 1u8);
                }
                _ => return Some(number),
            }
        }
    }

    /// For which time it happens at this step, if it does.
    fn ordinal_of(&self, step: &BigUint) -> Option<u64> {
        let (mut low, mut high) = (1, self.total());
        while low < high {
            let middle = low + (high - low) / 2;
            if self.step(Nth::Number(middle))? < *step { low = middle + 1 } else { high = middle }
        }
        (self.step(Nth::Number(low))? == *step).then_some(low)
    }

    /// Whether it happens in an event itself, and not deeper inside it.
    fn edge(&self, owner: SegmentId, event: Event) -> Option<Edge> {
        match self.happening {
            Happening::Anywhere(what) => self.occurs(*what, owner, event).then_some(Edge::First),
            Happening::To(part, verb, rest) => {
                let (call, edge) = self.acts(part, *verb, owner, event)?;
                let text = &self.run.request.input;
                let range = self.run.text_range(self.run.graph[call].at..self.run.input.end());
                let is_on = |rest: &String| text.get(range.start..) == Some(rest);
                rest.as_ref().is_none_or(is_on).then_some(edge)
            }
        }
    }

    fn occurs(&self, what: Occurrence, owner: SegmentId, event: Event) -> bool {
        let (run, graph) = (self.run, &self.run.graph);
        let atom = operand(event).filter(|&it| run.is_atom(graph[graph[it].call].parser));
        let results = match (event, atom) {
            (Event::Joins(pair), _) if graph[owner].call == Graph::ROOT => vec![pair],
            (_, Some(atom)) if owner == Graph::TOP => graph.pairs_in(atom).to_vec(),
            _ => Vec::new(),
        };
        match what {
            Occurrence::Pair => !results.is_empty(),
            Occurrence::CompletePair => results.iter().any(|&pair| run.is_complete(pair)),
            Occurrence::Failure => atom.is_some_and(|atom| graph.fails(atom)),
            Occurrence::Merge => matches!(event, Event::Merges { .. }),
            Occurrence::Bind => matches!(event, Event::Builds(..)),
            Occurrence::Drop => matches!(event, Event::Rejects(_)),
        }
    }

    /// If a part does what the verb says in this event: a call at its position, and the step.
    fn acts(
        &self,
        part: &Part,
        verb: Verb,
        owner: SegmentId,
        event: Event,
    ) -> Option<(CallId, Edge)> {
        let (run, graph) = (self.run, &self.run.graph);
        let caller = Some(owner).filter(|&owner| owner != Graph::TOP).map(|it| graph[it].call);
        let in_rule = |call: CallId| part::is_among(run, graph[call].parser, &self.rules);
        let is_chosen = |index: u32| {
            matches!(part, Part::Alternative(number, _) if *number == u64::from(index) + 1)
                && caller.is_some_and(in_rule)
        };
        let is_whole = |call: CallId| match part {
            Part::Rule(_) => in_rule(call),
            Part::Alternative(..) => false,
            Part::Text(text, _) => {
                let site = run.node(graph[call].parser).site;
                run.grammar.program.sources.text(site) == text
                    && self.within.is_none_or(|within| within.contains(site))
            }
        };
        let happens = match (verb, event) {
            (_, Event::Runs(operand, role)) => {
                let call = graph[operand].call;
                let chosen = matches!(role, Role::Alternative(index) if is_chosen(index));
                let is_first = graph[call].first == operand;
                let (happens, edge) = match verb {
                    Verb::Starts => (is_first, Edge::First),
                    Verb::Resumes => (!is_first, Edge::First),
                    Verb::Fails => (graph.fails(operand), Edge::Last),
                    Verb::Returns => (graph[operand].ending == Ending::Returns, Edge::Last),
                    // Any other part succeeds where its pair joins the result.
                    Verb::Succeeds if !chosen && run.is_atom(graph[call].parser) => {
                        (!graph.pairs_in(operand).is_empty(), Edge::Last)
                    }
                    Verb::Succeeds | Verb::Skipped => return None,
                };
                return (happens && (chosen || is_whole(call))).then_some((call, edge));
            }
            (Verb::Succeeds, Event::Joins(pair) | Event::Merges { made: pair, .. }) => {
                matches!(graph[pair].origin, Origin::Alternative(index, _) if is_chosen(index))
                    || matches!(event, Event::Joins(_)) && is_whole(caller?)
            }
            (Verb::Skipped, Event::Skips(from)) => match run.node(graph[caller?].parser).kind {
                Kind::Choice(choice) => {
                    (from..run.heap().alternatives(choice).len() as u32).any(is_chosen)
                }
                _ => false,
            },
            _ => false,
        };
        happens.then_some((caller?, Edge::First))
    }
}

fn operand(event: Event) -> Option<SegmentId> {
    match event {
        Event::Runs(operand, _) => Some(operand),
        _ => None,
    }
}
