//! What the panes show at the cursor, worked out once for all of them.

use std::ops::Range;

use super::{Inspect, Outcome, View, Wanted};
use crate::engine::{CallId, Graph, Origin, PairId};
use crate::timeline::{Cursor, Frame, Lane, Step, StepKind, lanes};
use crate::tree::{Look, Options, Subject, Tree};

pub(in crate::tui) struct Scene {
    pub step: Step,
    pub is_last: bool,
    /// The call whose alternatives and pairs are shown, and its depth in the stack.
    pub call: CallId,
    pub depth: usize,
    frame: Frame,
    pub is_pinned: bool,
    pub lanes: Vec<Lane>,
    /// The lane that is running, or that the tree comes from.
    pub lane: Option<usize>,
    /// The pair that the tree and the input show, if it is one of the call's.
    pub pair: Option<PairId>,
    pub subject: Subject,
    /// The whole of the subject's tree, as far as the selection has come.
    pub tree: Tree,
    tree_key: TreeKey,
    /// The part of the input to show as parsed. The rest follows it.
    pub extent: Range<u32>,
}

/// What a [`Scene::tree`] was built from. While it stays the same, scrolling builds nothing.
#[derive(PartialEq)]
struct TreeKey {
    step: num_bigint::BigUint,
    subject: Subject,
    look: Look,
    most_nodes: usize,
    folds: u64,
    open_actions: usize,
}

/// Up to this depth of the stack, a growing derivation is shown from its root.
const WHOLE_DERIVATION: usize = 64;

impl Scene {
    pub(super) fn new(
        outcome: &Outcome,
        cursor: &Cursor,
        view: &View,
        previous: Option<Self>,
    ) -> Self {
        let (run, graph, path) = (&outcome.run, &outcome.run.graph, cursor.path());
        let (step, is_last) = (cursor.step(graph), cursor.is_last(graph));
        let is_open = |&(depth, call): &(usize, CallId)| {
            path.stack().get(depth).is_some_and(|frame| frame.call(graph) == call)
        };
        let pin = view.pin.filter(is_open).map(|(depth, _)| depth);
        // The last step is the result, even where the run stopped deep inside it.
        let depth = pin.unwrap_or_else(|| if is_last { 0 } else { path.running_rule(run) });
        let frame = path.frame(graph, depth);
        let call = frame.call(graph);
        let previous = previous
            .filter(|scene| scene.tree_key.step == *cursor.number() && scene.depth == depth);
        let lanes =
            previous.as_ref().map_or_else(|| lanes(run, path, depth), |scene| scene.lanes.clone());

        let chosen_lane = view
            .lane
            .row_in(call)
            .filter(|&row| row < lanes.len() && view.inspect == Inspect::Lane);
        let chosen = match view.inspect {
            Inspect::Pair => view
                .pair
                .row_in(call)
                .and_then(|row| listed_pairs(outcome, frame).get(row))
                .copied()
                .map(Subject::Pair),
            _ => chosen_lane.map(|row| Subject::of_lane(run, path, lanes[row])),
        };
        let subject =
            chosen.unwrap_or_else(|| match (outcome.best, Subject::at_depth(run, path, depth)) {
                (Some(best), _) if is_last && depth == 0 => Subject::Pair(best),
                (_, Subject::Open(_))
                    if view.look == Look::Derivation
                        && pin.is_none()
                        && depth < WHOLE_DERIVATION =>
                {
                    Subject::Open(0)
                }
                // A choice that is only starting shows the outline of what it tries first.
                _ if step.kind == StepKind::Enters && step.call == call => {
                    Subject::of_lane(run, path, lanes[0])
                }
                (_, running) => running,
            });
        let pair = match subject {
            Subject::Pair(pair) if graph[graph[pair].segment].call == call => Some(pair),
            _ => None,
        };
        let lane = chosen_lane.or_else(|| match pair.map(|pair| graph[pair].origin) {
            Some(Origin::Alternative(index, _)) => Some(index as usize),
            _ => path.alternative(run, depth + 1),
        });

        let most_nodes = (view.node + 256).next_power_of_two();
        let tree_key = TreeKey {
            step: cursor.number().clone(),
            subject,
            look: view.look,
            most_nodes,
            folds: view.folds,
            open_actions: view.open_actions(),
        };
        let options = Options { most_nodes, label_width: 60, ..view.tree_options(path) };
        let tree = previous
            .filter(|scene| scene.tree_key == tree_key)
            .map_or_else(|| Tree::new(run, subject, options), |scene| scene.tree);

        let node = tree.nodes.get(view.node).filter(|_| view.is_inspecting_node());
        let reached = if chosen.is_some() { 0 } else { reached(graph, step) };
        let extent = node
            .and_then(|node| node.extent.clone())
            .unwrap_or_else(|| extent(graph, subject, call, reached));
        Self {
            step,
            is_last,
            call,
            depth,
            frame,
            is_pinned: pin.is_some(),
            lanes,
            lane,
            pair,
            subject,
            tree,
            tree_key,
            extent,
        }
    }

    pub fn pairs<'o>(&self, outcome: &'o Outcome) -> &'o [PairId] {
        listed_pairs(outcome, self.frame)
    }

    /// Whether the call has all the pairs that it will ever have.
    pub fn is_settled(&self, graph: &Graph) -> bool {
        let ended = graph[self.frame.segment].ending == crate::engine::Ending::Returns;
        ended
            && (self.frame.is_closing(graph)
                || matches!(self.step.kind, StepKind::Matches | StepKind::Fails)
                    && self.step.call == self.call)
    }
}

/// The pairs so far; of the rule itself, only the complete ones if only those are wanted.
fn listed_pairs(outcome: &Outcome, frame: Frame) -> &[PairId] {
    let graph = &outcome.run.graph;
    let pairs = frame.pairs(graph);
    if outcome.wanted == Wanted::Parse || frame.call(graph) != Graph::ROOT {
        return pairs;
    }
    let known = outcome.complete.partition_point(|complete| Some(complete) <= pairs.last());
    &outcome.complete[..known]
}

/// What a subject has parsed. One that is unfinished has parsed what its call has `reached`.
fn extent(graph: &Graph, subject: Subject, call: CallId, reached: u32) -> Range<u32> {
    match subject {
        Subject::Pair(pair) => graph.extent(pair),
        Subject::Failed(failed) => graph[failed].at..graph[graph.culprit(failed)].at,
        _ => graph[call].at..reached.max(graph[call].at),
    }
}

/// How far into the input a step has come.
fn reached(graph: &Graph, step: Step) -> u32 {
    let returned = || {
        graph.pairs_through(step.segment).last().copied().filter(|_| step.kind == StepKind::Returns)
    };
    let call = if step.ends_in_failure(graph) { graph.culprit(step.call) } else { step.call };
    step.pair(graph).or_else(returned).map_or(graph[call].at, |pair| graph[pair].rest)
}
