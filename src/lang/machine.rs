//! The state of one run's evaluation, and what the engine asks of it.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::budget::INTERNING;
use super::call::{Activation, Thunk};
use super::memo::Memo;
use super::regex::Matchers;
use super::{
    Budget, Halt, Heap, Kind, Mode, Parser, PatternKind, Printer, Program, Tag, Value, View,
};
use crate::source::{Code, Diagnostic, Span};

/// Runs a parser on a string or a list for code that calls `parse` itself.
pub(crate) type ParseFn = fn(&mut Machine, Parser, Value) -> Result<Vec<(Value, Value)>, Halt>;

/// The native stack that one level of evaluation may use, and the size of each further piece.
const STACK_MARGIN: usize = 512 << 10;
const STACK_SEGMENT: usize = 4 << 20;
const SEGMENT_WORK: u64 = 2_000;

/// What an entry in a memo table costs.
const MEMO_BYTES: usize = 40;

pub(crate) struct Machine {
    pub program: Arc<Program>,
    pub heap: Heap,
    pub budget: Budget,
    /// The mode in which a nested `parse` runs.
    pub mode: Mode,
    /// The engine, which this folder cannot name.
    parse: ParseFn,
    /// The frames of all open calls, end to end.
    pub(super) stack: Vec<Value>,
    pub(super) calls: Vec<Activation>,
    pub(super) context: Context,
    pub(super) globals: Vec<Option<Value>>,
    pub(super) thunks: FxHashMap<Value, Thunk>,
    /// The contents of every local `var` so far.
    pub(super) variables: Vec<Value>,
    /// The items of each small set or map, as a list in the order of insertion.
    pub(super) orders: FxHashMap<Value, Value>,
    /// The exception behind the latest [`Halt::Error`], if code threw one, with that error.
    pub(super) thrown: Option<(Value, Halt)>,
    pub(super) memo: Memo,
    pub(super) matchers: Matchers,
    /// By the index of a deferred parser.
    built: Vec<Option<Parser>>,
    /// The lists of pairs that nested runs gave; `None` while one is under way.
    parses: FxHashMap<(Parser, Value, Mode), Option<Value>>,
}

/// What surrounds the expression in hand. It tells the kinds of cycle apart.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Context {
    /// Open evaluations of arguments, which cannot wait.
    pub strict: u32,
    /// Open evaluations of the receivers of combinators.
    pub receivers: u32,
    /// Assignments so far. A call that meets itself is a loop only if there was none between.
    pub writes: u32,
    /// Open runs of the engine for code that called `parse`.
    pub runs: u32,
    pub in_action: bool,
}

impl Machine {
    pub fn new(program: Arc<Program>, mode: Mode, budget: Budget, parse: ParseFn) -> Self {
        Self {
            program,
            heap: Heap::default(),
            budget,
            mode,
            parse,
            stack: Vec::new(),
            calls: Vec::new(),
            context: Context::default(),
            globals: Vec::new(),
            thunks: FxHashMap::default(),
            variables: Vec::new(),
            orders: FxHashMap::default(),
            thrown: None,
            memo: Memo::default(),
            matchers: Matchers::default(),
            built: Vec::new(),
            parses: FxHashMap::default(),
        }
    }

    #[inline]
    pub fn spend(&mut self, work: u64) -> Result<(), Halt> {
        if self.budget.count(work) { self.audit() } else { Ok(()) }
    }

    #[cold]
    fn audit(&mut self) -> Result<(), Halt> {
        self.budget.count(self.heap.take_bytes_compared() / 64);
        self.budget.audit(self.bytes())
    }

    /// The work of scanning or copying text.
    pub fn spend_on_bytes(&mut self, bytes: usize) -> Result<(), Halt> {
        self.spend(1 + bytes as u64 / 16)
    }

    /// Checks, before a big allocation, that there is room for it and for its copy in the heap.
    pub fn afford(&self, bytes: usize) -> Result<(), Halt> {
        self.budget.hold(self.bytes().saturating_add(bytes.saturating_mul(2)))
    }

    fn bytes(&self) -> usize {
        self.heap.bytes()
            + (self.stack.len() + self.variables.len()) * size_of::<Value>()
            + self.calls.len() * size_of::<Activation>()
            + (self.thunks.len() + self.parses.len()) * MEMO_BYTES
    }

    /// Runs one level of a recursion whose depth the user's code decides.
    #[inline]
    pub(super) fn deeper<T>(
        &mut self,
        run: impl FnOnce(&mut Self) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        if stacker::remaining_stack().is_some_and(|left| left >= STACK_MARGIN) {
            return run(self);
        }
        self.on_new_stack(run)
    }

    #[cold]
    fn on_new_stack<T>(
        &mut self,
        run: impl FnOnce(&mut Self) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        self.afford(STACK_SEGMENT)?;
        self.spend(SEGMENT_WORK)?;
        self.budget.reserve(STACK_SEGMENT);
        let result = stacker::grow(STACK_SEGMENT, || run(self));
        self.budget.release(STACK_SEGMENT);
        result
    }

    pub fn printer(&self) -> Printer<'_> {
        Printer { heap: &self.heap, program: &self.program }
    }

    /// Calls an action or a test.
    pub fn apply(&mut self, function: Value, argument: Value, site: Span) -> Result<Value, Halt> {
        let was_in_action = std::mem::replace(&mut self.context.in_action, true);
        let result = self.call(function, &[argument], site);
        self.context.in_action = was_in_action;
        result
    }

    /// Builds a deferred parser, once. The result is never deferred, and keeps the rule's name.
    #[inline]
    pub fn resolve(&mut self, parser: Parser) -> Result<Parser, Halt> {
        match self.heap.parser(parser).kind {
            Kind::Deferred(_) => match self.built.get(parser.index()) {
                Some(&Some(built)) => Ok(built),
                _ => self.build_deferred(parser),
            },
            _ => Ok(parser),
        }
    }

    fn build_deferred(&mut self, mut parser: Parser) -> Result<Parser, Halt> {
        let (mut chain, mut seen) = (Vec::new(), FxHashSet::default());
        loop {
            parser = self.resolved(parser);
            let node = *self.heap.parser(parser);
            let Kind::Deferred(thunk) = node.kind else { break };
            if !seen.insert(parser) {
                return Err(self.loops_at(parser, "stands for nothing but itself"));
            }
            chain.push((parser, node));
            self.spend(4 * INTERNING)?;
            self.afford(chain.len() * size_of_val(&chain[0]))?;
            let value = self.force(thunk, node.site)?;
            parser = self.as_parser(value, node.site)?;
        }
        for (deferred, node) in chain.into_iter().rev() {
            if let Some(name) = node.rule {
                parser = self.heap.name_parser(parser, name, node.site);
            }
            self.built.resize(self.built.len().max(deferred.index() + 1), None);
            self.built[deferred.index()] = Some(parser);
        }
        Ok(parser)
    }

    /// What [`resolve`](Self::resolve) gave, or `parser` if it has not been built.
    pub fn resolved(&self, parser: Parser) -> Parser {
        self.built.get(parser.index()).copied().flatten().unwrap_or(parser)
    }

    /// The list of pairs that a parser gives, for code that calls `parse` itself.
    pub(super) fn parse_nested(&mut self, parser: Parser, input: Value) -> Result<Value, Halt> {
        let parser = self.resolve(parser)?;
        self.memo.impurities += 1;
        let key = (parser, input, self.mode);
        match self.parses.get(&key) {
            Some(&Some(pairs)) => return Ok(pairs),
            Some(None) => {
                return Err(self.loops_at(parser, "calls itself without consuming any input"));
            }
            None => self.parses.insert(key, None),
        };
        let pairs = self.strictly(|machine| {
            machine.context.runs += 1;
            let pairs = machine.deeper(|machine| (machine.parse)(machine, parser, input));
            machine.context.runs -= 1;
            let pairs = pairs?;
            let pair = |&(value, rest): &(Value, Value)| machine.heap.tuple(&[value, rest]);
            let pairs: Vec<_> = pairs.iter().map(pair).collect();
            machine.new_list(&pairs)
        });
        match pairs {
            Ok(pairs) => self.parses.insert(key, Some(pairs)),
            Err(_) => self.parses.remove(&key),
        };
        pairs
    }

    fn loops_at(&self, parser: Parser, fault: &str) -> Halt {
        let node = self.heap.parser(parser);
        let message = match node.rule {
            Some(rule) => format!("`{}` {fault}", self.program.definition(rule.definition).name),
            None => format!("this parser {fault}"),
        };
        Halt::Loops(Box::new(Diagnostic::error(Code::LeftRecursion, node.site, message)))
    }

    /// The `(parsed, rest)` pairs in what a hand-written atom returned.
    pub fn pairs_in(&mut self, result: Value, site: Span) -> Result<Vec<(Value, Value)>, Halt> {
        let mut pairs = self.cursor(result).ok_or_else(|| {
            self.mismatch("a collection or an option of (parsed, rest) pairs", result, site)
        })?;
        let pairs = std::iter::from_fn(|| pairs.next(&self.heap));
        let pairs: Vec<_> =
            pairs.map(|pair| self.expect_pair(pair, site)).collect::<Result<_, _>>()?;
        self.spend(pairs.len() as u64)?;
        Ok(pairs)
    }

    /// A function's parameter as it is written (`x`, `(a, b)`), unless it is `_` or has no name.
    pub fn parameter_name(&self, function: Value) -> Option<&str> {
        let (function, given) = match self.heap.view(function) {
            View::Compound(Tag::Partial, [function, given @ ..]) => (*function, given.len()),
            _ => (function, 0),
        };
        let pattern = &self.function_of(function)?.lambda.parameters.get(given)?.pattern;
        let name = self.program.sources.text(pattern.span);
        let built_in = self.program.sources[pattern.span.file].built_in;
        let nameless = matches!(pattern.kind, PatternKind::Wildcard) || matches!(name, "" | "_");
        (!nameless && !built_in).then_some(name)
    }
}
