//! Unfolds a pair into a tree, only as far as somebody will look.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Subject;
use crate::engine::Run;
use crate::lang::{
    Dialect, Keep, Kind, Tag, Value, View, bind_operator, brief_text, sequence_operator,
};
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
    /// Whether the actions inside other rules show what went into them.
    pub unfold_rules: bool,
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
            unfold_rules: false,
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
    /// Stands above the label: the rule that gave the value, or the name that it is bound to.
    pub caption: Option<String>,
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

/// A node that is yet to be described.
#[derive(Clone)]
struct Seed {
    subject: Subject,
    caption: Option<String>,
    dropped: bool,
    /// It lies within a rule other than the tree's own.
    foreign: bool,
}

struct Description {
    kind: NodeKind,
    label: String,
    action: Option<&'static str>,
    children: Vec<Seed>,
    starts_folded: bool,
}

impl Tree {
    pub fn new(run: &Run, root: Subject, options: Options<'_>) -> Self {
        let builder = Builder { run, options };
        let root = match root {
            Subject::Pair(pair) if options.look == Look::Value => {
                Subject::Value(run.graph[pair].value)
            }
            _ => root,
        };
        let mut nodes: Vec<Node> = Vec::new();
        let mut pending = vec![(
            Seed { subject: root, caption: None, dropped: false, foreign: false },
            None::<usize>,
            true,
        )];
        while nodes.len() < options.most_nodes
            && let Some((mut seed, parent, is_last)) = pending.pop()
        {
            let (index, depth) = (nodes.len(), parent.map_or(0, |parent| nodes[parent].depth + 1));
            let mut about = builder.describe(&mut seed, parent.is_none());
            let toggled = options.toggled.is_some_and(|toggled| toggled.contains(&seed.subject));
            let folded = !about.children.is_empty()
                && (about.starts_folded != toggled || depth >= options.most_depth);
            if folded {
                about = builder.fold(&seed, about);
            }
            let Description { kind, label, action, children, .. } = about;
            let kind =
                if seed.dropped && kind == NodeKind::Parsed { NodeKind::Dropped } else { kind };
            let (subject, caption, extent) =
                (seed.subject, seed.caption, builder.extent(seed.subject));
            nodes.push(Node {
                subject,
                kind,
                label,
                caption,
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

struct Builder<'a> {
    run: &'a Run,
    options: Options<'a>,
}

impl Builder<'_> {
    fn describe(&self, seed: &mut Seed, is_root: bool) -> Description {
        match (seed.subject, self.options.look) {
            (Subject::Value(value), _) => self.describe_value(value),
            (_, Look::Derivation) => self.describe_rule(seed, is_root),
            _ => self.describe_pair(seed, is_root),
        }
    }

    fn describe_pair(&self, seed: &mut Seed, is_root: bool) -> Description {
        let (run, dialect) = (self.run, self.run.machine.program.dialect);
        let mut is_own = is_root;
        // A choice or a filter passes its operand's value on, so it adds no node.
        let (kind, [first, second]) = loop {
            let Some(parser) = seed.subject.parser(run, self.options.path) else {
                return self.leaf(seed.subject);
            };
            let node = run.node(parser);
            if node.rule.is_some() && !is_own {
                if !matches!(seed.subject, Subject::Pair(_)) {
                    return self.leaf(seed.subject);
                }
                seed.caption
                    .get_or_insert_with(|| run.labeller().name(parser, self.options.label_width));
                seed.foreign = true;
            }
            is_own = false;
            match (node.kind, seed.subject.operands(run, self.options.path)) {
                (Kind::Choice(_), _) if matches!(seed.subject, Subject::Failed(_)) => {
                    return self.leaf(seed.subject);
                }
                (Kind::Choice(_) | Kind::Filter { .. }, [Some(inner), _]) => seed.subject = inner,
                (_, [None, _]) => return self.leaf(seed.subject),
                found => break found,
            }
        };
        let child = |subject| Seed { subject, caption: None, ..*seed };
        let computed = matches!(
            kind,
            Kind::Map { .. }
                | Kind::Bind { .. }
                | Kind::Sequence { keep: Keep::Left | Keep::Right, .. }
        );
        let starts_folded = computed && seed.foreign && !self.options.unfold_rules;
        let joint = |label: &str, children| Description {
            kind: NodeKind::Joint,
            label: label.to_owned(),
            action: None,
            children,
            starts_folded,
        };
        match kind {
            Kind::Map { .. } => {
                let (kind, label) = match seed.subject {
                    Subject::Pair(pair) => {
                        (NodeKind::Parsed, run.brief_value(pair, self.options.label_width))
                    }
                    _ => (NodeKind::Hole, "?".to_owned()),
                };
                Description {
                    kind,
                    label,
                    action: Some("map"),
                    children: first.map(child).into_iter().collect(),
                    starts_folded,
                }
            }
            Kind::Bind { .. } => joint(bind_operator(dialect), self.bindings(seed)),
            Kind::Sequence { keep: keep @ (Keep::Both | Keep::Left | Keep::Right), .. } => {
                let mut children: Vec<_> =
                    [first, second].into_iter().flatten().map(child).collect();
                if keep != Keep::Both {
                    children[usize::from(keep == Keep::Left)].dropped = true;
                }
                joint(
                    if keep == Keep::Both { "( , )" } else { sequence_operator(dialect, keep) },
                    children,
                )
            }
            _ => joint(self.list_label(), self.repetitions(seed.subject).map(child).collect()),
        }
    }

    /// A chain of binds as one row: each value under its name and the parser that gave it.
    fn bindings(&self, seed: &Seed) -> Vec<Seed> {
        let (run, path, width) = (self.run, self.options.path, self.options.label_width);
        let child = |subject: Subject, name: Option<&str>| {
            let parser = subject.parser(run, path).filter(|_| matches!(subject, Subject::Pair(_)));
            let parser = parser.map(|parser| run.labeller().name(parser, width));
            let caption = match (name, parser) {
                (Some(name), Some(parser)) => Some(format!("{name} ← {parser}")),
                (name, parser) => parser.or(name.map(str::to_owned)),
            };
            Seed { subject, caption, foreign: true, ..*seed }
        };
        let (mut children, mut next) = (Vec::new(), Some(seed.subject));
        while let Some(subject) = next.filter(|_| children.len() <= self.options.most_nodes) {
            let node = subject.parser(run, path).map(|parser| run.node(parser));
            let node = node.filter(|node| node.rule.is_none() || children.is_empty());
            let [first, second] = subject.operands(run, path);
            match (node.map(|node| node.kind), first) {
                (Some(Kind::Bind { build, .. }), Some(first)) => {
                    children.push(child(first, run.machine.parameter_name(build)));
                    next = second;
                }
                // The last generator of for-notation is bound by a map.
                (Some(Kind::Map { action, .. }), Some(first))
                    if let (Subject::Pair(pair), Some(name)) =
                        (subject, run.machine.parameter_name(action)) =>
                {
                    children.push(child(first, Some(name)));
                    let caption = Some("yield".to_owned());
                    children.push(Seed {
                        subject: Subject::Value(run.graph[pair].value),
                        caption,
                        ..*seed
                    });
                    break;
                }
                _ => {
                    children.push(child(subject, None));
                    break;
                }
            }
        }
        children
    }

    fn repetitions(&self, repetition: Subject) -> impl Iterator<Item = Subject> {
        let operands = |subject: Subject| subject.operands(self.run, self.options.path);
        let links = std::iter::successors(Some(operands(repetition)), move |[_, others]| {
            others.map(operands)
        });
        links.map_while(|[item, _]| item).take(self.options.most_nodes)
    }

    fn describe_rule(&self, seed: &mut Seed, is_root: bool) -> Description {
        let (run, path, width) = (self.run, self.options.path, self.options.label_width);
        let is_stop = |subject: Subject| {
            subject
                .parser(run, path)
                .is_none_or(|parser| run.node(parser).rule.is_some() || run.is_atom(parser))
        };
        let covered = |pair| match run.input.text(run.heap()) {
            Some(text) => brief_text(&text[run.text_range(run.graph.extent(pair))], width),
            None if run.token_spans.is_empty() => run.brief_value(pair, width),
            None => brief_text(&run.request.input[run.text_range(run.graph.extent(pair))], width),
        };
        let Some(parser) = seed.subject.parser(run, path) else { return self.leaf(seed.subject) };
        let named = run.node(parser).rule.is_some() || is_root && !run.is_atom(parser);
        let mut about = self.leaf(seed.subject);
        if let Subject::Pair(pair) = seed.subject {
            about.label = covered(pair);
            seed.caption = named.then(|| run.labeller().name(parser, width));
        }
        if !named || matches!(seed.subject, Subject::Hole(_) | Subject::Failed(_)) && !is_root {
            return about;
        }
        let operands = |subject: Subject| subject.operands(run, path).into_iter().flatten().rev();
        let mut pending: Vec<_> = operands(seed.subject).collect();
        while about.children.len() <= self.options.most_nodes
            && let Some(subject) = pending.pop()
        {
            if is_stop(subject)
                || !matches!(subject, Subject::Pair(_)) && operands(subject).next().is_none()
            {
                about.children.push(Seed { subject, caption: None, ..*seed });
            } else {
                pending.extend(operands(subject));
            }
        }
        if !about.children.is_empty() {
            seed.caption = None;
            about.label = run.labeller().name(parser, width);
            about.kind = if about.kind == NodeKind::Parsed { NodeKind::Rule } else { about.kind };
        }
        about
    }

    fn describe_value(&self, value: Value) -> Description {
        let (heap, program) = (self.run.heap(), &self.run.machine.program);
        let is_plain =
            |&part: &Value| heap.parts(part).is_empty() && heap.list_length(part).unwrap_or(0) == 0;
        let (kind, label, parts): (_, _, Vec<_>) = match heap.view(value) {
            _ if self.options.look != Look::Value => return self.leaf(Subject::Value(value)),
            View::Compound(Tag::Tuple, parts @ [_, others @ ..]) => {
                (NodeKind::Joint, format!("({} )", " ,".repeat(others.len())), parts.to_vec())
            }
            View::Compound(Tag::Constructor(id), parts)
                if parts.len() > 1 || !parts.iter().all(is_plain) =>
            {
                (NodeKind::Rule, program.constructor_name(id).to_owned(), parts.to_vec())
            }
            View::Cons(..) => (
                NodeKind::Joint,
                self.list_label().to_owned(),
                heap.list_items(value).take(self.options.most_nodes).collect(),
            ),
            _ => return self.leaf(Subject::Value(value)),
        };
        let seed = |part| Seed {
            subject: Subject::Value(part),
            caption: None,
            dropped: false,
            foreign: false,
        };
        Description {
            kind,
            label,
            action: None,
            children: parts.into_iter().map(seed).collect(),
            starts_folded: false,
        }
    }

    fn leaf(&self, subject: Subject) -> Description {
        let (run, width) = (self.run, self.options.label_width);
        let name = || {
            subject
                .parser(run, self.options.path)
                .map(|parser| run.labeller().name(parser, width))
                .unwrap_or_default()
        };
        let (kind, label) = match subject {
            Subject::Pair(pair) => (NodeKind::Parsed, run.brief_value(pair, width)),
            Subject::Value(value) => (NodeKind::Parsed, run.printer().brief(value, width)),
            Subject::Open(_) => (NodeKind::Running, name()),
            Subject::Failed(_) => (NodeKind::Failed, name()),
            Subject::Hole(_) => (NodeKind::Hole, name()),
        };
        Description { kind, label, action: None, children: Vec::new(), starts_folded: false }
    }

    fn fold(&self, seed: &Seed, about: Description) -> Description {
        match self.options.look {
            Look::Derivation => Description { children: Vec::new(), ..about },
            Look::Pairs | Look::Value => self.leaf(seed.subject),
        }
    }

    fn extent(&self, subject: Subject) -> Option<Range<u32>> {
        let graph = &self.run.graph;
        match subject {
            Subject::Pair(pair) => Some(graph.extent(pair)),
            _ => {
                subject.call(self.run, self.options.path).map(|call| graph[call].at..graph[call].at)
            }
        }
    }

    fn list_label(&self) -> &'static str {
        if self.run.machine.program.dialect == Dialect::Scala { "List( )" } else { "[ ]" }
    }
}
