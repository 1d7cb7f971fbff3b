//! What the panes show at the cursor, worked out once for all of them.

use std::ops::Range;

use super::{Inspect, Outcome, View, Wanted};
use crate::engine::{CallId, Graph, Origin, PairId};
use crate::timeline::{Cursor, Frame, Lane, LaneState, Step, StepKind, lanes};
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
}

impl Scene {
    pub(super) fn new(
        outcome: &Outcome,
        cursor: &Cursor,
        view: &View,
        previous: Option<Self>,
    ) -> Self {
        let (run, graph, path) = (&outcome.run, &outcome.run.graph, cursor.path());
        let (step, is_last) = (cursor.step(graph), cursor.is_last(graph));
        let pin = view.pin.filter(|&(depth, call)| {
            path.stack().get(depth).is_some_and(|frame| frame.call(graph) == call)
        });
        // The last step is the result, even where the run stopped deep inside it.
        let depth = pin
            .map_or_else(|| if is_last { 0 } else { path.running_rule(run) }, |(depth, _)| depth);
        let frame = path.frame(graph, depth);
        let call = frame.call(graph);
        let same_place = previous
            .as_ref()
            .filter(|scene| scene.tree_key.step == *cursor.number() && scene.depth == depth);
        let lanes = same_place.map_or_else(|| lanes(run, path, depth), |scene| scene.lanes.clone());

        let pairs = listed_pairs(outcome, frame);
        let chosen_pair = view
            .pair
            .row_in(call)
            .and_then(|row| pairs.get(row))
            .filter(|_| view.inspect == Inspect::Pair);
        let chosen_lane = view
            .lane
            .row_in(call)
            .filter(|&row| row < lanes.len() && view.inspect == Inspect::Lane);
        let running_lane =
            lanes.iter().position(|lane| matches!(lane.state, LaneState::Running(_)));
        let ended_lane =
            match path.role(graph, (depth + 1).min(path.stack().len().saturating_sub(1))) {
                crate::engine::Role::Alternative(index) if path.stack().len() > depth + 1 => {
                    Some(index as usize)
                }
                _ => None,
            };
        let best = outcome.best.filter(|_| is_last && depth == 0);
        let subject = match (chosen_pair.copied(), chosen_lane, best) {
            (Some(pair), ..) | (None, None, Some(pair)) => Subject::Pair(pair),
            (None, Some(lane), _) => Subject::of_lane(run, path, lanes[lane]),
            // A choice that is only starting shows the outline of what it tries first.
            (None, None, None)
                if step.kind == StepKind::Enters
                    && step.call == call
                    && view.look == Look::Pairs =>
            {
                Subject::of_lane(run, path, lanes[0])
            }
            (None, None, None) => Subject::at_depth(run, path, depth),
        };
        let pair = match subject {
            Subject::Pair(pair) if graph[graph[pair].segment].call == call => Some(pair),
            _ => None,
        };
        let pair_lane = pair.and_then(|pair| match graph[pair].origin {
            Origin::Alternative(index, _) => Some(index as usize),
            _ => None,
        });

        let is_inspecting = chosen_pair.is_some() || chosen_lane.is_some();
        let is_whole_derivation = view.look == Look::Derivation
            && !is_inspecting
            && matches!(subject, Subject::Open(_))
            && pin.is_none();
        let subject = if is_whole_derivation && depth < 64 {
            Subject::at_depth(run, path, 0)
        } else {
            subject
        };
        let most_nodes = (view.node + 256).next_power_of_two();
        let tree_key = TreeKey {
            step: cursor.number().clone(),
            subject,
            look: view.look,
            most_nodes,
            folds: view.folds,
        };
        let tree = match previous {
            Some(scene) if scene.tree_key == tree_key => scene.tree,
            _ => Tree::new(
                run,
                subject,
                Options { most_nodes, label_width: 60, ..view.tree_options(path) },
            ),
        };

        let node_extent = tree
            .nodes
            .get(view.node)
            .filter(|_| view.is_inspecting_node())
            .and_then(|node| node.extent.clone());
        let extent = node_extent.unwrap_or_else(|| match subject {
            Subject::Pair(pair) => graph.extent(pair),
            Subject::Failed(failed) => {
                graph[failed].at..graph[graph[graph[failed].first].blame.unwrap_or(failed)].at
            }
            _ if is_inspecting => graph[call].at..graph[call].at,
            _ => graph[call].at..reached(graph, step).max(graph[call].at),
        });
        let lane = chosen_lane
            .or(pair_lane)
            .or(running_lane)
            .or(ended_lane)
            .filter(|&lane| lane < lanes.len());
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

/// How far into the input a step has come.
fn reached(graph: &Graph, step: Step) -> u32 {
    let returned = || {
        graph.pairs_through(step.segment).last().copied().filter(|_| step.kind == StepKind::Returns)
    };
    step.pair(graph).or_else(returned).map_or(graph[step.call].at, |pair| graph[pair].rest)
}
