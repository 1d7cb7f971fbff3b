//! One run from end to end: lex the input, build the rule, evaluate it.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::graph::{Graph, PairId};
use super::{Input, lexing, scheduler};
use crate::lang::{
    Budget, DefId, Halt, Heap, Kind, Limit, Limits, Machine, Mode, Parser, ParserNode,
};
use crate::lang::{Program, RestForm, Value, Watch};
use crate::notation::Grammar;
use crate::source::{Code, Diagnostic, MAX_INPUT_BYTES};

/// How many of the pairs somebody wants.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Demand {
    #[default]
    All,
    /// Only a lazy list does less work for it.
    FirstComplete,
}

/// Which of the rule's pairs are asked for. Lessons name it, so the names are for ever.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Wanted {
    #[default]
    #[value(name = "all")]
    Parse,
    #[value(name = "complete")]
    ParseAll,
    #[value(name = "one")]
    FirstComplete,
}

impl Wanted {
    pub fn pairs(self, run: &Run) -> impl Iterator<Item = PairId> {
        let counts = move |&pair: &PairId| self == Self::Parse || run.is_complete(pair);
        let most = if self == Self::FirstComplete { 1 } else { usize::MAX };
        run.pairs().iter().copied().filter(counts).take(most)
    }

    pub fn demand(self) -> Demand {
        if self == Self::FirstComplete { Demand::FirstComplete } else { Demand::All }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Request {
    pub input: String,
    pub mode: Mode,
    pub demand: Demand,
    pub limits: Limits,
}

impl Request {
    /// Every pair, within the default limits.
    pub fn new(input: impl Into<String>, mode: Mode) -> Self {
        Self { input: input.into(), mode, demand: Demand::All, limits: Limits::default() }
    }
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Evaluation finished. There may be no pairs.
    Ok,
    /// The textbook evaluation provably never ends.
    Loops,
    /// A budget of work or memory ran out.
    Limit,
    /// An action or the lexer failed.
    Error,
}

impl Status {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Loops => "loops",
            Self::Limit => "limit",
            Self::Error => "error",
        }
    }
}

/// A finished run. Nothing in it changes again, so threads can share it.
pub(crate) struct Run {
    pub grammar: Arc<Grammar>,
    pub request: Request,
    pub machine: Machine,
    pub input: Input,
    /// The bytes of the text that each token stands for, where there is a lexer.
    pub token_spans: Vec<Range<usize>>,
    /// The byte of the text that the lexer could not get past.
    pub lexer_stuck_at: Option<usize>,
    pub graph: Graph,
    pub halt: Option<Halt>,
}

const _: () = shared_between_threads::<Run>();
const fn shared_between_threads<T: Send + Sync>() {}

impl Run {
    pub fn new(grammar: Arc<Grammar>, request: Request, watch: &Watch) -> Self {
        let mut machine =
            machine(&grammar.program, request.mode, Budget::new(request.limits, watch.clone()));
        let input = Input::typed(&mut machine.heap, &request.input);
        let (token_spans, graph) = (Vec::new(), Graph::default());
        let mut run = Self {
            grammar,
            request,
            machine,
            input,
            token_spans,
            lexer_stuck_at: None,
            graph,
            halt: None,
        };
        run.halt = run.evaluate().err();
        run.build_unreached_operands(watch);
        run
    }

    fn evaluate(&mut self) -> Result<(), Halt> {
        if self.request.input.len() > MAX_INPUT_BYTES {
            return Err(Limit::Other(format!(
                "the input is longer than the limit of {} MiB",
                MAX_INPUT_BYTES >> 20
            ))
            .into());
        }
        lexing::prepare_input(self)?;
        self.machine.mode = self.request.mode;
        let parser = parser_of(&mut self.machine, self.grammar.start.entry)?;
        let Request { mode, demand, .. } = self.request;
        let halt;
        (self.graph, halt) =
            scheduler::evaluate(&mut self.machine, &mut self.input, parser, mode, demand);
        halt.map_or(Ok(()), Err)
    }

    /// The screen names operands that never ran, such as skipped alternatives. What cannot be
    /// built quickly is shown as its source text instead.
    fn build_unreached_operands(&mut self, watch: &Watch) {
        const CALLS: usize = 20_000;
        const WORK: u64 = 200_000;
        let memory = self.machine.heap.bytes() + (64 << 20);
        self.machine.budget = Budget::new(Limits { work: WORK, memory }, watch.clone());
        let mut seen = FxHashSet::default();
        let called = self.graph.calls().take(CALLS).rev().map(|call| self.graph[call].parser);
        let mut pending: Vec<_> = called.filter(|&parser| seen.insert(parser)).collect();
        while let Some(parser) = pending.pop() {
            for operand in self.machine.heap.operands(parser) {
                if self.machine.spend(1).is_err() {
                    return;
                }
                let built = self.machine.resolve(operand).ok();
                pending.extend(
                    built.filter(|&built| self.node(built).rule.is_none() && seen.insert(built)),
                );
            }
        }
    }

    pub fn status(&self) -> Status {
        match self.halt {
            None => Status::Ok,
            Some(Halt::Loops(_)) => Status::Loops,
            Some(Halt::Limit(_) | Halt::Abandoned) => Status::Limit,
            Some(Halt::Error(_) | Halt::Unreadable(_)) => Status::Error,
        }
    }

    /// Why the status is not [`Status::Ok`].
    pub fn problem(&self) -> Option<Diagnostic> {
        Some(match self.halt.as_ref()? {
            Halt::Loops(diagnostic) | Halt::Error(diagnostic) | Halt::Unreadable(diagnostic) => {
                (**diagnostic).clone()
            }
            Halt::Limit(limit) => Diagnostic::error(Code::Limit, None, limit.to_string()),
            Halt::Abandoned => Diagnostic::error(Code::Limit, None, "the run was abandoned"),
        })
    }

    /// The rule's pairs in order of discovery; partial unless the status is ok.
    pub fn pairs(&self) -> &[PairId] {
        if self.graph.is_empty() { &[] } else { self.graph.pairs_of(Graph::ROOT) }
    }

    pub fn is_complete(&self, pair: PairId) -> bool {
        self.graph[pair].rest == self.input.end()
    }

    pub fn heap(&self) -> &Heap {
        &self.machine.heap
    }

    pub fn node(&self, parser: Parser) -> &ParserNode {
        self.machine.heap.parser(parser)
    }

    pub fn is_atom(&self, parser: Parser) -> bool {
        matches!(self.node(parser).kind, Kind::Atom(_))
    }
}

/// A machine in which the file's own calls of `parse` work.
pub(crate) fn machine(program: &Arc<Program>, mode: Mode, budget: Budget) -> Machine {
    Machine::new(Arc::clone(program), mode, budget, parse_for_action)
}

pub(super) fn parser_of(machine: &mut Machine, definition: DefId) -> Result<Parser, Halt> {
    let value = machine.global(definition)?;
    machine.as_parser(value, machine.program.definition(definition).name_span)
}

fn parse_for_action(
    machine: &mut Machine,
    parser: Parser,
    whole: Value,
) -> Result<Vec<(Value, Value)>, Halt> {
    let Some(mut input) = Input::new(&machine.heap, whole) else {
        let message = format!(
            "a parser reads a string or a list, not {}",
            machine.printer().brief(whole, 60)
        );
        return Err(Halt::error(machine.heap.parser(parser).site, message));
    };
    let (graph, halt) = scheduler::evaluate(machine, &mut input, parser, machine.mode, Demand::All);
    halt.map_or(Ok(()), Err)?;
    let pairs = graph.pairs_of(Graph::ROOT).iter().map(|&pair| graph[pair]);
    Ok(pairs
        .map(|pair| (pair.value, input.rest(&mut machine.heap, pair.rest, RestForm::Text)))
        .collect())
}
