//! All that can be said of a grammar without an input.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::network::{Network, NodeId};
use super::rewrite::{self, Rewriting};
use super::shapes::{self, Shapes};
use super::{loops, unreachable};
use crate::lang::{DefId, Halt, Mode, Watch};
use crate::notation::{Feed, Grammar};
use crate::source::{Code, Diagnostic, Severity, Span};

/// More of one kind than this are the same mistake over again.
const MOST_OF_A_KIND: usize = 100;
const MOST_REWRITINGS: usize = 8;

#[derive(Debug)]
pub(crate) struct Review {
    pub mode: Mode,
    pub shapes: Shapes,
    /// In the order of the source, the reader's included.
    pub findings: Vec<Finding>,
}

#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub diagnostic: Diagnostic,
    /// The site of the parser whose steps show it, where that is not the diagnostic's own.
    pub shown_by: Option<Span>,
    /// It lies in what the chosen rule needs.
    pub is_near: bool,
    /// For a loop: the grammar without it, or why there is none.
    pub rewriting: Option<Arc<Result<Rewriting, String>>>,
}

impl From<Diagnostic> for Finding {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostic, is_near: true, shown_by: None, rewriting: None }
    }
}

impl Review {
    pub fn new(grammar: &Grammar, mode: Mode, watch: &Watch) -> Self {
        let mut network = Network::new(grammar, watch);
        let mut findings = Vec::from_iter(from_reader(grammar, &network).map(Finding::from));
        findings.extend(unbuilt(&network).map(Finding::from));
        findings.extend(shapes::warnings(&network).into_iter().map(Finding::from));
        findings.extend(loops::needs_lazy(grammar).into_iter().map(Finding::from));
        findings.extend(with_rewritings(&mut network));

        // A lexer runs in `first` mode whatever the mode of the rules.
        let commits = match mode {
            Mode::First => vec![true; network.nodes.len()],
            _ => network.reach(network.lexer),
        };
        for (diagnostic, choice) in unreachable::warnings(&mut network, &commits) {
            findings
                .push(Finding { shown_by: Some(network.nodes[choice].site), ..diagnostic.into() });
        }
        if network.cut {
            let message = "a part of the grammar is too big or too slow to check";
            let note = Diagnostic::error(Code::Limit, None, message).with_severity(Severity::Note);
            findings.push(note.into());
        }

        let mut seen = FxHashSet::default();
        findings
            .retain(|Finding { diagnostic, .. }| seen.insert((diagnostic.code, diagnostic.span)));
        findings.sort_by_key(|it| (it.diagnostic.span.is_none(), it.diagnostic.span));
        let sources = &grammar.program.sources;
        let near = needed_by(grammar, []);
        for Finding { diagnostic, is_near, .. } in &mut findings {
            let own = diagnostic.span;
            *is_near = lies_in(&near, own);
            diagnostic
                .labels
                .retain(|(span, _)| Some(*span) != own && !sources[span.file].built_in);
        }
        Self { mode, shapes: Shapes::new(&network, grammar), findings }
    }
}

/// The definitions that the chosen rule, its lexer and some others need. They do not overlap.
fn needed_by(grammar: &Grammar, others: impl IntoIterator<Item = DefId>) -> Vec<Span> {
    let mut pending = Vec::from_iter(others.into_iter().chain([grammar.start.entry]));
    if let Feed::LexerParser(feed) | Feed::LexerFunction(feed) | Feed::Tokens(feed) = grammar.feed {
        pending.push(feed);
    }
    let mut needed = FxHashSet::default();
    while let Some(definition) = pending.pop() {
        if needed.insert(definition) {
            pending.extend(grammar.program.references(definition));
        }
    }
    let mut spans = Vec::from_iter(needed.iter().map(|&id| grammar.program.definition(id).span));
    spans.sort_by_key(|span| (span.file, span.start, u32::MAX - span.end));
    spans.dedup_by(|inner, outer| outer.contains(*inner));
    spans
}

fn lies_in(definitions: &[Span], place: Option<Span>) -> bool {
    place.is_none_or(|place| {
        let before =
            definitions.partition_point(|it| (it.file, it.start) <= (place.file, place.start));
        definitions[..before].last().is_some_and(|definition| definition.contains(place))
    })
}

/// What is outside the subset is only worth a note if no rule needs it.
fn from_reader<'a>(grammar: &'a Grammar, network: &'a Network) -> impl Iterator<Item = Diagnostic> {
    let needed = needed_by(grammar, grammar.rules.iter().map(|rule| rule.entry));
    grammar.diagnostics.iter().map(move |diagnostic| {
        let met =
            |halt: &Halt| matches!(halt, Halt::Unreadable(met) if met.span == diagnostic.span);
        if diagnostic.code != Code::Unsupported
            || lies_in(&needed, diagnostic.span)
            || network.halts.iter().any(met)
        {
            return diagnostic.clone();
        }
        diagnostic.clone().with_severity(Severity::Note).with_help("no rule needs this")
    })
}

fn unbuilt(network: &Network) -> impl Iterator<Item = Diagnostic> {
    network.halts.iter().filter_map(|halt| match halt {
        Halt::Loops(diagnostic) => Some(diagnostic.clone().with_severity(Severity::Warning)),
        Halt::Error(diagnostic) | Halt::Unreadable(diagnostic) => Some((**diagnostic).clone()),
        Halt::Limit(_) | Halt::Abandoned => None,
    })
}

/// Loops that the chosen rule reaches share its rewriting. Any other has one of its own.
fn with_rewritings(network: &mut Network) -> Vec<Finding> {
    let recursions = loops::left_recursions(network).take(MOST_OF_A_KIND);
    let repetitions = loops::empty_repetitions(network).take(MOST_OF_A_KIND);
    let found: Vec<_> = recursions.chain(repetitions).collect();
    let reached = network.reach(network.start);
    let mut rewritings = FxHashMap::<NodeId, _>::default();
    let finding = |(diagnostic, node): (Diagnostic, NodeId)| {
        let root = network.start.filter(|_| reached[node]).unwrap_or(node);
        let wanted = diagnostic.code == Code::LeftRecursion
            && (rewritings.len() < MOST_REWRITINGS || rewritings.contains_key(&root));
        let rewriting = wanted.then(|| {
            let rewrite = || Arc::new(rewrite::without_left_recursion(network, root));
            Arc::clone(rewritings.entry(root).or_insert_with(rewrite))
        });
        Finding { shown_by: Some(network.nodes[node].site), rewriting, ..diagnostic.into() }
    };
    found.into_iter().map(finding).collect()
}
