//! What one node says, and which children it has, in each look.

use std::ops::Range;

use super::{Look, NodeKind, Options, Subject};
use crate::engine::Run;
use crate::lang::{
    Dialect, Keep, Kind, Tag, Value, View, bind_operator, brief_text, cut, sequence_operator,
};

/// A node that is yet to be described.
#[derive(Clone)]
pub(super) struct Seed {
    pub subject: Subject,
    /// What a bind calls its value.
    pub name: Option<String>,
    pub caption: Option<String>,
    pub dropped: bool,
    /// It lies within a rule other than the tree's own.
    foreign: bool,
    /// The actions of other rules that are open above it.
    actions_above: usize,
}

impl Seed {
    pub fn of(subject: Subject) -> Self {
        Self {
            subject,
            name: None,
            caption: None,
            dropped: false,
            foreign: false,
            actions_above: 0,
        }
    }

    fn child(&self, subject: Subject) -> Self {
        Self { subject, name: None, caption: None, ..*self }
    }
}

pub(super) struct Description {
    pub kind: NodeKind,
    pub label: String,
    pub action: Option<&'static str>,
    pub children: Vec<Seed>,
    pub starts_folded: bool,
}

pub(super) struct Describer<'a> {
    pub run: &'a Run,
    pub options: Options<'a>,
}

impl Describer<'_> {
    pub fn describe(&self, seed: &mut Seed, is_root: bool) -> Description {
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

        let computed = matches!(
            kind,
            Kind::Map { .. }
                | Kind::Bind { .. }
                | Kind::Sequence { keep: Keep::Left | Keep::Right, .. }
        );
        let is_foreign_action = computed && seed.foreign && !is_root;
        let starts_folded = is_foreign_action && seed.actions_above >= self.options.open_actions;
        seed.actions_above += usize::from(is_foreign_action);
        let child = |subject| seed.child(subject);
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
            let caption = parser.map(|parser| run.labeller().name(parser, width));
            let name = name.map(|name| cut(format!("{name} ←"), width));
            Seed { subject, name, caption, foreign: true, ..*seed }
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
                (Some(Kind::Map { action, .. }), Some(first)) => {
                    children.push(child(first, run.machine.parameter_name(action)));
                    if let Subject::Pair(pair) = subject {
                        let result = Subject::Value(run.graph[pair].value);
                        children
                            .push(Seed { caption: Some("yield".to_owned()), ..seed.child(result) });
                    }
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
                about.children.push(seed.child(subject));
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
        let seed = |part| Seed::of(Subject::Value(part));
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

    pub fn fold(&self, seed: &Seed, about: Description) -> Description {
        match self.options.look {
            Look::Derivation => Description { children: Vec::new(), ..about },
            Look::Pairs | Look::Value => self.leaf(seed.subject),
        }
    }

    pub fn extent(&self, subject: Subject) -> Option<Range<u32>> {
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
