//! The derivations of each pair: how many there are, and any one of them by its number.

mod comparison;

pub(crate) use comparison::Comparison;
use num_bigint::BigUint;
use num_traits::One;
use rustc_hash::FxHashMap;

use super::words::{LABEL, derivations};
use crate::engine::{Event, Graph, Origin, PairId, Run};
use crate::lang::{Mode, Watch, brief_text};

#[derive(Debug)]
pub(crate) struct Ambiguity {
    /// For each pair, an index into `counts`. Most pairs have the count of the one that they wrap.
    places: Vec<u32>,
    counts: Vec<BigUint>,
    /// The equal pairs that a set merged into each.
    merged: FxHashMap<PairId, Vec<PairId>>,
    /// The rule's pairs, those that parsed the most first.
    pub rows: Vec<Row>,
}

#[derive(Debug)]
pub(crate) struct Row {
    pub pair: PairId,
    /// The derivations of the earlier rows with the same rest.
    pub before: BigUint,
}

/// One derivation of a pair, by its number from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Derivation {
    pair: PairId,
    number: BigUint,
}

impl Ambiguity {
    /// `None` if it is abandoned, or if the counts are too big to hold.
    pub fn of(run: &Run, watch: &Watch) -> Option<Self> {
        let graph = &run.graph;
        let (mut merged, mut merges) = (FxHashMap::<_, Vec<_>>::default(), FxHashMap::default());
        let segments = graph.segments().filter(|_| run.request.mode == Mode::Set);
        for entry in segments.flat_map(|segment| graph.entries(segment)) {
            if let Event::Merges { made, into } = entry.event {
                merged.entry(into).or_default().push(made);
                merges.insert(made, into);
            }
        }
        let (places, counts) = (vec![0; graph.pairs().len()], vec![BigUint::one()]);
        let mut this = Self { places, counts, merged, rows: Vec::new() };
        // A set is whole before anything reads it, so a pair's count is final when it is used.
        let mut bytes = 0;
        for pair in graph.pairs().filter(|_| !merges.is_empty()) {
            let origin = graph[pair].origin;
            let mut parts = origin.pairs().map(|it| this.places[it.index()]).filter(|&it| it > 0);
            let (owner, count) = match (merges.get(&pair), parts.next(), parts.next()) {
                (Some(&into), ..) => (into, this.count(into) + this.ways(origin)),
                (None, _, Some(_)) => (pair, this.ways(origin)),
                (None, only, None) => {
                    this.places[pair.index()] = only.unwrap_or(0);
                    continue;
                }
            };
            bytes += 32 + count.bits() / 8;
            if bytes > super::MOST_COUNT_BYTES || watch.is_abandoned() {
                return None;
            }
            this.places[owner.index()] = this.counts.len() as u32;
            this.counts.push(count);
        }
        let mut pairs = run.pairs().to_vec();
        pairs.sort_by_key(|&pair| std::cmp::Reverse(graph[pair].rest));
        for group in pairs.chunk_by(|&one, &other| graph[one].rest == graph[other].rest) {
            let mut before = BigUint::ZERO;
            for &pair in group {
                let after = &before + this.count(pair);
                this.rows.push(Row { pair, before: std::mem::replace(&mut before, after) });
            }
        }
        Some(this)
    }

    /// Those that a set merged included.
    pub fn count(&self, pair: PairId) -> &BigUint {
        &self.counts[self.places[pair.index()] as usize]
    }

    fn ways(&self, origin: Origin) -> BigUint {
        origin.pairs().map(|part| self.count(part)).product()
    }

    /// The rows that have the same rest as this one.
    fn rivals(&self, graph: &Graph, row: usize) -> std::ops::Range<usize> {
        let rest = graph[self.rows[row].pair].rest;
        let start = self.rows.partition_point(|other| graph[other.pair].rest > rest);
        start..self.rows.partition_point(|other| graph[other.pair].rest >= rest)
    }

    /// The derivations of the text that a row parsed, whatever their values.
    pub fn total(&self, graph: &Graph, row: usize) -> BigUint {
        let last = &self.rows[self.rivals(graph, row).end - 1];
        &last.before + self.count(last.pair)
    }

    /// The row that has the derivation of this number, among the rivals of a row.
    pub fn row_of(&self, graph: &Graph, row: usize, number: &BigUint) -> usize {
        let rivals = self.rivals(graph, row);
        rivals.start + self.rows[rivals].partition_point(|row| row.before <= *number) - 1
    }

    /// The first row whose text has several derivations.
    pub fn first_ambiguous(&self, graph: &Graph) -> Option<usize> {
        let is_later = |row: &Row| row.before > BigUint::ZERO || !self.count(row.pair).is_one();
        Some(self.rivals(graph, self.rows.iter().position(is_later)?).start)
    }

    /// How many derivations the whole input has, if there are several.
    pub fn of_whole_input(&self, run: &Run) -> Option<BigUint> {
        self.rows.first().filter(|row| run.is_complete(row.pair))?;
        Some(self.total(&run.graph, 0)).filter(|total| !total.is_one())
    }

    /// One sentence about the text that a row parsed.
    pub fn summary(&self, run: &Run, row: usize) -> String {
        let Some(pair) = self.rows.get(row).map(|row| row.pair) else {
            return "There is no pair, and so no derivation.".to_owned();
        };
        let (text, total) = (covered(run, pair, LABEL), self.total(&run.graph, row));
        let has = format!("{text} has {}", derivations(&total));
        match (self.rivals(&run.graph, row).len(), run.request.mode) {
            _ if run.halt.is_some() => {
                format!("The run stops early, with {} of {text} so far.", derivations(&total))
            }
            (_, Mode::First) => {
                "First mode keeps one derivation; the other modes find any others.".to_owned()
            }
            _ if total.is_one() => format!("{text} has one derivation."),
            (1, _) => format!("{has}, which the set merges into one pair."),
            (pairs, _) if total == pairs.into() => format!("{has}, each with a pair of its own."),
            (pairs, _) => format!("{has}, which the set merges into {pairs} pairs."),
        }
    }

    /// The pair that made a derivation, which may have merged, and the derivations of its parts.
    fn unfold(&self, graph: &Graph, derivation: &Derivation) -> (PairId, Vec<Derivation>) {
        let (mut made, mut number) = (derivation.pair, derivation.number.clone());
        for &next in self.merged.get(&derivation.pair).into_iter().flatten() {
            let ways = self.ways(graph[made].origin);
            if number < ways {
                break;
            }
            (made, number) = (next, number - ways);
        }
        let digit = |pair| {
            let digit = &number % self.count(pair);
            number /= self.count(pair);
            Derivation { pair, number: digit }
        };
        let mut parts: Vec<_> = graph[made].origin.pairs().rev().map(digit).collect();
        parts.reverse();
        (made, parts)
    }
}

/// The input that a pair parsed.
fn covered(run: &Run, pair: PairId, width: usize) -> String {
    let extent = run.graph.extent(pair);
    if run.input.is_text() || !run.token_spans.is_empty() {
        return brief_text(&run.request.input[run.text_range(extent)], width);
    }
    match run.input.item(run.heap(), extent.start).filter(|_| extent.len() == 1) {
        Some((token, _)) => run.printer().brief(token, width),
        None => crate::timeline::counted(extent.len(), "token"),
    }
}
