//! The state of one run's evaluation, and what the engine asks of it.

use std::sync::Arc;

use super::{Budget, DefId, Halt, Heap, Parser, Printer, Program, Value};
use crate::source::Span;

/// Runs a parser on a string or a list for code that calls `parse` itself.
pub(crate) type ParseFn = fn(&mut Machine, Parser, Value) -> Result<Vec<(Value, Value)>, Halt>;

pub(crate) struct Machine {
    pub program: Arc<Program>,
    pub heap: Heap,
    pub budget: Budget,
    /// The mode in which a nested `parse` runs.
    pub mode: super::Mode,
    /// The engine, which this folder cannot name.
    parse: ParseFn,
}

impl Machine {
    pub fn new(program: Arc<Program>, mode: super::Mode, budget: Budget, parse: ParseFn) -> Self {
        Self { program, heap: Heap::default(), budget, mode, parse }
    }

    #[inline]
    pub fn spend(&mut self, work: u64) -> Result<(), Halt> {
        if self.budget.count(work) { self.budget.audit(self.heap.bytes()) } else { Ok(()) }
    }

    /// The work of scanning or copying text.
    pub fn spend_on_bytes(&mut self, bytes: usize) -> Result<(), Halt> {
        self.spend(1 + bytes as u64 / 16)
    }

    /// Checks, before a big allocation, that there is room for it and for its copy in the heap.
    pub fn afford(&self, bytes: usize) -> Result<(), Halt> {
        self.budget.hold(self.heap.bytes().saturating_add(bytes.saturating_mul(2)))
    }

    /// Calls a function. In OCaml too few arguments give a function, and spare ones go to the
    /// result; a parser applied to an input gives an option of a pair.
    pub fn call(
        &mut self,
        _function: Value,
        _arguments: &[Value],
        _site: Span,
    ) -> Result<Value, Halt> {
        todo!()
    }

    /// Calls a method by its Scala name: `+`, `<`, `==`, `::`, `++`, `length`, `map`, `toInt`, ….
    pub fn method(
        &mut self,
        _receiver: Value,
        _name: &str,
        _arguments: &[Value],
        _site: Span,
    ) -> Result<Value, Halt> {
        todo!()
    }

    pub fn printer(&self) -> Printer<'_> {
        Printer { heap: &self.heap, program: &self.program }
    }

    /// The value of a definition, computed once.
    pub fn global(&mut self, _definition: DefId) -> Result<Value, Halt> {
        todo!()
    }

    /// The parser that a value stands for: itself, an object with a `parse` method, an OCaml
    /// function on the input, or whatever the file's conversions make of it.
    pub fn as_parser(&mut self, _value: Value, _site: Span) -> Result<Parser, Halt> {
        todo!()
    }

    /// Calls an action or a test.
    pub fn apply(
        &mut self,
        _function: Value,
        _argument: Value,
        _site: Span,
    ) -> Result<Value, Halt> {
        todo!()
    }

    /// Builds a deferred parser, once. The result is never deferred, and keeps the rule's name.
    pub fn resolve(&mut self, _parser: Parser) -> Result<Parser, Halt> {
        todo!()
    }

    /// What [`resolve`](Self::resolve) gave, or `parser` if it has not been built.
    pub fn resolved(&self, _parser: Parser) -> Parser {
        todo!()
    }

    /// The `(parsed, rest)` pairs in what a hand-written atom returned.
    pub fn pairs_in(&mut self, _result: Value, _site: Span) -> Result<Vec<(Value, Value)>, Halt> {
        todo!()
    }

    /// The length in bytes of a pattern's match at the start of `text[at..]`; both are strings.
    pub fn match_regex(
        &mut self,
        _pattern: Value,
        _text: Value,
        _at: usize,
        _site: Span,
    ) -> Result<Option<usize>, Halt> {
        todo!()
    }

    /// A function's parameter as it is written (`x`, `(a, b)`), unless it is `_` or has no name.
    pub fn parameter_name(&self, _function: Value) -> Option<&str> {
        todo!()
    }
}
