//! A grammar's parsers as a graph, built without any input, and what is known of each.
//!
//! Actions and binds are code, so they are learnt about by running them on examples: values that
//! their operands give. Whatever fails or takes too long stays unknown.

mod atoms;
mod examples;
mod facts;

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::shapes::{Declarations, Shape};
use super::words::LABEL;
use crate::engine;
use crate::lang::{
    Atom, Budget, DefId, Expr, ExprKind, Halt, Kind, Labeller, Limits, Machine, Mode, Parser,
    Program, RuleName, Value, Watch, one_line,
};
use crate::notation::{Feed, Grammar};
use crate::source::Span;

const MOST_NODES: usize = 100_000;
/// Parameters can give one rule endlessly many instances.
const MOST_INSTANCES: u32 = 1_000;
const WORK_PER_ATTEMPT: u64 = 500_000;
const LIMITS: Limits = Limits { work: 5_000_000, memory: 128 << 20 };

/// An index into [`Network::nodes`].
pub(super) type NodeId = usize;

pub(super) struct Node {
    pub parser: Parser,
    /// [`Kind::Deferred`] only if it could not be built.
    pub kind: Kind,
    pub site: Span,
    pub rule: Option<RuleName>,
    pub operands: Vec<NodeId>,
    /// What a bind builds from an example of its operand's values.
    pub next: Option<NodeId>,
    /// What a bind builds when its operand consumes nothing.
    pub next_if_empty: Option<NodeId>,
    /// A value that it gives on the empty input, and so without consuming anything.
    pub empty: Option<Value>,
    /// The shape that its body gives.
    pub inferred: Shape,
    /// The shape that its users see: a declared one wins.
    pub shape: Shape,
    pub reads_text: bool,
    /// A value of its shape.
    example: Option<Value>,
    /// The example that `next` was built from.
    bound: Option<Value>,
    users: Vec<NodeId>,
    /// It exists only because a bind was tried.
    probed: bool,
    revisions: u8,
    queued: bool,
}

pub(super) struct Network {
    pub machine: Machine,
    pub nodes: Vec<Node>,
    pub declarations: Declarations,
    /// For each of the grammar's rules, unless it cannot be built.
    pub rules: Vec<Option<NodeId>>,
    pub start: Option<NodeId>,
    pub lexer: Option<NodeId>,
    /// Why some parsers could not be built.
    pub halts: Vec<Halt>,
    /// A limit left a part of the grammar unexplored.
    pub cut: bool,
    /// The shape of the items that the rules read, if those are tokens.
    token: Option<Shape>,
    index: FxHashMap<Parser, NodeId>,
    instances: FxHashMap<DefId, u32>,
    probes: FxHashMap<Span, u32>,
    queue: VecDeque<NodeId>,
    watch: Watch,
}

impl Network {
    pub fn new(grammar: &Grammar, watch: &Watch) -> Self {
        let budget = Budget::new(LIMITS, watch.clone());
        let mut network = Self {
            machine: engine::machine(&grammar.program, Mode::First, budget),
            nodes: Vec::new(),
            declarations: Declarations::new(&grammar.program),
            rules: Vec::new(),
            start: None,
            lexer: None,
            halts: Vec::new(),
            cut: false,
            token: None,
            index: FxHashMap::default(),
            instances: FxHashMap::default(),
            probes: FxHashMap::default(),
            queue: VecDeque::new(),
            watch: watch.clone(),
        };
        network.add_lexer(grammar);
        let reads_text = network.token.is_none();
        network.rules =
            grammar.rules.iter().map(|rule| network.add_rule(rule.entry, reads_text)).collect();
        network.start = network.add_rule(grammar.start.entry, grammar.feed == Feed::Text);
        network.settle();
        network.try_unreached_binds();
        network
    }

    fn add_lexer(&mut self, grammar: &Grammar) {
        let named = grammar.rules.iter().find(|it| Some(&it.name) == grammar.lexer_rule.as_ref());
        let tokens = match (grammar.feed, named.map(|rule| rule.entry)) {
            (Feed::LexerParser(lexer), _) | (_, Some(lexer)) => {
                self.lexer = self.add_rule(lexer, true);
                self.settle();
                self.lexer.map(|lexer| self.nodes[lexer].shape.clone())
            }
            (Feed::LexerFunction(lexer), _) => {
                Some(Shape::of_type(super::shapes::declared_result(&grammar.program, lexer)))
            }
            (Feed::Tokens(_), _) => None,
            (Feed::Text, None) => return,
        };
        self.token =
            Some(tokens.and_then(|list| list.parts().first().cloned()).unwrap_or_default());
    }

    fn add_rule(&mut self, entry: DefId, reads_text: bool) -> Option<NodeId> {
        let value = self.build(|machine| machine.global(entry))?;
        let site = self.program().definition(entry).name_span;
        // A reader only guesses which definitions are parsers, so being none is no mistake.
        let parser = self.attempt(|machine| machine.as_parser(value, site)).ok()?;
        Some(self.add(parser, reads_text, false))
    }

    /// Adds a parser and all that it is made of.
    fn add(&mut self, parser: Parser, reads_text: bool, probed: bool) -> NodeId {
        let mut next = self.nodes.len();
        let root = self.intern(parser, reads_text, probed);
        let first = next;
        while next < self.nodes.len() {
            for operand in self.machine.heap.operands(self.nodes[next].parser) {
                let operand = self.intern(operand, reads_text, probed);
                self.nodes[operand].users.push(next);
                self.nodes[next].operands.push(operand);
            }
            next += 1;
        }
        // Operands first, so that most nodes are looked at only once.
        (first..next).rev().for_each(|node| self.enqueue(node));
        root
    }

    fn intern(&mut self, written: Parser, reads_text: bool, probed: bool) -> NodeId {
        if let Some(&known) = self.index.get(&written) {
            return known;
        }
        let built = match self.machine.heap.parser(written).kind {
            Kind::Deferred(_) => self.resolve(written, probed),
            _ => None,
        };
        let parser = built.unwrap_or(written);
        let id = *self.index.entry(parser).or_insert(self.nodes.len());
        self.index.insert(written, id);
        if id == self.nodes.len() {
            let node = *self.machine.heap.parser(parser);
            self.nodes.push(Node {
                parser,
                kind: node.kind,
                site: node.site,
                rule: node.rule,
                operands: Vec::new(),
                next: None,
                next_if_empty: None,
                empty: None,
                inferred: Shape::Unknown,
                shape: Shape::Unknown,
                reads_text,
                example: None,
                bound: None,
                users: Vec::new(),
                probed,
                revisions: 0,
                queued: false,
            });
        }
        id
    }

    fn resolve(&mut self, deferred: Parser, probed: bool) -> Option<Parser> {
        let resolve = |machine: &mut Machine| machine.resolve(deferred);
        let built = if probed { self.probe(resolve) } else { self.build(resolve) }?;
        let rule = self.machine.heap.parser(built).rule;
        let Some(rule) = rule.filter(|_| !self.index.contains_key(&built)) else {
            return Some(built);
        };
        let instances = self.instances.entry(rule.definition).or_default();
        *instances += 1;
        (*instances <= MOST_INSTANCES).then_some(built)
    }

    /// Evaluates what the grammar itself would, so that a halt is the grammar's fault.
    fn build<T>(&mut self, run: impl FnOnce(&mut Machine) -> Result<T, Halt>) -> Option<T> {
        let built = self.attempt(run);
        self.cut |= matches!(built, Err(Halt::Limit(_)));
        built.map_err(|halt| self.halts.push(halt)).ok()
    }

    /// Evaluates on an example, which may be at fault for anything but a loop.
    fn probe<T>(&mut self, run: impl FnOnce(&mut Machine) -> Result<T, Halt>) -> Option<T> {
        match self.attempt(run) {
            Err(halt @ Halt::Loops(_)) => self.halts.push(halt),
            other => return other.ok(),
        }
        None
    }

    /// Each attempt has a share of the budget, so one endless action does not starve the others.
    pub fn attempt<T>(
        &mut self,
        run: impl FnOnce(&mut Machine) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        let spent = self.machine.budget.spent();
        if spent > LIMITS.work || self.nodes.len() > MOST_NODES || self.watch.is_abandoned() {
            self.cut = true;
            return Err(Halt::Abandoned);
        }
        self.machine.budget.allow(WORK_PER_ATTEMPT);
        run(&mut self.machine)
    }

    fn enqueue(&mut self, node: NodeId) {
        if !std::mem::replace(&mut self.nodes[node].queued, true) {
            self.queue.push_back(node);
        }
    }

    fn settle(&mut self) {
        while let Some(node) = self.queue.pop_front().filter(|_| !self.watch.is_abandoned()) {
            self.nodes[node].queued = false;
            if self.revise(node) {
                self.nodes[node].users.clone().into_iter().for_each(|user| self.enqueue(user));
            }
        }
    }

    pub fn program(&self) -> &Program {
        &self.machine.program
    }

    /// The values in what a bind built are only examples, so that goes by its source text.
    pub fn label(&self, id: NodeId) -> String {
        let (node, program) = (&self.nodes[id], self.program());
        let is_optional = matches!(node.kind, Kind::Choice(_))
            && node.operands.iter().all(|&operand| self.nodes[operand].site == node.site);
        let is_literal = matches!(node.kind, Kind::Atom(Atom::Literal(_) | Atom::Exactly(_)));
        match node.rule {
            Some(rule) if node.probed && rule.arguments != Value::UNIT => {
                format!("{} …", program.definition(rule.definition).name)
            }
            None if (node.probed && !is_literal || is_optional) && self.is_written(id) => {
                one_line(program.sources.text(node.site), LABEL)
            }
            _ => Labeller(&self.machine).name(node.parser, LABEL),
        }
    }

    /// Whether the user wrote it, so that a message can point at it.
    pub fn is_written(&self, node: NodeId) -> bool {
        let site = self.nodes[node].site;
        site.start < site.end && !self.program().sources[site.file].built_in
    }

    /// Where a node mentions its operand. A rule's own site is its body, which is elsewhere.
    pub fn mention(&self, node: NodeId, operand: usize) -> Span {
        let Node { parser, site, ref operands, .. } = self.nodes[node];
        let written = self.machine.heap.operands(parser).get(operand).copied();
        let place = written.map_or(site, |written| self.machine.heap.parser(written).site);
        let rule = operands.get(operand).and_then(|&operand| self.nodes[operand].rule);
        if site.contains(place) && (place != site || rule.is_none()) {
            return place;
        }
        let names = |expr: &&Expr| {
            let named = matches!(expr.kind, ExprKind::Global(id) if rule.is_some_and(|rule| rule.definition == id));
            named && site.contains(expr.span)
        };
        let program = self.program();
        let around = program.definitions().filter(|(_, it)| it.span.contains(site));
        let mut mentions =
            around.filter_map(|(id, _)| program.body(id)).flat_map(|body| program.walk(body));
        mentions.find(names).map_or(site, |expr| expr.span)
    }

    /// Every node that these can come to run.
    pub fn reach(&self, roots: impl IntoIterator<Item = NodeId>) -> Vec<bool> {
        let mut reached = vec![false; self.nodes.len()];
        let mut pending: Vec<_> = roots.into_iter().collect();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut reached[id], true) {
                let node = &self.nodes[id];
                pending.extend(node.operands.iter().chain(&node.next).chain(&node.next_if_empty));
            }
        }
        reached
    }
}
