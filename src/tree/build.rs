//! Unfolds a pair into a tree, only as far as somebody will look.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Subject;
use super::describe::{Describer, Description, Seed};
use crate::engine::Run;
use crate::timeline::Path;

/// What a tree shows of a pair.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Look {
    /// The nested pairs that sequences make, and what actions make of them.
    #[default]
    Pairs,
    /// The rules that were used, over the input that each covers.
    Derivation,
    /// The structure of the finished value, such as a syntax tree.
    Value,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Options<'a> {
    pub look: Look,
    /// Needed by [`Subject::Open`].
    pub path: Option<&'a Path>,
    /// The tree stops after this many nodes, and says so in [`Tree::cut`].
    pub most_nodes: usize,
    /// Deeper nodes are folded into their values.
    pub most_depth: usize,
    pub label_width: usize,
    /// Through how many actions inside other rules the tree shows what went into them.
    pub open_actions: usize,
    /// Nodes that the user has folded, or unfolded if they start out folded.
    pub toggled: Option<&'a FxHashSet<Subject>>,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self {
            look: Look::Pairs,
            path: None,
            most_nodes: 512,
            most_depth: usize::MAX,
            label_width: 32,
            open_actions: 0,
            toggled: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NodeKind {
    Parsed,
    /// A pair, a list or a bind that holds its children together.
    Joint,
    Rule,
    /// Parsed, but left out of the value.
    Dropped,
    Running,
    Hole,
    Failed,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub subject: Subject,
    pub kind: NodeKind,
    pub label: String,
    /// Lines above the label: the name that the value is bound to, and the parser that gave it.
    pub captions: Vec<String>,
    /// The value is made from its one child by this: `map`.
    pub action: Option<&'static str>,
    /// The part of the input that it covers.
    pub extent: Option<Range<u32>>,
    /// It has children that are not shown.
    pub folded: bool,
    pub depth: usize,
    pub parent: Option<usize>,
    pub children: Vec<usize>,
    /// No sibling follows, even beyond the cut.
    pub is_last: bool,
}

/// Nodes in pre-order, so the root is first and a parent comes before its children.
#[derive(Clone, Debug)]
pub(crate) struct Tree {
    pub nodes: Vec<Node>,
    /// There are more nodes than these.
    pub cut: bool,
}

impl Tree {
    pub fn new(run: &Run, root: Subject, options: Options<'_>) -> Self {
        let describer = Describer { run, options };
        let root = match root {
            Subject::Pair(pair) if options.look == Look::Value => {
                Subject::Value(run.graph[pair].value)
            }
            _ => root,
        };
        let mut nodes: Vec<Node> = Vec::new();
        let mut pending = vec![(Seed::of(root), None::<usize>, true)];
        while nodes.len() < options.most_nodes
            && let Some((mut seed, parent, is_last)) = pending.pop()
        {
            let (index, depth) = (nodes.len(), parent.map_or(0, |parent| nodes[parent].depth + 1));
            let mut about = describer.describe(&mut seed, parent.is_none());
            let toggled = options.toggled.is_some_and(|toggled| toggled.contains(&seed.subject));
            let folded = !about.children.is_empty()
                && (about.starts_folded != toggled || depth >= options.most_depth);
            if folded {
                about = describer.fold(&seed, about);
            }
            let Description { kind, label, action, children, .. } = about;
            let kind =
                if seed.dropped && kind == NodeKind::Parsed { NodeKind::Dropped } else { kind };
            let (subject, extent) = (seed.subject, describer.extent(seed.subject));
            let captions = seed.name.into_iter().chain(seed.caption).collect();
            nodes.push(Node {
                subject,
                kind,
                label,
                captions,
                action,
                extent,
                folded,
                depth,
                parent,
                children: Vec::new(),
                is_last,
            });
            if let Some(parent) = parent {
                nodes[parent].children.push(index);
            }
            pending.extend(
                children
                    .into_iter()
                    .rev()
                    .enumerate()
                    .map(|(from_end, child)| (child, Some(index), from_end == 0)),
            );
        }
        Self { nodes, cut: !pending.is_empty() }
    }
}
